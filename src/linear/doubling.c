#include "linear/doubling.h"

#include <string.h>

void hc_doubling_open(hc_doubling *doubling, size_t n, const hc_dense *dense) {
    hc_real *pool = dense->pool;
    *doubling = (hc_doubling){.n = n,
                              .A = pool,
                              .G = pool + n * n,
                              .H = pool + 2 * n * n,
                              .wide = pool + 3 * n * n,
                              .scratch = pool + 6 * n * n};
}

// Drops what is far below rounding. Repeated squaring would make it subnormal, which is slow.
static void doubling_flush(size_t count, hc_real *entries) {
    for (size_t k = 0; k < count; k++) {
        entries[k] = hc_abs(entries[k]) < HC_EPSILON * HC_EPSILON / 1024 ? 0 : entries[k];
    }
}

// One panel of the elimination in `wide`. The next stage comes after the last.
static hc_doubling_outcome doubling_eliminate(hc_doubling *doubling, hc_dense *dense,
                                              size_t width) {
    const size_t n = doubling->n;
    if (n > 0 && !hc_eliminate_panel(dense, n, width, doubling->wide, &doubling->column)) {
        return HC_DOUBLING_FAILED;
    }
    if (doubling->column == n) {
        doubling->column = 0;
        doubling->stage++;
    }
    return HC_DOUBLING_BUSY;
}

// `wide` <- [M + shift I, I], from the M that is there.
static void doubling_begin_inverse(const hc_doubling *doubling, hc_real shift) {
    const size_t n = doubling->n;
    for (size_t i = 0; i < n; i++) {
        doubling->wide[i * (2 * n + 1)] += shift;
    }
    hc_set_identity(n, doubling->wide + n, 2 * n);
}

// The new A is formed as W^-1 (W - (pole - zero) I), which keeps the digits of a small one.
hc_doubling_outcome hc_doubling_transform(hc_doubling *doubling, hc_dense *dense, hc_real pole,
                                          hc_real zero) {
    const size_t n = doubling->n, bytes = n * n * sizeof(hc_real);
    const hc_real factor = hc_abs(pole - zero);
    hc_real *A = doubling->A, *G = doubling->G, *H = doubling->H, *scratch = doubling->scratch;
    hc_real *wide = doubling->wide, *inverse = wide + n;
    const hc_view inverted = hc_as_is(inverse, 2 * n);
    switch (doubling->stage) {
    case 0:
        dense->kernels->transpose(n, n, A, n, wide, 2 * n);
        doubling_begin_inverse(doubling, pole);
        break;
    case 2: // H <- F^-T H, and A <- W - pole I
        hc_dense_product(dense, n, n, n, 1, inverted, H, n, false, scratch, n);
        memcpy(H, scratch, bytes);
        hc_dense_product(dense, n, n, n, -1, hc_as_is(G, n), H, n, true, A, n);
        break;
    case 3: // scratch <- G F^-T
        hc_dense_product(dense, n, n, n, 1, hc_as_is(G, n), inverse, 2 * n, false, scratch, n);
        hc_copy_rows(n, n, A, n, wide, 2 * n);
        doubling_begin_inverse(doubling, pole);
        break;
    case 5:
        hc_symmetric_product(dense, n, n, factor, inverted, scratch, n, false, G);
        hc_symmetric_product(dense, n, n, factor, hc_as_is(H, n), inverse, 2 * n, false, scratch);
        memcpy(H, scratch, bytes);
        break;
    case 6:
        memcpy(scratch, A, bytes);
        hc_scale_and_shift(n, 1, zero, scratch);
        hc_dense_product(dense, n, n, n, 1, inverted, scratch, n, false, A, n);
        doubling->stage = 0;
        return HC_DOUBLING_DONE;
    default:
        return doubling_eliminate(doubling, dense, 2 * n);
    }
    doubling->stage++;
    return HC_DOUBLING_BUSY;
}

// With [X Y] = (I - G H)^-1 [A G]:  H <- H + A'H X,  G <- G + A Y A',  A <- A X.
hc_doubling_outcome hc_doubling_double(hc_doubling *doubling, hc_dense *dense, bool last) {
    const size_t n = doubling->n, width = last ? 2 * n : 3 * n;
    hc_real *A = doubling->A, *G = doubling->G, *H = doubling->H, *scratch = doubling->scratch;
    hc_real *wide = doubling->wide, *X = wide + n, *Y = X + n;
    switch (doubling->stage) {
    case 0:
        doubling_flush(3 * n * n, A);
        hc_set_identity(n, wide, width);
        hc_dense_product(dense, n, n, n, -1, hc_as_is(G, n), H, n, true, wide, width);
        hc_copy_rows(n, n, A, n, X, width);
        hc_copy_rows(last ? 0 : n, n, G, n, Y, width);
        break;
    case 1:
        return doubling_eliminate(doubling, dense, width);
    case 2:
        hc_dense_product(dense, n, n, n, 1, hc_as_is(H, n), X, width, false, scratch, n);
        hc_symmetric_product(dense, n, n, 1, hc_transposed(A, n), scratch, n, true, H);
        if (last) {
            doubling->stage = 0;
            return HC_DOUBLING_DONE;
        }
        break;
    case 3:
        hc_dense_product(dense, n, n, n, 1, hc_as_is(A, n), Y, width, false, scratch, n);
        dense->kernels->transpose(n, n, A, n, wide, width);
        hc_symmetric_product(dense, n, n, 1, hc_as_is(scratch, n), wide, width, true, G);
        break;
    default:
        hc_dense_product(dense, n, n, n, 1, hc_transposed(wide, width), X, width, false, A, n);
        doubling->stage = 0;
        return HC_DOUBLING_DONE;
    }
    doubling->stage++;
    return HC_DOUBLING_BUSY;
}
