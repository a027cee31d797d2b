// The model that a search runs on: the user's, as hc_options.recast writes it anew. The verifier
// always gets the user's model and claim.
#ifndef HC_SOLVE_WORKING_H
#define HC_SOLVE_WORKING_H

#include "recast/recast.h"
#include "solve/proof.h"

typedef struct hc_working {
    hc_recast_state state;
    hc_property claimed; // hc_solver.options.property becomes the working one
} hc_working;

// Runs a chain, which may be NULL, and sets hc_solver.working.
hc_error hc_working_open(hc_solver *solver, const hc_recast *recast, hc_diagnostic *diagnostic);

// The hc_proof.open of a proof that the ADMM searches for, after hc_options.recast.
hc_error hc_working_open_search(hc_solver *solver, hc_sizing *sizing);

#endif
