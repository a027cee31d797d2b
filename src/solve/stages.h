// The stages of one proof's search. A stage does a slice of work and answers; it does not know what
// comes next. plan.c has their order.
#ifndef HC_SOLVE_STAGES_H
#define HC_SOLVE_STAGES_H

#include "hycert/solver.h"

typedef enum hc_outcome {
    HC_BUSY, // call again
    HC_YES,
    HC_NO,
    HC_CUT // the iteration limit was reached
} hc_outcome;

// A stage's own state. It is 0 when the stage is entered.
typedef struct hc_place {
    uint32_t phase, cursor;
} hc_place;

typedef hc_outcome hc_stage(hc_solver *solver, hc_place *place);

static inline hc_outcome hc_answer(bool yes) {
    return yes ? HC_YES : HC_NO;
}

// For a stage that has only a beginning and a rest: true at the first call.
static inline bool hc_place_is_new(hc_place *place) {
    const bool is_new = place->phase == 0;
    place->phase = 1;
    return is_new;
}

// Each comment says what HC_YES means.

// integer.c
hc_stage hc_integer_search;  // it has a proof
hc_stage hc_integer_judge;   // the same
hc_stage hc_integer_relax;   // the relaxed inequalities have a point
hc_stage hc_integer_snap;    // that point is a proof on some grid
hc_stage hc_integer_explain; // never

// descent.c
hc_stage hc_descent_retry; // the last point was refused, so search again and check every one

// real.c
hc_stage hc_real_open;       // there is a real property to prove
hc_stage hc_real_own_search; // the proof has a search of its own, and that has ended
hc_stage hc_real_balance;    // always
hc_stage hc_real_search;     // it has a proof
hc_stage hc_real_refine;     // dwell times were cut finer, for another search
hc_stage hc_real_judge;      // it has a proof

// reuse.c
hc_stage hc_reuse_whole; // the previous certificate is the answer
hc_stage hc_reuse_mend;  // it is, with new storage for some parts
hc_stage hc_reuse_start; // a search that started from it came to a good end

// rebalance.c
hc_stage hc_rebalance;      // the units were changed, for another search
hc_stage hc_rebalance_undo; // always

// suspects.c
hc_stage hc_suspects_list;   // the parts are to be tried one by one
hc_stage hc_suspects_wiring; // merging may help

// culprit.c
hc_stage hc_culprit_find;   // a part fails even by itself
hc_stage hc_culprit_mode;   // merging may help
hc_stage hc_culprit_others; // always

// merge.c
hc_stage hc_merge_suspects; // parts were merged, for another search

#endif
