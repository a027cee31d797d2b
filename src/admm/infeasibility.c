// Where no point is feasible, the multipliers grow by about 3 an epoch, and the unknowns under
// them vanish. Those of a barely feasible program grow too, but over unknowns that stay and
// cancel. Those of a long cascade grow while one direction after another settles at the centre.
#include "admm/infeasibility.h"

enum {
    INFEASIBLE_IDLE_EPOCHS = 80, // since a direction last settled
    INFEASIBLE_EPOCHS = 2000
};

#define INFEASIBLE_GROWTH HC_REAL(1e8) // with no cancellation and no settling

// A feasible F of a homogeneous program has <F, I> >= |F|, so the projection of 2 I on its range
// has a norm of 2 or more. Two small values in a row, in metrics that differ, rule out that the
// regulariser only happened to cancel it.
static bool infeasible_collapses(hc_admm *admm) {
    const bool before = admm->schedule.collapsed;
    admm->schedule.collapsed = 4 * admm->total.size < 1;
    return before && admm->schedule.collapsed && hc_admm_is_homogeneous(admm);
}

// Under a semidefinite multiplier, every feasible point has a trace that is -gap / regulariser
// above this point's. A warm search is only meant to look nearby.
static bool infeasible_nearby(const hc_admm *admm) {
    return admm->goal.warm && !admm->total.dual_infeasible &&
           admm->total.gap < -admm->schedule.order;
}

// A margin this thin would not survive the verifier's rounding, which grows with the order.
static bool infeasible_too_thin(const hc_admm *admm) {
    const hc_real order = admm->schedule.order;
    return admm->total.strain.cancellation > hc_max(HC_REAL(1e8), HC_REAL(1e14) / order / order);
}

// The gap counts the directions that have settled.
static bool infeasible_grows_in_vain(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const hc_measure *total = &admm->total;
    const hc_real growth = total->strain.growth / hc_max(1, total->strain.cancellation);
    if (schedule->idle_epochs == 0 || total->gap > schedule->settled + HC_REAL(0.75)) {
        schedule->settled = total->gap;
        schedule->settled_growth = hc_max(1, growth);
        schedule->settlings++;
        schedule->idle_epochs = 0;
    }
    schedule->settled = hc_min(schedule->settled, hc_max(0, total->gap));
    schedule->idle_epochs++;
    return growth > INFEASIBLE_GROWTH * schedule->settled_growth || hc_admm_swings(admm) ||
           schedule->idle_epochs > INFEASIBLE_IDLE_EPOCHS || schedule->epoch > INFEASIBLE_EPOCHS;
}

bool hc_shows_infeasibility(hc_admm *admm) {
    return infeasible_grows_in_vain(admm) || infeasible_collapses(admm) ||
           infeasible_nearby(admm) || infeasible_too_thin(admm) || hc_admm_is_broken(admm);
}
