// The solver for callers inside the project.
#ifndef HC_SOLVE_SOLVE_H
#define HC_SOLVE_SOLVE_H

#include "hycert/solver.h"

// hc_solver_size for a build whose search has reals of 4 or 8 bytes. On a 64-bit host it is
// enough for a 32-bit target too.
hc_error hc_solver_size_for(const hc_model *model, const hc_options *options, size_t real_bytes,
                            void *scratch, size_t scratch_bytes, size_t *bytes,
                            hc_diagnostic *diagnostic);

static inline bool hc_has_bound(hc_property property) {
    return property == HC_L2_GAIN || property == HC_INPUT_PASSIVITY ||
           property == HC_OUTPUT_PASSIVITY;
}

// Whether a higher bound is the better one.
static inline bool hc_is_maximised(hc_property property, hc_time time) {
    return property == HC_DECAY ? time == HC_CONTINUOUS_TIME : property != HC_L2_GAIN;
}

#endif
