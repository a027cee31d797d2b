// The inequalities at a tick of the digital subsystems: those of a discrete-time model with no d or
// z, whose parts share their storage with the model between ticks.
#ifndef HC_VERIFY_TICKS_H
#define HC_VERIFY_TICKS_H

#include "recast/recast.h"
#include "verify/state.h"

typedef struct hc_ticks_check {
    hc_clock clock;
    hc_certificate certificate;
    hc_verifier verifier; // of that model; it works in the form of the one that it belongs to
} hc_ticks_check;

// Also gives `verifier` its clock.
bool hc_ticks_plan(hc_verifier *verifier, hc_ticks_check *check, const hc_recast_state *state,
                   hc_check_needs *needs, hc_arena *arena);

// One step, until check->verifier has passed its wiring.
bool hc_ticks_step(hc_verifier *verifier, hc_ticks_check *check);

#endif
