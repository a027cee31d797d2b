// How far above the peak the search aims.
#ifndef HC_LINEAR_LEVEL_H
#define HC_LINEAR_LEVEL_H

#include "linear/sweep.h"

// The level that the problem demands: 0 for a supply rate, the target's, or else infinity.
double hc_level_demanded(const hc_linear_problem *problem);

// The slack that half of the tolerance gives, or the least that rounding leaves hope for.
double hc_level_slack(const hc_peak_sweep *sweep);

// Whether `level` is within the tolerance of the peak.
bool hc_level_is_tight(const hc_peak_sweep *sweep, double level);

#endif
