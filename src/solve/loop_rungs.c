#include "solve/loop_rungs.h"

#include "base/text.h"
#include "model/properties.h"

#include <math.h>

enum {
    RUNGS_FIRST_WORKS = 30, // a large model's patience, in first attempts
    RUNGS_INVERSE_COST = 3  // of the whole loop's, with the enclosures
};

// For shapes that keep failing, in a model that shows no growth.
#define RUNGS_PATIENCE (4 * HC_COST_SECOND)

static double rungs_allowance(const hc_ladder *ladder, double budget) {
    const double patience = RUNGS_PATIENCE + RUNGS_FIRST_WORKS * ladder->first_work -
                            ladder->planner.spent * HC_COST_SECOND;
    return fmin(budget, ladder->has_proof ? HUGE_VAL : patience);
}

static hc_proposal rungs_propose(const hc_ladder *ladder, double budget) {
    const hc_need need = {.has_proof = ladder->has_proof,
                          .wants_more = !ladder->has_proof || ladder->wants_more,
                          .is_loose = ladder->is_loose,
                          .allowance = rungs_allowance(ladder, budget) / HC_COST_SECOND};
    return hc_planner_propose(&ladder->planner, &need);
}

// Where it does not lead, it waits for the first attempt, and takes at least as long.
double hc_price_shaped(const hc_ladder *ladder, double budget) {
    const double price = rungs_propose(ladder, budget).price * HC_COST_SECOND;
    if (price < 0 || ladder->is_hopeless || (!ladder->planner.leads && ladder->first_work == 0)) {
        return -1;
    }
    return ladder->planner.leads ? price : fmax(price, 2 * ladder->first_work);
}

double hc_price_inverse(const hc_ladder *ladder, const hc_options *options) {
    const hc_survey *survey = &ladder->survey;
    const bool is_linear = hc_survey_is_linear(survey);
    const bool applies = hc_outside_of(options->property) == HC_OUTSIDE_PAIRED &&
                         ladder->planner.traits.is_continuous && !survey->has_contract;
    const bool wanted = !ladder->has_proof || ladder->may_reach_zero || ladder->wants_more;
    if (!applies || !wanted || ladder->first_work == 0) {
        return -1;
    }
    if (is_linear && !ladder->has_proof &&
        ladder->results[HC_RUNG_WHOLE_LOOP] == HC_RESULT_UNTRIED) {
        return -1; // its reason for failing would hide this one's
    }
    return is_linear ? RUNGS_INVERSE_COST * survey->whole_loop : survey->merged;
}

double hc_price_windup(const hc_ladder *ladder, const hc_options *options) {
    const bool needs_decay =
        options->property != HC_OUTPUT_PASSIVITY && options->property != HC_SUPPLY;
    const bool failed = ladder->first_work > 0 && !ladder->has_proof;
    return failed && needs_decay && ladder->survey.has_contract ? 0 : -1;
}

// Many a network has no proof without coupled storage, so that is worth the whole budget.
static double rungs_most_work(const hc_ladder *ladder, double budget) {
    const hc_proposal *proposal = &ladder->proposal;
    if (ladder->first_work == 0) {
        return HUGE_VAL;
    }
    if (!ladder->has_proof && proposal->way == HC_WAY_REACH &&
        proposal->shape.level[HC_WAY_REACH] == 1) {
        return budget;
    }
    return fmin(rungs_allowance(ladder, budget), proposal->worth * HC_COST_SECOND);
}

hc_order hc_order_shape(hc_ladder *ladder, double budget, const hc_certificate *best,
                        const hc_witness *witness) {
    ladder->proposal = rungs_propose(ladder, budget);
    ladder->shape_grows = false;
    return (hc_order){.shape = ladder->proposal.shape,
                      .allowance = rungs_most_work(ladder, budget),
                      .best = best,
                      .witness = witness,
                      .is_first = !ladder->planner.has_begun};
}

void hc_record_shape(hc_ladder *ladder, const hc_options *options, hc_result result, double work,
                     double gained) {
    const hc_finding finding = result > HC_RESULT_FAILED ? HC_FINDING_UNFIT
                               : ladder->shape_grows     ? HC_FINDING_GROWS
                                                         : HC_FINDING_RAN;
    ladder->skipped_shape = ladder->skipped_shape || result == HC_RESULT_TOO_DEAR;
    hc_planner_record(&ladder->planner, &ladder->proposal, finding, work / HC_COST_SECOND,
                      ladder->has_proof ? gained : -1, options->tolerance);
}

void hc_tell_shapes(char *message, const hc_ladder *ladder, const char *lead) {
    const hc_shape shape = ladder->planner.base;
    const struct {
        const char *what;
        uint32_t count;
    } items[] = {{"pieces", shape.level[HC_WAY_PIECES] ? 1U << shape.level[HC_WAY_PIECES] : 0},
                 {"coupled storage of a reach", shape.level[HC_WAY_REACH]},
                 {"taps", hc_shape_taps(shape)},
                 {"remembered modes", shape.level[HC_WAY_MEMORY]}};
    for (size_t k = 0; k < sizeof items / sizeof *items; k++) {
        if (items[k].count > 0) {
            hc_append(message, HC_MESSAGE_BYTES, "%s%s up to %u", lead, items[k].what,
                      (unsigned)items[k].count);
            lead = ", ";
        }
    }
}
