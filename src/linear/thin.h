// A Riccati equation whose other terms have low rank, and one step of its iteration:
// (F + K B') X + X (F + K B')' + X B B'X + R R' = 0, with F in Schur form.
#ifndef HC_LINEAR_THIN_H
#define HC_LINEAR_THIN_H

#include "linear/triangular.h"

typedef struct hc_thin_equation {
    size_t n, m; // 2 m <= HC_DENSE_PANEL
    const hc_real *F;
    const hc_real *map; // a storage X is map'X map in the plant's coordinates
    hc_real *B, *K, *R; // n x m
    hc_real *V;         // n x 2 m, the last step's directions
    hc_real *solved, *rows, *small, *coupling; // scratch
} hc_thin_equation;

void hc_thin_carve(hc_thin_equation *own, size_t n, size_t m, hc_carver *carver);

// Adds a part of the solution to P, for a shift right of the axis, and leaves the equation for the
// rest. Returns the number of directions, or 0 if the equation seems to have no solution.
size_t hc_thin_advance(const hc_thin_equation *own, hc_dense *dense, hc_point s, hc_real *P);

#endif
