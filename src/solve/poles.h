// Says why one linear system has no certificate.
#ifndef HC_SOLVE_POLES_H
#define HC_SOLVE_POLES_H

#include "hycert/solver.h"
#include "linear/linear.h"

// Appends to the message. It says "unstable" only if the solver has a witness of growth.
void hc_tell_linear_refusal(hc_solver *solver, const hc_linear_problem *problem,
                            hc_linear_outcome outcome, const hc_linear_result *result);

#endif
