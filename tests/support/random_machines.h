// Small random machines, alone or wired together, with no linear part.
#ifndef TESTS_SUPPORT_RANDOM_MACHINES_H
#define TESTS_SUPPORT_RANDOM_MACHINES_H

#include "dice.h"
#include "hycert/model.h"

enum {
    MACHINES_MOST = 3,
    MACHINE_STATES_MOST = 4,
    MACHINE_INPUTS_MOST = 2,
    MACHINE_LETTERS_MOST = 3, // values of one signal
    MACHINE_TRANSITIONS_MOST =
        2 * MACHINE_STATES_MOST * MACHINE_LETTERS_MOST * MACHINE_LETTERS_MOST,
    OUTSIDE_SIGNALS_MOST = 2,
    MACHINE_ROWS_MOST = MACHINES_MOST * MACHINE_INPUTS_MOST + OUTSIDE_SIGNALS_MOST,
    MACHINE_COLUMNS_MOST = MACHINES_MOST + OUTSIDE_SIGNALS_MOST
};

// `model` points into the rest, so do not copy this. Its integer wiring is dense.
typedef struct wired_machines {
    hc_model model;
    hc_discrete discrete;
    hc_subsystem subsystems[MACHINES_MOST];
    hc_machine machines[MACHINES_MOST];
    hc_transition transitions[MACHINES_MOST][MACHINE_TRANSITIONS_MOST];
    int32_t inputs[MACHINES_MOST][MACHINE_TRANSITIONS_MOST][MACHINE_INPUTS_MOST];
    hc_alphabet alphabets[OUTSIDE_SIGNALS_MOST];
    double wiring[MACHINE_ROWS_MOST * MACHINE_COLUMNS_MOST];
} wired_machines;

// Draws `count` machines that pass hc_model_check: with vector inputs, negative letters, feedback
// and transitions that the continuous state decides. If `settling`, each falls silent on input 0
// and there is no feedback, so the gain is finite.
void random_machines(wired_machines *drawn, dice *random, uint32_t count, bool settling);

#endif
