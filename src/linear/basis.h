// Chooses coordinates x = T xi in which all modes of a subsystem are about balanced, so that its
// storage functions fit in doubles. The subsystem need not be stable or minimal.
#ifndef HC_LINEAR_BASIS_H
#define HC_LINEAR_BASIS_H

#include "base/arena.h"
#include "hycert/model.h"

typedef enum hc_basis_outcome {
    HC_BASIS_BUSY = 0,
    HC_BASIS_KEPT, // its own coordinates are good enough, or no better ones were found
    HC_BASIS_CHANGED
} hc_basis_outcome;

typedef struct hc_basis hc_basis;

// What hc_basis_open takes. This reads the subsystem's three sizes and its number of modes.
size_t hc_basis_bytes(const hc_subsystem *subsystem);

// T and L have states^2 entries each, are the caller's, and mean nothing unless the outcome is
// HC_BASIS_CHANGED. With `insist`, coordinates that are only fair are changed too. Units alone are
// never a reason for a change. Returns NULL if the arena is exhausted.
hc_basis *hc_basis_open(const hc_subsystem *subsystem, hc_time time, bool insist, double *T,
                        double *L, hc_arena *arena);

// Does a few matrix products' worth of work. Any outcome but HC_BASIS_BUSY is final.
hc_basis_outcome hc_basis_step(hc_basis *basis);

#endif
