// Strongly connected components, by the path-based method with its stacks in the arena.
#include "lmi/silent.h"

#define SILENT_NONE UINT32_MAX

typedef struct silent_state {
    uint32_t edge;   // its next silent transition to follow
    uint32_t caller; // the state that the search came from
    uint32_t depth;  // 1 + its place among the open states, or 0 before it is reached
} silent_state;

typedef struct silent_search {
    const hc_machine *machine;
    silent_state *states;
    uint32_t *next_edge, *classes;
    uint32_t *open, open_count;  // states that are reached and have no class yet
    uint32_t *roots, root_count; // the depths at which a class may begin
    uint32_t class_count;
} silent_search;

bool hc_is_silent(const hc_machine *machine, const hc_transition *transition) {
    bool silent = transition->output == 0;
    for (uint32_t i = 0; silent && i < machine->inputs; i++) {
        silent = transition->input[i] == 0;
    }
    return silent;
}

static uint32_t silent_enter(silent_search *search, uint32_t state, uint32_t caller) {
    search->open[search->open_count++] = state;
    search->roots[search->root_count++] = search->open_count;
    search->states[state].depth = search->open_count;
    search->states[state].caller = caller;
    return state;
}

// Follows one transition from `state`, or leaves it. Returns where the search is then.
static uint32_t silent_advance(silent_search *search, uint32_t state) {
    silent_state *own = &search->states[state];
    if (own->edge == SILENT_NONE) {
        if (search->roots[search->root_count - 1] == own->depth) {
            while (search->open_count >= own->depth) {
                search->classes[search->open[--search->open_count]] = search->class_count;
            }
            search->root_count--;
            search->class_count++;
        }
        return own->caller;
    }
    const uint32_t to = search->machine->transitions[own->edge].to;
    own->edge = search->next_edge[own->edge];
    if (search->states[to].depth == 0) {
        return silent_enter(search, to, state);
    }
    while (search->classes[to] == SILENT_NONE &&
           search->roots[search->root_count - 1] > search->states[to].depth) {
        search->root_count--;
    }
    return state;
}

uint32_t hc_silent_classes(const hc_machine *machine, uint32_t *classes, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    const uint32_t count = machine->state_count;
    silent_search search = {.machine = machine, .classes = classes};
    search.states = HC_BORROW(arena, silent_state, count);
    search.next_edge = HC_BORROW(arena, uint32_t, machine->transition_count);
    search.open = HC_BORROW(arena, uint32_t, count);
    search.roots = HC_BORROW(arena, uint32_t, count);
    if (!search.roots) {
        return 0;
    }
    for (uint32_t q = 0; q < count; q++) {
        search.states[q].edge = SILENT_NONE;
        classes[q] = SILENT_NONE;
    }
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        if (hc_is_silent(machine, &machine->transitions[t])) {
            search.next_edge[t] = search.states[machine->transitions[t].from].edge;
            search.states[machine->transitions[t].from].edge = t;
        }
    }
    for (uint32_t q = 0; q < count; q++) {
        uint32_t state =
            search.states[q].depth == 0 ? silent_enter(&search, q, SILENT_NONE) : SILENT_NONE;
        while (state != SILENT_NONE) {
            state = silent_advance(&search, state);
        }
    }
    arena->borrowed = borrowed;
    return search.class_count;
}
