// Makes a solver for one proof, of a problem that has passed its checks.
#ifndef HC_SOLVE_CREATE_H
#define HC_SOLVE_CREATE_H

#include "base/arena.h"
#include "solve/proof.h"

// The solver is at the start of the arena, which is empty. It is left with the most that was asked
// for as its peak.  Too little memory is HC_ERROR_WORKSPACE, with no
// diagnostic.
hc_error hc_create(const hc_model *model, const hc_options *options, hc_arena *arena,
                   hc_sizing *sizing);

#endif
