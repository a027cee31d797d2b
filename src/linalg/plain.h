// The plain C kernels. Each does what its namesake in hc_kernels does.
#ifndef HC_LINALG_PLAIN_H
#define HC_LINALG_PLAIN_H

#include "linalg/kernels.h"

extern const hc_kernels hc_plain_kernels;

// y <- y + a x.
void hc_plain_add_multiple(size_t n, hc_real a, const hc_real *x, hc_real *y);

hc_real hc_plain_dot(size_t n, const hc_real *x, const hc_real *y);

void hc_plain_transpose(size_t m, size_t n, const hc_real *A, size_t A_stride, hc_real *B,
                        size_t B_stride);
void hc_plain_pack(size_t n, hc_real alpha, const hc_real *A, bool add, hc_real *packed);
void hc_plain_unpack(size_t n, const hc_real *packed, hc_real diagonal, hc_real *A);
void hc_plain_gram(const hc_tile *tile, hc_real alpha, size_t pair_count, const hc_kronecker *pairs,
                   size_t stride, hc_real *G);

void hc_plain_factor_rows(size_t n, size_t from, size_t to, size_t pivots, const hc_real *least,
                          hc_real *G);
void hc_plain_forward(size_t n, size_t pivots, const hc_real *U, hc_real *b);
void hc_plain_backward(size_t n, size_t pivots, const hc_real *U, hc_real *b);
void hc_plain_append_rows(size_t n, size_t from, size_t to, size_t count, hc_real *X, hc_real *R);
void hc_plain_reflect_both(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *p);
void hc_plain_reflect_right(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *along);
void hc_plain_rotate(size_t n, size_t count, const hc_real *turns, hc_real *A);

// Inlining with a constant width, and then unrolling, keeps a block in registers, even when
// optimising for size. A function kept apart has the registers to itself.
#ifdef __GNUC__
#define HC_BLOCK_INLINE static inline __attribute__((always_inline))
#define HC_BLOCK_APART static __attribute__((noinline))
#else
#define HC_BLOCK_INLINE static inline
#define HC_BLOCK_APART static
#endif

#if defined(__GNUC__) && (__GNUC__ >= 8 || defined(__clang__))
#define HC_BLOCK_UNROLL _Pragma("GCC unroll 6")
#else
#define HC_BLOCK_UNROLL
#endif

// Running sums for two rows. With their factors they fit 16 floating-point registers.
typedef struct hc_block {
    hc_real upper[6], lower[6];
} hc_block;

// The width of the next block, with `left` columns to go. Sixes and fours make up any even number
// from 4 on.
static inline size_t hc_block_width(size_t left) {
    if (left < 4) {
        return 1;
    }
    return left < 6 || left / 2 == 4 ? 4 : 6;
}

HC_BLOCK_INLINE void hc_block_clear(size_t width, hc_block *sum) {
    HC_BLOCK_UNROLL
    for (size_t c = 0; c < width; c++) {
        sum->upper[c] = sum->lower[c] = 0;
    }
}

// sum <- sum + (upper, lower)' row.
HC_BLOCK_INLINE void hc_block_add(size_t width, hc_block *sum, hc_real upper, hc_real lower,
                                  const hc_real *row) {
    HC_BLOCK_UNROLL
    for (size_t c = 0; c < width; c++) {
        sum->upper[c] += upper * row[c];
        sum->lower[c] += lower * row[c];
    }
}

// Stores or adds alpha times the sums. If the rows are the same, only `upper` counts.
HC_BLOCK_INLINE void hc_block_store(size_t width, const hc_block *sum, hc_real alpha, bool add,
                                    hc_real *upper, hc_real *lower) {
    if (add) {
        HC_BLOCK_UNROLL
        for (size_t c = 0; c < width; c++) {
            const hc_real above = upper[c] + alpha * sum->upper[c];
            lower[c] += alpha * sum->lower[c];
            upper[c] = above;
        }
    } else {
        HC_BLOCK_UNROLL
        for (size_t c = 0; c < width; c++) {
            lower[c] = alpha * sum->lower[c];
            upper[c] = alpha * sum->upper[c];
        }
    }
}

#endif
