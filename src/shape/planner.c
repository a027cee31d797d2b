#include "shape/planner.h"

#include <math.h>
#include <string.h>

enum {
    PLANNER_LARGE_MACHINE = 256, // states, for which a smaller graph comes before any other proof
    PLANNER_WHOLE_LOOP_STATES = 1000,
    PLANNER_MOST_MOVES = 1 << 14, // in one group of several machines
    PLANNER_PATIENCE = 2,         // steps in a row that do not pay,
    PLANNER_CHEAP_PATIENCE = 4    // or so many, if they cost next to nothing
};

#define PLANNER_CHEAP 0.02
#define PLANNER_DEAR 0.15         // a step that must pay at once
#define PLANNER_LEAST_WORTH 2.0   // that any step may cost
#define PLANNER_PAY_A_SECOND 0.01 // the share of the bound that a second's work must take off

// How much more work a level takes than the one before it.
static const double planner_growth[HC_WAY_COUNT] = {
    [HC_WAY_BASIS] = 1, [HC_WAY_TAPS] = 3,   [HC_WAY_HOLDS] = 2, [HC_WAY_PIECES] = 2,
    [HC_WAY_REACH] = 3, [HC_WAY_GROUPS] = 4, [HC_WAY_NODES] = 4, [HC_WAY_MEMORY] = 2};

static bool planner_is_small(const hc_planner *planner) {
    return planner->base.level[HC_WAY_GROUPS] == HC_GROUPING_ALL;
}

// 20 factorisations of the storage matrices of one group of all.
static double planner_price_all(const hc_traits *traits) {
    const double unknowns = traits->states * (traits->states + 1) / 2;
    return 1e-9 * unknowns * unknowns * unknowns * traits->moves;
}

static void planner_open_ways(hc_planner *planner, const hc_model *model, hc_property property) {
    const hc_traits *traits = &planner->traits;
    const bool has_taps =
        traits->has_slope && model->time == HC_DISCRETE_TIME && property != HC_DECAY;
    const bool has_memory =
        traits->switches_at_ticks && (planner->leads || planner_is_small(planner));
    uint8_t *most = planner->most;
    most[HC_WAY_BASIS] = 1;
    most[HC_WAY_TAPS] = has_taps ? 7 : 0;
    most[HC_WAY_HOLDS] = traits->has_slope && traits->is_digital;
    most[HC_WAY_PIECES] = traits->is_digital                          ? 6
                          : traits->has_dwell && property == HC_DECAY ? 5
                                                                      : 0;
    most[HC_WAY_REACH] = planner_is_small(planner) ? 0 : 4;
    most[HC_WAY_GROUPS] = traits->moves <= PLANNER_MOST_MOVES;
    most[HC_WAY_NODES] = HC_NODES_ALL;
    most[HC_WAY_MEMORY] = has_memory ? 10 : 0;
}

void hc_planner_open(hc_planner *planner, const hc_model *model, hc_property property,
                     bool may_lead) {
    const hc_traits traits = hc_traits_of(model);
    *planner = (hc_planner){.traits = traits, .base = hc_shape_first(&traits)};
    planner->leads = traits.is_digital || property == HC_DECAY ||
                     (may_lead && traits.largest > PLANNER_LARGE_MACHINE);
    if (!planner->leads) {
        planner->has_begun = !traits.has_wide_slope;
        planner->base.level[HC_WAY_NODES] = HC_NODES_ALL;
    }
    planner->base.is_whole_loop = property == HC_DECAY && !traits.is_digital &&
                                  !traits.has_contract && traits.moves == 1 &&
                                  traits.states <= PLANNER_WHOLE_LOOP_STATES;
    if (!planner->base.is_whole_loop) {
        planner_open_ways(planner, model, property);
    }
    memcpy(planner->reached, planner->base.level, sizeof planner->reached);
}

static bool planner_is_open(const hc_planner *planner, const hc_need *need, hc_way way) {
    const uint8_t *base = planner->base.level;
    const bool is_own = planner->leads || planner->traits.has_wide_slope || base[HC_WAY_TAPS] > 0 ||
                        base[HC_WAY_MEMORY] > 0; // other proofs have not been there
    if (planner->reached[way] >= planner->most[way]) {
        return false;
    }
    if (way == HC_WAY_BASIS) {
        return is_own && (!need->has_proof || need->is_loose);
    }
    if (way == HC_WAY_REACH || way == HC_WAY_GROUPS) {
        return is_own && need->wants_more && !planner_is_small(planner);
    }
    return need->wants_more;
}

// Pieces are cheap, so they go up faster while there is no proof.
static hc_proposal planner_step(const hc_planner *planner, const hc_need *need, hc_way way) {
    hc_proposal step = {planner->base, way, 0,
                        planner->worth[way] > 0 ? planner->worth[way] : HUGE_VAL};
    uint8_t *level = &step.shape.level[way];
    *level = planner->reached[way] + 1;
    const bool skips = way == HC_WAY_NODES
                           ? hc_shape_nodes(step.shape, planner->traits.largest) == 0
                           : way == HC_WAY_PIECES && !need->has_proof;
    if (skips && *level < planner->most[way]) {
        ++*level;
    }
    step.price = fmax(planner->work, PLANNER_CHEAP / 100) *
                 pow(planner_growth[way], *level - planner->base.level[way]);
    if (way == HC_WAY_GROUPS) {
        step.price = fmax(step.price, planner_price_all(&planner->traits));
    }
    return step;
}

hc_proposal hc_planner_propose(const hc_planner *planner, const hc_need *need) {
    hc_proposal chosen = {planner->base, HC_WAY_COUNT, -1, HUGE_VAL};
    if (!planner->has_begun) {
        chosen.price = need->wants_more ? 0 : -1;
        return chosen;
    }
    for (hc_way way = 0; way < HC_WAY_COUNT; way++) {
        if (planner_is_open(planner, need, way) &&
            (chosen.price < 0 || planner->tries[way] < planner->tries[chosen.way])) {
            const hc_proposal step = planner_step(planner, need, way);
            chosen = step.price <= need->allowance ? step : chosen;
        }
    }
    return chosen;
}

// Only a finer graph can be rid of a motion that grows.
static void planner_close_all_but_nodes(hc_planner *planner, const hc_proposal *proposal) {
    if (proposal->shape.level[HC_WAY_NODES] == HC_NODES_ALL) {
        memset(planner->most, 0, sizeof planner->most);
    }
    for (hc_way way = 0; way < HC_WAY_COUNT; way++) {
        planner->tries[way] = way != HC_WAY_NODES;
    }
}

static bool planner_pays(double work, double gained, double tolerance) {
    return gained > fmax(tolerance / 2, PLANNER_PAY_A_SECOND * work);
}

static void planner_judge_step(hc_planner *planner, hc_way way, double work, bool pays) {
    const bool is_stepwise = way != HC_WAY_PIECES; // the bound may stand still, and then fall
    const int patience = work < PLANNER_CHEAP && is_stepwise ? PLANNER_CHEAP_PATIENCE
                         : work < PLANNER_DEAR               ? PLANNER_PATIENCE
                                                             : 1;
    planner->idle[way] = pays ? 0 : planner->idle[way] + 1;
    if (planner->idle[way] >= patience) {
        planner->most[way] = 0;
    }
}

void hc_planner_record(hc_planner *planner, const hc_proposal *proposal, hc_finding finding,
                       double work, double gained, double tolerance) {
    const hc_way way = proposal->way;
    planner->has_begun = true;
    planner->spent += work;
    if (finding != HC_FINDING_UNFIT && (gained < 0 || planner_pays(work, gained, tolerance))) {
        planner->base = proposal->shape;
        planner->work = work;
    }
    if (way < HC_WAY_COUNT) {
        planner->reached[way] = proposal->shape.level[way];
        planner->tries[way]++;
        if (finding == HC_FINDING_UNFIT) {
            planner->most[way] = 0;
        } else if (gained >= 0) {
            planner->worth[way] = fmax(PLANNER_LEAST_WORTH, 2 * gained / PLANNER_PAY_A_SECOND);
            planner_judge_step(planner, way, work, planner_pays(work, gained, tolerance));
        }
    }
    if (finding == HC_FINDING_GROWS && gained < 0) {
        planner_close_all_but_nodes(planner, proposal);
    }
}
