// The price of each rung, and the choice of the next.
#include "solve/ladder.h"

#include "base/config.h"
#include "solve/loop_rungs.h"

#include <math.h>

enum {
    LADDER_IDLE_REACHES = 2, // one that does not pay may be followed by one that does
    LADDER_FAILED_REACHES = 3,
    LADDER_EXACTNESS = 4,    // times the coupled proof's price is worth paying for the whole loop
    LADDER_ABSURD = 10,      // times the whole loop's price, for the separable proof
    LADDER_REACH_GROWTH = 3, // of the work, from one reach to the next
};

#define LADDER_NOTICEABLE (0.02 * HC_COST_SECOND)
#define LADDER_SHORT (0.3 * HC_COST_SECOND)

// A rung's predicted work, or LADDER_USELESS if it cannot help now.
typedef double ladder_price(const hc_ladder *ladder, const hc_options *options);

#define LADDER_USELESS (-1.0)

static bool ladder_has_tried(const hc_ladder *ladder, hc_rung rung) {
    return ladder->results[rung] != HC_RESULT_UNTRIED;
}

static bool ladder_needs_richer(const hc_ladder *ladder) {
    return !ladder->has_proof || ladder->wants_more;
}

// A loose bound is worth another search of its own proof, once there are new coordinates.
static bool ladder_needs(const hc_ladder *ladder, hc_rung rung) {
    return ladder_needs_richer(ladder) ||
           (ladder->is_loose && ladder->best_rung == rung && !ladder_has_tried(ladder, rung));
}

static bool ladder_had_recast(const hc_options *options) {
    const hc_certificate *previous = options->previous;
    return previous && previous->property == options->property && previous->recast;
}

// The whole loop is exact, and finds poles and a lower bound too.
static bool ladder_awaits_whole_loop(const hc_ladder *ladder) {
    return hc_survey_is_linear(&ladder->survey) && !ladder->planner.leads &&
           !ladder_has_tried(ladder, HC_RUNG_WHOLE_LOOP) &&
           ladder->survey.whole_loop <= hc_ladder_budget(ladder);
}

static bool ladder_was_whole_loop(const hc_ladder *ladder, const hc_options *options) {
    return ladder_had_recast(options) && hc_survey_is_linear(&ladder->survey) &&
           options->previous->recast->recasting == &hc_recast_whole_loop;
}

// It comes first, unless its price is absurd next to the whole loop's, or it has been outgrown.
static double ladder_price_separable(const hc_ladder *ladder, const hc_options *options) {
    const hc_survey *survey = &ladder->survey;
    const bool absurd = hc_survey_is_linear(survey) && survey->separable > LADDER_NOTICEABLE &&
                        survey->separable > LADDER_ABSURD * survey->whole_loop;
    if (ladder->is_refining) {
        return 0;
    }
    if (ladder->finer_price > 0) {
        return ladder_needs_richer(ladder) ? ladder->finer_price : LADDER_USELESS;
    }
    if (ladder->has_proof && !ladder->is_loose) {
        return ladder->wants_more && !ladder_had_recast(options) ? survey->separable
                                                                 : LADDER_USELESS;
    }
    if (ladder->names_pole) {
        return LADDER_USELESS;
    }
    return absurd || ladder_had_recast(options) ? fmax(survey->separable, absurd ? 0 : 1) : 0;
}

static double ladder_price_previous(const hc_ladder *ladder, const hc_options *options) {
    // The separable search reuses a separable certificate itself, if it is the first to run.
    const bool is_left_over =
        options->previous && ladder->first_work == 0 &&
        (ladder->planner.leads || ladder_price_separable(ladder, options) != 0);
    return is_left_over ? 0 : LADDER_USELESS;
}

// A changed model most often needs the same proof as before.
static double ladder_price_again(const hc_ladder *ladder, const hc_options *options) {
    const bool wanted = ladder_had_recast(options) && ladder_needs_richer(ladder) &&
                        !ladder_was_whole_loop(ladder, options) && options->property != HC_DECAY;
    return wanted ? 0 : LADDER_USELESS;
}

// Only the exact program can tell its price, so hc_attempt_prefer_tiles makes this choice.
static double ladder_price_tiled(const hc_ladder *ladder, const hc_options *options) {
    (void)ladder;
    (void)options;
    return LADDER_USELESS;
}

static double ladder_price_core(const hc_ladder *ladder, const hc_options *options) {
    (void)options;
    return ladder->results[HC_RUNG_TILED] == HC_RESULT_LOOSE ? 0 : LADDER_USELESS;
}

static double ladder_price_growth(const hc_ladder *ladder, const hc_options *options) {
    const bool failed = ladder->first_work > 0 && !ladder->has_proof;
    const bool needs_decay =
        options->property != HC_OUTPUT_PASSIVITY && options->property != HC_SUPPLY;
    if (!failed || !needs_decay || options->property == HC_DECAY) { // which has its own witness
        return LADDER_USELESS;
    }
    return ladder_awaits_whole_loop(ladder) ? ladder->first_work + LADDER_NOTICEABLE : 0;
}

// The quick search for growth can miss it. The full one comes before a long search, unless that is
// the usual way on from the separable proof; and otherwise last.
static double ladder_price_full_growth(const hc_ladder *ladder, const hc_options *options) {
    (void)options;
    if (ladder->has_proof || !ladder_has_tried(ladder, HC_RUNG_GROWTH) ||
        ladder->results[HC_RUNG_WHOLE_LOOP] == HC_RESULT_FAILED || ladder->names_pole) {
        return LADDER_USELESS;
    }
    return ladder->failures >= 2 || ladder->planner.leads ? LADDER_SHORT
                                                          : fmax(hc_ladder_budget(ladder), 0);
}

static double ladder_price_gain(const hc_ladder *ladder, const hc_options *options) {
    const bool wanted = ladder->has_proof && ladder->wants_more && options->property == HC_L2_GAIN;
    return wanted && !ladder_awaits_whole_loop(ladder) ? 0 : LADDER_USELESS;
}

// Rounding may be to blame for a failure too. It costs little to see that no change would help.
static double ladder_price_basis(const hc_ladder *ladder, const hc_options *options) {
    (void)options;
    const bool wanted = ladder_has_tried(ladder, HC_RUNG_SEPARABLE) && !ladder->names_pole &&
                        (!ladder->has_proof || ladder->is_loose);
    if (!wanted) {
        return LADDER_USELESS;
    }
    return ladder_awaits_whole_loop(ladder) ? ladder->first_work + LADDER_NOTICEABLE : 0;
}

static double ladder_price_whole_loop(const hc_ladder *ladder, const hc_options *options) {
    const hc_survey *survey = &ladder->survey;
    if (!hc_survey_is_linear(survey) || !(ladder_needs_richer(ladder) || ladder->is_loose)) {
        return LADDER_USELESS;
    }
    if (ladder_was_whole_loop(ladder, options)) {
        return 0;
    }
    return survey->whole_loop;
}

static double ladder_price_refit(const hc_ladder *ladder, const hc_options *options) {
    (void)options;
    const bool wanted =
        ladder->is_loose && ladder->refit_price > 0 && !ladder_awaits_whole_loop(ladder);
    return wanted ? ladder->refit_price : LADDER_USELESS;
}

// Merging all proves whatever coupled storage can, unless it loses the use of a dwell time.
static bool ladder_has_merged(const hc_ladder *ladder) {
    const hc_result result = ladder->results[HC_RUNG_MERGE_ALL];
    return !ladder->survey.has_dwell && (result == HC_RESULT_PROVED || result == HC_RESULT_FAILED);
}

static double ladder_price_coupled(const hc_ladder *ladder, const hc_options *options) {
    const uint32_t patience = ladder->has_proof ? LADDER_IDLE_REACHES : LADDER_FAILED_REACHES;
    // The exact proof is worth a small price, and any price where the bound is to be tight.
    const bool is_exact_worth_it =
        options->tighten ||
        ladder->survey.whole_loop <
            fmax(LADDER_SHORT, LADDER_EXACTNESS * ladder->prices[HC_RUNG_COUPLED]);
    const bool outdone = (is_exact_worth_it && ladder_awaits_whole_loop(ladder)) ||
                         ladder->results[HC_RUNG_WHOLE_LOOP] == HC_RESULT_PROVED ||
                         ladder_has_merged(ladder);
    if (ladder->survey.systems < 2 || !ladder_needs(ladder, HC_RUNG_COUPLED) ||
        ladder->is_hopeless || outdone || ladder->is_complete || ladder->idle_reaches >= patience ||
        (options->reach > 0 && ladder->reach >= options->reach)) {
        return LADDER_USELESS;
    }
    return ladder->reach_work > 0 ? LADDER_REACH_GROWTH * ladder->reach_work
                                  : ladder->survey.coupled;
}

// One storage function on all states, with no multipliers on what switches.
static double ladder_price_merge_all(const hc_ladder *ladder, const hc_options *options) {
    (void)options;
    const bool wanted = ladder->survey.systems > 1 && ladder_needs(ladder, HC_RUNG_MERGE_ALL) &&
                        !ladder->is_hopeless && !hc_survey_is_linear(&ladder->survey);
    return wanted ? ladder->survey.merged : LADDER_USELESS;
}

// Its rounds cannot be predicted, so it comes last.
static double ladder_price_merge_some(const hc_ladder *ladder, const hc_options *options) {
    const double coupled = ladder->results[HC_RUNG_COUPLED] > HC_RESULT_FAILED
                               ? LADDER_USELESS
                               : ladder_price_coupled(ladder, options);
    const bool is_last =
        coupled < 0 || fmax(coupled, ladder->prices[HC_RUNG_COUPLED]) > hc_ladder_budget(ladder);
    const bool wanted = HC_MERGE_ADVICE && is_last && !options->merge_automatically &&
                        !ladder->has_proof && ladder->survey.systems > 2 &&
                        ladder->survey.switches && !ladder->is_hopeless &&
                        ladder->results[HC_RUNG_MERGE_ALL] != HC_RESULT_FAILED;
    return wanted ? 0.25 * HC_LADDER_BUDGET : LADDER_USELESS;
}

// A small model's shapes add to one group of all, so for a first proof they wait for that.
static double ladder_price_shaped(const hc_ladder *ladder, const hc_options *options) {
    const hc_planner *planner = &ladder->planner;
    const double merged = ladder_price_merge_all(ladder, options);
    const bool waits = !planner->leads && !planner->traits.has_slope && !ladder->has_proof &&
                       !ladder_has_tried(ladder, HC_RUNG_MERGE_ALL) && merged >= 0 &&
                       fmax(merged, ladder->prices[HC_RUNG_MERGE_ALL]) <= LADDER_SHORT;
    return waits ? LADDER_USELESS : hc_price_shaped(ladder, hc_ladder_budget(ladder));
}

// Among equal prices, the first row wins.
static const struct ladder_row {
    const hc_proof *proof;
    ladder_price *price;
} ladder_rows[HC_RUNG_COUNT] = {
    [HC_RUNG_PREVIOUS] = {&hc_proof_previous, ladder_price_previous},
    [HC_RUNG_AGAIN] = {&hc_proof_recast, ladder_price_again},
    [HC_RUNG_TILED] = {&hc_proof_tiled, ladder_price_tiled},
    [HC_RUNG_CORE] = {&hc_proof_of_core, ladder_price_core},
    [HC_RUNG_SEPARABLE] = {&hc_proof_recast, ladder_price_separable},
    [HC_RUNG_BASIS] = {&hc_proof_of_basis, ladder_price_basis},
    [HC_RUNG_WINDUP] = {&hc_proof_of_windup, hc_price_windup},
    [HC_RUNG_GROWTH] = {&hc_proof_of_growth, ladder_price_growth},
    [HC_RUNG_FULL_GROWTH] = {&hc_proof_of_full_growth, ladder_price_full_growth},
    [HC_RUNG_GAIN] = {&hc_proof_of_gain, ladder_price_gain},
    [HC_RUNG_WHOLE_LOOP] = {&hc_proof_whole_loop, ladder_price_whole_loop},
    [HC_RUNG_REFIT] = {&hc_proof_refitted, ladder_price_refit},
    [HC_RUNG_INVERSE] = {&hc_proof_inverse, hc_price_inverse},
    [HC_RUNG_SHAPED] = {&hc_proof_shaped, ladder_price_shaped},
    [HC_RUNG_COUPLED] = {&hc_proof_coupled, ladder_price_coupled},
    [HC_RUNG_MERGE_ALL] = {&hc_proof_merged, ladder_price_merge_all},
    [HC_RUNG_MERGE_SOME] = {&hc_proof_recast, ladder_price_merge_some},
};

const hc_proof *hc_rung_proof(hc_rung rung) {
    return ladder_rows[rung].proof;
}

static double ladder_price_of(const hc_ladder *ladder, const hc_options *options, hc_rung rung) {
    const hc_result result = ladder->results[rung];
    const bool repeats =
        rung == HC_RUNG_SHAPED || rung == HC_RUNG_REFIT ||
        (result <= HC_RESULT_FAILED &&
         (rung == HC_RUNG_COUPLED || (rung == HC_RUNG_SEPARABLE && ladder->finer_price > 0)));
    const bool is_plain =
        rung == HC_RUNG_BASIS || (rung > HC_RUNG_AGAIN && rung != HC_RUNG_SHAPED &&
                                  rung != HC_RUNG_REFIT && !hc_rung_is_job(rung));
    if ((result != HC_RESULT_UNTRIED && !repeats) || (is_plain && ladder->planner.leads)) {
        return LADDER_USELESS;
    }
    const double price = ladder_rows[rung].price(ladder, options);
    return price > 0 && ladder->prices[rung] > 0 ? ladder->prices[rung] : price;
}

// The budget is for going on: whatever the first attempt costs, it is made.
static bool ladder_affords(const hc_ladder *ladder, double price) {
    return price == 0 || ladder->first_work == 0 || price <= hc_ladder_budget(ladder);
}

bool hc_ladder_is_too_dear(const hc_ladder *ladder, const hc_options *options, hc_rung rung) {
    const double price = ladder_price_of(ladder, options, rung);
    return ladder->results[rung] == HC_RESULT_TOO_DEAR ||
           (price > 0 && !ladder_affords(ladder, price));
}

hc_rung hc_ladder_choose(const hc_ladder *ladder, const hc_options *options) {
    hc_rung chosen = HC_RUNG_COUNT;
    double least = HUGE_VAL;
    for (hc_rung rung = 0; rung < HC_RUNG_COUNT; rung++) {
        const double price = ladder_price_of(ladder, options, rung);
        if (price >= 0 && price < least && ladder_affords(ladder, price)) {
            chosen = rung;
            least = price;
        }
    }
    return chosen;
}
