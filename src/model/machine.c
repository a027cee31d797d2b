#include "model/machine.h"

#include "base/sort.h"
#include "base/text.h"
#include "model/places.h"

static hc_error machine_check_transition(const hc_subsystem *subsystem, uint32_t index,
                                         hc_diagnostic *diagnostic) {
    const hc_machine *machine = subsystem->machine;
    const hc_transition *transition = &machine->transitions[index];
    uint32_t state = transition->from > transition->to ? transition->from : transition->to;
    if (state >= machine->state_count) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, "transition %u names state %u, of only %u",
                       (unsigned)index, (unsigned)state, (unsigned)machine->state_count);
    }
    if (machine->inputs > 0 && !transition->input) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, "transition %u has no input", (unsigned)index);
    }
    if (hc_is_switched_by_machine(subsystem) &&
        (uint32_t)transition->output >= subsystem->mode_count) {
        return hc_fail(diagnostic, HC_ERROR_MODEL,
                       "transition %u outputs %d, but the modes are 0 to %u", (unsigned)index,
                       (int)transition->output, (unsigned)subsystem->mode_count - 1);
    }
    return HC_OK;
}

hc_error hc_check_machine(const hc_subsystem *subsystem, hc_arena *arena,
                          hc_diagnostic *diagnostic) {
    const hc_machine *machine = subsystem->machine;
    if (machine->initial >= machine->state_count) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, "the initial state is %u, of only %u",
                       (unsigned)machine->initial, (unsigned)machine->state_count);
    }
    bool *can_leave = HC_BORROW(arena, bool, machine->state_count);
    if (!can_leave) {
        return HC_ERROR_WORKSPACE;
    }
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        hc_error error = machine_check_transition(subsystem, t, diagnostic);
        if (error) {
            return error;
        }
        can_leave[machine->transitions[t].from] = true;
    }
    for (uint32_t state = 0; state < machine->state_count; state++) {
        if (!can_leave[state]) {
            char name[HC_NAME_BYTES] = "";
            hc_append_state(name, sizeof name, machine, state);
            return hc_fail(diagnostic, HC_ERROR_MODEL, "state %s has no transition", name);
        }
    }
    return HC_OK;
}

typedef struct machine_sorting {
    const hc_machine *machine;
    unsigned keys;
} machine_sorting;

static bool machine_transition_precedes(const void *a, const void *b, const void *context) {
    const machine_sorting *by = context;
    const hc_transition *first = &by->machine->transitions[*(const uint32_t *)a];
    const hc_transition *second = &by->machine->transitions[*(const uint32_t *)b];
    for (uint32_t i = 0; (by->keys & HC_BY_INPUT) && i < by->machine->inputs; i++) {
        if (first->input[i] != second->input[i]) {
            return first->input[i] < second->input[i];
        }
    }
    if ((by->keys & HC_BY_STATE) && first->from != second->from) {
        return first->from < second->from;
    }
    return (by->keys & HC_BY_OUTPUT) && first->output < second->output;
}

uint32_t hc_sort_transitions(const hc_machine *machine, unsigned keys, uint32_t *sorted) {
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        sorted[t] = t;
    }
    const machine_sorting by = {machine, keys};
    return hc_sort_distinct(sorted, machine->transition_count, sizeof *sorted,
                            machine_transition_precedes, &by);
}
