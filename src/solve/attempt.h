// Starts and steps one attempt of the climb, and counts its work.
#ifndef HC_SOLVE_ATTEMPT_H
#define HC_SOLVE_ATTEMPT_H

#include "solve/climb.h"

// Makes the rung's attempt in the free memory.
hc_error hc_attempt_create(hc_solver *solver, hc_ascent *climb, hc_rung rung, hc_sizing *sizing);

// The same, unless a look at its program shows that another should come first. The ladder learns
// why an attempt was not made.
void hc_attempt_begin(hc_solver *solver, hc_ascent *climb, hc_rung rung);

// Replaces a first, separable attempt by one in tiles, where that is long and this far shorter.
void hc_attempt_prefer_tiles(hc_solver *solver, hc_ascent *climb, hc_sizing *sizing);

// Lets the failed separable search go on, to find what stands in the way.
void hc_attempt_resume_failure(hc_solver *solver, hc_ascent *climb);

// Does a slice of the attempt, and returns whether it goes on.
bool hc_attempt_step(hc_solver *solver, hc_ascent *climb);

#endif
