// Riccati equations by structure-preserving doubling. Three matrices (A, G, H), the last two
// symmetric, stand for A'P + P A + P G P + H = 0, or in discrete time P = H + A'P (I - G P)^-1 A.
#ifndef HC_LINEAR_DOUBLING_H
#define HC_LINEAR_DOUBLING_H

#include "linear/dense.h"

typedef enum hc_doubling_outcome {
    HC_DOUBLING_BUSY = 0,
    HC_DOUBLING_DONE,
    HC_DOUBLING_FAILED
} hc_doubling_outcome;

typedef struct hc_doubling {
    size_t n;
    hc_real *A, *G, *H;
    hc_real *wide, *scratch; // n x 3 n, and right after it n x n
    unsigned stage;
    size_t column; // of an elimination
} hc_doubling;

// Lays the matrices out in the pool.
void hc_doubling_open(hc_doubling *doubling, size_t n, const hc_dense *dense);

// Cayley's transform, either way. With F = A + pole I and W = F - G F^-T H, this sets
//   A <- I - (pole - zero) W^-1,   G <- |pole - zero| W^-1 G F^-T,   H <- |pole - zero| F^-T H
//   W^-1.
// So (pole, zero) = (-s, s) leads to discrete time, and (2, 0) from there, if A is given less I.
// Call it until it is not busy.
hc_doubling_outcome hc_doubling_transform(hc_doubling *doubling, hc_dense *dense, hc_real pole,
                                          hc_real zero);

// Makes one discrete step stand for two. If the equation has a stabilising solution, A tends to 0,
// H to that solution and G to that of the dual equation. Call it until it is not busy. With `last`,
// only H is brought up to date. The matrices should be scaled so that P is near 1.
hc_doubling_outcome hc_doubling_double(hc_doubling *doubling, hc_dense *dense, bool last);

#endif
