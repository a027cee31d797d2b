// The path-based method, with its stacks threaded through the nodes.
#include "lmi/components.h"

#define GRAPH_NONE UINT32_MAX

typedef struct hc_graph_edge {
    uint32_t to, next;
} hc_graph_edge;

typedef struct hc_graph_node {
    uint32_t edge;   // its next one to follow
    uint32_t caller; // the node that the search came from
    uint32_t depth;  // 1 + its place among the open nodes, or 0 before it is reached
    uint32_t open;   // entry of the stack of nodes that are reached and have no component yet
    uint32_t root;   // entry of the stack of depths at which a component may begin
} hc_graph_node;

typedef struct graph_search {
    const hc_graph *graph;
    uint32_t *components;
    uint32_t open_count, root_count, component_count;
} graph_search;

bool hc_graph_open(hc_graph *graph, uint32_t node_count, uint32_t most_edges, hc_arena *arena) {
    *graph = (hc_graph){.node_count = node_count};
    graph->nodes = HC_BORROW(arena, hc_graph_node, node_count);
    graph->edges = HC_BORROW(arena, hc_graph_edge, most_edges);
    for (uint32_t i = 0; graph->nodes && i < node_count; i++) {
        graph->nodes[i].edge = GRAPH_NONE;
    }
    return !arena->exhausted;
}

void hc_graph_add_edge(hc_graph *graph, uint32_t from, uint32_t to) {
    graph->edges[graph->edge_count] = (hc_graph_edge){to, graph->nodes[from].edge};
    graph->nodes[from].edge = graph->edge_count++;
}

static uint32_t graph_enter(graph_search *search, uint32_t node, uint32_t caller) {
    hc_graph_node *nodes = search->graph->nodes;
    nodes[search->open_count++].open = node;
    nodes[search->root_count++].root = search->open_count;
    nodes[node].depth = search->open_count;
    nodes[node].caller = caller;
    search->components[node] = GRAPH_NONE;
    return node;
}

// Follows one edge from `node`, or leaves it. Returns where the search is then.
static uint32_t graph_advance(graph_search *search, uint32_t node) {
    hc_graph_node *nodes = search->graph->nodes, *own = &nodes[node];
    if (own->edge == GRAPH_NONE) {
        if (nodes[search->root_count - 1].root == own->depth) {
            while (search->open_count >= own->depth) {
                search->components[nodes[--search->open_count].open] = search->component_count;
            }
            search->root_count--;
            search->component_count++;
        }
        return own->caller;
    }
    const hc_graph_edge edge = search->graph->edges[own->edge];
    own->edge = edge.next;
    if (nodes[edge.to].depth == 0) {
        return graph_enter(search, edge.to, node);
    }
    while (search->components[edge.to] == GRAPH_NONE &&
           nodes[search->root_count - 1].root > nodes[edge.to].depth) {
        search->root_count--;
    }
    return node;
}

uint32_t hc_graph_components(const hc_graph *graph, uint32_t *components) {
    graph_search search = {.graph = graph};
    search.components = components;
    for (uint32_t i = 0; i < graph->node_count; i++) {
        uint32_t node =
            graph->nodes[i].depth == 0 ? graph_enter(&search, i, GRAPH_NONE) : GRAPH_NONE;
        while (node != GRAPH_NONE) {
            node = graph_advance(&search, node);
        }
    }
    return search.component_count;
}
