// The order of elimination for the signals, and the entries that it fills in.
#include "base/sort.h"
#include "split/plan.h"
#include "witness/sparse.h"

#include <string.h>

enum {
    FILL_MAX_ENTRIES = 1 << 26,
    // Up to this many entries a signal, each is an edge. Past it each row is one, which orders
    // less well but keeps the graph within hc_scratch_bytes.
    FILL_SPARSE_DEGREE = 10
};

typedef struct fill_builder {
    uint32_t *start, *vertices; // NULL while counting
    uint32_t edges, size;
} fill_builder;

static void fill_add(fill_builder *builder, uint32_t first, uint32_t count) {
    for (uint32_t i = 0; builder->vertices && i < count; i++) {
        builder->vertices[builder->size + i] = first + i;
    }
    builder->size += count;
}

static void fill_end_edge(fill_builder *builder) {
    builder->edges++;
    if (builder->start) {
        builder->start[builder->edges] = builder->size;
    }
}

// Vertices are w, then y. Each subsystem is an edge, and so is each entry or row of the wiring.
static void fill_list_edges(fill_builder *builder, const hc_model *model, bool whole_rows) {
    const hc_matrix *M = &model->wiring;
    uint32_t w_count = M->rows - model->outputs, y_count = M->cols - model->inputs;
    for (uint32_t i = 0, w = 0, y = w_count; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        fill_add(builder, w, subsystem->inputs);
        fill_add(builder, y, subsystem->outputs);
        fill_end_edge(builder);
        w += subsystem->inputs;
        y += subsystem->outputs;
    }
    for (uint32_t row = 0; row < w_count; row++) {
        for (uint32_t k = hc_row_start(M, row); k < hc_row_start(M, row + 1); k++) {
            if (M->values[k] != 0 && hc_entry_column(M, k) < y_count) {
                fill_add(builder, w_count + hc_entry_column(M, k), 1);
                if (!whole_rows) {
                    fill_add(builder, row, 1);
                    fill_end_edge(builder);
                }
            }
        }
        if (whole_rows) {
            fill_add(builder, row, 1);
            fill_end_edge(builder);
        }
    }
}

static bool fill_build_graph(hc_hypergraph *graph, const hc_model *model, uint32_t order,
                             hc_arena *arena) {
    fill_builder count = {0};
    fill_list_edges(&count, model, false);
    bool whole_rows = count.edges - model->subsystem_count > FILL_SPARSE_DEGREE * order;
    if (whole_rows) {
        count = (fill_builder){0};
        fill_list_edges(&count, model, true);
    }
    fill_builder builder = {.start = HC_BORROW(arena, uint32_t, count.edges + 1)};
    builder.vertices = HC_BORROW(arena, uint32_t, count.size);
    if (!builder.start || !builder.vertices) {
        return false;
    }
    *graph = (hc_hypergraph){.vertex_count = order,
                             .edge_count = count.edges,
                             .start = builder.start,
                             .vertices = builder.vertices};
    fill_list_edges(&builder, model, whole_rows);
    return true;
}

// Numbers the signals clique by clique.
static bool fill_choose_order(hc_fill *fill, const hc_hypergraph *graph, hc_arena *arena) {
    size_t borrowed = arena->borrowed;
    hc_clique_tree tree;
    if (!hc_order_vertices(&tree, graph, arena)) {
        return false;
    }
    uint32_t *next = HC_BORROW(arena, uint32_t, tree.count + 1);
    if (!next) {
        return false;
    }
    for (uint32_t c = 0; c < tree.count; c++) {
        next[c + 1] = next[c] + tree.cliques[c].pivots;
    }
    for (uint32_t v = 0; v < fill->order; v++) {
        fill->place[v] = next[tree.of_vertex[v]]++;
    }
    arena->borrowed = borrowed;
    return true;
}

// Links each vertex of an edge to the edge's earliest, whose elimination joins all the others.
static void fill_link(hc_fill *fill, const hc_hypergraph *graph) {
    for (uint32_t k = 0; k < graph->start[graph->edge_count]; k++) {
        fill->link_start[fill->place[graph->vertices[k]]]++;
    }
    for (uint32_t row = 0; row < fill->order; row++) {
        fill->link_start[row + 1] += fill->link_start[row];
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        uint32_t earliest = HC_NONE;
        for (uint32_t k = graph->start[e]; k < graph->start[e + 1]; k++) {
            earliest = hc_fewer(earliest, fill->place[graph->vertices[k]]);
        }
        for (uint32_t k = graph->start[e]; k < graph->start[e + 1]; k++) {
            fill->links[--fill->link_start[fill->place[graph->vertices[k]]]] = earliest;
        }
    }
}

// A row of L is the paths from its links up the elimination tree. Take the rows in rising order.
static uint32_t fill_walk_row(const hc_fill *fill, uint32_t row, uint32_t *columns) {
    uint32_t count = 0;
    fill->parent[row] = HC_NONE;
    fill->seen[row] = row;
    for (uint32_t k = fill->link_start[row]; k < fill->link_start[row + 1]; k++) {
        for (uint32_t j = fill->links[k]; fill->seen[j] != row; j = fill->parent[j]) {
            fill->parent[j] = hc_fewer(fill->parent[j], row);
            fill->seen[j] = row;
            if (columns) {
                columns[count] = j;
            }
            count++;
        }
    }
    return count;
}

bool hc_fill_analyse(hc_fill *fill, const hc_model *model, hc_arena *arena) {
    uint32_t order = model->wiring.rows - model->outputs + model->wiring.cols - model->inputs;
    *fill = (hc_fill){.order = order, .place = HC_BORROW(arena, uint32_t, order)};
    hc_hypergraph graph;
    if (!fill_build_graph(&graph, model, order, arena) || !fill_choose_order(fill, &graph, arena)) {
        return false;
    }
    fill->link_start = HC_BORROW(arena, uint32_t, order + 1);
    fill->links = HC_BORROW(arena, uint32_t, graph.start[graph.edge_count]);
    fill->parent = HC_BORROW(arena, uint32_t, order);
    fill->seen = HC_BORROW(arena, uint32_t, order);
    if (arena->exhausted) {
        return false;
    }
    fill_link(fill, &graph);
    for (uint32_t row = 0; row < order && fill->entries != SIZE_MAX; row++) {
        fill->entries += fill_walk_row(fill, row, NULL);
        fill->entries = fill->entries > FILL_MAX_ENTRIES ? SIZE_MAX : fill->entries;
    }
    return true;
}

hc_done hc_sparse_set_pattern(hc_sparse *sparse, const hc_fill *fill) {
    HC_BEGIN(sparse->paused);
    memcpy(sparse->place, fill->place, fill->order * sizeof *fill->place);
    for (sparse->row = 0; sparse->row < fill->order; sparse->row++) {
        HC_PAUSE(sparse->kit);
        uint32_t *start = &sparse->row_start[sparse->row];
        uint32_t count = fill_walk_row(fill, sparse->row, sparse->columns + start[0]);
        hc_sort_numbers(sparse->columns + start[0], count);
        start[1] = start[0] + count;
        sparse->kit->work += 64.0 * count;
    }
    HC_END;
}
