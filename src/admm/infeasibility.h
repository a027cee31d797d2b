// Tells a program that has no strictly feasible point from one whose points are hard to reach.
#ifndef HC_ADMM_INFEASIBILITY_H
#define HC_ADMM_INFEASIBILITY_H

#include "admm/admm.h"

// Judges an epoch of a search for any feasible point, which has not found one.
bool hc_shows_infeasibility(hc_admm *admm);

#endif
