// Minimum-degree elimination on a hypergraph.
//
// Eliminating a vertex joins its edges into a clique, whose separator becomes edge number
// edge_count + clique. That is never longer than the edges it replaces, so the storage is linear.
// The queue holds lower bounds, and a degree is computed only when its vertex comes first, so a
// hub is not scanned again for each of its leaves.
#include "split/plan.h"

#include <string.h>

enum {
    ORDER_WORK_FACTOR = 1024, // past this many visits for each incidence, the rest is one clique
    ORDER_FEW_VARIABLES = 32  // a clique with no more is never broken up
};

typedef struct order_edge {
    uint32_t first, size; // in the pool
    uint32_t joined;      // a later edge that it became part of, or HC_NONE
    uint32_t seen;
} order_edge;

typedef struct order_vertex {
    uint32_t first, size; // its edges, or ones that they replaced, in `incident`
    uint32_t degree;      // at most the size of the clique that eliminating it would make
    uint32_t previous, next;
    uint32_t seen;
    bool exact;
} order_vertex;

typedef struct order_state {
    const hc_hypergraph *graph;
    hc_clique_tree *tree;
    hc_gather gather;
    order_edge *edges;
    order_vertex *vertices;
    uint32_t *incident;
    uint32_t *pool;
    uint32_t pool_used, pool_limit; // up to the limit, any clique still fits
    uint32_t *queue;                // [vertex_count + 1] the first vertex of each degree
    uint32_t least;                 // no degree in the queue is lower
    uint32_t remaining;
    uint32_t stamp;
    uint64_t work;
} order_state;

static void order_enqueue(order_state *state, uint32_t index, uint32_t degree) {
    order_vertex *vertex = &state->vertices[index];
    vertex->degree = degree;
    vertex->previous = HC_NONE;
    vertex->next = state->queue[degree];
    if (vertex->next != HC_NONE) {
        state->vertices[vertex->next].previous = index;
    }
    state->queue[degree] = index;
    state->least = degree < state->least ? degree : state->least;
}

static void order_dequeue(order_state *state, uint32_t index) {
    const order_vertex *vertex = &state->vertices[index];
    if (vertex->next != HC_NONE) {
        state->vertices[vertex->next].previous = vertex->previous;
    }
    if (vertex->previous != HC_NONE) {
        state->vertices[vertex->previous].next = vertex->next;
    } else {
        state->queue[vertex->degree] = vertex->next;
    }
}

// The edge that stands for `edge` now. Halves the path to it.
static uint32_t order_current_edge(order_edge *edges, uint32_t edge) {
    while (edges[edge].joined != HC_NONE) {
        uint32_t next = edges[edges[edge].joined].joined;
        if (next != HC_NONE) {
            edges[edge].joined = next;
        }
        edge = edges[edge].joined;
    }
    return edge;
}

// Brings a vertex's edges and degree up to date.
static void order_refresh(order_state *state, uint32_t index) {
    order_vertex *vertex = &state->vertices[index];
    uint32_t *list = state->incident + vertex->first;
    uint32_t stamp = ++state->stamp;
    uint32_t kept = 0;
    uint32_t degree = 0;
    for (uint32_t i = 0; i < vertex->size; i++) {
        uint32_t current = order_current_edge(state->edges, list[i]);
        order_edge *edge = &state->edges[current];
        if (edge->seen == stamp) {
            continue;
        }
        edge->seen = stamp;
        list[kept++] = current;
        state->work += edge->size;
        for (uint32_t k = edge->first, end = k + edge->size; k < end; k++) {
            order_vertex *neighbour = &state->vertices[state->pool[k]];
            degree += neighbour->seen != stamp;
            neighbour->seen = stamp;
        }
    }
    vertex->size = kept;
    vertex->exact = true;
    if (degree != vertex->degree) {
        order_dequeue(state, index);
        order_enqueue(state, index, degree);
    }
}

static void order_compact_pool(order_state *state) {
    state->pool_used = 0;
    for (uint32_t e = 0; e < state->graph->edge_count + state->tree->count; e++) {
        order_edge *edge = &state->edges[e];
        if (edge->joined == HC_NONE) {
            memmove(state->pool + state->pool_used, state->pool + edge->first,
                    edge->size * sizeof *state->pool);
            edge->first = state->pool_used;
            state->pool_used += edge->size;
        }
    }
}

static hc_clique *order_open_clique(order_state *state) {
    if (state->pool_used > state->pool_limit) {
        order_compact_pool(state);
    }
    state->gather.list = state->pool + state->pool_used;
    hc_clique *clique = &state->tree->cliques[state->tree->count];
    clique->parent = HC_NONE;
    return clique;
}

static void order_join(order_state *state, uint32_t index) {
    const hc_hypergraph *graph = state->graph;
    hc_clique_tree *tree = state->tree;
    hc_clique *clique = &tree->cliques[tree->count];
    order_edge *edge = &state->edges[index];
    hc_gather_add(&state->gather, state->pool + edge->first, edge->size);
    edge->joined = graph->edge_count + tree->count;
    if (index < graph->edge_count) {
        tree->of_edge[index] = tree->count;
        clique->variables += hc_edge_variables(graph, index);
        clique->definitions += index >= graph->element_count;
    } else {
        tree->cliques[index - graph->edge_count].parent = tree->count;
        clique->variables += hc_symmetric_entries(edge->size);
    }
}

// Returns the separator's edge.
static uint32_t order_close_clique(order_state *state) {
    hc_clique_tree *tree = state->tree;
    hc_clique *clique = &tree->cliques[tree->count];
    uint32_t size = state->gather.count;
    clique->separator = hc_gather_close(&state->gather);
    clique->pivots = size - clique->separator;
    for (uint32_t i = 0; i < size; i++) {
        uint32_t index = state->gather.list[i];
        order_vertex *vertex = &state->vertices[index];
        order_dequeue(state, index);
        if (i < clique->separator) {
            vertex->exact = false;
            order_enqueue(state, index,
                          (vertex->degree > size ? vertex->degree : size) - clique->pivots);
        } else {
            tree->of_vertex[index] = tree->count;
        }
    }
    uint32_t edge = state->graph->edge_count + tree->count++;
    state->edges[edge] = (order_edge){state->pool_used, clique->separator, HC_NONE, 0};
    state->pool_used += clique->separator;
    state->remaining -= clique->pivots;
    return edge;
}

// A hub's edges are joined a few at a time, in a chain of cliques: one is closed when it has
// many more variables than a separator would.
static void order_eliminate(order_state *state, const order_vertex *vertex) {
    const hc_clique *clique = order_open_clique(state);
    for (uint32_t i = 0; i < vertex->size; i++) {
        uint64_t enough = 2 * hc_symmetric_entries(state->gather.count) + ORDER_FEW_VARIABLES;
        if (i > 1 && clique->variables > enough) {
            uint32_t separator = order_close_clique(state);
            clique = order_open_clique(state);
            order_join(state, separator);
        }
        order_join(state, state->incident[vertex->first + i]);
    }
    order_close_clique(state);
}

static void order_eliminate_rest(order_state *state) {
    order_open_clique(state);
    for (uint32_t e = 0; e < state->graph->edge_count + state->tree->count; e++) {
        if (state->edges[e].joined == HC_NONE && state->edges[e].size > 0) {
            order_join(state, e);
        }
    }
    order_close_clique(state);
}

static void order_load(order_state *state) {
    const hc_hypergraph *graph = state->graph;
    memcpy(state->pool, graph->vertices, state->pool_used * sizeof *state->pool);
    for (uint32_t v = 0, first = 0; v < graph->vertex_count; v++) {
        state->vertices[v].first = first;
        first += state->gather.holders[v];
        state->queue[v + 1] = HC_NONE;
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        uint32_t size = hc_edge_size(graph, e);
        state->edges[e] = (order_edge){graph->start[e], size, HC_NONE, 0};
        state->tree->of_edge[e] = HC_NONE;
        for (uint32_t k = graph->start[e]; k < graph->start[e + 1]; k++) {
            order_vertex *vertex = &state->vertices[graph->vertices[k]];
            state->incident[vertex->first + vertex->size++] = e;
            vertex->degree = size > vertex->degree ? size : vertex->degree;
        }
    }
    for (uint32_t v = graph->vertex_count; v-- > 0;) {
        order_enqueue(state, v, state->vertices[v].degree);
    }
}

bool hc_order_vertices(hc_clique_tree *tree, const hc_hypergraph *graph, hc_arena *arena) {
    // A clique joins two edges or more, or takes the pivots out of one of the graph's own.
    uint32_t most_cliques = 2 * graph->edge_count + 1;
    uint32_t incidences = graph->start[graph->edge_count];
    *tree = (hc_clique_tree){.cliques = HC_BORROW(arena, hc_clique, most_cliques)};
    tree->of_edge = HC_BORROW(arena, uint32_t, graph->edge_count);
    tree->of_vertex = HC_BORROW(arena, uint32_t, graph->vertex_count);
    size_t borrowed = arena->borrowed;
    order_state state = {.graph = graph,
                         .tree = tree,
                         .pool_used = incidences,
                         .pool_limit = 2 * incidences,
                         .least = graph->vertex_count,
                         .remaining = graph->vertex_count};
    state.edges = HC_BORROW(arena, order_edge, graph->edge_count + most_cliques);
    state.vertices = HC_BORROW(arena, order_vertex, graph->vertex_count);
    state.incident = HC_BORROW(arena, uint32_t, incidences);
    state.pool = HC_BORROW(arena, uint32_t, state.pool_limit + graph->vertex_count);
    state.queue = HC_BORROW(arena, uint32_t, graph->vertex_count + 1);
    if (!hc_gather_open(&state.gather, graph, arena)) {
        return false;
    }
    order_load(&state);
    while (state.remaining > 0) {
        uint32_t first = state.queue[state.least];
        if (first == HC_NONE) {
            state.least++;
        } else if (state.work > (uint64_t)ORDER_WORK_FACTOR * incidences) {
            order_eliminate_rest(&state);
        } else if (state.vertices[first].exact) {
            order_eliminate(&state, &state.vertices[first]);
        } else {
            order_refresh(&state, first);
        }
    }
    arena->borrowed = borrowed;
    return true;
}
