// A recast that suits a certificate, so that a second search loses fewer digits to rounding.
//
// A storage matrix of condition c makes the terms of an inequality cancel c times more, and a wire
// inside a merged part needs a supply rate that outweighs all else. So each merged part is closed,
// and each part gets the coordinates in which the sum of its storage matrices is the identity.
#ifndef HC_SHAPE_REFIT_H
#define HC_SHAPE_REFIT_H

#include "base/arena.h"
#include "hycert/certificate.h"

// A part's pivot is the least of that sum's Cholesky pivots, each over its diagonal entry. It does
// not depend on units. Above these, a search in float32 or in double has no use for coordinates.
#define HC_REFIT_FLOAT32_PIVOT 0.1
#define HC_REFIT_DOUBLE_PIVOT 1e-4

// Adds the step to *chain, which stands for the certificate's recast, unless it would change
// nothing. Parts keep their coordinates if their pivot is above `fair`. The certificate must have
// no shared storage. Returns the least pivot of all, or 1. Look for an exhausted arena.
double hc_refit(const hc_recast **chain, const hc_certificate *certificate, double fair,
                hc_arena *arena);

#endif
