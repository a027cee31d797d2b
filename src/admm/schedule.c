#include "admm/schedule.h"
#include "admm/tune.h"

void hc_schedule_start(hc_admm *admm) {
    const hc_program *program = admm->program;
    hc_schedule *schedule = &admm->schedule;
    size_t order = 0;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        order += program->lmis[k].order;
    }
    *schedule = (hc_schedule){.mu = TUNE(MU, 1),
                              .shrink = 1,
                              .regulariser = admm->goal.homogeneous ? 1 : TUNE(REG, 1e-4),
                              .order = (hc_real)order,
                              .lower = -HC_REAL_MAX,
                              .checkpoint = HC_REAL_MAX,
                              .length = (uint32_t)TUNE(E, 4),
                              .least_dropped = UINT32_MAX};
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

// Lowers mu near the centre, the more the nearer, and raises it far from there.
static hc_real schedule_shrink(const hc_admm *admm, hc_real objective) {
    const hc_schedule *schedule = &admm->schedule;
    const hc_real off = admm->total.off_centre;
    if (admm->program->objective == HC_NO_INDEX) {
        return 1;
    }
    if (off > TUNE(FAR, 5)) {
        return hc_min(TUNE(RAISE, 100), off * off / 2);
    }
    if (off > TUNE(NEAR, 3) || (TUNE(NEEDFEAS, 0) && admm->total.infeasible)) {
        return 1;
    }
    const hc_real enough = TUNE(LAST, 0.75) * schedule_wanted_gap(admm, objective) /
                           (schedule->order + hc_max(0, schedule->regulariser * admm->total.trace));
    return hc_min(1, hc_max(TUNE(SHRINK, 0.05) * (1 + TUNE(SLOPE, 4) * off), enough / schedule->mu));
}

static void schedule_bound_optimum(hc_admm *admm, hc_real objective) {
    hc_schedule *schedule = &admm->schedule;
    const hc_measure *total = &admm->total;
    const hc_real pull = hc_max(0, schedule->regulariser * total->trace);
    if (!total->dual_infeasible) {
        schedule->lower = objective - schedule->mu * (total->gap + pull);
    }
    if (!admm->goal.homogeneous && pull > 2 * schedule->order) {
        schedule->regulariser *= schedule->order / pull;
    }
}

static hc_admm_event schedule_verdict(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const hc_strain strain = admm->total.strain;
    const hc_real gap = schedule->best - schedule->lower;
    if (schedule->has_point && (admm->program->objective == HC_NO_INDEX ||
                                gap <= schedule_wanted_gap(admm, schedule->best))) {
        return HC_ADMM_CONVERGED;
    }
    const bool broken = !(admm->total.primal < HC_REAL_MAX) || !(strain.cancellation < TUNE(KAPPA, 0.1) / HC_EPSILON);
    if (schedule->has_point) {
        schedule->idle_epochs++;
        if (schedule->mu < schedule->checkpoint / 2) {
            schedule->checkpoint = schedule->mu;
            schedule->idle_epochs = 0;
        }
        return broken || schedule->idle_epochs > TUNE(IDLE, 12) ? HC_ADMM_STALLED : HC_ADMM_BUSY;
    }
    if (broken || schedule->epoch > TUNE(EPOCHS, 80)) {
        return HC_ADMM_INFEASIBLE;
    }
    return HC_ADMM_BUSY;
}

hc_admm_event hc_schedule_next(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const hc_real objective = hc_program_objective(admm->program);
    const bool better = !admm->total.infeasible && admm->total.primal < HC_REAL_MAX &&
                        (!schedule->has_point || objective < schedule->best);
    if (better) {
        schedule->has_point = true;
        schedule->best = objective;
    }
#ifdef HC_TUNING
    if (TUNE(TRACE, 0)) fprintf(stderr, "%3u mu %8.1e obj %12.5e low %12.5e off %7.2f %c%c gap/nu %9.2e tr/nu %8.1e reg %7.1e grow %7.1e canc %7.1e drop %u damp %.0e\n", schedule->epoch, (double)schedule->mu, (double)objective, (double)hc_max(schedule->lower,-9e30f), (double)admm->total.off_centre, admm->total.infeasible?'-':'P', admm->total.dual_infeasible?'-':'D', (double)(admm->total.gap/schedule->order), (double)(admm->total.trace/schedule->order), (double)schedule->regulariser, (double)admm->total.strain.growth, (double)admm->total.strain.cancellation, schedule->least_dropped, (double)admm->system.damping);
#endif
    schedule->epoch++;
    schedule_bound_optimum(admm, objective);
    schedule->end = schedule_verdict(admm);
    schedule->shrink = schedule_shrink(admm, objective);
    schedule->mu *= schedule->shrink;
    if (admm->system.damping > 0) {
        admm->system.damping = schedule_damping(admm);
    }
    return better ? HC_ADMM_POINT : HC_ADMM_EPOCH;
}
