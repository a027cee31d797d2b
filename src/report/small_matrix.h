// Plain arithmetic on small row-major matrices, for pictures. It proves nothing.
#ifndef HC_REPORT_SMALL_MATRIX_H
#define HC_REPORT_SMALL_MATRIX_H

#include <stdbool.h>
#include <stddef.h>

// C <- C + A B, for A of size m x k and B of k x n. A may be NULL for zero.
void hc_small_add_product(size_t m, size_t k, size_t n, const double *A, const double *B,
                          double *C);

// B <- A^-1 B, for A of order m and B with n columns. Destroys A; false if it is singular.
bool hc_small_solve(size_t m, size_t n, double *A, double *B);

// E <- exp(A t), for A of order n. `scratch` has n^2 entries.
void hc_small_exponential(size_t n, const double *A, double t, double *E, double *scratch);

#endif
