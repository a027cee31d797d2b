// The model that a certificate's parts are about, in long double and with none of the library's
// code: the user's, or that model in new coordinates, closed, or with what its modes share
// substituted. It knows one step of recasting, and a whole loop only if nothing switches.
#ifndef TESTS_SUPPORT_JUDGED_H
#define TESTS_SUPPORT_JUDGED_H

#include "hycert/certificate.h"
#include "hycert/model.h"
#include "table.h"

enum {
    JUDGED_SUBSYSTEMS = 64,
    JUDGED_MODES = 4,
    JUDGED_ORDER = 20 // of [A B; C D]
};

typedef struct judged_subsystem {
    const hc_subsystem *user; // for its machine, dwell time and contract
    uint32_t states, inputs, outputs;
    long double modes[JUDGED_MODES][JUDGED_ORDER][JUDGED_ORDER];
    uint32_t first_state, first_input, first_output; // among the rows below
} judged_subsystem;

// Each table lists signals as rows on the wiring's unknowns, of which d are the last.
typedef struct judged_model {
    uint32_t count;
    judged_subsystem subsystems[JUDGED_SUBSYSTEMS];
    table inputs, outputs; // (w, z) and (y, d)
    table states, rates;   // x and x', or x+; only a coupled proof has any
} judged_model;

// The result lasts until the next call.
const judged_model *judged_recast(const hc_model *model, const hc_certificate *certificate);

#endif
