// The symmetric eigendecomposition, over row operations that each instruction set supplies.
#ifndef HC_LINALG_EIGEN_H
#define HC_LINALG_EIGEN_H

#include "linalg/pace.h"

// The eigenvalues of the symmetric n x n A, in no order. A is replaced by orthonormal eigenvectors,
// one a row. `work` has hc_eigen_work(n) entries.
void hc_eigen(hc_pace *pace, size_t n, hc_real *A, hc_real *values, hc_real *work);

#endif
