// Dense matrix work over the vector kernels, with a count of its cost. Matrices are row-major.
#ifndef HC_LINEAR_DENSE_H
#define HC_LINEAR_DENSE_H

#include "base/arena.h"
#include "linalg/kernels.h"

// Lays pieces out in one stretch of memory. With no memory it only measures them.
typedef struct hc_carver {
    unsigned char *memory;
    size_t used;
} hc_carver;

void *hc_carve(hc_carver *carver, size_t rows, size_t cols, size_t element_size);

#define HC_CARVE(carver, type, rows, cols) ((type *)hc_carve(carver, rows, cols, sizeof(type)))

enum {
    HC_DENSE_BLOCKS = 7,
    HC_DENSE_PANEL = 32, // the columns of one step of elimination
    HC_DENSE_SLOW = 8    // the cost of an operation outside a matrix product
};

// The work of one call to a public step function, unless a single piece of work is larger.
#define HC_DENSE_SLICE 0x1p26

typedef struct hc_dense {
    const hc_kernels *kernels;
    double work;
    hc_real *pool;  // scratch for whichever stage is running: HC_DENSE_BLOCKS blocks in a row
    size_t block;   // the entries of one
    hc_real *panel; // scratch for elimination
} hc_dense;

// Blocks have side^2 entries. The pool has at least `spare` bytes past its first two.
void hc_dense_carve(hc_dense *dense, size_t side, size_t spare, hc_carver *carver);

static inline hc_real *hc_dense_block(const hc_dense *dense, size_t index) {
    return dense->pool + index * dense->block;
}

// The spare bytes, aligned for doubles.
static inline void *hc_dense_spare(const hc_dense *dense) {
    return hc_dense_block(dense, 2);
}

static inline hc_view hc_as_is(const hc_real *at, size_t stride) {
    return (hc_view){at, stride, 1};
}

static inline hc_view hc_transposed(const hc_real *at, size_t stride) {
    return (hc_view){at, 1, stride};
}

// C <- alpha A B, plus C if `add`. A is m x k and B is k x n.
static inline void hc_dense_product(hc_dense *dense, size_t m, size_t n, size_t k, hc_real alpha,
                                    hc_view A, const hc_real *B, size_t B_stride, bool add,
                                    hc_real *C, size_t C_stride) {
    dense->work += 2.0 * (double)(m < 4 ? 4 : m) * (double)n * (double)(k < 4 ? 4 : k);
    dense->kernels->product(m, n, k, alpha, &A, B, B_stride, add, C, C_stride);
}

// The same for a symmetric n x n result, with stride n, at about half the cost.
void hc_symmetric_product(hc_dense *dense, size_t n, size_t k, hc_real alpha, hc_view A,
                          const hc_real *B, size_t B_stride, bool add, hc_real *C);

// out <- alpha M'X M, plus out if `add`. M and `scratch` are k x n, and X is symmetric.
void hc_congruence(hc_dense *dense, size_t n, size_t k, hc_real alpha, const hc_real *M,
                   const hc_real *X, hc_real *scratch, bool add, hc_real *out);

void hc_copy_rows(size_t rows, size_t cols, const hc_real *from, size_t from_stride, hc_real *to,
                  size_t to_stride);

void hc_set_identity(size_t n, hc_real *A, size_t stride);

// A <- factor A + shift I
void hc_scale_and_shift(size_t n, hc_real factor, hc_real shift, hc_real *A);

// One step of Gauss and Jordan's elimination with row exchanges, on the n x width matrix [W Y].
// Start with *column = 0. Once that is n, Y has become W^-1 Y, and W is lost. False for a pivot
// that is 0 or not finite.
bool hc_eliminate_panel(hc_dense *dense, size_t n, size_t width, hc_real *matrix, size_t *column);

// Whether the symmetric A is positive definite. Its Cholesky factor is left in `packed`.
bool hc_factor_definite(hc_dense *dense, size_t n, const hc_real *A, hc_real *packed);

// The power of two next below x, or 1 unless x is positive and finite.
hc_real hc_power_of_two(hc_real x);

static inline hc_real hc_hypot(hc_real a, hc_real b) {
    return (hc_real)hypot((double)a, (double)b);
}

#endif
