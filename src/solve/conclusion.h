#ifndef HC_SOLVE_CONCLUSION_H
#define HC_SOLVE_CONCLUSION_H

#include "solve/climb.h"

// Sets the status and the message, once no attempt is left.
void hc_climb_conclude(hc_solver *solver, const hc_climb *climb);

#endif
