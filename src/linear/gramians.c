// Four equations are solved in the Schur form's coordinates: for each Gramian as it is, and then
// with the weak signals. Those for the inputs are solved with the states reversed.
#include "linear/gramians.h"

// The weak signals' Hankel singular values, beside the largest.
#define GRAMIANS_WEAK (HC_FLOAT32 ? HC_REAL(1e-2) : HC_REAL(1e-5))

// The pool's blocks after the two sums.
enum {
    GRAMIANS_Q = 2,
    GRAMIANS_X,
    GRAMIANS_FLIPPED,
    GRAMIANS_RAW,
    GRAMIANS_MAPPED
};

// The worst pole is mirrored in the boundary, and kept from it by a share of the slowest other one.
static void gramians_stabilise(hc_schur *schur, bool discrete) {
    hc_real slowest = HC_REAL_MAX, fastest = 0;
    for (size_t k = 0; k < schur->n; k++) {
        fastest = hc_max(fastest, hc_abs(schur->real[k]) + hc_abs(schur->imaginary[k]));
    }
    for (size_t k = 0; k < schur->n; k++) {
        const hc_real size = hc_abs(schur->real[k]) + hc_abs(schur->imaginary[k]);
        slowest = size > hc_sqrt(HC_EPSILON) * fastest ? hc_min(slowest, size) : slowest;
    }
    const hc_real growth = hc_schur_growth(schur, hc_schur_worst(schur, discrete), discrete);
    if (growth < -64 * HC_EPSILON * fastest) {
        return;
    }
    const hc_real shift = 2 * hc_abs(growth) + (fastest > 0 ? slowest : 1) / 16;
    const hc_real factor = discrete ? 1 / (1 + shift) : 1;
    hc_scale_and_shift(schur->n, factor, -shift * factor, schur->T);
    for (size_t k = 0; k < schur->n; k++) {
        schur->real[k] = (schur->real[k] - shift) * factor;
        schur->imaginary[k] *= factor;
    }
}

void hc_gramians_begin(hc_gramians *gramians, const hc_subsystem *system) {
    gramians->system = system;
    gramians->solved = gramians->stage = 0;
    gramians_stabilise(gramians->schur, gramians->discrete);
}

// Each state gets weak signals in its own units: those that balance it, or if it hardly counts,
// the nearest to the others' that leave it so.
static void gramians_choose_weak(const hc_gramians *gramians) {
    const size_t n = gramians->schur->n;
    hc_real *reach = gramians->diagonals, *sight = reach + n, level = 0, usual = 1;
    for (size_t i = 0; i < n; i++) {
        const hc_real hankel = hc_sqrt(reach[i]) * hc_sqrt(sight[i]);
        usual = hankel > level ? reach[i] / hankel : usual;
        level = hc_max(hankel, level);
    }
    const hc_real weak = level > 0 ? GRAMIANS_WEAK * level : 1;
    for (size_t i = 0; i < n; i++) {
        const hc_real hankel = hc_max(hc_sqrt(reach[i]) * hc_sqrt(sight[i]), weak);
        const hc_real rate = -2 * hc_schur_growth(gramians->schur, i, gramians->discrete);
        hc_real ratio = hc_max(usual, reach[i] / hankel);
        ratio = ratio * sight[i] > hankel ? hankel / sight[i] : ratio;
        reach[i] = weak * rate * ratio;
        sight[i] = weak * rate / ratio;
    }
}

static void gramians_form(hc_gramians *gramians, hc_dense *dense, bool inputs) {
    const hc_subsystem *system = gramians->system;
    const hc_schur *schur = gramians->schur;
    const size_t n = schur->n, count = inputs ? system->inputs : system->outputs;
    hc_real *Q = hc_dense_block(dense, GRAMIANS_Q), *raw = hc_dense_block(dense, GRAMIANS_RAW);
    hc_real *rows = hc_dense_block(dense, GRAMIANS_MAPPED);
    hc_real *flipped = hc_dense_block(dense, GRAMIANS_FLIPPED);
    if (inputs) {
        hc_load_entries(system, system->modes, false, 0, n, n, count, rows);
        hc_dense_product(dense, n, count, n, 1, hc_as_is(schur->inverse, n), rows, count, false,
                         raw, count);
        dense->kernels->transpose(n, count, raw, count, rows, n);
    } else {
        hc_load_entries(system, system->modes, false, n, 0, count, n, raw);
        hc_dense_product(dense, count, n, n, 1, hc_as_is(raw, n), schur->U, n, false, rows, n);
    }
    hc_symmetric_product(dense, n, count, 1, hc_transposed(rows, n), rows, n, false, Q);
    for (size_t i = 0; gramians->solved >= 2 && i < n; i++) {
        Q[i * (n + 1)] += gramians->diagonals[inputs ? i : n + i];
    }
    if (inputs) {
        hc_reverse(n * n, Q);
        hc_flip(dense, n, schur->T, n, flipped);
    }
    gramians->equation = (hc_lyapunov){n, inputs ? flipped : schur->T,       gramians->discrete,
                                       Q, hc_dense_block(dense, GRAMIANS_X), 0};
}

static void gramians_use(const hc_gramians *gramians, hc_dense *dense, bool inputs) {
    const hc_schur *schur = gramians->schur;
    const size_t n = schur->n;
    hc_real *X = gramians->equation.X, *map = hc_dense_block(dense, GRAMIANS_MAPPED);
    if (inputs) {
        hc_reverse(n * n, X);
        dense->kernels->transpose(n, n, schur->U, n, map, n);
    }
    if (gramians->solved >= 2) {
        hc_congruence(dense, n, n, 1, inputs ? map : schur->inverse, X, gramians->equation.Q, true,
                      hc_dense_block(dense, inputs ? 0 : 1));
        return;
    }
    for (size_t i = 0; i < n; i++) {
        gramians->diagonals[inputs ? i : n + i] = hc_abs(X[i * (n + 1)]);
    }
    if (!inputs) {
        gramians_choose_weak(gramians);
    }
}

bool hc_gramians_step(hc_gramians *gramians, hc_dense *dense) {
    const bool inputs = gramians->solved % 2 == 0;
    if (gramians->stage == 0) {
        gramians_form(gramians, dense, inputs);
        gramians->stage++;
    } else if (hc_lyapunov_step(&gramians->equation, dense)) {
        gramians_use(gramians, dense, inputs);
        gramians->stage = 0;
        gramians->solved++;
    }
    return gramians->solved == 4;
}
