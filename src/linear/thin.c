// For a shift s right of the axis, let (F + K B' - s) (V1 + j V2) = R and V = [V1 V2], so that
// (F + K B') V = V S + [R 0]. If Y S + S'Y = diag(I, 0) - V'B B'V, then X = V Y^-1 V' leaves the
// same equation, with K + X B for K and R + V Y^-1 [I; 0] for R.
#include "linear/thin.h"

#include <string.h>

void hc_thin_carve(hc_thin_equation *own, size_t n, size_t m, hc_carver *carver) {
    *own = (hc_thin_equation){.n = n, .m = m};
    own->B = HC_CARVE(carver, hc_real, n, m);
    own->K = HC_CARVE(carver, hc_real, n, m);
    own->R = HC_CARVE(carver, hc_real, n, m);
    own->V = HC_CARVE(carver, hc_real, n, 2 * m);
    own->solved = HC_CARVE(carver, hc_real, n, 4 * m);
    own->rows = HC_CARVE(carver, hc_real, 2 * m, 2 * (m + n));
    own->small = HC_CARVE(carver, hc_real, 2 * m, 5 * m);
    own->coupling = HC_CARVE(carver, hc_real, m, 2 * m);
}

// With [X Z] = (s - F)^-1 [R K], V = Z c - X, where c = B'V solves (B'Z - I) c = B'X.
static bool thin_solve(const hc_thin_equation *own, hc_dense *dense, hc_point s) {
    const size_t n = own->n, m = own->m;
    hc_real *solved = own->solved, *small = own->small, *seen = small + 6 * m * m;
    hc_real *c = own->coupling;
    memset(solved, 0, 4 * n * m * sizeof *solved);
    hc_copy_rows(n, m, own->R, m, solved, 4 * m);
    hc_copy_rows(n, m, own->K, m, solved + m, 4 * m);
    hc_solve_shifted(dense, n, own->F, n, s, 2 * m, solved);
    hc_dense_product(dense, m, 4 * m, n, 1, hc_transposed(own->B, m), solved, 4 * m, false, seen,
                     4 * m);
    for (size_t k = 0; k < m * m; k++) {
        const hc_real *from = seen + k / m * 4 * m + k % m;
        hc_real *upper = small + k / m * 3 * m + k % m, *lower = upper + 3 * m * m;
        upper[0] = lower[m] = from[m] - (hc_real)(k / m == k % m);
        lower[0] = from[3 * m];
        upper[m] = -from[3 * m];
        upper[2 * m] = from[0];
        lower[2 * m] = from[2 * m];
    }
    size_t column = 0;
    if (!hc_eliminate_panel(dense, 2 * m, 3 * m, small, &column)) {
        return false;
    }
    hc_copy_rows(m, m, small + 2 * m, 3 * m, c, 2 * m);
    hc_copy_rows(m, m, small + 3 * m * m + 2 * m, 3 * m, c + m, 2 * m);
    hc_real *mixer = small; // [-I 0; c1 c2; 0 -I; -c2 c1]
    memset(mixer, 0, 8 * m * m * sizeof *mixer);
    for (size_t k = 0; k < m * m; k++) {
        const size_t at = k / m * 2 * m + k % m;
        mixer[at] = mixer[4 * m * m + at + m] = -(hc_real)(k / m == k % m);
        mixer[2 * m * m + at] = mixer[6 * m * m + at + m] = c[at];
        mixer[2 * m * m + at + m] = c[at + m];
        mixer[6 * m * m + at] = -c[at + m];
    }
    hc_dense_product(dense, n, 2 * m, 4 * m, 1, hc_as_is(solved, 4 * m), mixer, 2 * m, false,
                     own->V, 2 * m);
    return true;
}

// `small` <- Y. The part of the right side that commutes with S is divided by 2 Re s, and the rest
// by 2 s.
static void thin_form_middle(const hc_thin_equation *own, hc_dense *dense, hc_point s) {
    const size_t m = own->m;
    const hc_real *c = own->coupling, size = hc_hypot(s.re, s.im);
    hc_dense_product(dense, 2 * m, 2 * m, m, -1, hc_transposed(c, 2 * m), c, 2 * m, false,
                     own->small, 2 * m);
    for (size_t k = 0; k < m * m; k++) {
        hc_real *upper = own->small + k / m * 2 * m + k % m, *lower = upper + 2 * m * m;
        upper[0] += (hc_real)(k / m == k % m);
        const hc_real even = (upper[0] + lower[m]) / (4 * s.re),
                      odd = (upper[m] - lower[0]) / (4 * s.re);
        const hc_real u = (upper[0] - lower[m]) / (4 * size),
                      v = (upper[m] + lower[0]) / (4 * size);
        const hc_real along = (s.re * u + s.im * v) / size, across = (s.re * v - s.im * u) / size;
        upper[0] = even + along;
        lower[m] = even - along;
        upper[m] = across + odd;
        lower[0] = across - odd;
    }
}

// Adds X to P, for the first `rank` columns of V. Y > 0 unless the level is too low.
static bool thin_update(const hc_thin_equation *own, hc_dense *dense, size_t rank, hc_real *P) {
    const size_t n = own->n, m = own->m, width = rank + 2 * n;
    hc_real *rows = own->rows, *mapped = own->solved, *gains = rows + rank;
    hc_copy_rows(rank, rank, own->small, 2 * m, mapped, rank);
    hc_copy_rows(rank, rank, mapped, rank, rows, width);
    if (!hc_factor_definite(dense, rank, mapped, own->small)) {
        return false;
    }
    hc_dense_product(dense, rank, n, n, 1, hc_transposed(own->V, 2 * m), own->map, n, false, mapped,
                     n);
    dense->kernels->transpose(n, rank, own->V, 2 * m, gains, width);
    hc_copy_rows(rank, n, mapped, n, gains + n, width);
    size_t column = 0;
    if (!hc_eliminate_panel(dense, rank, width, rows, &column)) {
        return false;
    }
    hc_symmetric_product(dense, n, rank, 1, hc_transposed(mapped, n), gains + n, width, true, P);
    dense->kernels->transpose(m, rank, own->coupling, 2 * m, own->small, m);
    hc_dense_product(dense, n, m, rank, 1, hc_transposed(gains, width), own->small, m, true, own->K,
                     m);
    for (size_t k = 0; k < n * m; k++) {
        own->R[k] += gains[k % m * width + k / m];
    }
    return true;
}

size_t hc_thin_advance(const hc_thin_equation *own, hc_dense *dense, hc_point s, hc_real *P) {
    const size_t rank = s.im > 0 ? 2 * own->m : own->m;
    if (!thin_solve(own, dense, s)) {
        return 0;
    }
    thin_form_middle(own, dense, s);
    return thin_update(own, dense, rank, P) ? rank : 0;
}
