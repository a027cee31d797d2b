// Accelerated ADMM on a block program, with a smoothed projection and a metric that follows it.
//
// In the current metric, and with the objective divided by the smoothing mu, one iteration is
//
//     z = (y + sqrt(y^2 + 4)) / 2,   x = argmin c'x / mu + |F(x) - (2 z - y)|^2 / 2,
//     y <- y + relaxation (F(x) - z), and then momentum.
//
// Its fixed point is on the central path: F(x) = z, with the multiplier 1 / z. An epoch is a few
// iterations with one factor. After it, mu changes and every block is rescaled towards z = I.
#ifndef HC_ADMM_ADMM_H
#define HC_ADMM_ADMM_H

#include "admm/eliminate.h"
#include "admm/spectral.h"
#include "hycert/solver.h"

typedef struct hc_admm_goal {
    hc_real tolerance; // the gap, relative to the objective
    hc_real least_gap; // a gap that is small enough for any objective
    bool homogeneous;  // no inequality has a constant term
    bool warm;         // the unknowns are set, and near the solution
    hc_real barrier;   // if not 0, the search ends at the centre for this mu: see hc_admm_aim
    // Adds the sum of curvature (x - centre)^2 / 2 to the objective. Both are NULL, or have
    // hc_program_unknowns entries, placed by hc_variable_offset.
    const hc_real *curvature, *centre;
} hc_admm_goal;

typedef enum hc_admm_event {
    HC_ADMM_BUSY,
    HC_ADMM_EPOCH,      // an epoch has ended. The factors' memory is free until the next step.
    HC_ADMM_POINT,      // the same, at a feasible point that is better than all earlier ones
    HC_ADMM_REFILL,     // the search starts again: fill the program anew before the next step
    HC_ADMM_LIMIT,      // the next step would start an iteration past the limit
    HC_ADMM_CONVERGED,  // this and the following are final
    HC_ADMM_STALLED,    // rounding stops progress
    HC_ADMM_INFEASIBLE, // the multipliers show that no point has a margin worth the name
} hc_admm_event;

// What a sweep finds, in one node or in all.
typedef struct hc_measure {
    hc_real primal, dual; // squared residuals
    hc_real off_centre;   // the largest norm of F(x) - z
    hc_real gap;          // <F(x), multiplier>
    hc_real order;        // of the blocks, each times its share of mu
    hc_real size;         // the squared norm of F(x)
    hc_real trace;        // of F(x) in the first metric, less its constant
    hc_strain strain;
    uint32_t dropped; // pivots
    bool infeasible, dual_infeasible;
} hc_measure;

typedef enum hc_sweep {
    HC_SWEEP_START,    // factor in the first metric, and iterate
    HC_SWEEP_RESCALE,  // change the metric, factor and iterate
    HC_SWEEP_REFACTOR, // factor again, and iterate
    HC_SWEEP_ITERATE,
    HC_SWEEP_MEASURE
} hc_sweep;

static inline bool hc_sweep_factors(hc_sweep sweep) {
    return sweep < HC_SWEEP_ITERATE;
}

// What changes from epoch to epoch.
typedef struct hc_schedule {
    hc_real mu, shrink;              // shrink is mu over its value in the last epoch
    hc_real regulariser;             // the weight of the trace, which keeps the unknowns bounded
    hc_real order;                   // of all blocks together
    hc_real best, lower;             // the optimum is between these
    hc_real best_trace;              // of the best point
    hc_real checkpoint;              // mu, when it last halved
    hc_real settled, settled_growth; // the gap and the growth when a direction last settled
    uint32_t epoch, length, idle_epochs;
    uint32_t settlings;
    uint32_t retreats;      // to a larger mu
    uint32_t least_dropped; // so many pivots vanish whatever the metric
    bool is_feasible; // as far as the constants go: there has been a point with or without them
    bool collapsed;   // F(x) was near 0 after the last epoch
    bool has_point;
    hc_admm_event end; // HC_ADMM_BUSY until the search is over
} hc_schedule;

// One who works on a node, and how far that has come.
typedef struct hc_worker {
    hc_pace pace;
    hc_real *work;
    bool is_open;        // the node's sweep has reached its inequalities
    uint32_t lmi;        // the next of them
    uint32_t rows;       // 0, or the end of its next rows for a QR factor
    hc_real radius, off; // of its y and of its residual
} hc_worker;

typedef struct hc_admm {
    hc_program *program;
    const hc_options *options;
    hc_progress *progress;
    hc_admm_goal goal;
    hc_elimination system;
    hc_schedule schedule;
    hc_measure total, *measures; // [node_count]
    hc_worker worker;            // who may stop within a node, and whose scratch comes first
    size_t step_flops;           // after so many operations, a step ends as soon as it can
    float most_flops;            // of any node in any sweep
    hc_sweep sweep;
    uint32_t stage, cursor; // within the sweep
    uint32_t iteration;     // within the epoch
    hc_real relaxation, momentum, alpha, last_residual;
    uint32_t iterations, choleskys, qrs; // sweeps of each kind, since hc_admm_start
} hc_admm;

enum {
    HC_STEP_FLOPS = 1 << 29, // at first: about 20 ms with vector kernels, and 0.2 s without
    HC_SPARE_SETTLINGS = 16,
    HC_ADMM_REALS = 48, // at most, in a hc_admm and its hc_program: so one build can size another
};

static inline bool hc_admm_is_homogeneous(const hc_admm *admm) {
    return admm->goal.homogeneous || admm->program->constant == 0;
}

static inline bool hc_admm_optimises(const hc_admm *admm) {
    return admm->program->objective != HC_NO_INDEX && admm->program->constant > 0;
}

// Whether more directions have settled than there are, so that the search goes in a circle.
static inline bool hc_admm_swings(const hc_admm *admm) {
    return (hc_real)admm->schedule.settlings > admm->schedule.order + HC_SPARE_SETTLINGS;
}

// Whether rounding or the range of the reals has made the last measure worthless. The cancellation
// is an upper bound, and float32 has no digits to spare for that caution.
static inline bool hc_admm_is_broken(const hc_admm *admm) {
    const hc_real most = (HC_FLOAT32 ? HC_REAL(10.0) : HC_REAL(0.1)) / HC_EPSILON;
    return !(admm->total.primal < HC_REAL_MAX) || !(admm->total.strain.cancellation < most) ||
           !(admm->total.strain.growth < hc_sqrt(HC_REAL_MAX) * HC_EPSILON);
}

// The reals that a search takes beside the program's state and the factors.
size_t hc_admm_work(const hc_program *program, const hc_options *options);

// Starts a search on a filled program. It counts its iterations in `progress`.
void hc_admm_start(hc_admm *admm, hc_program *program, const hc_options *options,
                   hc_progress *progress, hc_real *work, hc_real *factors);

// Works on one node, or on part of a large one; or with threads, on several small ones.
// Set hc_admm.goal first.
hc_admm_event hc_admm_step(hc_admm *admm);

// Sets hc_admm_goal.barrier. After HC_ADMM_CONVERGED the search goes on from its point and in its
// metric, with the goal's curvature and centre as they are now.
void hc_admm_aim(hc_admm *admm, hc_real barrier);

// Whether every inequality holds at the present unknowns, to working accuracy.
bool hc_admm_is_feasible(const hc_admm *admm);

// The size of an inequality's multiplier, in the first metric.
hc_real hc_admm_weight(const hc_admm *admm, const hc_lmi *lmi);

// Whether a variable without a pattern is positive definite, to working accuracy.
bool hc_admm_is_definite(const hc_admm *admm, uint32_t variable);

#endif
