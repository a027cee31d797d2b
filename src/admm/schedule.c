#include "admm/schedule.h"

#include "admm/infeasibility.h"
#include "admm/path.h"

enum {
    SCHEDULE_SHORTEST = 4, // iterations in an epoch
    SCHEDULE_LONGEST = 12,
    SCHEDULE_SHORTEST_CENTRING = 3,
    SCHEDULE_FEW_TRIES = 5, // epochs in which to find a first point, with and without a bad sign
    SCHEDULE_MANY_TRIES = 12
};

#define SCHEDULE_FIRST_MU HC_REAL(0.2) // in balanced units, where the objective is near 1

// The weight of the trace, at the start and when the constants come back.
#define SCHEDULE_REGULARISER HC_REAL(0.03)
#define SCHEDULE_LATE_REGULARISER HC_REAL(0.01)

// The dearer a factorisation is against an iteration, the more iterations share it. Without
// constants the metric matters most, so epochs are shorter.
static uint32_t schedule_length(const hc_program *program, bool homogeneous) {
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
    const float length = SCHEDULE_SHORTEST + factor / iteration;
    return (length < SCHEDULE_LONGEST ? (uint32_t)length : SCHEDULE_LONGEST) - homogeneous;
}

// A program with an objective is feasible exactly if it is so without its constant terms, since
// the objective's own term can then outweigh them. That search has no scale to find, and where
// it fails its multipliers grow steadily. So a second start drops the constants.
void hc_schedule_start(hc_admm *admm) {
    hc_program *program = admm->program;
    hc_schedule *schedule = &admm->schedule;
    if (schedule->epoch > 0) {
        program->constant = 0;
        admm->goal.warm = false;
    }
    const bool homogeneous = hc_admm_is_homogeneous(admm);
    size_t order = 0;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        order += program->lmis[k].order;
    }
    *schedule = (hc_schedule){.mu = homogeneous ? 1 : SCHEDULE_FIRST_MU,
                              .shrink = 1,
                              .regulariser = homogeneous ? 1 : SCHEDULE_REGULARISER,
                              .order = (hc_real)order,
                              .lower = -HC_REAL_MAX,
                              .checkpoint = HC_REAL_MAX,
                              .length = schedule_length(program, homogeneous),
                              .least_dropped = UINT32_MAX};
    if (admm->goal.warm && program->objective != HC_NO_INDEX) {
        schedule->mu = hc_path_warm_mu(admm);
    }
    if (admm->goal.barrier > 0) {
        schedule->mu = hc_max(1, admm->goal.barrier);
        schedule->regulariser = 0;
        schedule->length = SCHEDULE_SHORTEST_CENTRING;
    }
    admm->system.damping = 0;
}

// Near the goal's centre an epoch is one Newton step. Elsewhere epochs lengthen as the search drags
// on, since a long chain of inequalities needs more iterations under each metric.
static void schedule_set_centring_length(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const uint32_t grown = SCHEDULE_SHORTEST_CENTRING + schedule->epoch;
    schedule->length = schedule->shrink == 1 && admm->total.off_centre < 1 ? 1
                       : grown < SCHEDULE_LONGEST                          ? grown
                                                                           : SCHEDULE_LONGEST;
}

void hc_admm_aim(hc_admm *admm, hc_real barrier) {
    hc_schedule *schedule = &admm->schedule;
    admm->goal.barrier = barrier;
    if (schedule->end == HC_ADMM_CONVERGED) {
        schedule->end = HC_ADMM_BUSY;
        schedule->epoch = schedule->idle_epochs = schedule->retreats = 0;
        schedule->checkpoint = HC_REAL_MAX;
        admm->system.damping = 0; // the cheaper factor gets another chance
        admm->total.off_centre = 0;
        hc_path_move(admm);
        schedule_set_centring_length(admm);
    }
}

// Brings the constants back, about as small as keeps the point feasible.
static void schedule_restore_constants(hc_admm *admm) {
    admm->program->constant = 1 / hc_max(admm->total.strain.constant, HC_EPSILON);
    admm->schedule.regulariser = SCHEDULE_LATE_REGULARISER;
    admm->schedule.length = schedule_length(admm->program, false);
    admm->schedule.is_feasible = true;
    admm->schedule.idle_epochs = 0;
}

// Damping keeps the directions that no inequality sees in place. It must stay below those that
// cancellation has made small.
static hc_real schedule_damping(const hc_admm *admm) {
    const hc_real cancellation = hc_min(hc_max(admm->total.strain.cancellation, 1), 1 / HC_EPSILON);
    return hc_min(hc_sqrt(HC_EPSILON), HC_REAL(0.01) / cancellation);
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

// A negative gap means that the residual outweighs mu: the solution is far larger, or missing.
static bool schedule_starts_again(const hc_admm *admm) {
    const uint32_t tries = admm->total.gap < 0 ? SCHEDULE_FEW_TRIES : SCHEDULE_MANY_TRIES;
    return !admm->schedule.is_feasible &&
           (admm->total.off_centre > HC_PATH_FAR || admm->schedule.epoch >= tries);
}

static hc_admm_event schedule_judge(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const bool feasible = !admm->total.infeasible && admm->total.primal < HC_REAL_MAX;
    if (admm->goal.barrier > 0) {
        hc_path_centre(admm, feasible);
        schedule_set_centring_length(admm);
    } else if (hc_admm_optimises(admm)) {
        if (!feasible && schedule_starts_again(admm)) {
            return HC_ADMM_REFILL;
        }
        return hc_path_follow(admm, feasible) ? HC_ADMM_POINT : HC_ADMM_EPOCH;
    } else if (!feasible) {
        schedule->end = hc_shows_infeasibility(admm) ? HC_ADMM_INFEASIBLE : HC_ADMM_BUSY;
    } else if (admm->program->objective != HC_NO_INDEX) {
        schedule_restore_constants(admm);
    } else {
        schedule->end = HC_ADMM_CONVERGED;
        return HC_ADMM_POINT;
    }
    return HC_ADMM_EPOCH;
}

hc_admm_event hc_schedule_next(hc_admm *admm) {
    admm->schedule.epoch++;
    const hc_admm_event event = schedule_judge(admm);
    admm->sweep = event == HC_ADMM_REFILL ? HC_SWEEP_START : HC_SWEEP_RESCALE;
    if (admm->system.damping > 0) {
        admm->system.damping = schedule_damping(admm);
    }
    return event;
}
