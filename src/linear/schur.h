// A = U T U^-1, with T in real Schur form and U = diag(scale) Z for an orthogonal Z. States that do
// not drive each other both ways are never mixed, so a cascade costs no accuracy.
#ifndef HC_LINEAR_SCHUR_H
#define HC_LINEAR_SCHUR_H

#include "linear/qr.h"

#include <stdint.h>

typedef struct hc_schur {
    size_t n;
    hc_real *T, *U, *inverse;
    hc_real *real, *imaginary; // [n] the eigenvalues, in the order of T
    hc_real *scale;            // [n]
    uint32_t *order;           // [n] the states, by their strongly connected groups
    uint32_t *group;           // [n] for each row of T, the first row of its group
    uint32_t balancing;        // sweeps that are left
    bool arranged;
    hc_qr qr;
} hc_schur;

void hc_schur_carve(hc_schur *schur, size_t n, hc_carver *carver);

// Starts on the A that the caller has put in T. Without `balance`, U is orthogonal.
void hc_schur_begin(hc_schur *schur, bool balance);

// Returns true when it has ended; see qr.failed. It uses the pool's spare bytes.
bool hc_schur_step(hc_schur *schur, hc_dense *dense);

// One past the last row of the group of row k.
size_t hc_schur_group_end(const hc_schur *schur, size_t k);

// How fast eigenvalue k grows: its real part, or (|z|^2 - 1) / 2 if T stands for A - I.
static inline hc_real hc_schur_growth(const hc_schur *schur, size_t k, bool discrete) {
    const hc_real re = schur->real[k], im = schur->imaginary[k];
    return discrete ? re + (re * re + im * im) / 2 : re;
}

// The eigenvalue that grows fastest, for n > 0.
size_t hc_schur_worst(const hc_schur *schur, bool discrete);

#endif
