#include "admm/centring.h"

#include "admm/operator.h"
#include "base/config.h"

#if HC_CONSENSUS

enum {
    CENTRING_MOST_EPOCHS = 200,
    CENTRING_RETREATS_TO_HALVE = 8, // after so many, mu falls by at most half in an epoch
    CENTRING_SHORTEST = 3,          // iterations of an epoch that is not near the centre
    CENTRING_LONGEST = 12
};

// Distances from the centre, in the metric. A Newton step of size e leaves an error of e^2.
#define CENTRING_THERE HC_REAL(0.3)
#define CENTRING_NEAR 1
#define CENTRING_FAR 5

// Factors on mu. A slack that has been squeezed opens only under a larger one.
#define CENTRING_RAISE 4
#define CENTRING_MOST_RAISE HC_REAL(100.0)
#define CENTRING_MOST_SHRINK HC_REAL(0.05)

// Near the centre an epoch is one Newton step. Elsewhere epochs lengthen as the search drags on,
// since a long chain of inequalities needs more iterations under each metric.
static void centring_move(hc_admm *admm, hc_real mu, bool is_near) {
    hc_schedule *schedule = &admm->schedule;
    const uint32_t grown = CENTRING_SHORTEST + schedule->epoch;
    const uint32_t length = grown < CENTRING_LONGEST ? grown : CENTRING_LONGEST;
    schedule->shrink = mu / schedule->mu;
    schedule->length = is_near && mu == schedule->mu ? 1 : length;
    schedule->mu = mu;
}

// The next mu on the way to the goal's. Each retreat makes the steps shorter, so that they do not
// overshoot in the same way for ever.
static hc_real centring_approach(const hc_admm *admm, hc_real off) {
    const hc_real mu = admm->schedule.mu, barrier = admm->goal.barrier;
    const hc_real retreats = (hc_real)admm->schedule.idle_epochs;
    const hc_real caution = retreats / (retreats + CENTRING_RETREATS_TO_HALVE);
    const hc_real lowest = mu * hc_min(1, hc_max(caution, CENTRING_MOST_SHRINK * (1 + 4 * off)));
    return hc_min(hc_max(barrier, lowest), CENTRING_MOST_RAISE * mu);
}

void hc_centring_start(hc_admm *admm) {
    admm->program->constant = 1;
    admm->schedule.regulariser = 0;
    admm->schedule.mu = hc_max(1, admm->goal.barrier);
    admm->schedule.length = CENTRING_SHORTEST;
}

void hc_centring_judge(hc_admm *admm) {
    hc_schedule *schedule = &admm->schedule;
    const hc_measure *total = &admm->total;
    const hc_real off = total->off_centre;
    if (!(total->primal < HC_REAL_MAX) || !(total->strain.cancellation < 1 / HC_EPSILON) ||
        schedule->epoch > CENTRING_MOST_EPOCHS) {
        schedule->end = HC_ADMM_STALLED;
    } else if (schedule->mu == admm->goal.barrier && schedule->shrink == 1 && !total->infeasible &&
               off < CENTRING_THERE) {
        schedule->end = HC_ADMM_CONVERGED;
    } else if (off > CENTRING_FAR) {
        centring_move(admm, schedule->mu * hc_min(CENTRING_MOST_RAISE, off * off / 2), false);
    } else if (off > CENTRING_NEAR && total->infeasible) {
        schedule->idle_epochs++;
        centring_move(admm, CENTRING_RAISE * schedule->mu, false);
    } else {
        centring_move(admm, centring_approach(admm, off), off < CENTRING_NEAR);
    }
}

void hc_centring_aim(hc_admm *admm, hc_real barrier) {
    admm->goal.barrier = barrier;
    if (admm->schedule.end == HC_ADMM_CONVERGED) {
        admm->schedule.end = HC_ADMM_BUSY;
        admm->schedule.epoch = 0;
        admm->schedule.idle_epochs = 0;
        admm->system.damping = 0; // the cheaper factor gets another chance
        centring_move(admm, centring_approach(admm, 0), true);
    }
}

bool hc_centring_is_feasible(const hc_admm *admm) {
    const hc_program *program = admm->program;
    const hc_kernels *kernels = admm->system.kernels;
    hc_pace pace = hc_unpaced(kernels);
    for (const hc_node *node = program->nodes; node < program->nodes + program->node_count;
         node++) {
        for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
            const size_t n = program->lmis[k].order;
            hc_real *value = admm->worker.work, *work = value + hc_packed_size(n);
            const hc_operator map = hc_operator_of(program, &program->lmis[k], &pace, work);
            hc_operator_apply(&map, hc_vectors_of(program, node).x, value);
            if (!hc_is_definite(kernels, n, value, work)) {
                return false;
            }
        }
    }
    return true;
}

#endif
