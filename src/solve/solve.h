// The solver for callers inside the project.
#ifndef HC_SOLVE_SOLVE_H
#define HC_SOLVE_SOLVE_H

#include "hycert/solver.h"

// hc_solver_size for a build whose search has reals of 4 or 8 bytes. On a 64-bit host it is
// enough for a 32-bit target too.
hc_error hc_solver_size_for(const hc_model *model, const hc_options *options, size_t real_bytes,
                            void *scratch, size_t scratch_bytes, size_t *bytes,
                            hc_diagnostic *diagnostic);

#endif
