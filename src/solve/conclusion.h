#ifndef HC_SOLVE_CONCLUSION_H
#define HC_SOLVE_CONCLUSION_H

#include "solve/climb.h"

// Sets the status and the message, once no attempt is left.
void hc_conclude(hc_solver *solver, const hc_ascent *climb);

#endif
