#include "linear/riccati.h"

#include <string.h>

enum {
    RICCATI_MOST_STEPS = HC_FLOAT32 ? 32 : 56
};

enum {
    RICCATI_FORM,
    RICCATI_TO_CONTINUOUS,
    RICCATI_TO_DISCRETE,
    RICCATI_DOUBLE,
    RICCATI_INVERT_DUAL,
    RICCATI_EIGENVALUES
};

void hc_riccati_carve(hc_riccati *riccati, const hc_weights *weights, hc_carver *carver) {
    const size_t n = weights->margins->plant->n;
    *riccati = (hc_riccati){.weights = weights};
    riccati->eigenvalues = HC_CARVE(carver, hc_real, n, 4);
    riccati->scale = HC_CARVE(carver, hc_real, n, 1);
    riccati->before = HC_CARVE(carver, hc_real, n, 1);
}

void hc_riccati_begin(hc_riccati *riccati, hc_riccati_goal goal) {
    const hc_margins *margins = riccati->weights->margins;
    const size_t n = margins->plant->n;
    for (size_t i = 0; i < n; i++) {
        riccati->scale[i] = 1 / hc_power_of_two(hc_sqrt(hc_abs(margins->P[i * (n + 1)])));
        riccati->before[i] = 0;
    }
    if (goal != HC_RICCATI_CORRECTED) {
        memset(margins->P, 0, n * n * sizeof *margins->P);
    }
    riccati->goal = goal;
    riccati->stage = RICCATI_FORM;
    riccati->steps = 0;
    riccati->last = false;
}

// What is added to P must fit under the form F of P itself, less the weights. With that written as
// [M N'; N R] on (x, d), the matrices are A - B R^-1 N, B R^-1 B' and N'R^-1 N - M.
// False unless R > 0.
static bool riccati_form(const hc_riccati *riccati, hc_dense *dense) {
    const hc_plant *plant = riccati->weights->margins->plant;
    const hc_doubling *out = &riccati->doubling;
    const size_t n = plant->n, m = plant->m, order = n + m, width = m + 2 * n;
    hc_real *F = hc_margins_form(riccati->weights->margins, dense);
    hc_real *solved = hc_dense_block(dense, 4), *motion = hc_dense_block(dense, 5);
    for (size_t i = 0; i < order; i++) {
        F[i * (order + 1)] -= riccati->weights->inner[i];
    }
    hc_copy_rows(m, m, F + n * (order + 1), order, motion, m);
    bool positive = hc_factor_definite(dense, m, motion, solved);
    hc_plant_load_motion(plant, motion);
    hc_copy_rows(m, m, F + n * (order + 1), order, solved, width);
    hc_copy_rows(m, n, F + n * order, order, solved + m, width);
    dense->kernels->transpose(n, m, motion + n, order, solved + order, width);
    for (size_t column = 0; positive && column < m;) {
        positive = hc_eliminate_panel(dense, m, width, solved, &column);
    }
    const hc_view B = hc_as_is(motion + n, order);
    hc_copy_rows(n, n, motion, order, out->A, n);
    hc_dense_product(dense, n, n, m, -1, B, solved + m, width, true, out->A, n);
    hc_symmetric_product(dense, n, m, 1, B, solved + order, width, false, out->G);
    hc_copy_rows(n, n, F, order, out->H, n);
    hc_scale_and_shift(n, -1, 0, out->H);
    hc_symmetric_product(dense, n, m, 1, hc_as_is(F + n, order), solved + m, width, true, out->H);
    return positive;
}

// Changes the units. The largest storage is finite only if every state can be reached, so for it
// the weights are also put on G.
static void riccati_scale(const hc_riccati *riccati) {
    const hc_doubling *out = &riccati->doubling;
    const hc_real *scale = riccati->scale;
    const size_t n = out->n;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            out->A[i * n + j] *= scale[j] / scale[i];
            out->G[i * n + j] /= scale[i] * scale[j];
            out->H[i * n + j] *= scale[i] * scale[j];
        }
        const hc_real weight = riccati->weights->inner[i] * scale[i] * scale[i];

        out->G[i * (n + 1)] += riccati->goal == HC_RICCATI_LARGEST ? weight / 16 : 0;
    }
}

// 1 - |z|^2 for the image z of a pole, over 4; or 1 for a pole on the axis, which does not count.
static hc_real riccati_contraction(hc_point pole, hc_real shift) {
    const hc_real rate = hc_abs(pole.re) / shift, turn = pole.im / shift;
    return rate > 0 ? rate / ((1 + rate) * (1 + rate) + turn * turn) : 1;
}

// The shift that takes the poles furthest inside the circle. The worst input makes a slow one at
// the peak.
static hc_real riccati_choose_shift(const hc_peak_sweep *sweep) {
    const hc_plant *plant = sweep->response.plant;
    const hc_real omega = sweep->peak.omega <= HC_REAL_MAX ? sweep->peak.omega : 0;
    const hc_point slow = {hc_sweep_distance(sweep, omega) / 32, omega};
    hc_real best = 1, most = 0;
    for (int exponent = HC_FLOAT32 ? -60 : -120; exponent <= (HC_FLOAT32 ? 60 : 120); exponent++) {
        const hc_real shift = (hc_real)ldexp(1, exponent);
        hc_real least = riccati_contraction(slow, shift);
        for (size_t k = 0; k < plant->n && least > most; k++) {
            const hc_point pole = hc_warped_pole(sweep->response.schur, plant->discrete, k);
            least = hc_min(least, riccati_contraction(pole, shift));
        }
        if (least > most && least < 1) {
            best = shift;
            most = least;
        }
    }
    // The factor keeps it off the round numbers at which a pole may lie.
    return best * (plant->discrete ? HC_REAL(0.53) : HC_REAL(1.06));
}

// Goes on from the equation in continuous time.
static void riccati_branch(hc_riccati *riccati, const hc_dense *dense) {
    const hc_doubling *own = &riccati->doubling;
    const size_t n = own->n;
    if (riccati->goal != HC_RICCATI_SPECTRUM) {
        riccati->shift = riccati_choose_shift(riccati->weights->sweep);

        riccati->stage = RICCATI_TO_DISCRETE;
        return;
    }
    hc_real *hamiltonian = own->wide, *lower = hamiltonian + 2 * n * n;
    hc_copy_rows(n, n, own->A, n, hamiltonian, 2 * n);
    hc_copy_rows(n, n, own->G, n, hamiltonian + n, 2 * n);
    hc_scale_and_shift(n, -1, 0, own->A);
    hc_scale_and_shift(n, -1, 0, own->H);
    hc_copy_rows(n, n, own->H, n, lower, 2 * n);
    dense->kernels->transpose(n, n, own->A, n, lower + n, 2 * n);
    riccati->qr = (hc_qr){.n = 2 * n,
                          .T = hamiltonian,
                          .real = riccati->eigenvalues,
                          .imaginary = riccati->eigenvalues + 2 * n};
    riccati->stage = RICCATI_EIGENVALUES;
}

// Adds the solution to P, in the plant's units.
static hc_doubling_outcome riccati_finish(const hc_riccati *riccati) {
    const size_t n = riccati->doubling.n;
    hc_real *P = riccati->weights->margins->P;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            P[i * n + j] +=
                riccati->doubling.H[i * n + j] / (riccati->scale[i] * riccati->scale[j]);
        }
    }
    return HC_DOUBLING_DONE;
}

// H is the most that can be gained within a horizon, so it can fall only by having passed through
// infinity. That does not hold for a correction, nor for a rate that rewards z.
static hc_doubling_outcome riccati_judge(hc_riccati *riccati, const hc_dense *dense) {
    const hc_doubling *own = &riccati->doubling;
    const hc_plant *plant = riccati->weights->margins->plant;
    const size_t n = own->n;
    const hc_real left = dense->kernels->dot(n * n, own->A, own->A);
    bool falls = false;
    for (size_t i = 0; i < n; i++) {
        falls |= own->H[i * (n + 1)] < HC_REAL(0.99) * riccati->before[i];
        riccati->before[i] = own->H[i * (n + 1)];
    }
    riccati->all_steps++;
    if ((falls && riccati->goal == HC_RICCATI_LEAST && hc_plant_must_be_stable(plant)) ||
        !(left <= HC_REAL_MAX) || ++riccati->steps > RICCATI_MOST_STEPS) {
        return HC_DOUBLING_FAILED;
    }
    if (!riccati->last && left > HC_EPSILON / 16) {
        riccati->last = riccati->goal != HC_RICCATI_LARGEST && left * left < HC_EPSILON / 16;
        return HC_DOUBLING_BUSY;
    }
    if (riccati->goal != HC_RICCATI_LARGEST) {
        return riccati_finish(riccati);
    }
    hc_copy_rows(n, n, own->G, n, own->wide, 2 * n);
    hc_set_identity(n, own->wide + n, 2 * n);
    riccati->share = HC_REAL(0x1p-30);
    riccati->stage = RICCATI_INVERT_DUAL;
    return HC_DOUBLING_BUSY;
}

// The largest storage is the inverse of the dual solution. All between it and the least will do,
// so this goes one step past the first that is positive.
static hc_doubling_outcome riccati_invert_dual(hc_riccati *riccati, hc_dense *dense) {
    hc_doubling *own = &riccati->doubling;
    const size_t n = own->n;
    if (own->column < n) {
        return hc_eliminate_panel(dense, n, 2 * n, own->wide, &own->column) ? HC_DOUBLING_BUSY
                                                                            : HC_DOUBLING_FAILED;
    }
    hc_real share = riccati->share, *largest = own->wide + n;
    for (size_t i = 0; i < n; i++) {
        dense->kernels->combine(n, 1 - share, own->H + i * n, share, largest + i * 2 * n, 0, own->H,
                                own->A + i * n);
    }
    const bool positive = hc_factor_definite(dense, n, own->A, own->G);
    riccati->share = share = hc_min(2 * share, (1 + share) / 2);
    if (!positive && share < 1 - 64 * HC_EPSILON) {
        return HC_DOUBLING_BUSY;
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const hc_real mean = (largest[i * 2 * n + j] + largest[j * 2 * n + i]) / 2;
            own->H[i * n + j] += share * (mean - own->H[i * n + j]);
        }
    }
    return riccati_finish(riccati);
}

// A discrete equation goes to continuous time first, so that it too gets the best shift.
hc_doubling_outcome hc_riccati_step(hc_riccati *riccati, hc_dense *dense) {
    const hc_plant *plant = riccati->weights->margins->plant;
    hc_doubling *own = &riccati->doubling;
    hc_doubling_outcome outcome;
    switch (riccati->stage) {
    case RICCATI_FORM:
        hc_doubling_open(own, plant->n, dense);
        if (!riccati_form(riccati, dense)) {
            return HC_DOUBLING_FAILED;
        }
        riccati_scale(riccati);
        if (plant->discrete) {

            riccati->stage = RICCATI_TO_CONTINUOUS;
        } else {
            riccati_branch(riccati, dense);
        }
        return HC_DOUBLING_BUSY;
    case RICCATI_TO_CONTINUOUS:
        outcome = hc_doubling_transform(own, dense, 2, 0);
        if (outcome == HC_DOUBLING_DONE) {

            riccati_branch(riccati, dense);
        }
        break;
    case RICCATI_TO_DISCRETE:
        outcome = hc_doubling_transform(own, dense, -riccati->shift, riccati->shift);
        if (outcome == HC_DOUBLING_DONE) {

            riccati->stage = RICCATI_DOUBLE;
        }
        break;
    case RICCATI_DOUBLE:
        outcome = hc_doubling_double(own, dense, riccati->last);
        return outcome == HC_DOUBLING_DONE ? riccati_judge(riccati, dense) : outcome;
    case RICCATI_INVERT_DUAL:
        return riccati_invert_dual(riccati, dense);
    default:
        if (!hc_qr_step(&riccati->qr, dense)) {
            return HC_DOUBLING_BUSY;
        }
        return riccati->qr.failed ? HC_DOUBLING_FAILED : HC_DOUBLING_DONE;
    }
    return outcome == HC_DOUBLING_FAILED ? outcome : HC_DOUBLING_BUSY;
}
