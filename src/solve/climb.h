// The state of hc_proof_any.
//
// Each attempt is a solver of its own, in the free part of the workspace. One that leaves something
// of use stays where it is, and later ones come after it. So nothing is copied, and the best
// certificate is the very one that the verifier accepted.
#ifndef HC_SOLVE_CLIMB_H
#define HC_SOLVE_CLIMB_H

#include "solve/ladder.h"
#include "solve/meter.h"
#include "solve/shaped.h"

typedef struct hc_ascent {
    hc_ladder ladder;
    hc_rung rung;            // of the attempt; HC_RUNG_COUNT while it is `failure` that goes on
    hc_solver *attempt;      // or NULL, between two
    hc_solver *best;         // the attempt with the best certificate, or NULL
    hc_solver *failure;      // the one that can say most about why there is none, or NULL
    const hc_recast *recast; // that later attempts search in, or NULL

    hc_order order;      // of the latest shaped attempt
    hc_progress before;  // the counts when the attempt began
    hc_meter meter;      // of the attempt
    size_t wanted_bytes; // the least workspace for one more attempt that did not fit; or 0
} hc_ascent;

static inline const hc_certificate *hc_best_of(const hc_ascent *climb) {
    return climb->best ? &climb->best->check.best : NULL;
}

#endif
