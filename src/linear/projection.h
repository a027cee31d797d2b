// Guesses the next shift of the low-rank iteration, from the Hamiltonian of what is left of the
// equation, projected on the latest directions.
#ifndef HC_LINEAR_PROJECTION_H
#define HC_LINEAR_PROJECTION_H

#include "linear/thin.h"

typedef struct hc_projection {
    const hc_thin_equation *equation;
    hc_real *sizes; // [n] about the roots of the storage's diagonal, for the caller to set
    size_t count;
    hc_real *history; // `count` directions over the sizes, one a row, the latest first
    hc_real *basis, *image, *small;
} hc_projection;

void hc_projection_carve(hc_projection *projection, const hc_thin_equation *equation,
                         hc_carver *carver);

// Adds the columns of the n x count V.
void hc_projection_add(hc_projection *projection, size_t count, const hc_real *V, size_t stride);

// The mirror image of the stable eigenvalue that adds most to X; or 0 if there is none.
hc_point hc_projection_shift(hc_projection *projection, hc_dense *dense);

#endif
