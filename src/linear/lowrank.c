#include "linear/lowrank.h"

#include "linalg/paced.h"

#include <string.h>

// The share of the weights that the residual may take.
#define LOWRANK_RESIDUAL HC_REAL(0.1)

enum {
    LOWRANK_LEAST_STATES = 32,
    LOWRANK_MOST_INPUTS = 8
};

enum {
    LOWRANK_FORM,
    LOWRANK_TO_CONTINUOUS,
    LOWRANK_NORMALISE,
    LOWRANK_ITERATE
};

// The pool's blocks, of which the last takes two.
enum {
    LOWRANK_F,
    LOWRANK_MAP,
    LOWRANK_BILINEAR
};

bool hc_lowrank_suits(const hc_linear_problem *problem) {
    const size_t n = problem->system->states, m = problem->system->inputs;
    return problem->property == HC_L2_GAIN && m > 0 && m <= LOWRANK_MOST_INPUTS &&
           n >= LOWRANK_LEAST_STATES + 8 * m;
}

void hc_lowrank_carve(hc_lowrank *lowrank, const hc_weights *weights, hc_carver *carver) {
    const hc_plant *plant = weights->margins->plant;
    const bool suits = hc_lowrank_suits(plant->problem);
    const size_t n = suits ? plant->n : 0, m = suits ? plant->m : 0;
    lowrank->weights = weights;
    hc_thin_carve(&lowrank->equation, n, m, carver);
    hc_projection_carve(&lowrank->projection, &lowrank->equation, carver);
}

void hc_lowrank_begin(hc_lowrank *lowrank) {
    lowrank->stage = LOWRANK_FORM;
    lowrank->frequency = 0;
    lowrank->column = lowrank->steps = lowrank->projection.count = 0;
}

// With [M N'; N R] the form of P less the weights, M is 0. K <- -N' and `small` <- R, in the Schur
// form's coordinates. In discrete time this starts on (I + T / 2)^-1 T.
static void lowrank_form(hc_lowrank *lowrank, hc_dense *dense) {
    const hc_response *response = &lowrank->weights->sweep->response;
    const size_t n = lowrank->equation.n, m = lowrank->equation.m, order = n + m;
    const hc_real *form = hc_margins_form(lowrank->weights->margins, dense);
    hc_dense_product(dense, n, m, n, -1, hc_transposed(response->schur->U, n), form + n, order,
                     false, lowrank->equation.K, m);
    hc_copy_rows(m, m, form + n * (order + 1), order, lowrank->equation.small, m);
    for (size_t j = 0; j < m; j++) {
        lowrank->equation.small[j * (m + 1)] -= lowrank->weights->inner[n + j];
    }
    memcpy(lowrank->equation.B, response->B, n * m * sizeof *response->B);
    hc_real *wide = hc_dense_block(dense, LOWRANK_BILINEAR);
    for (size_t i = 0; response->plant->discrete && i < n; i++) {
        const hc_real *row = response->schur->T + i * n;
        dense->kernels->combine(n, HC_REAL(0.5), row, 0, row, 0, row, wide + 2 * n * i);
        wide[2 * n * i + i] += 1;
        memcpy(wide + 2 * n * i + n, row, n * sizeof *row);
    }
    lowrank->stage = response->plant->discrete ? LOWRANK_TO_CONTINUOUS : LOWRANK_NORMALISE;
}

// The mean of x and x+ moves as in continuous time, by A = (I + T / 2)^-1 T. In terms of that mean,
// x is I - A / 2 times it, less half of the new B d.
static void lowrank_take_mean(const hc_lowrank *lowrank, hc_dense *dense, const hc_real *A) {
    const hc_thin_equation *own = &lowrank->equation;
    const size_t n = own->n, m = own->m;
    const hc_real half = HC_REAL(0.5);
    memcpy(own->R, own->B, n * m * sizeof *own->R);
    hc_dense_product(dense, n, m, n, -half, hc_as_is(A, 2 * n), own->R, m, true, own->B, m);
    hc_dense_product(dense, m, m, n, half, hc_transposed(own->K, m), own->B, m, true,
                     lowrank->equation.small, m);
    hc_dense_product(dense, m, m, n, half, hc_transposed(own->B, m), own->K, m, true,
                     lowrank->equation.small, m);
    memcpy(own->R, own->K, n * m * sizeof *own->R);
    hc_dense_product(dense, n, m, n, -half, hc_transposed(A, 2 * n), own->R, m, true, own->K, m);
}

// Scales the inputs so that R = I, and reverses the states so that the transpose is in Schur form.
static bool lowrank_normalise(hc_lowrank *lowrank, hc_dense *dense) {
    const hc_response *response = &lowrank->weights->sweep->response;
    hc_thin_equation *own = &lowrank->equation;
    const size_t n = own->n, m = own->m;
    hc_real *F = hc_dense_block(dense, LOWRANK_F), *map = hc_dense_block(dense, LOWRANK_MAP);
    if (response->plant->discrete) {
        const hc_real *A = hc_dense_block(dense, LOWRANK_BILINEAR) + n;
        lowrank_take_mean(lowrank, dense, A);
        hc_flip(dense, n, A, 2 * n, F);
    } else {
        hc_flip(dense, n, response->schur->T, n, F);
    }
    if (!hc_factor_definite(dense, m, lowrank->equation.small, lowrank->equation.coupling)) {
        return false;
    }
    hc_pace pace = hc_unpaced(dense->kernels);
    for (size_t i = 0; i < n; i++) {
        hc_forward(&pace, m, m, lowrank->equation.coupling, own->B + i * m);
        hc_forward(&pace, m, m, lowrank->equation.coupling, own->K + i * m);
        memcpy(map + i * n, response->schur->inverse + (n - 1 - i) * n, n * sizeof *map);
        const hc_real size = hc_sqrt(hc_abs(lowrank->weights->diagonal[n - 1 - i]));
        lowrank->projection.sizes[i] = size > 0 ? size : 1;
    }
    hc_reverse(n * m, own->B);
    hc_reverse(n * m, own->K);
    memcpy(own->R, own->K, n * m * sizeof *own->R);
    own->F = F;
    own->map = map;
    hc_projection_add(&lowrank->projection, m, own->R, m);
    lowrank->stage = LOWRANK_ITERATE;
    return true;
}

// A bound on the share of the weights that R R' takes, in the plant's coordinates.
static hc_real lowrank_residual(const hc_lowrank *lowrank, hc_dense *dense) {
    const hc_plant *plant = lowrank->weights->margins->plant;
    const size_t n = plant->n, m = plant->m, order = n + m;
    hc_real *mean = lowrank->equation.solved, *rows = lowrank->equation.rows, sum = 0;
    hc_dense_product(dense, m, n, n, 1, hc_transposed(lowrank->equation.R, m),
                     lowrank->equation.map, n, false, mean, n);
    memset(rows, 0, m * order * sizeof *rows);
    hc_copy_rows(m, n, mean, n, rows, order);
    if (plant->discrete) {
        hc_dense_product(dense, m, n, n, HC_REAL(0.5), hc_as_is(mean, n), plant->A, n, true, rows,
                         order);
        hc_dense_product(dense, m, m, n, HC_REAL(0.5), hc_as_is(mean, n), plant->B, m, true,
                         rows + n, order);
    }
    for (size_t k = 0; k < m * order; k++) {
        sum += rows[k] * rows[k] / lowrank->weights->inner[k % order];
    }
    return sum;
}

// A shift near the real line is put on it, where V2 is 0; and none is let too near the axis.
static hc_doubling_outcome lowrank_iterate(hc_lowrank *lowrank, hc_dense *dense) {
    const size_t n = lowrank->equation.n, m = lowrank->equation.m;
    const hc_real residual = lowrank_residual(lowrank, dense);
    if (residual <= LOWRANK_RESIDUAL) {
        return HC_DOUBLING_DONE;
    }
    if (!(residual <= HC_REAL_MAX) || lowrank->steps++ > 3 * n / (m + 1)) {
        return HC_DOUBLING_FAILED;
    }
    hc_point s = hc_projection_shift(&lowrank->projection, dense);
    s.re = hc_max(s.re, hc_sweep_distance(lowrank->weights->sweep, s.im) / 256);
    lowrank->frequency = s.im;
    s.im = s.im > s.re / 4 ? s.im : 0;
    const hc_thin_equation *own = &lowrank->equation;
    const size_t rank = hc_thin_advance(own, dense, s, lowrank->weights->margins->P);
    hc_projection_add(&lowrank->projection, rank, own->V, 2 * m);
    return rank > 0 ? HC_DOUBLING_BUSY : HC_DOUBLING_FAILED;
}

hc_doubling_outcome hc_lowrank_step(hc_lowrank *lowrank, hc_dense *dense) {
    const size_t n = lowrank->equation.n;
    bool goes_on = true;
    switch (lowrank->stage) {
    case LOWRANK_FORM:
        lowrank_form(lowrank, dense);
        break;
    case LOWRANK_TO_CONTINUOUS:
        goes_on = hc_eliminate_panel(dense, n, 2 * n, hc_dense_block(dense, LOWRANK_BILINEAR),
                                     &lowrank->column);
        lowrank->stage += lowrank->column == n;
        break;
    case LOWRANK_NORMALISE:
        goes_on = lowrank_normalise(lowrank, dense);
        break;
    default:
        return lowrank_iterate(lowrank, dense);
    }
    return goes_on ? HC_DOUBLING_BUSY : HC_DOUBLING_FAILED;
}
