// A smoothing that the user gives stays as it is, and its anchor moves after each agreement. One
// that is chosen here keeps its anchor at 0, and falls with the barrier.
#include "consensus/policy.h"

enum {
    POLICY_PERIOD = 10,        // rounds between two adjustments
    POLICY_PAPER_ROUNDS = 200, // a given smoothing's problem is left alone for so long
    POLICY_PATIENCE = 3000     // rounds in one stage
};

#define POLICY_FIRST_BARRIER 1e-2
// Of the tolerance. Under a given smoothing, the steps are to be the paper's own SDPs.
#define POLICY_FAINT_BARRIER 1e-3
#define POLICY_SHRINK 0.15

#define POLICY_LAST_GAP 0.25      // of the wanted gap; smoothing and residuals take the rest
#define POLICY_WORTH_CHECKING 0.1 // an improvement, against the gap
#define POLICY_BAND 2.0           // a weight that is off by less than this factor stays
#define POLICY_MOST_MOVE 1e2      // of a weight, in one adjustment

#define POLICY_MOST_STRAIN 1e16
#define POLICY_MOST_PENALTY (HC_FLOAT32 ? 1e8 : 1e20) // of a signal: the root of its rho

static bool policy_optimises(const hc_exchange *exchange) {
    return exchange->wiring->program.objective != HC_NO_INDEX;
}

static double policy_objective(const hc_exchange *exchange) {
    return (double)hc_program_objective(&exchange->wiring->program);
}

static double policy_gap(const hc_exchange *exchange) {
    return exchange->barrier * exchange->order;
}

static double policy_wanted_gap(const hc_exchange *exchange) {
    return fmax((double)exchange->goal.tolerance * fabs(policy_objective(exchange)),
                (double)exchange->goal.least_gap);
}

static double policy_clamp(double value, double most) {
    return fmin(fmax(value, 1 / most), most);
}

static bool policy_is_off(double ratio) {
    return ratio > POLICY_BAND || ratio < 1 / POLICY_BAND;
}

static bool policy_all_hold(const hc_exchange *exchange) {
    bool hold = exchange->rounds > 0;
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        hold = hold && exchange->members[m].share.holds;
    }
    return hold;
}

void hc_policy_start(hc_exchange *exchange) {
    const hc_options *options = exchange->options;
    const bool given = options->smoothing > 0;
    const double penalty = options->penalty > 0 ? options->penalty : given ? options->smoothing : 1;
    exchange->barrier = given ? POLICY_FAINT_BARRIER * options->tolerance : POLICY_FIRST_BARRIER;
    exchange->smoothing = given ? options->smoothing : exchange->barrier;
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        hc_share *share = &exchange->members[m].share;
        share->barrier = exchange->barrier;
        share->smoothing = exchange->smoothing;
        for (uint32_t a = 0; a < share->signals; a++) {
            share->penalty[a] = sqrt(penalty);
        }
    }
}

bool hc_exchange_review(hc_exchange *exchange) {
    if (!policy_all_hold(exchange)) {
        return false;
    }
    const double objective = policy_objective(exchange), gap = policy_gap(exchange);
    if (!policy_optimises(exchange) ||
        gap + exchange->unrest + exchange->drift <= policy_wanted_gap(exchange)) {
        exchange->end = HC_ADMM_CONVERGED;
    }
    const double step = exchange->end == HC_ADMM_BUSY ? POLICY_WORTH_CHECKING * gap : 0;
    if (exchange->has_point && !(objective < exchange->best - step)) {
        return false;
    }
    exchange->has_point = true;
    exchange->best = objective;
    return true;
}

// Where no agreement exists, the multipliers grow without end, or the supply rates vanish.
static bool policy_gives_up(const hc_exchange *exchange) {
    bool failed = !hc_agent_is_solved(exchange->wiring);
    bool strained = !(exchange->strain < POLICY_MOST_STRAIN);
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        const hc_share *share = &exchange->members[m].share;
        failed = failed || share->failed;
        for (uint32_t a = 0; a < share->signals; a++) {
            strained = strained || share->penalty[a] >= POLICY_MOST_PENALTY;
        }
    }
    return failed || (strained && !exchange->has_point);
}

static void policy_scale_barrier(hc_exchange *exchange, double factor) {
    const double follow = exchange->options->smoothing > 0 ? 1 : factor;
    exchange->barrier *= factor;
    exchange->smoothing *= follow;
    exchange->contract_drift *= follow;
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        hc_share *share = &exchange->members[m].share;
        share->barrier = exchange->barrier;
        share->smoothing *= follow;
        share->drift *= follow;
    }
}

// After an agreement that has come to rest, makes the problem a little more like the true one.
static bool policy_begins_stage(hc_exchange *exchange) {
    const double gap = policy_gap(exchange), last = POLICY_LAST_GAP * policy_wanted_gap(exchange);
    const bool given = exchange->options->smoothing > 0;
    if (!policy_all_hold(exchange) || exchange->rounds - exchange->stage_start < 2 ||
        (given && exchange->rounds < POLICY_PAPER_ROUNDS) ||
        !(exchange->unrest <= fmax(gap, exchange->drift))) {
        return false;
    }
    exchange->recentre = given && exchange->drift > last;
    const bool lowers = gap > last && (!exchange->recentre || exchange->drift < gap);
    if (lowers) {
        policy_scale_barrier(exchange, fmax(POLICY_SHRINK, last / gap / POLICY_BAND));
    }
    if (lowers || exchange->recentre) {
        exchange->stage_start = exchange->rounds;
    }
    return lowers || exchange->recentre;
}

// Moves each signal's penalty towards the one under which its rows of v and s are of one size.
static bool policy_adjusts_penalty(const hc_member *member) {
    const hc_share *share = &member->share;
    const size_t n = share->signals;
    bool moved = false;
    for (size_t a = 0; a < n; a++) {
        double supply = 0, multiplier = 0;
        for (size_t b = 0; b < n; b++) {
            const double rho = share->penalty[a] * share->penalty[b];
            supply += rho * share->supply[a * n + b] * share->supply[a * n + b];
            multiplier += member->multiplier[a * n + b] * member->multiplier[a * n + b] / rho;
        }
        const double ratio = sqrt(multiplier / supply), before = share->penalty[a];
        if (policy_is_off(ratio)) {
            share->penalty[a] = policy_clamp(before * sqrt(policy_clamp(ratio, POLICY_MOST_MOVE)),
                                             POLICY_MOST_PENALTY);
        }
        moved = moved || share->penalty[a] != before;
    }
    return moved;
}

// The barrier pushes outwards with at most `push`. A smoothing that pulls back as hard keeps the
// unknowns bounded, and costs no more than the barrier does.
static bool policy_adjusts_smoothing(double *smoothing, double drift, double push) {
    const bool off = drift > 0 && policy_is_off(push / drift);
    *smoothing *= off ? policy_clamp(push / drift, POLICY_MOST_MOVE) : 1;
    return off;
}

static bool policy_adjusts(hc_exchange *exchange) {
    const double objective = fabs(policy_objective(exchange)), gap = policy_gap(exchange);
    if (!exchange->has_point && objective > gap) { // the first agreement should not be a tight one
        policy_scale_barrier(exchange, objective / gap);
    }
    bool moved = policy_adjusts_smoothing(&exchange->smoothing, exchange->contract_drift,
                                          exchange->barrier * hc_agent_order(exchange->wiring));
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        hc_share *share = &exchange->members[m].share;
        moved |= policy_adjusts_smoothing(&share->smoothing, share->drift,
                                          exchange->barrier * (share->order + share->signals));
        moved |= exchange->options->penalty == 0 && policy_adjusts_penalty(&exchange->members[m]);
    }
    return moved;
}

bool hc_policy_next(hc_exchange *exchange) {
    exchange->out_of_rounds = exchange->rounds - exchange->stage_start >= POLICY_PATIENCE;
    if (exchange->out_of_rounds || policy_gives_up(exchange)) {
        exchange->end = exchange->has_point ? HC_ADMM_STALLED : HC_ADMM_INFEASIBLE;
        return false;
    }
    exchange->recentre = false;
    bool changed = policy_begins_stage(exchange);
    if (exchange->options->smoothing == 0 && exchange->rounds % POLICY_PERIOD == 0) {
        changed |= policy_adjusts(exchange);
    }
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        exchange->members[m].share.recentre = exchange->recentre;
    }
    return changed;
}
