// Follows the central path towards the optimum, or to the centre for hc_admm_goal.barrier: the next
// mu, and when to stop.
#ifndef HC_ADMM_PATH_H
#define HC_ADMM_PATH_H

#include "admm/admm.h"

// A residual of this norm shows that mu is too small.
#define HC_PATH_FAR 5

// Judges an epoch. Returns whether its point is feasible and the best so far.
bool hc_path_follow(hc_admm *admm, bool feasible);

// Judges an epoch on the way to the goal's centre.
void hc_path_centre(hc_admm *admm, bool feasible);

// Sets the next mu by the last measure. The two above end with this.
void hc_path_move(hc_admm *admm);

// Where to join the path from a point that solved a similar program.
hc_real hc_path_warm_mu(const hc_admm *admm);

// Gives a block that is `off` the centre a larger mu of its own, and returns its new weight.
hc_real hc_path_weigh(const hc_admm *admm, const hc_lmi *lmi, hc_real off);

#endif
