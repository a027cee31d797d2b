#include "solve/previous.h"

#include "solve/state.h"
#include "solve/workspace.h"

// A named proof answers only with a certificate of its own kind.
static bool previous_is_of_proof(const hc_solver *solver) {
    const hc_recast *recast = solver->options.previous->recast;
    const hc_recasting *own = solver->options.proof->recasting;
    if (!solver->network) { // the whole loop's may be written without a recast
        return !own || !recast || recast->recasting == own;
    }
    if (own) {
        return recast && recast->recasting == own;
    }
    return solver->working || (!recast && solver->network->has_dwell);
}

bool hc_take_previous(hc_solver *solver) {
    const hc_certificate *previous = solver->options.previous;
    hc_certificate *trial = &solver->check.trial;
    hc_check_write_trial(solver, 0, previous->part_count, previous->parts);
    trial->bound = previous->bound;
    trial->recast = previous->recast;
    return previous->property == trial->property && previous_is_of_proof(solver);
}

// This proof only makes room for that check.
static hc_error previous_open(hc_solver *solver, hc_sizing *sizing) {
    return hc_workspace_open_beside(solver, sizing, *solver->options.previous, 0);
}

static hc_outcome previous_give_up(hc_solver *solver, hc_place *place) {
    (void)solver;
    (void)place;
    return HC_NO;
}

const hc_proof hc_proof_previous = {.name = "the previous certificate",
                                    .open = previous_open,
                                    .take_previous = hc_take_previous,
                                    .search = previous_give_up};
