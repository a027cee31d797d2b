// Checks on machines and on the integer wiring between them, for a model of checked shapes.
// Those with an arena leave what they borrow for the caller to give back, and return
// HC_ERROR_WORKSPACE if it is exhausted.
#ifndef HC_MODEL_MACHINE_H
#define HC_MODEL_MACHINE_H

#include "base/arena.h"
#include "hycert/model.h"

// Whether the machine's output picks the subsystem's mode.
static inline bool hc_is_switched_by_machine(const hc_subsystem *subsystem) {
    return subsystem->machine && subsystem->mode_count > 1 &&
           subsystem->switching == HC_SWITCHING_BY_MACHINE;
}

// Transitions lead between states and name modes, and every state has one.
hc_error hc_check_machine(const hc_subsystem *subsystem, hc_arena *arena,
                          hc_diagnostic *diagnostic);

// The wiring is whole, and every machine has a transition, in every state, for every input that
// the wiring can give it.
hc_error hc_check_deliveries(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic);

// No machine's output depends on itself within one tick.
hc_error hc_check_loops(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic);

// What to compare transitions by; the first of these counts most.
enum {
    HC_BY_INPUT = 1,
    HC_BY_STATE = 2,
    HC_BY_OUTPUT = 4
};

// Writes to sorted[transition_count] the number of one transition for each distinct value of
// `keys`, in rising order. Returns how many there are.
uint32_t hc_sort_transitions(const hc_machine *machine, unsigned keys, uint32_t *sorted);

#endif
