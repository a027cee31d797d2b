#include "shape/degree.h"

// Each node's neighbours and itself, as a row of bits.
typedef struct degree_graph {
    uint32_t nodes, width;
    uint32_t *rows;    // [nodes * width]
    uint32_t *degrees; // [nodes], and UINT32_MAX once a node is gone
} degree_graph;

static uint32_t *degree_row(const degree_graph *graph, uint32_t node) {
    return graph->rows + (size_t)node * graph->width;
}

static void degree_join(const degree_graph *graph, uint32_t node, uint32_t other) {
    uint32_t *word = degree_row(graph, node) + other / 32;
    graph->degrees[node] += !(*word >> other % 32 & 1);
    *word |= (uint32_t)1 << other % 32;
}

// The neighbours of `gone` become those of `node`, in its place.
static void degree_inherit(const degree_graph *graph, uint32_t node, uint32_t gone) {
    uint32_t *row = degree_row(graph, node);
    const uint32_t *other = degree_row(graph, gone);
    for (uint32_t k = 0; k < graph->width; k++) {
        for (uint32_t fresh = other[k] & ~row[k]; fresh; fresh &= fresh - 1) {
            graph->degrees[node]++;
        }
        row[k] |= other[k];
    }
    row[gone / 32] &= ~((uint32_t)1 << gone % 32);
    graph->degrees[node]--;
}

static uint32_t degree_eliminate_least(const degree_graph *graph) {
    uint32_t least = 0;
    for (uint32_t node = 1; node < graph->nodes; node++) {
        least = graph->degrees[node] <= graph->degrees[least] ? node : least;
    }
    graph->degrees[least] = UINT32_MAX;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        if (node != least && degree_row(graph, least)[node / 32] >> node % 32 & 1) {
            degree_inherit(graph, node, least);
        }
    }
    return least;
}

const uint32_t *hc_order_by_degree(const hc_proof_edge *edges, uint32_t edge_count, uint32_t nodes,
                                   hc_arena *arena) {
    degree_graph graph = {.nodes = nodes, .width = (nodes + 31) / 32};
    graph.rows = HC_BORROW(arena, uint32_t, (size_t)nodes * graph.width);
    graph.degrees = HC_BORROW(arena, uint32_t, nodes);
    uint32_t *places = HC_BORROW(arena, uint32_t, nodes);
    if (!places) {
        return NULL;
    }
    for (uint32_t node = 0; node < nodes; node++) {
        degree_join(&graph, node, node);
    }
    for (uint32_t k = 0; k < edge_count; k++) {
        degree_join(&graph, edges[k].from, edges[k].to);
        degree_join(&graph, edges[k].to, edges[k].from);
    }
    for (uint32_t place = nodes; place-- > 0;) {
        places[degree_eliminate_least(&graph)] = place;
    }
    return places;
}
