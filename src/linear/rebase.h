// One pass towards better coordinates. A pass is only approximate, but its result is applied to the
// subsystem's own numbers in twice the precision, so that the next starts from exact data.
#ifndef HC_LINEAR_REBASE_H
#define HC_LINEAR_REBASE_H

#include "linear/gramians.h"
#include "recast/modes.h"

// An imbalance that no further pass improves on.
#define HC_REBASE_SETTLED HC_REAL(30.0)

typedef enum hc_rebase_outcome {
    HC_REBASE_BUSY = 0,
    HC_REBASE_KEPT, // the imbalance was within what was asked
    HC_REBASE_CHANGED,
    HC_REBASE_FAILED // the coordinates are the subsystem's own again
} hc_rebase_outcome;

typedef struct hc_rebase {
    const hc_subsystem *original;
    double *T, *L;
    bool changed;
    hc_subsystem current; // one mode, in the coordinates of the moment: after a pass, the first
    // The sum of the products of the Gramians' diagonals, over the trace of their product. It is 1
    // when they are balanced, in any units, and grows as the square of the coordinates' condition.
    hc_real imbalance, enough;

    hc_subsystem exact;
    hc_new_modes modes;
    hc_gramians gramians;
    hc_qr qr;
    const hc_real *factor; // by which T is multiplied
    unsigned stage;
    uint32_t mode, step;
} hc_rebase;

// The pool's spare bytes that a pass needs.
size_t hc_rebase_spare(const hc_subsystem *subsystem);

// T and L are left for the caller to set. A pass overwrites the Schur form.
void hc_rebase_carve(hc_rebase *rebase, const hc_subsystem *subsystem, hc_time time,
                     hc_schur *schur, hc_carver *carver);

// Starts a pass that balances the Gramians, unless their imbalance is at most `enough`.
void hc_rebase_balance(hc_rebase *rebase, hc_real enough);

// Starts a pass that turns the first mode to its Schur form. From balanced coordinates, that parts
// the fast states from the slow.
void hc_rebase_turn(hc_rebase *rebase);

hc_rebase_outcome hc_rebase_step(hc_rebase *rebase, hc_dense *dense);

// Goes back to the subsystem's own coordinates.
void hc_rebase_reset(hc_rebase *rebase);

#endif
