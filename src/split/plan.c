// Tries cutting fewer and fewer rows, and keeps the cheapest plan.
#include "split/plan.h"

enum {
    PLAN_FIRST_LIMIT = 12, // an element that touches no more columns is never cut
    PLAN_LIMIT_GROWTH = 4
};

static bool plan_try(hc_plan *plan, const hc_split *uncut, const hc_hypergraph *whole,
                     uint32_t limit, hc_arena *arena) {
    hc_split split = *uncut;
    if (!hc_cut_rows(&split, whole, limit, arena)) {
        return false;
    }
    *plan = (hc_plan){.cut = split.cut, .graph = *whole};
    if (split.cut.count > 0 &&
        !hc_hypergraph_build(&plan->graph, &split, whole->elements, whole->element_count, arena)) {
        return false;
    }
    hc_clique_tree tree;
    return hc_order_vertices(&tree, &plan->graph, arena) && hc_join_cliques(plan, &tree, arena);
}

// The next limit that spares another element, or 0 if that alone would cost more than `best`.
static uint32_t plan_next_limit(const hc_hypergraph *whole, uint32_t limit, uint64_t best) {
    hc_clique smallest = {.pivots = HC_NONE};
    for (uint32_t edge = 0; edge < whole->edge_count; edge++) {
        uint32_t size = hc_edge_size(whole, edge);
        if (size > limit && size < smallest.pivots) {
            smallest.pivots = size;
        }
    }
    if (smallest.pivots == HC_NONE || hc_clique_cost(&smallest) >= best) {
        return 0;
    }
    while (limit < smallest.pivots) {
        limit *= PLAN_LIMIT_GROWTH;
    }
    return limit;
}

bool hc_plan_choose(hc_plan *plan, const hc_split *split, const hc_element *elements,
                    uint32_t element_count, hc_arena *arena) {
    hc_hypergraph whole;
    if (split->column_count == 0 ||
        !hc_hypergraph_build(&whole, split, elements, element_count, arena)) {
        return false;
    }
    hc_clique single = {.pivots = split->column_count};
    for (uint32_t edge = 0; edge < element_count; edge++) {
        single.variables += hc_edge_variables(&whole, edge);
    }
    uint64_t best = hc_clique_cost(&single);
    uint32_t best_limit = 0;
    bool best_is_last = false;
    size_t borrowed = arena->borrowed;
    for (uint32_t limit = PLAN_FIRST_LIMIT; limit; limit = plan_next_limit(&whole, limit, best)) {
        arena->borrowed = borrowed;
        if (!plan_try(plan, split, &whole, limit, arena)) {
            return false;
        }
        best_is_last = plan->cost < best && plan->front_count > 1;
        if (best_is_last) {
            best = plan->cost;
            best_limit = limit;
        }
    }
    if (best_is_last) {
        return true;
    }
    arena->borrowed = borrowed;
    return best_limit != 0 && plan_try(plan, split, &whole, best_limit, arena);
}
