// Dense complex vectors and matrices, row-major. Always double, whatever the solver's precision.
#ifndef HC_WITNESS_DENSE_H
#define HC_WITNESS_DENSE_H

#include "witness/complex.h"
#include "witness/toolkit.h"

void hc_cvector_clear(hc_complex *x, size_t n);
void hc_cvector_copy(hc_complex *to, const hc_complex *from, size_t n);
void hc_cvector_conjugate(hc_complex *x, size_t n);

// Fills x with real numbers from -1 to 1.
void hc_cvector_draw(hc_complex *x, size_t n, hc_toolkit *kit);

// x^H y
hc_complex hc_cvector_dot(const hc_complex *x, const hc_complex *y, size_t n);

// y <- y + a x
void hc_cvector_add(hc_complex *y, hc_complex a, const hc_complex *x, size_t n);

// Scales x to length 1, unless it is zero, and returns the length that it had.
double hc_cvector_normalise(hc_complex *x, size_t n);

// y <- y + A x or y + A' x, for a real A. NULL is a matrix of zeros.
void hc_cvector_add_product(hc_complex *y, const double *A, uint32_t rows, uint32_t cols,
                            bool transposed, const hc_complex *x);

// P A = L U in place, with the reciprocals of the pivots on the diagonal. False if A is singular.
bool hc_lu_factor(hc_complex *A, uint32_t *swaps, uint32_t n);

// The same for column k alone, after the earlier ones.
bool hc_lu_eliminate(hc_complex *A, uint32_t *swaps, uint32_t n, uint32_t k);

// x <- A^-1 x or A'^-1 x, with no conjugation.
void hc_lu_solve(const hc_complex *LU, const uint32_t *swaps, uint32_t n, bool transposed,
                 hc_complex *x);

#endif
