// The strongly connected components of a directed graph.
#ifndef HC_LMI_COMPONENTS_H
#define HC_LMI_COMPONENTS_H

#include "base/arena.h"

#include <stdint.h>

typedef struct hc_graph {
    uint32_t node_count, edge_count;
    struct hc_graph_node *nodes;
    struct hc_graph_edge *edges;
} hc_graph;

// A graph with no edges yet, in borrowed memory. Returns false if the arena is exhausted.
bool hc_graph_open(hc_graph *graph, uint32_t node_count, uint32_t most_edges, hc_arena *arena);

void hc_graph_add_edge(hc_graph *graph, uint32_t from, uint32_t to);

// Writes each node's component to components[node_count], and returns their number. No edge leads
// to a component with a higher number. This uses the graph up.
uint32_t hc_graph_components(const hc_graph *graph, uint32_t *components);

#endif
