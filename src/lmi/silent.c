#include "lmi/silent.h"

#include "lmi/components.h"

bool hc_is_silent(const hc_machine *machine, const hc_transition *transition) {
    bool silent = transition->output == 0;
    for (uint32_t i = 0; silent && i < machine->inputs; i++) {
        silent = transition->input[i] == 0;
    }
    return silent;
}

uint32_t hc_silent_classes(const hc_machine *machine, uint32_t *classes, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    hc_graph graph;
    if (!hc_graph_open(&graph, machine->state_count, machine->transition_count, arena)) {
        return 0;
    }
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        const hc_transition *step = &machine->transitions[t];
        if (hc_is_silent(machine, step)) {
            hc_graph_add_edge(&graph, step->from, step->to);
        }
    }
    const uint32_t count = hc_graph_components(&graph, classes);
    arena->borrowed = borrowed;
    return count;
}
