// The symmetric eigendecomposition, over row operations that each instruction set supplies.
#ifndef HC_LINALG_EIGEN_H
#define HC_LINALG_EIGEN_H

#include "linalg/kernels.h"

// These act on a matrix A with n columns and stride n. `scratch` has 3 n entries.
typedef struct hc_eigen_steps {
    // B <- H B H for the symmetric leading m x m block B, and H = I - v v'.
    void (*reflect_both)(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *scratch);

    // B <- B H, for any leading block.
    void (*reflect_right)(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *scratch);

    // For i from count - 1 down to 0, with (c, s) at turns[2 i], and x and y rows i and i + 1:
    // (x, y) <- (c x - s y, s x + c y).
    void (*rotate)(size_t n, size_t count, const hc_real *turns, hc_real *A);
} hc_eigen_steps;

// As `eigen` in hc_kernels.
void hc_eigen_with(const hc_eigen_steps *steps, size_t n, hc_real *A, hc_real *values,
                   hc_real *work);

#endif
