// A previous certificate of any proof, checked as it is. The plan does that for every proof whose
// certificates look like it; this one only makes room for the check.
#include "solve/state.h"
#include "solve/workspace.h"

static hc_error previous_open(hc_solver *solver, hc_sizing *sizing) {
    return hc_workspace_open_beside(solver, sizing, *solver->options.previous, 0);
}

static hc_outcome previous_give_up(hc_solver *solver, hc_place *place) {
    (void)solver;
    (void)place;
    return HC_NO;
}

const hc_proof hc_proof_previous = {
    .name = "the previous certificate", .open = previous_open, .search = previous_give_up};
