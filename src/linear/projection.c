#include "linear/projection.h"

#include "linear/qr.h"

#include <string.h>

enum {
    PROJECTION_MOST = 16
};

static size_t projection_room(size_t m) {
    return m < 3 ? 4 * m + 2 : PROJECTION_MOST;
}

void hc_projection_carve(hc_projection *projection, const hc_thin_equation *equation,
                         hc_carver *carver) {
    const size_t n = equation->n, room = n ? projection_room(equation->m) : 0;
    *projection = (hc_projection){.equation = equation};
    projection->sizes = HC_CARVE(carver, hc_real, n, 1);
    projection->history = HC_CARVE(carver, hc_real, room, n);
    projection->basis = HC_CARVE(carver, hc_real, 2 * room, n);
    projection->image = HC_CARVE(carver, hc_real, room, n);
    projection->small = HC_CARVE(carver, hc_real, 2 * room, 4 * room + 6 + 2 * equation->m);
}

void hc_projection_add(hc_projection *projection, size_t count, const hc_real *V, size_t stride) {
    const size_t n = projection->equation->n, room = projection_room(projection->equation->m);
    const size_t added = count < room ? count : room;
    const size_t kept = projection->count < room - added ? projection->count : room - added;
    memmove(projection->history + added * n, projection->history, kept * n * sizeof *V);
    for (size_t j = 0; j < added; j++) {
        for (size_t i = 0; i < n; i++) {
            projection->history[j * n + i] = V[i * stride + j] / projection->sizes[i];
        }
    }
    projection->count = added + kept;
}

// Makes the history orthonormal, twice over, and returns how many directions are left.
static size_t projection_orthonormalise(const hc_projection *projection,
                                        const hc_kernels *kernels) {
    const size_t n = projection->equation->n;
    size_t rank = 0;
    for (size_t j = 0; j < projection->count; j++) {
        hc_real *v = projection->basis + rank * n;
        memcpy(v, projection->history + j * n, n * sizeof *v);
        const hc_real before = kernels->dot(n, v, v);
        for (size_t k = 0; k < 2 * rank; k++) {
            const hc_real *old = projection->basis + k % rank * n;
            kernels->combine(n, 1, v, -kernels->dot(n, old, v), old, 0, old, v);
        }
        const hc_real after = kernels->dot(n, v, v);
        if (after > HC_EPSILON * before && after > HC_LEAST_SQUARE) {
            kernels->combine(n, 1 / hc_sqrt(after), v, 0, v, 0, v, v);
            rank++;
        }
    }
    return rank;
}

// With the basis over the sizes as the rows of L, and times them as the columns of V, this is
// [A' b b'; -r r' -A] for A = L (F + K B') V, b = V'B and r = L R.
static void projection_form(const hc_projection *projection, hc_dense *dense, size_t rank,
                            hc_real *hamiltonian, hc_real *scratch) {
    const hc_thin_equation *equation = projection->equation;
    const size_t n = equation->n, m = equation->m, order = 2 * rank;
    hc_real *L = projection->basis, *V = L + rank * n, *A = hamiltonian + rank * (order + 1);
    hc_real *thin = scratch, *flat = scratch + rank * m;
    for (size_t k = 0; k < rank * n; k++) {
        V[k % n * rank + k / n] = L[k] * projection->sizes[k % n];
        L[k] /= projection->sizes[k % n];
    }
    hc_dense_product(dense, rank, m, n, 1, hc_as_is(L, n), equation->R, m, false, thin, m);
    dense->kernels->transpose(rank, m, thin, m, flat, rank);
    hc_dense_product(dense, rank, rank, m, -1, hc_as_is(thin, m), flat, rank, false, A - rank,
                     order);
    hc_dense_product(dense, m, rank, n, 1, hc_transposed(equation->B, m), V, rank, false, flat,
                     rank);
    hc_dense_product(dense, rank, rank, m, 1, hc_transposed(flat, rank), flat, rank, false,
                     hamiltonian + rank, order);
    hc_dense_product(dense, n, rank, n, 1, hc_as_is(equation->F, n), V, rank, false,
                     projection->image, rank);
    hc_dense_product(dense, n, rank, m, 1, hc_as_is(equation->K, m), flat, rank, true,
                     projection->image, rank);
    hc_dense_product(dense, rank, rank, n, -1, hc_as_is(L, n), projection->image, rank, false, A,
                     order);
    for (size_t k = 0; k < rank * rank; k++) {
        hamiltonian[k / rank * order + k % rank] = -A[k % rank * order + k / rank];
    }
}

// An eigenvector (u, v) adds v v* / v*u to X. This is the size of that.
static hc_real projection_gain(const hc_qr *qr, hc_dense *dense, size_t k, hc_real *scratch) {
    const size_t order = qr->n;
    const hc_real nudge = 64 * HC_EPSILON * (hc_abs(qr->real[k]) + qr->imaginary[k]);
    hc_real *x = scratch, *u = scratch + 2 * order, *v = u + order;
    memset(x, 0, 2 * order * sizeof *x);
    x[2 * k] = nudge;
    hc_solve_shifted(dense, order, qr->T, order, (hc_point){qr->real[k] + nudge, qr->imaginary[k]},
                     1, x);
    hc_dense_product(dense, order, 2, order, 1, hc_transposed(qr->vectors, order), x, 2, false, u,
                     2);
    const hc_real pairing = hc_abs(dense->kernels->dot(order, u, v));
    return dense->kernels->dot(order, v, v) / hc_max(pairing, HC_LEAST_SQUARE);
}

hc_point hc_projection_shift(hc_projection *projection, hc_dense *dense) {
    const size_t rank = projection_orthonormalise(projection, dense->kernels), order = 2 * rank;
    hc_real *values = projection->small + 2 * order * order, *scratch = values + 2 * order;
    hc_qr qr = {.n = order,
                .T = projection->small,
                .vectors = projection->small + order * order,
                .real = values,
                .imaginary = values + order};
    projection_form(projection, dense, rank, qr.T, scratch);
    hc_set_identity(order, qr.vectors, order);
    while (!hc_qr_step(&qr, dense)) {
    }
    hc_point shift = {0, 0};
    hc_real most = 0;
    for (size_t k = 0; !qr.failed && k < order; k++) {
        const bool stable = qr.imaginary[k] >= 0 && qr.real[k] <= HC_REAL(1e-6) * qr.imaginary[k];
        const hc_real gain = stable ? projection_gain(&qr, dense, k, scratch) : 0;
        if (gain > most) {
            most = gain;
            shift = (hc_point){hc_abs(qr.real[k]), qr.imaginary[k]};
        }
    }
    return shift;
}
