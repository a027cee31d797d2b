// The real Schur form by Householder's reduction and Francis's double shifts, step by step.
#ifndef HC_LINEAR_QR_H
#define HC_LINEAR_QR_H

#include "linear/dense.h"

// T <- Z'T Z, upper triangular but for 2 x 2 blocks with equal diagonal entries and complex
// eigenvalues. A block triangular T keeps its blocks. Set the first five fields and zero the rest.
typedef struct hc_qr {
    size_t n;
    hc_real *T;
    hc_real *vectors;          // <- Z' vectors. If NULL, only the eigenvalues are right.
    hc_real *real, *imaginary; // [n] the eigenvalues, in the order of T
    size_t reduced;            // columns in Hessenberg form
    size_t found;              // eigenvalues, from the last
    size_t sweeps;             // since the last was found
    bool failed;
} hc_qr;

// Returns true when it has ended. The order may be twice the side of a block.
bool hc_qr_step(hc_qr *qr, hc_dense *dense);

#endif
