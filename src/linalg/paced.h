// The dense operations that can take long, as pieces of a job: see pace.h.
#ifndef HC_LINALG_PACED_H
#define HC_LINALG_PACED_H

#include "linalg/pace.h"

// C <- alpha A B, plus C if `add`, as `product` in hc_kernels. If C is `symmetric` before and
// after, a large product takes half the work.
typedef struct hc_product {
    size_t m, n, k;
    hc_real alpha;
    hc_view A;
    const hc_real *B;
    size_t B_stride;
    hc_real *C;
    size_t C_stride;
    bool add, symmetric;
} hc_product;

// Up to this order, a symmetric product is quicker in full.
enum {
    HC_SYMMETRIC_FROM = HC_VECTOR_KERNELS ? 96 : 7
};

void hc_multiply_in_pieces(hc_pace *pace, const hc_product *product);

// Small blocks take many products of a few nanoseconds. Where speed counts for more than size,
// those go straight to the kernel.
static inline void hc_multiply(hc_pace *pace, const hc_product *p) {
    if (HC_VECTOR_KERNELS && hc_is_whole(pace) && p->n <= HC_SYMMETRIC_FROM) {
        const hc_view A = p->A;
        pace->kernels->product(p->m, p->n, p->k, p->alpha, &A, p->B, p->B_stride, p->add, p->C,
                               p->C_stride);
    } else if (HC_VECTOR_KERNELS) {
        const hc_product copy = *p; // so that the short way keeps *p in registers
        hc_multiply_in_pieces(pace, &copy);
    } else {
        hc_multiply_in_pieces(pace, p);
    }
}

enum {
    HC_TRANSPOSED = 1, // A is stored as k x m
    HC_ADD = 2,
    HC_SYMMETRIC = 4
};

// The same for matrices with no gaps between their rows. `how` is a sum of the above.
static inline void hc_multiply_dense(hc_pace *pace, size_t m, size_t n, size_t k, hc_real alpha,
                                     const hc_real *A, const hc_real *B, hc_real *C, unsigned how) {
    hc_product product = {
        m, n, k, alpha, {A, k, 1}, B, n, NULL, n, (how & HC_ADD) != 0, (how & HC_SYMMETRIC) != 0};
    product.C = C;
    if (how & HC_TRANSPOSED) {
        product.A = (hc_view){A, 1, m};
    }
    hc_multiply(pace, &product);
}

// Sets `count` reals to 0.
void hc_clear(hc_pace *pace, size_t count, hc_real *reals);

// Eliminates the first `pivots` variables of the packed G of order n, in place: those rows become
// U with G = U'U there, and the remaining rows become the Schur complement. The diagonal of U is
// stored as its reciprocal. A pivot that is not above least[i] >= 0 is dropped: its row becomes 0,
// reciprocal included. `least` may be NULL for all 0. `work` has hc_cholesky_work(n) entries.
void hc_cholesky(hc_pace *pace, size_t n, size_t pivots, const hc_real *least, hc_real *G,
                 hc_real *work);

// The number of pivots that a complete hc_cholesky has dropped.
size_t hc_dropped_pivots(size_t n, size_t pivots, const hc_real *U);

// Whether a packed matrix is positive definite to working accuracy, at once. Spoils the matrix.
bool hc_is_definite(const hc_kernels *kernels, size_t n, hc_real *packed, hc_real *work);

// As their namesakes in hc_kernels.
void hc_forward(hc_pace *pace, size_t n, size_t pivots, const hc_real *U, hc_real *b);
void hc_backward(hc_pace *pace, size_t n, size_t pivots, const hc_real *U, hc_real *b);
void hc_append_rows(hc_pace *pace, size_t n, size_t count, hc_real *X, hc_real *R);

#endif
