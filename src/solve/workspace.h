// Sizes and lays out the workspace. Descriptions are built, and the bulk is only counted, so a
// size query needs little memory.
#ifndef HC_SOLVE_WORKSPACE_H
#define HC_SOLVE_WORKSPACE_H

#include "hycert/solver.h"

// What a layout is for, and what it finds.
typedef struct hc_sizing {
    size_t real_bytes; // of the build that will search
    bool commit;       // the search will run here; otherwise only its size is wanted
    size_t needed;     // 0 if the memory was too small even to find that out
    hc_diagnostic *diagnostic;
} hc_sizing;

// Lays out all that follows the solver. Too little memory is HC_ERROR_WORKSPACE, with no
// diagnostic.
hc_error hc_workspace_open(hc_solver *solver, hc_sizing *sizing);

// The same from the network on, after the partition has changed.
hc_error hc_workspace_reopen(hc_solver *solver, hc_sizing *sizing);

#endif
