#include "report/small_matrix.h"

#include <math.h>
#include <string.h>

enum {
    SMALL_TAYLOR_TERMS = 10,
    SMALL_MOST_SQUARINGS = 60
};

void hc_small_add_product(size_t m, size_t k, size_t n, const double *A, const double *B,
                          double *C) {
    for (size_t i = 0; A && i < m; i++) {
        for (size_t l = 0; l < k; l++) {
            for (size_t j = 0; A[i * k + l] != 0 && j < n; j++) {
                C[i * n + j] += A[i * k + l] * B[l * n + j];
            }
        }
    }
}

// Row `to` <- row `from` / pivot, and row `from` <- the old row `to`.
static void small_raise_row(size_t n, double *A, size_t from, size_t to, double pivot) {
    for (size_t j = 0; j < n; j++) {
        const double entry = A[from * n + j];
        A[from * n + j] = A[to * n + j];
        A[to * n + j] = entry / pivot;
    }
}

bool hc_small_solve(size_t m, size_t n, double *A, double *B) {
    for (size_t k = 0; k < m; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < m; i++) {
            best = fabs(A[i * m + k]) > fabs(A[best * m + k]) ? i : best;
        }
        const double pivot = A[best * m + k];
        if (pivot == 0) {
            return false;
        }
        small_raise_row(m, A, best, k, pivot);
        small_raise_row(n, B, best, k, pivot);
        for (size_t i = 0; i < m; i++) {
            const double factor = i == k ? 0 : -A[i * m + k];
            hc_small_add_product(1, 1, m, &factor, A + k * m, A + i * m);
            hc_small_add_product(1, 1, n, &factor, B + k * n, B + i * n);
        }
    }
    return true;
}

// Taylor's series for a short time, by Horner's rule, and then squaring.
void hc_small_exponential(size_t n, const double *A, double t, double *E, double *scratch) {
    const size_t bytes = n * n * sizeof *E;
    double size = 0;
    for (size_t k = 0; k < n * n; k++) {
        size += fabs(A[k]);
    }
    int squarings = 0;
    for (; size * t > 0.25 && squarings < SMALL_MOST_SQUARINGS; squarings++) {
        t /= 2;
    }
    memset(E, 0, bytes);
    for (int term = SMALL_TAYLOR_TERMS; term > 0; term--) {
        hc_small_add_product(n, n, n, A, E, memset(scratch, 0, bytes));
        for (size_t k = 0; k < n * n; k++) {
            E[k] = (k % (n + 1) == 0) + scratch[k] * t / term;
        }
    }
    for (; squarings > 0; squarings--) {
        hc_small_add_product(n, n, n, E, E, memset(scratch, 0, bytes));
        memcpy(E, scratch, bytes);
    }
}
