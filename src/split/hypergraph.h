// What touches what in the wiring inequality.
//
// The vertices are the split's columns, then its partial sums. The edges are the elements, then
// the sums' definitions.
#ifndef HC_SPLIT_HYPERGRAPH_H
#define HC_SPLIT_HYPERGRAPH_H

#include "split/split.h"

typedef struct hc_hypergraph {
    const hc_element *elements; // [element_count]
    uint32_t element_count;
    uint32_t vertex_count, edge_count;
    const uint32_t *start;    // [edge_count + 1]
    const uint32_t *vertices; // [start[edge_count]], distinct within an edge
} hc_hypergraph;

// Borrows the graph from `arena`. If split->cut has rows but no sums, those rows are left out.
bool hc_hypergraph_build(hc_hypergraph *graph, const hc_split *split, const hc_element *elements,
                         uint32_t element_count, hc_arena *arena);

static inline uint32_t hc_edge_size(const hc_hypergraph *graph, uint32_t edge) {
    return graph->start[edge + 1] - graph->start[edge];
}

// Joins edges into a front. The front's vertices that other edges still hold are its separator,
// which then stands as an edge in their place. The rest are its pivots.
typedef struct hc_gather {
    uint32_t *holders; // [vertex_count] the edges that hold it, apart from the open front
    bool *is_in;       // [vertex_count]
    uint32_t count;
    uint32_t *list; // [count] the open front's vertices; the caller gives the room
} hc_gather;

bool hc_gather_open(hc_gather *gather, const hc_hypergraph *graph, hc_arena *arena);
void hc_gather_add(hc_gather *gather, const uint32_t *vertices, uint32_t count);

// Moves the separator to the start of the list, in the same order, with the pivots after it.
// Returns its size, and leaves the gather empty.
uint32_t hc_gather_close(hc_gather *gather);

#endif
