// A search whose points become trials, and are checked: each as it comes, or only the last.
#ifndef HC_SOLVE_DESCENT_H
#define HC_SOLVE_DESCENT_H

#include "solve/stages.h"

// Makes the search's point the trial, and returns true; or passes it over.
typedef bool hc_point_reader(hc_solver *solver);

// A slice of a search that has begun, or of a check. At the end: whether there is a proof.
hc_outcome hc_descent_step(hc_solver *solver, hc_point_reader *read);

// After a descent that gave a proof: says whether it converged. Returns whether its bound may be
// loose, which one that meets a target is not.
bool hc_descent_judge(hc_solver *solver);

#endif
