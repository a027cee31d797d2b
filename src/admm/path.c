#include "admm/path.h"

enum {
    PATH_NEAR = 2, // a residual above this, at an infeasible point, doubles mu
    PATH_MOST_RAISE = 100,
    PATH_PATIENCE = 4, // epochs in which mu must halve
    PATH_RETREAT = 30, // or it rises by this factor,
    PATH_RETREATS = 4, // so many times at most
    PATH_IDLE_EPOCHS = 30
};

#define PATH_SHRINK HC_REAL(0.02)     // of mu, from the very centre,
#define PATH_CAUTION HC_REAL(2.0)     // times this at most, where blocks have needed more weight
#define PATH_ASTRAY HC_REAL(1.5)      // off centre, for a block to need that
#define PATH_LAST_SHARE HC_REAL(0.75) // of the wanted gap, that the last mu aims at
#define PATH_THERE HC_REAL(0.3)       // off centre; a Newton step of size e leaves an error of e^2
#define PATH_MOST_WEIGHT HC_REAL(1e6)

// The gap that ends the search.
static hc_real path_wanted_gap(const hc_admm *admm, hc_real objective) {
    return hc_max(admm->goal.tolerance * hc_abs(objective), admm->goal.least_gap);
}

hc_real hc_path_warm_mu(const hc_admm *admm) {
    return path_wanted_gap(admm, hc_program_objective(admm->program)) / admm->goal.tolerance / 10;
}

// Where many blocks press on one, as a star's leaves do on its hub, their small errors add up
// there. More weight keeps that block farther from its edge. While the gap matters, no block
// weighs more than four times the order of all.
hc_real hc_path_weigh(const hc_admm *admm, const hc_lmi *lmi, hc_real off) {
    const bool optimises = hc_admm_optimises(admm);
    const hc_real weight = (hc_real)lmi->weight;
    const hc_real most =
        optimises ? 4 * admm->schedule.order / (hc_real)lmi->order : PATH_MOST_WEIGHT;
    const hc_real excess = off / (optimises && weight < most ? PATH_ASTRAY : PATH_NEAR);
    if (weight > most) {
        return hc_max(1, weight * hc_min(1, hc_max(HC_REAL(0.5), excess * excess)));
    }
    return hc_min(most, weight * hc_min(PATH_MOST_RAISE, hc_max(1, excess * excess)));
}

// The gap counts every direction of every block, and in a large network most have no bearing on
// the objective. Those that have number about c'G^-1 c / mu^2, which the factor's last pivot
// gives. The geometric mean of the two counts allows for many that each bear a little.
static hc_real path_share_of_gap(const hc_admm *admm) {
    const hc_program *program = admm->program;
    const hc_variable *objective = &program->variables[program->objective];
    const hc_node *root = &program->nodes[objective->node];
    const size_t at = root->factor + hc_packed_row(root->order, objective->at) + objective->at;
    const hc_real radius = 2 * admm->system.factors[at] / admm->schedule.mu;
    if (objective->at + 1 != root->order || !(radius > 0)) {
        return 1;
    }
    return hc_min(1, 2 * hc_max(radius, 1) / hc_sqrt(admm->total.order));
}

// What the regulariser may add to the gap, over mu. Where the optimum lies at infinity, the trace
// would have to be well above any that has been seen.
static hc_real path_pull(const hc_admm *admm) {
    const hc_real trace = hc_max(admm->total.trace, admm->schedule.best_trace);
    return HC_REAL(1.5) * admm->schedule.regulariser * hc_max(0, trace);
}

// A semidefinite multiplier bounds the optimum from below, given the optimum's trace. Far from
// feasibility, the point's trace is no guide to that.
static void path_bound_optimum(hc_admm *admm, hc_real objective) {
    hc_schedule *schedule = &admm->schedule;
    const hc_measure *total = &admm->total;
    const bool central = total->off_centre < 1;
    schedule->lower = -HC_REAL_MAX;
    if (!total->dual_infeasible && (central || !total->infeasible) && total->gap > 0) {
        const hc_real share = central ? path_share_of_gap(admm) : 1;
        const hc_real gap = share * schedule->mu * (total->gap + path_pull(admm));
        schedule->lower = hc_min(objective, schedule->best) - gap / admm->program->constant;
    }
    if (schedule->regulariser * total->trace > 2 * schedule->order) {
        schedule->regulariser = schedule->order / total->trace;
    }
}

// Counts an epoch that has not reached the goal.
static hc_admm_event path_judge_progress(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    schedule->idle_epochs++;
    if (schedule->mu < schedule->checkpoint / 2) {
        schedule->checkpoint = schedule->mu;
        schedule->idle_epochs = 0;
    }
    const bool stuck =
        schedule->idle_epochs > PATH_IDLE_EPOCHS || schedule->retreats > PATH_RETREATS;
    return stuck || hc_admm_is_broken(admm) ? HC_ADMM_STALLED : HC_ADMM_BUSY;
}

// A very negative gap shows that the solution is far larger than this point. Otherwise the last
// step was too long, and is half undone: a long step outward would miss the centre as badly.
static hc_real path_raise(const hc_admm *admm) {
    const hc_real off = admm->total.off_centre, raise = hc_min(PATH_MOST_RAISE, off * off / 2);
    if (admm->total.gap < -10 * admm->total.order) {
        return raise;
    }
    return hc_max(1, hc_min(raise, 1 / (2 * admm->schedule.shrink)));
}

// The mu at which the search can end. An optimum is also reached with any smaller one.
static hc_real path_last_mu(const hc_admm *admm) {
    if (admm->goal.barrier > 0) {
        return admm->goal.barrier;
    }
    const hc_real gap = path_wanted_gap(admm, hc_program_objective(admm->program));
    const hc_real enough = PATH_LAST_SHARE * gap * admm->program->constant /
                           (admm->total.order + path_pull(admm)) / path_share_of_gap(admm);
    return hc_min(admm->schedule.mu, enough);
}

// Takes mu towards `last` near the centre, the further the nearer, and raises it far from there.
static hc_real path_shrink(const hc_admm *admm, hc_real last) {
    const hc_real off = admm->total.off_centre;
    if (off > HC_PATH_FAR) {
        return path_raise(admm);
    }
    if (off > PATH_NEAR && admm->total.infeasible) {
        return 2;
    }
    // As rounding draws near, each point may be the last, so it must be a feasible one.
    if (admm->total.infeasible && admm->total.strain.cancellation > 4 / hc_sqrt(HC_EPSILON)) {
        return 1;
    }
    const hc_real weight = admm->total.order / admm->schedule.order; // the blocks' mean
    const hc_real caution = hc_min(PATH_CAUTION, weight * weight);
    const hc_real least = hc_min(1, PATH_SHRINK * caution * (1 + 3 * off));
    return hc_min(PATH_MOST_RAISE, hc_max(least, last / admm->schedule.mu));
}

// With mu ahead of the path, the point crawls along the boundary. It is quicker to step back.
static void path_retreat(hc_schedule *schedule) {
    schedule->shrink = PATH_RETREAT;
    schedule->length += schedule->length / 2;
    schedule->retreats++;
    schedule->checkpoint = HC_REAL_MAX;
}

void hc_path_move(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const hc_real last = path_last_mu(admm);
    schedule->shrink = path_shrink(admm, last);
    if (schedule->idle_epochs > PATH_PATIENCE && 2 * schedule->shrink > 1 &&
        admm->total.off_centre < HC_PATH_FAR) {
        path_retreat(schedule);
    }
    schedule->mu = schedule->shrink == last / schedule->mu ? last : schedule->mu * schedule->shrink;
}

bool hc_path_follow(hc_admm *admm, bool feasible) {
    hc_schedule *schedule = &admm->schedule;
    const hc_real objective = hc_program_objective(admm->program);
    const bool better = feasible && (!schedule->has_point || objective < schedule->best);
    if (better) {
        schedule->has_point = true;
        schedule->is_feasible = true;
        schedule->best = objective;
        schedule->best_trace = admm->total.trace;
    }
    path_bound_optimum(admm, objective);
    const bool there = schedule->has_point &&
                       schedule->best - schedule->lower <= path_wanted_gap(admm, schedule->best);
    schedule->end = there ? HC_ADMM_CONVERGED : path_judge_progress(admm);
    hc_path_move(admm);
    return better;
}

void hc_path_centre(hc_admm *admm, bool feasible) {
    hc_schedule *schedule = &admm->schedule;
    if (feasible && schedule->mu == admm->goal.barrier && schedule->shrink == 1 &&
        admm->total.off_centre < PATH_THERE) {
        schedule->end = HC_ADMM_CONVERGED;
        return;
    }
    schedule->end = path_judge_progress(admm);
    hc_path_move(admm);
}
