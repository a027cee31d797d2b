#include "solve/state.h"

static hc_error whole_loop_open(hc_solver *solver, hc_sizing *sizing) {
    (void)solver;
    return hc_fail(sizing->diagnostic, HC_ERROR_ARGUMENT,
                   "this build has no search for that proof");
}

const hc_proof hc_proof_whole_loop = {
    .name = "whole-loop", .recasting = &hc_recast_whole_loop, .open = whole_loop_open};
const hc_proof hc_proof_of_basis = {.name = "new coordinates", .open = whole_loop_open};
