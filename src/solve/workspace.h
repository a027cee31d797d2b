// Sizes and lays out the workspace. Descriptions are built, and the bulk is only counted, so a
// size query needs little memory.
#ifndef HC_SOLVE_WORKSPACE_H
#define HC_SOLVE_WORKSPACE_H

#include "solve/proof.h"

// The hc_proof.open of a proof that the ADMM searches for.
hc_error hc_workspace_open(hc_solver *solver, hc_sizing *sizing);

// The same from the network on, after the partition has changed.
hc_error hc_workspace_reopen(hc_solver *solver, hc_sizing *sizing);

// For a proof with a search of its own, which has taken what it keeps: lays out the integer side, a
// check of a real side with these shapes, and `bytes` at hc_clear_program for the search.
hc_error hc_workspace_open_beside(hc_solver *solver, hc_sizing *sizing, hc_certificate shapes,
                                  size_t bytes);

#endif
