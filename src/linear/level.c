#include "linear/level.h"

#include "linear/candidate.h"

// An index below this share of the response counts as 0.
#define LEVEL_ZERO (HC_FLOAT32 ? 1e-4 : 1e-10)

double hc_level_demanded(const hc_linear_problem *problem) {
    if (problem->property == HC_SUPPLY) {
        return 0;
    }
    const bool binds = problem->has_target && problem->property != HC_STABILITY;
    return binds ? hc_level_of_bound(problem->property, problem->target) : (double)INFINITY;
}

// What the tolerance is a share of. An index of 0 has no size of its own.
static double level_size(const hc_peak_sweep *sweep) {
    const double peak = fabs((double)sweep->peak.level), size = (double)sweep->size;
    if (sweep->response.plant->problem->property == HC_L2_GAIN) {
        return 2 * peak;
    }
    return peak > LEVEL_ZERO * size ? peak : 1e-3 * size;
}

double hc_level_slack(const hc_peak_sweep *sweep) {
    const hc_plant *plant = sweep->response.plant;
    const double order = (double)(plant->n + plant->m + plant->p) + 4;
    const double least = fmax(100 * order * order * DBL_EPSILON, 400 * (double)HC_EPSILON);
    const double size = level_size(sweep);
    return fmax(plant->problem->tolerance / 2, least) * (size > 0 ? size : (double)HC_EPSILON);
}

bool hc_level_is_tight(const hc_peak_sweep *sweep, double level) {
    const double tolerance = sweep->response.plant->problem->tolerance;
    return level - (double)sweep->peak.level <= tolerance * level_size(sweep);
}
