#include "linear/response.h"

#include "linalg/eigen.h"

#include <string.h>

enum {
    RESPONSE_LANCZOS_STEPS = 32
};

static size_t response_steps(size_t m) {
    return m < RESPONSE_LANCZOS_STEPS ? m : RESPONSE_LANCZOS_STEPS;
}

void hc_response_carve(hc_response *response, const hc_plant *plant, const hc_schur *schur,
                       hc_carver *carver) {
    const hc_subsystem *system = plant->problem->system;
    const size_t n = system->states, m = system->inputs, p = system->outputs;
    const size_t steps = response_steps(m), small = steps * (steps + 1) + hc_eigen_work(steps);
    *response = (hc_response){.plant = plant, .schur = schur};
    response->B = HC_CARVE(carver, hc_real, n, m);
    response->C = HC_CARVE(carver, hc_real, p, n);
    response->X = HC_CARVE(carver, hc_real, n, 2 * m);
    response->signals = HC_CARVE(carver, hc_real, m + p, 2 * m);
    response->scratch = HC_CARVE(carver, hc_real, hc_size_max(n, m + p), 2 * m);
    response->gram = HC_CARVE(carver, hc_real, 2 * m, 2 * m);
    response->krylov = HC_CARVE(carver, hc_real, (steps + 1) * 2 * m + small, 1);
}

void hc_response_begin(hc_response *response, hc_dense *dense) {
    const hc_plant *plant = response->plant;
    const size_t n = plant->n, m = plant->m;
    hc_dense_product(dense, n, m, n, 1, hc_as_is(response->schur->inverse, n), plant->B, m, false,
                     response->B, m);
    hc_dense_product(dense, plant->p, n, n, 1, hc_as_is(plant->C, n), response->schur->U, n, false,
                     response->C, n);
}

// z - 1 = j omega / (1 - j omega / 2)
hc_point hc_point_of_frequency(bool discrete, hc_real omega) {
    if (!discrete || omega == 0) {
        return (hc_point){0, omega};
    }
    const hc_real im = 1 / (1 / omega + omega / 4);
    return (hc_point){omega > HC_REAL_MAX ? -2 : -im * omega / 2, im};
}

hc_point hc_warped_pole(const hc_schur *schur, bool discrete, size_t k) {
    const hc_real re = 1 + schur->real[k] / 2, im = schur->imaginary[k];
    const hc_real divisor = discrete ? hc_max(re * re + im * im / 4, HC_EPSILON * HC_EPSILON) : 1;
    return (hc_point){hc_schur_growth(schur, k, discrete) / divisor, im / divisor};
}

hc_real hc_scatter(size_t k) {
    uint32_t mixed = ((uint32_t)k + 1) * 0x9E3779B1U;
    mixed = (mixed ^ mixed >> 15) * 0x85EBCA77U;
    const hc_real size = (hc_real)((mixed >> 12 & 1023U) + 512) / 1536;
    return mixed >> 31 ? size : -size;
}

// Scales v to length 1, and returns the length that it had.
static hc_real response_normalise(const hc_kernels *kernels, size_t count, hc_real *v) {
    const hc_real length = hc_sqrt(kernels->dot(count, v, v));
    kernels->combine(count, length > 0 ? 1 / length : 0, v, 0, v, 0, v, v);
    return length;
}

// The largest eigenvalue of the Hermitian matrix whose real form is `gram`, with entries up to 1,
// by Lanczos's method. That is exact in m steps, and never too large in fewer.
static hc_real response_largest(const hc_response *response, hc_dense *dense) {
    const hc_kernels *kernels = dense->kernels;
    const size_t order = 2 * response->plant->m, most = response_steps(order / 2);
    hc_real *basis = response->krylov, *small = basis + (most + 1) * order;
    hc_real *values = small + most * most, largest = -HC_REAL_MAX;
    for (size_t k = 0; k < order; k++) {
        basis[k] = hc_scatter(k);
    }
    size_t steps = 0;
    for (hc_real *v = basis; steps < most && response_normalise(kernels, order, v) > 8 * HC_EPSILON;
         v += order, steps++) {
        hc_real *next = v + order;
        hc_dense_product(dense, 1, order, order, 1, hc_as_is(v, order), response->gram, order,
                         false, next, order);
        for (size_t k = 0; k <= steps; k++) {
            small[k * most + steps] = kernels->dot(order, basis + k * order, next);
            small[steps * most + k] = small[k * most + steps];
        }
        for (size_t k = 0; k < 2 * (steps + 1); k++) {
            const hc_real *old = basis + k % (steps + 1) * order;
            kernels->combine(order, 1, next, -kernels->dot(order, old, next), old, 0, old, next);
        }
    }
    for (size_t k = 1; k < steps; k++) {
        memmove(small + k * steps, small + k * most, steps * sizeof *small);
    }
    hc_pace pace = hc_unpaced(kernels);
    hc_eigen(&pace, steps, small, values, values + most);
    for (size_t k = 0; k < steps; k++) {
        largest = hc_max(values[k], largest);
    }
    return largest;
}

// gram holds [Re Im]'(-W0)[Re Im] of the signals. This makes it the real form of their Hermitian
// product over its largest entry, and returns that entry.
static hc_real response_make_hermitian(hc_response *response) {
    const size_t m = response->plant->m;
    hc_real largest = 0;
    for (size_t i = 0; i < m; i++) {
        hc_real *upper = response->gram + i * 2 * m, *lower = upper + 2 * m * m;
        for (size_t j = 0; j < m; j++) {
            upper[j] = lower[m + j] = upper[j] + lower[m + j];
            lower[j] = upper[m + j] - lower[j];
            upper[m + j] = -lower[j];
            largest = hc_max(largest, hc_abs(upper[j]) + hc_abs(lower[j]));
        }
    }
    for (size_t k = 0; largest > 0 && k < 4 * m * m; k++) {
        response->gram[k] /= largest;
    }
    return largest;
}

hc_real hc_response_level(hc_response *response, hc_dense *dense, hc_point s) {
    const hc_plant *plant = response->plant;
    const size_t n = plant->n, m = plant->m, k = m + plant->p, width = 2 * m;
    hc_real *inner = response->scratch;
    memset(response->X, 0, n * width * sizeof *response->X);
    if (s.im <= HC_REAL_MAX) {
        hc_copy_rows(n, m, response->B, m, response->X, width);
        hc_solve_shifted(dense, n, response->schur->T, n, s, m, response->X);
    }
    memset(inner, 0, m * width * sizeof *inner);
    hc_set_identity(m, inner, width);
    hc_dense_product(dense, plant->p, width, n, 1, hc_as_is(response->C, n), response->X, width,
                     false, inner + m * width, width);
    hc_dense_product(dense, k, width, k, 1, hc_as_is(plant->J, k), inner, width, false,
                     response->signals, width);
    hc_congruence(dense, width, k, -1, response->signals, plant->W0, inner, false, response->gram);
    response->size = response_make_hermitian(response);
    dense->work += 1e4;
    return response->size == 0 ? 0 : response->size * response_largest(response, dense);
}

void hc_response_energies(hc_response *response, hc_dense *dense, hc_real *energies) {
    const hc_plant *plant = response->plant;
    const size_t n = plant->n, width = 2 * plant->m;
    hc_dense_product(dense, n, width, n, 1, hc_as_is(response->schur->U, n), response->X, width,
                     false, response->scratch, width);
    for (size_t i = 0; i < n + plant->m + plant->p; i++) {
        const hc_real *row =
            i < n ? response->scratch + i * width : response->signals + (i - n) * width;
        energies[i] = dense->kernels->dot(width, row, row);
    }
    dense->work += HC_DENSE_SLOW * (double)n * (double)n;
}
