#include "witness/dense.h"

#include <float.h>
#include <string.h>

void hc_cvector_clear(hc_complex *x, size_t n) {
    memset(x, 0, n * sizeof *x);
}

void hc_cvector_copy(hc_complex *to, const hc_complex *from, size_t n) {
    memmove(to, from, n * sizeof *to);
}

void hc_cvector_conjugate(hc_complex *x, size_t n) {
    for (size_t i = 0; i < n; i++) {
        x[i].im = -x[i].im;
    }
}

void hc_cvector_draw(hc_complex *x, size_t n, hc_toolkit *kit) {
    for (size_t i = 0; i < n; i++) {
        x[i] = (hc_complex){2 * hc_draw(kit) - 1, 0};
    }
}

hc_complex hc_cvector_dot(const hc_complex *x, const hc_complex *y, size_t n) {
    hc_complex sum = {0, 0};
    for (size_t i = 0; i < n; i++) {
        sum = hc_cadd(sum, hc_cmul(hc_conj(x[i]), y[i]));
    }
    return sum;
}

void hc_cvector_add(hc_complex *y, hc_complex a, const hc_complex *x, size_t n) {
    for (size_t i = 0; i < n; i++) {
        y[i] = hc_cadd(y[i], hc_cmul(a, x[i]));
    }
}

double hc_cvector_normalise(hc_complex *x, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        largest = hc_csize(x[i]) > largest ? hc_csize(x[i]) : largest;
    }
    if (largest < DBL_MIN) {
        return 0;
    }
    double squares = 0, unit = 1 / largest;
    for (size_t i = 0; i < n; i++) {
        hc_complex entry = hc_cscale(x[i], unit);
        squares += entry.re * entry.re + entry.im * entry.im;
    }
    unit /= sqrt(squares);
    for (size_t i = 0; i < n; i++) {
        x[i] = hc_cscale(x[i], unit);
    }
    return largest * sqrt(squares);
}

void hc_cvector_add_product(hc_complex *y, const double *A, uint32_t rows, uint32_t cols,
                            bool transposed, const hc_complex *x) {
    for (uint32_t i = 0; A && i < rows; i++) {
        const double *row = A + (size_t)i * cols;
        if (transposed) {
            const hc_complex entry = x[i];
            for (uint32_t j = 0; j < cols; j++) {
                y[j] = hc_cadd(y[j], hc_cscale(entry, row[j]));
            }
        } else {
            hc_complex sum = y[i];
            for (uint32_t j = 0; j < cols; j++) {
                sum = hc_cadd(sum, hc_cscale(x[j], row[j]));
            }
            y[i] = sum;
        }
    }
}

static void dense_exchange(hc_complex *a, hc_complex *b, uint32_t n) {
    for (uint32_t i = 0; i < n; i++) {
        hc_complex held = a[i];
        a[i] = b[i];
        b[i] = held;
    }
}

bool hc_lu_eliminate(hc_complex *A, uint32_t *swaps, uint32_t n, uint32_t k) {
    uint32_t best = k;
    for (uint32_t i = k + 1; i < n; i++) {
        best = hc_csize(A[i * n + k]) > hc_csize(A[best * n + k]) ? i : best;
    }
    swaps[k] = best;
    hc_complex *pivot_row = &A[k * n];
    dense_exchange(pivot_row, &A[best * n], n);
    if (!isnormal(hc_csize(pivot_row[k]))) {
        return false;
    }
    pivot_row[k] = hc_cinverse(pivot_row[k]);
    for (uint32_t i = k + 1; i < n; i++) {
        hc_complex *row = &A[i * n];
        if (hc_csize(row[k]) != 0) {
            row[k] = hc_cmul(row[k], pivot_row[k]);
            hc_cvector_add(row + k + 1, hc_cscale(row[k], -1), pivot_row + k + 1, n - k - 1);
        }
    }
    return true;
}

bool hc_lu_factor(hc_complex *A, uint32_t *swaps, uint32_t n) {
    bool is_regular = true;
    for (uint32_t k = 0; is_regular && k < n; k++) {
        is_regular = hc_lu_eliminate(A, swaps, n, k);
    }
    return is_regular;
}

static void dense_solve_transposed(const hc_complex *LU, const uint32_t *swaps, uint32_t n,
                                   hc_complex *x) {
    for (uint32_t i = 0; i < n; i++) {
        x[i] = hc_cmul(x[i], LU[i * n + i]);
        hc_cvector_add(x + i + 1, hc_cscale(x[i], -1), &LU[i * n + i + 1], n - i - 1);
    }
    for (uint32_t i = n; i-- > 0;) {
        hc_cvector_add(x, hc_cscale(x[i], -1), &LU[i * n], i);
    }
    for (uint32_t i = n; i-- > 0;) {
        dense_exchange(&x[i], &x[swaps[i]], 1);
    }
}

// x[i] less the terms of row i from `first` up to `end`.
static hc_complex dense_remainder(const hc_complex *row, const hc_complex *x, uint32_t i,
                                  uint32_t first, uint32_t end) {
    hc_complex rest = x[i];
    for (uint32_t j = first; j < end; j++) {
        rest = hc_csub(rest, hc_cmul(row[j], x[j]));
    }
    return rest;
}

void hc_lu_solve(const hc_complex *LU, const uint32_t *swaps, uint32_t n, bool transposed,
                 hc_complex *x) {
    if (transposed) {
        dense_solve_transposed(LU, swaps, n, x);
        return;
    }
    for (uint32_t i = 0; i < n; i++) {
        dense_exchange(&x[i], &x[swaps[i]], 1);
        x[i] = dense_remainder(&LU[i * n], x, i, 0, i);
    }
    for (uint32_t i = n; i-- > 0;) {
        x[i] = hc_cmul(dense_remainder(&LU[i * n], x, i, i + 1, n), LU[i * n + i]);
    }
}
