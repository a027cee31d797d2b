// A caller's options: their check, and what they ask of a search.
#ifndef HC_SOLVE_OPTIONS_H
#define HC_SOLVE_OPTIONS_H

#include "admm/admm.h"
#include "lmi/network.h"
#include "solve/proof.h"

#define HC_NEEDS_ANY "decay and digital subsystems need the proof \"auto\", and the fused method"

// Whether each option is in its range. The model is not needed for that.
hc_error hc_check_options(const hc_options *options, hc_diagnostic *diagnostic);

// Checks the options, the model, and that it has what their properties need. An exhausted arena
// gives HC_ERROR_WORKSPACE, with no diagnostic.
hc_error hc_check_problem(const hc_model *model, const hc_options *options, hc_arena *arena,
                          hc_diagnostic *diagnostic);

// The gap in gain^2 that keeps the gain within the tolerance: (1 + tolerance)^2 (1 - gap) = 1.
static inline hc_real hc_gain_tolerance(const hc_options *options) {
    const double ratio = 1 + options->tolerance;
    return (hc_real)(1 - 1 / (ratio * ratio));
}

// The pieces of a dwell time that take the most memory. A cubic piece counts as four segments, and
// proves more than they do.
static inline hc_scope hc_finest_scope(const hc_options *options) {
    const uint32_t limit = options->segment_limit;
    return limit < HC_SEGMENTS_A_CUBIC || options->proof->degree == 0
               ? (hc_scope){.segments = limit}
               : (hc_scope){.segments = limit / HC_SEGMENTS_A_CUBIC, .degree = 3};
}

// When a search on the real side has done enough.
hc_admm_goal hc_real_side_goal(const hc_options *options);

#endif
