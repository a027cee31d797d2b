#include "admm/schedule.h"
#include "admm/centring.h"
#include "admm/tune.h"
#include "base/config.h"

// The dearer a factorisation is against an iteration, the more iterations share it.
static uint32_t schedule_length(const hc_program *program) {
    float factor = 0, iteration = 1;
    for (uint32_t i = 0; i < program->node_count; i++) {
        const float order = (float)program->nodes[i].order;
        factor += (float)program->nodes[i].pivots * order * order;
        iteration += 100 * order * order;
    }
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        const float order = (float)program->lmis[k].order;
        iteration += 500 * order * order * order;
    }
    return factor < 8 * iteration ? 4 + (uint32_t)(factor / iteration) : 12;
}

// A program with an objective is feasible exactly if it is so without its constant terms, since
// the objective's own term can then outweigh them. That search has no scale to find, and where
// it fails its multipliers grow steadily.
static void schedule_drop_constants(hc_admm *admm) {
    admm->program->constant = 0;
    admm->schedule.regulariser = 1;
    admm->schedule.mu = 1;
    admm->goal.warm = false;
    admm->schedule.length = schedule_length(admm->program) - 1;
}

// Brings the constants back, small enough to keep the point feasible.
static void schedule_restore_constants(hc_admm *admm) {
    admm->program->constant = TUNE(TAU, 1) / hc_max(admm->total.strain.constant, HC_EPSILON);
    admm->schedule.mu = TUNE(MU2, 1) / admm->schedule.regulariser;
    admm->schedule.regulariser *= TUNE(REG2, 1e-2);
    admm->schedule.length = schedule_length(admm->program);
    admm->schedule.is_feasible = true;
    admm->schedule.idle_epochs = 0;
}

void hc_schedule_start(hc_admm *admm) {
    const hc_program *program = admm->program;
    hc_schedule *schedule = &admm->schedule;
    const bool again = schedule->epoch > 0;
    size_t order = 0;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        order += program->lmis[k].order;
    }
    *schedule = (hc_schedule){.mu = TUNE(MU, 1),
                              .shrink = 1,
                              .regulariser = admm->goal.homogeneous ? 1 : TUNE(REG, 0.03),
                              .order = (hc_real)order,
                              .lower = -HC_REAL_MAX,
                              .checkpoint = HC_REAL_MAX,
                              .length = schedule_length(program) - admm->goal.homogeneous,
                              .least_dropped = UINT32_MAX};
    if (admm->goal.warm && program->objective != HC_NO_INDEX) {
        schedule->mu = TUNE(WARMMU, 0.1) * hc_max(hc_abs(hc_program_objective(program)), admm->goal.least_gap / admm->goal.tolerance);
    }
    admm->system.damping = 0;
    if (again) {
        schedule_drop_constants(admm);
    }
}

static hc_real schedule_damping(const hc_admm *admm) {
    return hc_min(hc_sqrt(HC_EPSILON), TUNE(DAMP, 0.01) / hc_max(1, admm->total.strain.cancellation));
}

bool hc_schedule_rejects_factor(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    if (admm->system.damping > 0 || admm->total.dropped <= schedule->least_dropped) {
        schedule->least_dropped = admm->total.dropped;
        return false;
    }
    admm->system.damping = schedule_damping(admm);
    return true;
}

// The gap that ends the search.
static hc_real schedule_wanted_gap(const hc_admm *admm, hc_real objective) {
    return hc_max(admm->goal.tolerance * hc_abs(objective), admm->goal.least_gap);
}

// The gap counts every direction of every block, and in a large network most have no bearing on
// the objective. Those that have number about c'G^-1 c / mu^2, which the factor's last pivot
// gives. The geometric mean of the two counts allows for many that each bear a little.
static hc_real schedule_share_of_gap(const hc_admm *admm) {
    const hc_program *program = admm->program;
    const hc_variable *objective = &program->variables[program->objective];
    const hc_node *root = &program->nodes[objective->node];
    const size_t at = root->factor + hc_packed_row(root->order, objective->at) + objective->at;
    const hc_real radius = 2 * admm->system.factors[at] / admm->schedule.mu;
    if (admm->goal.curvature || objective->at + 1 != root->order || !(radius > 0)) {
        return 1;
    }
    return hc_min(1, TUNE(SHARE, 2) * hc_max(radius, 1) / hc_sqrt(admm->total.order));
}

// Lowers mu near the centre, the more the nearer, and raises it far from there.
static hc_real schedule_shrink(const hc_admm *admm, hc_real objective) {
    const hc_schedule *schedule = &admm->schedule;
    const hc_real off = admm->total.off_centre;
    if (off > TUNE(FAR, 5)) {
        return hc_min(TUNE(RAISE, 100), off * off / 2);
    }
    if (off > TUNE(NEAR, 2) && admm->total.infeasible) {
        return TUNE(HOLD, 2);
    }
    const hc_real enough = TUNE(LAST, 0.75) * schedule_wanted_gap(admm, objective) * admm->program->constant /
                           (admm->total.order + hc_max(0, schedule->regulariser * admm->total.trace)) / schedule_share_of_gap(admm);
    return hc_min(1, hc_max(TUNE(SHRINK, 0.05) * (1 + TUNE(SLOPE, 4) * off), enough / schedule->mu));
}

static void schedule_bound_optimum(hc_admm *admm, hc_real objective) {
    hc_schedule *schedule = &admm->schedule;
    const hc_measure *total = &admm->total;
    const hc_real pull = hc_max(0, schedule->regulariser * total->trace);
    if (!total->dual_infeasible && (!total->infeasible || total->off_centre < 1) && total->gap > 0) {
        const hc_real share = total->off_centre < 1 ? schedule_share_of_gap(admm) : 1;
        schedule->lower = objective - share * schedule->mu * (total->gap + pull) / admm->program->constant;
    }
    if (pull > TUNE(PULL, 2) * schedule->order) {
        schedule->regulariser *= schedule->order / pull;
    }
}

static bool schedule_is_broken(const hc_admm *admm) {
    return !(admm->total.primal < HC_REAL_MAX) ||
           !(admm->total.strain.cancellation < TUNE(KAPPA, 0.1) / HC_EPSILON) ||
           !(admm->total.strain.growth < hc_sqrt(HC_REAL_MAX) * HC_EPSILON);
}

// The multipliers of an infeasible program grow without end, and the unknowns under them vanish.
// Those of a barely feasible one grow too, but over unknowns that stay and cancel. Those of a long
// cascade grow as one direction after another settles, which the gap counts.
static bool schedule_shows_infeasibility(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const hc_strain strain = admm->total.strain;
    const hc_real cancellation = hc_max(1, strain.cancellation);
    const hc_real suspicion = strain.growth / cancellation;
    if (schedule->idle_epochs == 0 || admm->total.gap > schedule->settled + TUNE(SETTLE, 0.75)) {
        schedule->settled = admm->total.gap;
        schedule->suspicion = hc_max(1, suspicion);
        schedule->idle_epochs = 0;
    }
    schedule->settled = hc_min(schedule->settled, hc_max(0, admm->total.gap));
    schedule->idle_epochs++;
    const bool collapsed = schedule->collapsed;
    schedule->collapsed = admm->total.size < TUNE(COLLAPSE, 0.25);
    if (collapsed && schedule->collapsed && (admm->goal.homogeneous || admm->program->constant == 0)) {
        return true;
    }
    // Under a semidefinite multiplier, any feasible point has a trace above -gap / regulariser.
    if (admm->goal.warm && !admm->total.dual_infeasible && admm->total.gap < -schedule->order) {
        return true;
    }
    if (cancellation > hc_max(TUNE(KMIN, 1e8), TUNE(KMAX, 1e14) / schedule->order / schedule->order)) {
        return true;
    }
    return suspicion > TUNE(SUSPECT, 1e8) * schedule->suspicion || schedule->idle_epochs > TUNE(EPOCHS, 80) ||
           schedule->epoch > 1000 || schedule_is_broken(admm);
}

static hc_admm_event schedule_judge_progress(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    if (schedule->has_point && hc_abs(schedule->best - schedule->lower) <= schedule_wanted_gap(admm, schedule->best)) {
        return HC_ADMM_CONVERGED;
    }
    schedule->idle_epochs++;
    if (schedule->mu < schedule->checkpoint / 2) {
        schedule->checkpoint = schedule->mu;
        schedule->idle_epochs = 0;
    }
    return schedule_is_broken(admm) || schedule->idle_epochs > 30 || schedule->retreats > TUNE(RETREATS, 4) ? HC_ADMM_STALLED : HC_ADMM_BUSY;
}

static bool schedule_optimise(hc_admm *admm, bool feasible) {
    hc_schedule *schedule = &admm->schedule;
    const hc_real objective = hc_program_objective(admm->program);
    const bool better = feasible && (!schedule->has_point || objective < schedule->best);
    if (better) {
        schedule->has_point = true;
        schedule->is_feasible = true;
        schedule->best = objective;
    }
    if (!schedule->is_feasible && (admm->total.off_centre > TUNE(GIVEUP, 5) || schedule->epoch >= (admm->total.gap < 0 ? TUNE(TRIES, 5) : 12))) {
        admm->sweep = HC_SWEEP_START;
        return false;
    }
    schedule_bound_optimum(admm, objective);
    schedule->end = schedule_judge_progress(admm);
    schedule->shrink = schedule_shrink(admm, objective);
    if (schedule->idle_epochs > TUNE(PATIENCE, 4) && schedule->shrink > HC_REAL(0.5) && admm->total.off_centre < TUNE(FAR, 5)) {
        schedule->shrink = TUNE(BACK, 30);
        schedule->length += schedule->length / 2;
        schedule->retreats++;
        schedule->checkpoint = HC_REAL_MAX;
    }
    schedule->mu *= schedule->shrink;
    return better;
}

hc_admm_event hc_schedule_next(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const bool has_objective = admm->program->objective != HC_NO_INDEX;
    const bool feasible = !admm->total.infeasible && admm->total.primal < HC_REAL_MAX;
    bool better = false;
#ifdef HC_TUNING
    if (TUNE(TRACE, 0)) fprintf(stderr, "%3u mu %8.1e tau %7.1e obj %12.5e low %12.5e off %7.2f %c%c gap/nu %9.2e tr/nu %8.1e reg %7.1e grow %7.1e canc %7.1e drop %u damp %.0e\n", schedule->epoch, (double)schedule->mu, (double)admm->program->constant, (double)hc_program_objective(admm->program), (double)hc_max(schedule->lower,-9e30f), (double)admm->total.off_centre, admm->total.infeasible?'-':'P', admm->total.dual_infeasible?'-':'D', (double)(admm->total.gap/schedule->order), (double)(admm->total.trace/schedule->order), (double)schedule->regulariser, (double)admm->total.strain.growth, (double)admm->total.strain.cancellation, schedule->least_dropped, (double)admm->system.damping);
#endif
    schedule->epoch++;
    if (HC_CONSENSUS && admm->goal.barrier > 0) {
        hc_centring_judge(admm);
    } else if (has_objective && admm->program->constant > 0) {
        better = schedule_optimise(admm, feasible);
    } else if (!feasible) {
        schedule->end = schedule_shows_infeasibility(admm) ? HC_ADMM_INFEASIBLE : HC_ADMM_BUSY;
    } else if (has_objective) {
        schedule_restore_constants(admm);
    } else {
        schedule->end = HC_ADMM_CONVERGED;
        better = true;
    }
    if (admm->system.damping > 0) {
        admm->system.damping = schedule_damping(admm);
    }
    if (admm->sweep == HC_SWEEP_START) {
        return HC_ADMM_REFILL;
    }
    return better ? HC_ADMM_POINT : HC_ADMM_EPOCH;
}
