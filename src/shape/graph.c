#include "shape/graph.h"

#include "base/sort.h"
#include "model/machine.h"
#include "shape/bucket.h"
#include "shape/degree.h"

enum {
    GRAPH_MOST_NODES = 1 << 12,
    GRAPH_MOST_EDGES = 1 << 16
};

// A graph in borrowed memory. Its edges are NULL if it is too large, or the arena is exhausted.
typedef struct graph_draft {
    uint32_t nodes, count;
    hc_proof_edge *edges; // [count], by rising `from`
} graph_draft;

static bool graph_edge_precedes(const void *a, const void *b, const void *context) {
    const hc_proof_edge *x = a, *y = b;
    (void)context;
    if (x->from != y->from) {
        return x->from < y->from;
    }
    return x->mode != y->mode ? x->mode < y->mode : x->to < y->to;
}

static uint32_t graph_sort(hc_proof_edge *edges, uint32_t count) {
    return hc_sort_distinct(edges, count, sizeof *edges, graph_edge_precedes, NULL);
}

static graph_draft graph_open(size_t nodes, size_t most_edges, hc_arena *arena) {
    const bool fits = nodes <= GRAPH_MOST_NODES && most_edges <= GRAPH_MOST_EDGES;
    return (graph_draft){(uint32_t)nodes, 0,
                         fits ? HC_BORROW(arena, hc_proof_edge, most_edges) : NULL};
}

static graph_draft graph_of_machine(const hc_machine *machine, hc_arena *arena) {
    graph_draft draft = graph_open(machine->state_count, machine->transition_count, arena);
    for (uint32_t k = 0; draft.edges && k < machine->transition_count; k++) {
        const hc_transition *own = &machine->transitions[k];
        draft.edges[draft.count++] = (hc_proof_edge){own->from, (uint32_t)own->output, own->to};
    }
    draft.count = draft.edges ? graph_sort(draft.edges, draft.count) : 0;
    return draft;
}

static graph_draft graph_of_bucket(hc_bucket bucket, uint32_t modes, hc_arena *arena) {
    graph_draft draft = graph_open(bucket.levels, (size_t)bucket.levels * modes, arena);
    for (uint32_t k = 0; draft.edges && k < bucket.levels * modes; k++) {
        const hc_proof_edge edge = {k / modes, k % modes,
                                    hc_bucket_next(&bucket, k / modes, k % modes)};
        if (edge.to < bucket.levels) {
            draft.edges[draft.count++] = edge;
        }
    }
    return draft;
}

// Adds the edges of a new node, which stands at an old one. first[] is where their edges start.
static void graph_continue(graph_draft *finer, uint32_t node, const graph_draft *old,
                           const uint32_t *first) {
    for (uint32_t k = first[0]; k < first[1]; k++) {
        finer->edges[finer->count++] = (hc_proof_edge){node, old->edges[k].mode, k};
    }
}

// Each edge becomes a node, which so remembers one step more. A node that no edge enters stays.
static graph_draft graph_refine(const graph_draft *old, hc_arena *arena) {
    uint32_t *first = HC_BORROW(arena, uint32_t, old->nodes + 1);
    uint32_t *entries = HC_BORROW(arena, uint32_t, old->nodes);
    size_t nodes = 0, count = 0;
    for (uint32_t k = 0; entries && k < old->count; k++) {
        first[old->edges[k].from + 1] = k + 1; // every node has an edge
        entries[old->edges[k].to]++;
    }
    for (uint32_t node = 0; entries && node < old->nodes; node++) {
        const size_t copies = hc_size_max(entries[node], 1);
        nodes += copies;
        count = hc_size_add(count, hc_size_multiply(copies, first[node + 1] - first[node]));
    }
    graph_draft finer = graph_open(nodes, count, arena);
    for (uint32_t k = 0; finer.edges && k < old->count; k++) {
        graph_continue(&finer, k, old, first + old->edges[k].to);
    }
    for (uint32_t node = 0, next = old->count; finer.edges && node < old->nodes; node++) {
        if (entries[node] == 0) {
            graph_continue(&finer, next++, old, first + node);
        }
    }
    return finer;
}

static bool graph_write(const graph_draft *draft, hc_proof_graph *graph, hc_arena *arena) {
    const uint32_t *places = hc_order_by_degree(draft->edges, draft->count, draft->nodes, arena);
    hc_proof_edge *edges = HC_TAKE(arena, hc_proof_edge, draft->count);
    if (!edges) {
        return false;
    }
    for (uint32_t k = 0; k < draft->count; k++) {
        const hc_proof_edge edge = draft->edges[k];
        edges[k] = (hc_proof_edge){places[edge.from], edge.mode, places[edge.to]};
    }
    graph->node_count = draft->nodes;
    graph->edge_count = graph_sort(edges, draft->count);
    graph->edges = edges;
    return true;
}

static graph_draft graph_start(const hc_subsystem *subsystem, uint32_t levels, hc_arena *arena) {
    if (!hc_is_switched_by_machine(subsystem)) {
        return graph_of_bucket((hc_bucket){.levels = 1}, subsystem->mode_count, arena);
    }
    return levels > 0 ? graph_of_bucket(hc_bucket_fit(subsystem, levels, arena),
                                        subsystem->mode_count, arena)
                      : graph_of_machine(subsystem->machine, arena);
}

bool hc_graph_choose(hc_proof_graph *graph, const hc_subsystem *subsystem, uint32_t memory,
                     uint32_t levels, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    graph_draft draft = graph_start(subsystem, levels, arena);
    for (uint32_t k = 0; draft.edges && k < memory; k++) {
        draft = graph_refine(&draft, arena);
    }
    const bool is_written = draft.edges && graph_write(&draft, graph, arena);
    arena->borrowed = borrowed;
    return is_written;
}
