// The plain C kernels. Each does what its namesake in hc_kernels does.
#ifndef HC_LINALG_PLAIN_H
#define HC_LINALG_PLAIN_H

#include "linalg/kernels.h"

extern const hc_kernels hc_plain_kernels;

// y <- y + a x.
void hc_plain_add_multiple(size_t n, hc_real a, const hc_real *x, hc_real *y);

hc_real hc_plain_dot(size_t n, const hc_real *x, const hc_real *y);

size_t hc_plain_cholesky(size_t n, size_t pivots, const hc_real *least, hc_real *G, hc_real *work);
void hc_plain_forward(size_t n, size_t pivots, const hc_real *U, hc_real *b);
void hc_plain_backward(size_t n, size_t pivots, const hc_real *U, hc_real *b);
void hc_plain_append_rows(size_t n, size_t count, hc_real *X, hc_real *R);
void hc_plain_eigen(size_t n, hc_real *A, hc_real *values, hc_real *work);

// The inlining of these helpers keeps a block in registers, even when optimising for size.
#ifdef __GNUC__
#define HC_BLOCK_INLINE static inline __attribute__((always_inline))
#else
#define HC_BLOCK_INLINE static inline
#endif

// Running sums for two rows and four columns.
typedef struct hc_block {
    hc_real upper[4], lower[4];
} hc_block;

// sum <- sum + (upper, lower)' row.
HC_BLOCK_INLINE void hc_block_add(hc_block *sum, hc_real upper, hc_real lower, const hc_real *row) {
    sum->upper[0] += upper * row[0];
    sum->upper[1] += upper * row[1];
    sum->upper[2] += upper * row[2];
    sum->upper[3] += upper * row[3];
    sum->lower[0] += lower * row[0];
    sum->lower[1] += lower * row[1];
    sum->lower[2] += lower * row[2];
    sum->lower[3] += lower * row[3];
}

// Stores or adds two values. If their places are the same, only `upper` counts.
HC_BLOCK_INLINE void hc_column_store(hc_real upper, hc_real lower, bool add, hc_real *upper_at,
                                     hc_real *lower_at) {
    if (add) {
        upper += *upper_at;
        lower += *lower_at;
    }
    *lower_at = lower;
    *upper_at = upper;
}

HC_BLOCK_INLINE void hc_block_store(const hc_block *sum, hc_real alpha, bool add, hc_real *upper,
                                    hc_real *lower) {
    hc_column_store(alpha * sum->upper[0], alpha * sum->lower[0], add, upper, lower);
    hc_column_store(alpha * sum->upper[1], alpha * sum->lower[1], add, upper + 1, lower + 1);
    hc_column_store(alpha * sum->upper[2], alpha * sum->lower[2], add, upper + 2, lower + 2);
    hc_column_store(alpha * sum->upper[3], alpha * sum->lower[3], add, upper + 3, lower + 3);
}

#endif
