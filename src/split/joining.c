// Joins cliques into fronts, wherever that saves the solver work.
#include "split/plan.h"

enum {
    JOIN_FRONT_FLOPS = 20000,  // for any front, however small
    JOIN_CONE_FLOPS = 60,      // times order^3, for its matrix inequality
    JOIN_FACTOR_SHARE = 9,     // a factorisation is variables^3 / 3 flops, at three times the rate
    JOIN_ENTRY_FLOPS = 10,     // times variables^2, to form that matrix and solve with it
    JOIN_MOST_ORDER = 1 << 18, // larger sizes count as these, to stay within 64 bits
    JOIN_MOST_VARIABLES = 1 << 20,
    JOIN_PAIRING_ROUNDS = 16
};

typedef struct join_state {
    const hc_clique_tree *tree;
    hc_clique *cliques; // [tree->count]
    bool *is_joined;    // [tree->count] into its parent
    bool *has_grown;    // [tree->count] in this round
} join_state;

static uint64_t join_clamp(uint64_t value, uint64_t most) {
    return value < most ? value : most;
}

uint64_t hc_clique_cost(const hc_clique *clique) {
    uint64_t k =
        join_clamp(clique->pivots + clique->separator - clique->definitions, JOIN_MOST_ORDER);
    uint64_t kept = join_clamp(hc_symmetric_entries(clique->separator), JOIN_MOST_VARIABLES);
    uint64_t v = join_clamp(clique->variables, JOIN_MOST_VARIABLES) + kept;
    return JOIN_FRONT_FLOPS + JOIN_CONE_FLOPS * k * k * k +
           (v * v * v - kept * kept * kept) / JOIN_FACTOR_SHARE + JOIN_ENTRY_FLOPS * v * v;
}

static hc_clique join_union(const hc_clique *child, const hc_clique *parent) {
    hc_clique both = *parent;
    both.variables += child->variables - hc_symmetric_entries(child->separator);
    both.pivots += child->pivots;
    both.definitions += child->definitions;
    return both;
}

// Starts again from the tree. Each root hangs from the next, by an empty separator, so that small
// components can share a front. Then joins each clique with a separator wider than `widest`, or
// with more definitions than pivots, which would make its separator linearly dependent.
static void join_restart(const join_state *state, uint32_t widest) {
    hc_clique *cliques = state->cliques;
    for (uint32_t c = state->tree->count, root = HC_NONE; c-- > 0;) {
        cliques[c] = state->tree->cliques[c];
        if (cliques[c].parent == HC_NONE) {
            cliques[c].parent = root;
            root = c;
        }
    }
    for (uint32_t c = 0; c < state->tree->count; c++) {
        const hc_clique *clique = &cliques[c];
        state->is_joined[c] = clique->separator > widest || clique->definitions > clique->pivots;
        if (state->is_joined[c]) {
            cliques[clique->parent] = join_union(clique, &cliques[clique->parent]);
        }
    }
}

// In a round of pairing no clique joins twice, so fronts grow evenly and stop near their best
// size. Returns whether anything joined; if not, every parent is a front.
static bool join_round(const join_state *state, bool pairing) {
    hc_clique *cliques = state->cliques;
    for (uint32_t c = state->tree->count; c-- > 0;) {
        state->has_grown[c] = false;
        if (cliques[c].parent != HC_NONE && state->is_joined[cliques[c].parent]) {
            cliques[c].parent = cliques[cliques[c].parent].parent;
        }
    }
    bool changed = false;
    for (uint32_t c = 0; c < state->tree->count; c++) {
        uint32_t parent = cliques[c].parent;
        if (state->is_joined[c] || parent == HC_NONE || state->has_grown[c] ||
            state->has_grown[parent]) {
            continue;
        }
        hc_clique both = join_union(&cliques[c], &cliques[parent]);
        if (hc_clique_cost(&both) <=
            hc_clique_cost(&cliques[c]) + hc_clique_cost(&cliques[parent])) {
            cliques[parent] = both;
            state->is_joined[c] = changed = true;
            state->has_grown[parent] = pairing;
        }
    }
    return changed;
}

// Returns the cost, or UINT64_MAX if the separators are over their budget.
static uint64_t join_run(const join_state *state, uint32_t widest, uint32_t budget) {
    join_restart(state, widest);
    uint32_t round = 0;
    while (join_round(state, round < JOIN_PAIRING_ROUNDS)) {
        round++;
    }
    uint64_t cost = 0;
    uint64_t separators = 0;
    for (uint32_t c = 0; c < state->tree->count; c++) {
        if (!state->is_joined[c]) {
            cost = join_clamp(cost + hc_clique_cost(&state->cliques[c]), UINT64_MAX / 2);
            separators += state->cliques[c].separator;
        }
    }
    return separators > budget ? UINT64_MAX : cost;
}

// Wide separators may each be worth keeping only because of the others, so try doing without all
// of those above a width. Width 0 is always within the budget. Leaves the best in `state`.
static uint64_t join_search(const join_state *state, uint32_t budget) {
    uint32_t widest = 0;
    for (uint32_t c = 0; c < state->tree->count; c++) {
        uint32_t separator = state->tree->cliques[c].separator;
        widest = separator > widest ? separator : widest;
    }
    uint64_t best = UINT64_MAX;
    uint32_t best_width = 0;
    for (uint32_t width = 0; width < widest; width += width / 2 + 2) {
        uint64_t cost = join_run(state, width, budget);
        if (cost < best) {
            best = cost;
            best_width = width;
        }
    }
    uint64_t cost = join_run(state, widest, budget);
    return cost <= best ? cost : join_run(state, best_width, budget);
}

void hc_lay_out_cliques(const hc_clique *cliques, uint32_t count, uint32_t *places) {
    for (uint32_t c = 0; c < count; c++) {
        if (cliques[c].parent != HC_NONE) {
            places[cliques[c].parent] += places[c];
        }
    }
    // From the top down, each subtree's total gives way to its start, which its children advance.
    for (uint32_t c = count, next_root = 0; c-- > 0;) {
        uint32_t *next = cliques[c].parent == HC_NONE ? &next_root : &places[cliques[c].parent];
        uint32_t total = places[c];
        places[c] = *next;
        *next += total;
    }
}

// Gives each clique the number of its front, and returns how many fronts there are.
static uint32_t join_number(const join_state *state, uint32_t *front_of, uint32_t *parents) {
    hc_clique *cliques = state->cliques;
    uint32_t front_count = 0;
    for (uint32_t c = 0; c < state->tree->count; c++) {
        front_of[c] = !state->is_joined[c];
        front_count += front_of[c];
        if (!state->is_joined[c] && cliques[c].separator == 0) {
            cliques[c].parent = HC_NONE;
        }
    }
    hc_lay_out_cliques(cliques, state->tree->count, front_of);
    for (uint32_t c = 0; c < state->tree->count; c++) {
        uint32_t above = cliques[c].parent == HC_NONE ? HC_NONE : front_of[cliques[c].parent];
        if (state->is_joined[c]) {
            front_of[c] = above;
        } else {
            parents[front_of[c]] = above;
        }
    }
    return front_count;
}

bool hc_join_cliques(hc_plan *plan, const hc_clique_tree *tree, hc_arena *arena) {
    join_state state = {.tree = tree, .cliques = HC_BORROW(arena, hc_clique, tree->count)};
    state.is_joined = HC_BORROW(arena, bool, tree->count);
    state.has_grown = HC_BORROW(arena, bool, tree->count);
    uint32_t *front_of = HC_BORROW(arena, uint32_t, tree->count);
    uint32_t *parents = HC_BORROW(arena, uint32_t, tree->count);
    uint32_t *front_of_edge = HC_BORROW(arena, uint32_t, plan->graph.edge_count);
    if (arena->exhausted) {
        return false;
    }
    plan->cost = join_search(&state, hc_separator_budget(&plan->graph));
    plan->front_count = join_number(&state, front_of, parents);
    // An edge that touches nothing fits anywhere, so those go round the fronts.
    for (uint32_t edge = 0, turn = 0; edge < plan->graph.edge_count; edge++) {
        if (tree->of_edge[edge] != HC_NONE) {
            front_of_edge[edge] = front_of[tree->of_edge[edge]];
        } else {
            front_of_edge[edge] = turn;
            turn = turn + 1 < plan->front_count ? turn + 1 : 0;
        }
    }
    plan->parent = parents;
    plan->front_of_edge = front_of_edge;
    return true;
}
