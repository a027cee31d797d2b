// Equations in a matrix T of real Schur form. In discrete time, T stands for A - I.
#ifndef HC_LINEAR_TRIANGULAR_H
#define HC_LINEAR_TRIANGULAR_H

#include "linear/dense.h"

typedef struct hc_point {
    hc_real re, im;
} hc_point;

// X <- (s - T)^-1 X, for T of order n. Each row of X has `count` real parts, then as many
// imaginary parts.
void hc_solve_shifted(hc_dense *dense, size_t n, const hc_real *T, size_t stride, hc_point s,
                      size_t count, hc_real *X);

void hc_reverse(size_t count, hc_real *entries);

// flipped <- T' with its rows and columns reversed, which is in Schur form again.
void hc_flip(const hc_dense *dense, size_t n, const hc_real *T, size_t stride, hc_real *flipped);

// Solves T'X + X T + Q = 0, with T'X T added in discrete time. Q is lost.
typedef struct hc_lyapunov {
    size_t n;
    const hc_real *T;
    bool discrete;
    hc_real *Q, *X;
    size_t row; // the rows before it are done
} hc_lyapunov;

// Returns true when it has ended.
bool hc_lyapunov_step(hc_lyapunov *equation, hc_dense *dense);

#endif
