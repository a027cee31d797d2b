// What the ladder keeps of the attempts so far.
#include "solve/ladder.h"
#include "solve/loop_rungs.h"

#include <math.h>

enum {
    LADDER_FIRST_SEGMENTS = 8,
    LADDER_FINER_GROWTH = 8 // of the work, with four times the segments
};

#define LADDER_PAY_A_SECOND 0.005 // the share of the bound that a second's work must take off

void hc_ladder_open(hc_ladder *ladder, const hc_model *model, const hc_options *options) {
    *ladder = (hc_ladder){.survey = hc_survey_of(model, options->property),
                          .wants_more = options->tighten};
    hc_planner_open(&ladder->planner, model, options->property,
                    options->merge_count == 0 && !options->merge_automatically &&
                        (!options->previous || options->previous->recast));
    if (options->reach > 0 && options->reach < ladder->planner.most[HC_WAY_REACH]) {
        ladder->planner.most[HC_WAY_REACH] = (uint8_t)options->reach;
    }
    ladder->is_shared_only = ladder->survey.has_memory;
    const bool is_gradual = !options->previous && !options->merge_automatically &&
                            options->segment_limit > LADDER_FIRST_SEGMENTS;
    ladder->segment_limit = is_gradual ? LADDER_FIRST_SEGMENTS : options->segment_limit;
}

bool hc_ladder_refine(hc_ladder *ladder, const hc_options *options, bool has_proved, double work) {
    const uint32_t finer = 4 * ladder->segment_limit;
    if (ladder->segment_limit >= options->segment_limit) {
        return false;
    }
    ladder->segment_limit = finer < options->segment_limit ? finer : options->segment_limit;
    const double price = LADDER_FINER_GROWTH * work;
    ladder->finer_price = has_proved || price < HC_COST_SECOND ? 0 : price;
    return ladder->finer_price == 0;
}

static void ladder_record_reach(hc_ladder *ladder, double tolerance, double work, double gained) {
    if (ladder->is_shared_only) {
        ladder->is_shared_only = ladder->is_complete = false; // the same reach again, with more
        return;
    }
    const bool pays = gained > fmax(tolerance, LADDER_PAY_A_SECOND * work / HC_COST_SECOND);
    ladder->reach++;
    ladder->reach_work = work;
    ladder->idle_reaches = pays ? 0 : ladder->idle_reaches + 1;
}

// In new coordinates, what rounding has spoilt is tried again.
static void ladder_record_basis(hc_ladder *ladder) {
    ladder->has_insisted = ladder->has_proof;
    if (ladder->is_basis_new) {
        ladder->results[HC_RUNG_SEPARABLE] = HC_RESULT_UNTRIED;
        ladder->results[HC_RUNG_COUPLED] = HC_RESULT_UNTRIED;
        ladder->results[HC_RUNG_MERGE_ALL] = HC_RESULT_UNTRIED;
        ladder->reach -= ladder->reach > 0;
        ladder->idle_reaches = 0;
        ladder->is_complete = false;
        ladder->is_hopeless = false;
    }
}

void hc_ladder_record(hc_ladder *ladder, const hc_options *options, hc_rung rung, hc_result result,
                      double work, double gained) {
    ladder->results[rung] = result;
    ladder->prices[rung] = 0;
    ladder->spent += work;
    ladder->failures += result == HC_RESULT_FAILED && !hc_rung_is_job(rung);
    if (ladder->first_work == 0 && rung != HC_RUNG_PREVIOUS) {
        ladder->first_work = fmax(work, 1);
    }
    if (rung == HC_RUNG_COUPLED && result <= HC_RESULT_FAILED) {
        ladder_record_reach(ladder, options->tolerance, work, gained);
    }
    if (gained > 0 || rung == HC_RUNG_REFIT) { // one refit may follow another that has paid
        const bool is_new = rung != HC_RUNG_REFIT || gained > options->tolerance;
        ladder->refit_price = is_new ? fmax(work, 1) : 0;
    }
    if (rung == HC_RUNG_SHAPED) {
        hc_record_shape(ladder, options, result, work, gained);
    }
    if (rung == HC_RUNG_BASIS) {
        ladder_record_basis(ladder);
    } else if (ladder->has_proof && ladder->is_loose && !ladder->has_insisted) {
        ladder->results[HC_RUNG_BASIS] = HC_RESULT_UNTRIED; // now fair coordinates are changed too
    }
}
