// Storage that subsystems share: its blocks as elements of the wiring inequality, and the proof
// that their sum is positive definite.
#ifndef HC_VERIFY_BLOCKS_H
#define HC_VERIFY_BLOCKS_H

#include "recast/coupled.h"
#include "verify/state.h"

typedef struct hc_blocks_check {
    hc_coupled_model coupled;
    hc_front_extras rates; // of the wiring inequality
    hc_subsystem all;      // its outputs are all states,
    hc_model states;       // and so they are this model's columns
    hc_wiring_check positivity;
    uint32_t front; // the next of those
} hc_blocks_check;

// Recasts the verifier's model, and adds the blocks to the request for its split. `ticks` is the
// model at a tick, or NULL.
bool hc_blocks_plan(hc_verifier *verifier, hc_blocks_check *check, const hc_model *ticks,
                    hc_split_request *request, hc_check_needs *needs, hc_arena *arena);

// Checks one front of the shared storage, while check->front is below their count.
bool hc_blocks_step(hc_verifier *verifier, hc_blocks_check *check);

#endif
