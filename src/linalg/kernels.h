// The dense kernels, as a table so that the instruction set can be chosen at run time.
//
// Matrices are row-major. "Packed" is the upper triangle by rows, with no padding; the last
// rows of a packed matrix are a packed matrix themselves. Kernels accept any size, 0 too, and any
// alignment; they touch nothing outside their operands, and their results do not depend on
// addresses. NaN and infinity may spread but never stall a kernel.
#ifndef HC_LINALG_KERNELS_H
#define HC_LINALG_KERNELS_H

#include "linalg/real.h"

#include <stdbool.h>
#include <stddef.h>

#ifndef HC_PLAIN_KERNELS
#define HC_PLAIN_KERNELS 0
#endif

#if defined(__x86_64__) && defined(__GNUC__) && !HC_PLAIN_KERNELS
#define HC_X86_KERNELS 1
#else
#define HC_X86_KERNELS 0
#endif

#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !HC_PLAIN_KERNELS
#define HC_NEON_KERNELS 1
#else
#define HC_NEON_KERNELS 0
#endif

#define HC_VECTOR_KERNELS (HC_X86_KERNELS || HC_NEON_KERNELS)

// Whether to spend flash on quicker loops for common shapes. An image in float32 has given that
// room to the verifier's doubles in software.
#if HC_FLOAT32 && defined(__OPTIMIZE_SIZE__)
#define HC_SPECIAL_LOOPS 0
#else
#define HC_SPECIAL_LOOPS 1
#endif

static inline size_t hc_packed_size(size_t n) {
    return n * (n + 1) / 2;
}

// Entry (i, j), j >= i, of a packed matrix of order n is at hc_packed_row(n, i) + j.
static inline size_t hc_packed_row(size_t n, size_t i) {
    return i * n - i * (i + 1) / 2;
}

// A matrix whose entry (i, j) is at[i * row_step + j * column_step].
typedef struct hc_view {
    const hc_real *at;
    size_t row_step, column_step;
} hc_view;

// The map X -> A X B' + B X A' for A and B of size m x n, with `stride` between their rows.
typedef struct hc_kronecker {
    const hc_real *A, *B;
} hc_kronecker;

// Where the packed indices of an m x m and an n x n matrix meet in a packed matrix of order
// `order`: rows from `row`, columns from `column`. Either row == column and m == n, or the
// rows end at or before `column`. Only the rows (i, j) with from <= i < to are meant.
typedef struct hc_tile {
    size_t order, row, column, m, n, from, to;
} hc_tile;

// The row operations of hc_eigen, on a matrix A with n columns and stride n. `scratch` has 3 m
// entries.
typedef struct hc_eigen_steps {
    // B <- H B H for the symmetric leading m x m block B, and H = I - v v'.
    void (*reflect_both)(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *scratch);

    // B <- B H, for any leading block.
    void (*reflect_right)(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *scratch);

    // For i from count - 1 down to 0, with (c, s) at turns[2 i], and x and y rows i and i + 1:
    // (x, y) <- (c x - s y, s x + c y).
    void (*rotate)(size_t n, size_t count, const hc_real *turns, hc_real *A);
} hc_eigen_steps;

typedef struct hc_kernels {
    const char *name;

    // C <- alpha A B, plus C if `add`. A is m x k, B is k x n, C is m x n and overlaps neither.
    void (*product)(size_t m, size_t n, size_t k, hc_real alpha, const hc_view *A, const hc_real *B,
                    size_t B_stride, bool add, hc_real *C, size_t C_stride);

    // B <- A', for A of size m x n.
    void (*transpose)(size_t m, size_t n, const hc_real *A, size_t A_stride, hc_real *B,
                      size_t B_stride);

    // packed <- alpha (A + A'), plus packed if `add`. A is n x n with stride n.
    void (*pack)(size_t n, hc_real alpha, const hc_real *A, bool add, hc_real *packed);

    // A <- the symmetric n x n matrix in `packed`, with its diagonal multiplied by `diagonal`.
    void (*unpack)(size_t n, const hc_real *packed, hc_real diagonal, hc_real *A);

    // out <- a x + b y + c z, for vectors of length n. `out` may be any of them.
    void (*combine)(size_t n, hc_real a, const hc_real *x, hc_real b, const hc_real *y, hc_real c,
                    const hc_real *z, hc_real *out);

    hc_real (*dot)(size_t n, const hc_real *x, const hc_real *y);

    // For i <= j < m and k <= l < n, and only on or above the diagonal of G:
    // G[(i,j), (k,l)] += alpha sum over the 1 or 2 pairs of
    //                    A_ik B_jl + A_il B_jk + B_ik A_jl + B_il A_jk.
    void (*gram)(const hc_tile *tile, hc_real alpha, size_t pair_count, const hc_kronecker *pairs,
                 size_t stride, hc_real *G);

    // Finishes the rows from `from` up to `to` of hc_cholesky, after all earlier ones. Both are
    // multiples of HC_FACTOR_ROWS, or n.
    void (*factor_rows)(size_t n, size_t from, size_t to, size_t pivots, const hc_real *least,
                        hc_real *G);

    // Subtracts the first `depth` rows of a factor from the rows below its panel, in the columns
    // from `from` up to `to`: see vector.h. NULL if the kernels take no panels.
    void (*subtract_panel)(size_t n, size_t depth, size_t from, size_t to, hc_real *G,
                           hc_real *work);

    // With U from hc_cholesky: b1 <- U11^-T b1 and b2 <- b2 - U12' b1, b1 being b[0 .. pivots).
    void (*forward)(size_t n, size_t pivots, const hc_real *U, hc_real *b);

    // b1 <- U11^-1 (b1 - U12 b2).
    void (*backward)(size_t n, size_t pivots, const hc_real *U, hc_real *b);

    // Replaces the packed upper triangular R (with its true diagonal, >= 0) by the one with
    // R'R + X'X, through Householder reflections. X is `count` x n, count <= HC_QR_ROWS, and is
    // destroyed. A call finishes the rows of R from `from` up to `to`, after all earlier ones.
    // Unless they are 0, both lie a multiple of HC_SOLVE_ROWS before n.
    void (*append_rows)(size_t n, size_t from, size_t to, size_t count, hc_real *X, hc_real *R);

    hc_eigen_steps eigen;
} hc_kernels;

enum {
    HC_QR_ROWS = 8,
    HC_FACTOR_ROWS = 4,
    HC_SOLVE_ROWS = 16, // the most lanes of a vector
    HC_SMALL_TILE = 16  // a tile with no more rows m is quickest whole
};

// These are the same for every instruction set, so that workspace sizes are too.
size_t hc_cholesky_work(size_t n);
size_t hc_eigen_work(size_t n);

// The fastest kernels that this processor can run.
const hc_kernels *hc_kernels_best(void);

// The kernels that this processor can run: plain C at 0, then faster ones, then NULL.
const hc_kernels *hc_kernels_at(size_t index);

#endif
