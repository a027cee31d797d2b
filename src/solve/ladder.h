// The way up of hc_proof_any: what has been tried, and what to try next.
#ifndef HC_SOLVE_LADDER_H
#define HC_SOLVE_LADDER_H

#include "shape/planner.h"
#include "solve/cost.h"
#include "solve/proof.h"

typedef enum hc_rung {
    HC_RUNG_PREVIOUS, // as it is
    HC_RUNG_AGAIN,    // its proof, searched anew
    HC_RUNG_TILED,
    HC_RUNG_CORE,
    HC_RUNG_SEPARABLE,
    HC_RUNG_BASIS, // before the witnesses, which rounding can mislead too
    HC_RUNG_WINDUP,
    HC_RUNG_GROWTH,
    HC_RUNG_FULL_GROWTH,
    HC_RUNG_GAIN,

    HC_RUNG_WHOLE_LOOP,
    HC_RUNG_REFIT,
    HC_RUNG_INVERSE,
    HC_RUNG_SHAPED,
    HC_RUNG_COUPLED,
    HC_RUNG_MERGE_ALL,
    HC_RUNG_MERGE_SOME,
    HC_RUNG_COUNT
} hc_rung;

// Whether it seeks something other than a certificate, and so has no integer side.
static inline bool hc_rung_is_job(hc_rung rung) {
    return rung == HC_RUNG_CORE || rung == HC_RUNG_BASIS || rung == HC_RUNG_WINDUP ||
           rung == HC_RUNG_GROWTH || rung == HC_RUNG_FULL_GROWTH || rung == HC_RUNG_GAIN;
}

// How a rung's latest attempt ended.
typedef enum hc_result {
    HC_RESULT_UNTRIED,
    HC_RESULT_PROVED, // a certificate, as good as that proof allows
    HC_RESULT_LOOSE,  // a certificate, short of that
    HC_RESULT_FAILED,
    HC_RESULT_UNFIT,    // the model does not allow it, or it is the same as the last
    HC_RESULT_TOO_DEAR, // it was broken off at the budget
    HC_RESULT_TOO_LARGE // for the memory
} hc_result;

typedef struct hc_ladder {
    hc_survey survey;
    hc_result results[HC_RUNG_COUNT];
    double prices[HC_RUNG_COUNT]; // from a rung's own program, once that was seen; or 0
    double spent;                 // all work so far
    double finer_price;     // of the separable proof with more segments, if that was put off; or 0
    double first_work;      // of the first attempt
    hc_rung best_rung;      // that gave the best certificate
    uint32_t segment_limit; // of the next attempt: a dwell time takes memory only as it needs it
    uint32_t reach;         // the largest that was searched
    uint32_t failures;      // searches that gave no certificate
    uint32_t idle_reaches;  // in a row, that failed or did not pay
    double refit_price;     // the work of the best attempt; or 0, once that has been refitted
    double reach_work;      // of the last
    bool is_shared_only;    // the first coupled attempt leaves out the subsystems' own storage
    bool is_complete;       // no greater reach adds a block
    bool has_proof;         // a certificate
    bool is_loose;          // the best one is short of what its proof allows
    bool is_hopeless;       // some storage fell and was negative, as in an unstable model
    bool names_pole;        // the whole loop has a reason for failing that no other proof can mend
    bool is_refining;       // the separable proof is not done with its segments
    bool has_basis;         // searches now run in new coordinates
    bool is_basis_new;      // the last choice of them changed some
    bool has_insisted;      // on better coordinates, for a loose bound
    bool wants_more;        // a better bound than the best: tighten, or an unmet target
    bool may_reach_zero;    // the best index is below 0, which the inverse system may prove
    hc_planner planner;     // of HC_RUNG_SHAPED
    hc_proposal proposal;   // its latest
    bool skipped_shape;     // for its price
    bool shape_grows;       // the latest is hopeless, which a finer graph may mend
} hc_ladder;

void hc_ladder_open(hc_ladder *ladder, const hc_model *model, const hc_options *options);

// The cheapest rung that can help and is within the budget, or HC_RUNG_COUNT.
hc_rung hc_ladder_choose(const hc_ladder *ladder, const hc_options *options);

// Whether a rung that could help is left out for its price.
bool hc_ladder_is_too_dear(const hc_ladder *ladder, const hc_options *options, hc_rung rung);

#define HC_LADDER_BUDGET (30 * HC_COST_SECOND)

// The work that is left: twice as much for a better bound, and more for a large model.
static inline double hc_ladder_budget(const hc_ladder *ladder) {
    return (ladder->wants_more ? 2 : 1) * HC_LADDER_BUDGET + 30 * ladder->first_work -
           ladder->spent;
}

const hc_proof *hc_rung_proof(hc_rung rung);

// After a separable attempt that took this work and lacked only segments: whether the next, with
// more, comes at once. A long one after a failure has to compete with the richer proofs.
bool hc_ladder_refine(hc_ladder *ladder, const hc_options *options, bool has_proved, double work);

// Notes an attempt that lowered the bound by this share of it; 1 for the first certificate.
void hc_ladder_record(hc_ladder *ladder, const hc_options *options, hc_rung rung, hc_result result,
                      double work, double gained);

#endif
