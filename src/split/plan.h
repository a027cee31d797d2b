// The search for a cheap split. It decides speed alone: whatever tree it picks, and wherever it
// puts the edges, hc_fronts_build makes a valid split of them.
//
// Everything here but hc_fronts_build only borrows from the arena, and returns false if that is
// exhausted. Costs are whole numbers, so every platform makes the same choices.
#ifndef HC_SPLIT_PLAN_H
#define HC_SPLIT_PLAN_H

#include "split/hypergraph.h"

typedef struct hc_plan {
    hc_sums cut;
    hc_hypergraph graph;
    uint32_t front_count;
    const uint32_t *parent;        // [front_count], in the order of hc_split.fronts
    const uint32_t *front_of_edge; // [graph.edge_count]
    uint64_t cost;
} hc_plan;

// Also returns false if a single front is cheapest.
bool hc_plan_choose(hc_plan *plan, const hc_split *split, const hc_element *elements,
                    uint32_t element_count, hc_arena *arena);

// Sets the split's sums and fronts, and reorders `elements` front by front.
void hc_fronts_build(hc_split *split, const hc_plan *plan, hc_element *elements, hc_arena *arena);

// Sets split->cut to partial sums for the long rows of those elements of `whole`, the graph with
// no row cut, that touch more than `limit` columns.
bool hc_cut_rows(hc_split *split, const hc_hypergraph *whole, uint32_t limit, hc_arena *arena);

// A front, by the sizes that its cost depends on.
typedef struct hc_clique {
    uint64_t variables; // of its parts, and of its children's separators
    uint32_t parent;    // a later clique, or HC_NONE
    uint32_t pivots, separator, definitions;
} hc_clique;

typedef struct hc_clique_tree {
    uint32_t count;
    hc_clique *cliques;  // [count]
    uint32_t *of_edge;   // [edge_count], or HC_NONE for an edge that touches nothing
    uint32_t *of_vertex; // [vertex_count] where it is a pivot
} hc_clique_tree;

// Eliminates the vertices in order of least degree.
bool hc_order_vertices(hc_clique_tree *tree, const hc_hypergraph *graph, hc_arena *arena);

// Lays out a forest with each subtree contiguous and children first. places[count] comes in as
// the room that each clique takes, and goes out as where that room starts.
void hc_lay_out_cliques(const hc_clique *cliques, uint32_t count, uint32_t *places);

// Joins cliques into fronts, and fills in the plan from front_count on.
bool hc_join_cliques(hc_plan *plan, const hc_clique_tree *tree, hc_arena *arena);

// The solver's flops on a front, for each factorisation.
uint64_t hc_clique_cost(const hc_clique *clique);

// The free entries of a symmetric matrix.
static inline uint64_t hc_symmetric_entries(uint32_t order) {
    return (uint64_t)order * (order + 1) / 2;
}

static inline uint64_t hc_edge_variables(const hc_hypergraph *graph, uint32_t edge) {
    return edge < graph->element_count ? graph->elements[edge].unknowns : 0;
}

// The most signals that all separators may hold together, which keeps a split's memory linear.
static inline uint32_t hc_separator_budget(const hc_hypergraph *graph) {
    return graph->start[graph->edge_count] + 4 * graph->vertex_count;
}

#endif
