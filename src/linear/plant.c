#include "linear/plant.h"

#include <string.h>

size_t hc_plant_side(const hc_subsystem *system) {
    return hc_size_add(system->inputs, hc_size_max(system->states, system->outputs));
}

void hc_plant_carve(hc_plant *plant, const hc_linear_problem *problem, hc_carver *carver) {
    const hc_subsystem *system = problem->system;
    const size_t n = system->states, m = system->inputs, p = system->outputs;
    const bool signals = problem->property != HC_STABILITY;
    *plant = (hc_plant){.problem = problem,
                        .n = n,
                        .m = signals ? m : 0,
                        .p = signals ? p : 0,
                        .discrete = problem->time == HC_DISCRETE_TIME};
    plant->A = HC_CARVE(carver, hc_real, n, n);
    plant->B = HC_CARVE(carver, hc_real, n, m);
    plant->C = HC_CARVE(carver, hc_real, p, n);
    plant->J = HC_CARVE(carver, hc_real, m + p, m + p);
    plant->W0 = HC_CARVE(carver, hc_real, m + p, m + p);
}

double hc_entry_of(const hc_subsystem *system, const hc_mode *mode, bool discrete, size_t i,
                   size_t j) {
    const size_t n = system->states, m = system->inputs;
    const double low = mode->remainder ? mode->remainder[i * (n + m) + j].low : 0;
    if (i < n) {
        return (j < n ? mode->A[i * n + j] - (discrete && i == j) : mode->B[i * m + j - n]) + low;
    }
    if (j < n) {
        return mode->C[(i - n) * n + j] + low;
    }
    return (mode->D ? mode->D[(i - n) * m + j - n] : 0) + low;
}

void hc_load_entries(const hc_subsystem *system, const hc_mode *mode, bool discrete, size_t row,
                     size_t column, size_t rows, size_t cols, hc_real *out) {
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < cols; j++) {
            *out++ = (hc_real)hc_entry_of(system, mode, discrete, row + i, column + j);
        }
    }
}

double hc_plant_claim(const hc_plant *plant, double t, size_t i, size_t j) {
    const size_t m = plant->m;
    const hc_property property = plant->problem->property;
    if (property == HC_SUPPLY) {
        return plant->problem->supply[i * (m + plant->p) + j];
    }
    if (i != j) {
        return property != HC_L2_GAIN && (i == j + m || j == i + m) ? 0.5 : 0;
    }
    if ((i < m) != (property == HC_OUTPUT_PASSIVITY)) {
        return t;
    }
    return property == HC_L2_GAIN ? -1 : 0;
}

// Whether W0(0, z) > 0 for some z, so that an unstable system may obey it.
static bool plant_rewards_output(const hc_plant *plant, hc_dense *dense) {
    const size_t m = plant->m, p = plant->p;
    hc_real *negated = hc_dense_block(dense, 0);
    for (size_t i = 0; i < p; i++) {
        for (size_t j = 0; j < p; j++) {
            negated[i * p + j] = -plant->W0[(m + i) * (m + p) + m + j];
        }
        negated[i * p + i] = negated[i * p + i] * (1 + 64 * HC_EPSILON) + HC_LEAST_SQUARE;
    }
    return !hc_factor_definite(dense, p, negated, hc_dense_block(dense, 1));
}

// Block 0 holds m equations [M | N K] that say M d = N v + K y. This substitutes that d.
static bool plant_substitute(hc_plant *plant, hc_dense *dense) {
    const size_t n = plant->n, m = plant->m, p = plant->p, width = 2 * m + p;
    hc_real *solved = hc_dense_block(dense, 0), *product = hc_dense_block(dense, 2);
    for (size_t column = 0; column < m;) {
        if (!hc_eliminate_panel(dense, m, width, solved, &column)) {
            return false;
        }
    }
    hc_dense_product(dense, m + p, m + p, m, 1, hc_as_is(plant->J, m + p), solved + m, width, false,
                     product, m + p);
    for (size_t k = m; k < m + p; k++) {
        product[k * (m + p + 1)] += 1;
    }
    memcpy(plant->J, product, (m + p) * (m + p) * sizeof *product);
    hc_dense_product(dense, n, m + p, m, 1, hc_as_is(plant->B, m), solved + m, width, false,
                     product, m + p);
    hc_copy_rows(n, m, product, m + p, plant->B, m);
    hc_dense_product(dense, n, n, p, 1, hc_as_is(product + m, m + p), plant->C, n, true, plant->A,
                     n);
    return true;
}

// v = z, so D d = v - y.
static bool plant_invert(hc_plant *plant, hc_dense *dense) {
    const size_t m = plant->m;
    hc_real *equations = hc_dense_block(dense, 0);
    hc_copy_rows(m, m, plant->J + 2 * m * m, 2 * m, equations, 3 * m);
    hc_set_identity(m, equations + m, 3 * m);
    hc_set_identity(m, equations + 2 * m, 3 * m);
    for (size_t i = 0; i < m; i++) {
        equations[i * 3 * m + 2 * m + i] = -1;
    }
    return plant_substitute(plant, dense);
}

// With W0 = d'R d + 2 d'S y + ..., v is d in the units that give R a unit diagonal. If the plant
// is fed back, it is d + R^-1 S y in those units, which completes the square.
static bool plant_normalise(hc_plant *plant, hc_dense *dense) {
    const size_t m = plant->m, k = m + plant->p;
    hc_real *equations = hc_dense_block(dense, 0), *W = hc_dense_block(dense, 3);
    hc_real *R = hc_dense_block(dense, 4);
    hc_congruence(dense, k, k, 1, plant->J, plant->W0, R, false, W);
    hc_copy_rows(m, m, W, k, R, m);
    if (!plant->fed_back) {
        hc_set_identity(m, R, m);
    } else if (!hc_factor_definite(dense, m, R, hc_dense_block(dense, 5))) {
        return false;
    }
    for (size_t i = 0; i < m; i++) {
        hc_real *row = equations + i * (m + k);
        for (size_t j = 0; j < m; j++) {
            row[j] = R[i * m + j];
            row[m + j] = row[j] / hc_power_of_two(hc_sqrt(W[j * k + j]));
        }
        for (size_t j = m; j < k; j++) {
            row[m + j] = plant->fed_back ? -W[i * k + j] : 0;
        }
    }
    return plant_substitute(plant, dense);
}

void hc_plant_load_motion(const hc_plant *plant, hc_real *out) {
    const size_t n = plant->n, order = n + plant->m;
    hc_load_entries(plant->system, plant->system->modes, plant->discrete, 0, 0, n, order, out);
    for (size_t i = 0; plant->shift > 0 && i < n; i++) {
        out[i * (order + 1)] += plant->shift;
        for (size_t j = 0; plant->discrete && j < order; j++) {
            out[i * order + j] /= 1 - plant->shift;
        }
    }
}

bool hc_plant_load(hc_plant *plant, const hc_subsystem *system, hc_dense *dense) {
    const size_t n = plant->n, m = plant->m, p = plant->p, k = m + p;
    const hc_mode *mode = system->modes;
    plant->system = system;
    hc_plant_load_motion(plant, dense->pool);
    hc_copy_rows(n, n, dense->pool, n + m, plant->A, n);
    hc_copy_rows(n, m, dense->pool + n, n + m, plant->B, m);
    hc_load_entries(system, mode, false, n, 0, p, n, plant->C);
    hc_set_identity(k, plant->J, k);
    for (size_t i = 0; i < p; i++) {
        hc_load_entries(system, mode, false, n + i, n, 1, m, plant->J + (m + i) * k);
    }
    for (size_t i = 0; i < k * k; i++) {
        plant->W0[i] = (hc_real)hc_plant_claim(plant, 0, i / k, i % k);
    }
    if (plant->problem->property == HC_SUPPLY) {
        plant->fed_back = plant_rewards_output(plant, dense);
        return plant_normalise(plant, dense);
    }
    plant->fed_back = plant->problem->property == HC_OUTPUT_PASSIVITY;
    return !plant->fed_back || plant_invert(plant, dense);
}
