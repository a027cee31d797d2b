// A lower bound on the gain, from the frequency response.
#ifndef TESTS_SUPPORT_SWEEP_H
#define TESTS_SUPPORT_SWEEP_H

#include "closed_loop.h"

// The largest singular value of C (j w - A)^-1 B + D, at w = 0, at infinity, and on a grid of
// `density` frequencies a decade from `low` to `high`, with each local peak refined.
double sweep_gain(const linear_system *system, double low, double high, uint32_t density);

#endif
