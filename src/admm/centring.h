// The schedule under hc_admm_goal.barrier: it goes to the centre for that mu, and stops there.
#ifndef HC_ADMM_CENTRING_H
#define HC_ADMM_CENTRING_H

#include "admm/admm.h"

// These two stand in for the decisions of schedule.h.
void hc_centring_start(hc_admm *admm);
void hc_centring_judge(hc_admm *admm);

// Starts a search; or after HC_ADMM_CONVERGED, goes on from its point and in its metric, with the
// goal's curvature and centre as they are now.
void hc_centring_aim(hc_admm *admm, hc_real barrier);

// Whether every inequality holds at the present unknowns, to working accuracy.
bool hc_centring_is_feasible(const hc_admm *admm);

#endif
