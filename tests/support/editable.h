// A valid model with every kind of part, for tests that break one thing in it.
#ifndef TESTS_SUPPORT_EDITABLE_H
#define TESTS_SUPPORT_EDITABLE_H

#include "hycert/model.h"

// Subsystems "a" and "b" have a state, two modes and a machine; the third, which has no name, is
// a contract. d feeds them in a row, and mu feeds the machines in a row.
typedef struct editable {
    hc_model model;
    hc_subsystem subsystems[3];
    double numbers[2][4]; // A, B, C and D of each mode
    hc_mode modes[2];
    double contract[4], supply[4], discrete_supply[4];
    double values[4];
    uint32_t row_start[5], columns[4];
    hc_machine machines[2];
    hc_transition transitions[2][4]; // number 2 q + u goes to state u, and outputs u
    int32_t letters[2];
    hc_alphabet alphabet;
    hc_discrete discrete;
    double integer_wiring[3][3];
} editable;

void editable_reset(editable *edit);

// Fails the test unless hc_model_check gives this error, with these words in its message.
// Then resets the model.
void editable_expect(editable *edit, hc_error error, const char *words);

// Makes one change, and expects HC_ERROR_MODEL.
#define ASSERT_REFUSED(edit, change, words) ((change), editable_expect(edit, HC_ERROR_MODEL, words))

#endif
