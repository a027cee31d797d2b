// The constants follow docs/verifier.md. If they drift from it, candidates are refused more often.
#include "linear/margins.h"

#include "enclosure/enclosure.h"

#include <string.h>

#define MARGINS_UNIT (1.125 * 0x1p-53)

// The pool's blocks.
enum {
    MARGINS_ROWS,
    MARGINS_MIDDLE,
    MARGINS_PRODUCT,
    MARGINS_FORM
};

void hc_margins_carve(hc_margins *margins, const hc_plant *plant, hc_carver *carver) {
    const hc_subsystem *system = plant->problem->system;
    const size_t n = system->states, m = system->inputs, k = m + system->outputs;
    margins->plant = plant;
    margins->P = HC_CARVE(carver, hc_real, n, n);
    margins->S = HC_CARVE(carver, hc_real, k, k);
    margins->need = HC_CARVE(carver, hc_real, n + m, 1);
    margins->diagonal = HC_CARVE(carver, hc_real, n + m, 1);
}

void hc_margins_begin(hc_margins *margins, bool tests, const hc_real *reserve) {
    margins->tests = tests;
    margins->reserve = reserve;
    margins->stage = 0;
}

// Loads `count` rows of [A B; C D] from `first` on: their sizes, or their values.
static void margins_load(const hc_plant *plant, bool sizes, size_t first, size_t count,
                         hc_real *out) {
    const hc_subsystem *system = plant->system;
    const hc_remainder *rest = system->modes->remainder;
    const size_t order = plant->n + plant->m;
    hc_load_entries(system, system->modes, false, first, 0, count, order, out);
    for (size_t i = first; sizes && i < first + count; i++) {
        for (size_t j = 0; j < order; j++, out++) {
            const double radius = rest ? rest[i * (plant->n + system->inputs) + j].radius : 0;
            *out = (hc_real)hc_size_with_error((double)*out, 0, radius);
        }
    }
}

static const hc_real *margins_middle(const hc_dense *dense, bool sizes, size_t order,
                                     const hc_real *matrix) {
    hc_real *absolute = hc_dense_block(dense, MARGINS_MIDDLE);
    for (size_t k = 0; sizes && k < order * order; k++) {
        absolute[k] = hc_abs(matrix[k]);
    }
    return sizes ? absolute : matrix;
}

// The form <- minus the growth of the storage, or the sizes of that.
static void margins_form_growth(const hc_margins *margins, hc_dense *dense, bool sizes) {
    const hc_plant *plant = margins->plant;
    const size_t n = plant->n, order = n + plant->m;
    const hc_real sign = sizes ? 1 : -1, *P = margins_middle(dense, sizes, n, margins->P);
    hc_real *rows = hc_dense_block(dense, MARGINS_ROWS), *F = hc_dense_block(dense, MARGINS_FORM);
    hc_real *product = hc_dense_block(dense, MARGINS_PRODUCT);
    if (sizes) {
        margins_load(plant, true, 0, n, rows);
    } else {
        hc_plant_load_motion(plant, rows);
    }
    hc_dense_product(dense, n, order, n, sign, hc_as_is(P, n), rows, order, false, product, order);
    hc_symmetric_product(dense, order, plant->discrete ? n : 0, 1, hc_transposed(rows, order),
                         product, order, false, F);
    for (size_t i = 0; i < n; i++) {
        if (plant->discrete && sizes) {
            dense->kernels->combine(n, 1, F + i * order, 1, P + i * n, 0, P, F + i * order);
            continue;
        }
        for (size_t j = 0; j < order; j++) {
            F[i * order + j] += product[i * order + j];
            F[j * order + i] += product[i * order + j];
        }
    }
}

// Adds the supply rate, or its sizes.
static void margins_form_supply(const hc_margins *margins, hc_dense *dense, bool sizes) {
    const hc_plant *plant = margins->plant;
    const size_t n = plant->n, m = plant->m, k = m + plant->p, order = n + m;
    hc_real *rows = hc_dense_block(dense, MARGINS_ROWS);
    memset(rows, 0, m * order * sizeof *rows);
    hc_set_identity(m, rows + n, order);
    margins_load(plant, sizes, n, plant->p, rows + m * order);
    hc_congruence(dense, order, k, 1, rows, margins_middle(dense, sizes, k, margins->S),
                  hc_dense_block(dense, MARGINS_PRODUCT), true,
                  hc_dense_block(dense, MARGINS_FORM));
}

hc_real *hc_margins_form(const hc_margins *margins, hc_dense *dense) {
    margins_form_growth(margins, dense, false);
    margins_form_supply(margins, dense, false);
    return hc_dense_block(dense, MARGINS_FORM);
}

// need <- `factor` times the row sums of the absolute Z, at the scale of a diagonal near 1.
static void margins_sum_rows(size_t order, const hc_real *Z, double factor, hc_real *scale,
                             hc_real *need) {
    for (size_t i = 0; i < order; i++) {
        scale[i] = 1 / hc_power_of_two(hc_sqrt(Z[i * order + i]));
    }
    for (size_t i = 0; i < order; i++) {
        hc_real sum = 0;
        for (size_t j = 0; j < order; j++) {
            sum += hc_abs(Z[i * order + j]) * scale[j];
        }
        need[i] = (hc_real)(factor * (double)sum / (double)scale[i]);
    }
}

// The share of a diagonal entry that the factorisation costs.
static hc_real margins_factoring(size_t order) {
    return (hc_real)(MARGINS_UNIT * ((double)order * (double)(order + 1) + 1));
}

static void margins_find_need(const hc_margins *margins, hc_dense *dense) {
    const hc_subsystem *system = margins->plant->system;
    const size_t order = margins->plant->n + margins->plant->m;
    const double terms = 2.0 * ((double)system->states + system->inputs + system->outputs) + 8;
    const hc_real *Z = hc_dense_block(dense, MARGINS_FORM);
    margins_sum_rows(order, Z, MARGINS_UNIT * terms, dense->panel, margins->need);
    for (size_t i = 0; i < order; i++) {
        margins->diagonal[i] = Z[i * order + i];
    }
}

// The sizes on the diagonal of the search's own products, in which A stands less I.
static hc_real margins_own_size(const hc_margins *margins, size_t i) {
    const hc_plant *plant = margins->plant;
    if (i >= plant->n || !plant->discrete || !HC_FLOAT32) {
        return margins->diagonal[i];
    }
    const size_t n = plant->n;
    hc_real size = 0;
    for (size_t k = 0; k < n; k++) {
        size += 2 * hc_abs(margins->P[i * n + k] * plant->A[k * n + i]);
    }
    return size;
}

// Without F, the sizes stand in for its diagonal. The search's own rounding is counted too.
static void margins_complete_need(const hc_margins *margins) {
    const hc_plant *plant = margins->plant;
    const hc_real share = margins_factoring(plant->n + plant->system->inputs);
    for (size_t i = 0; i < plant->n + plant->m; i++) {
        margins->need[i] +=
            share * margins->diagonal[i] + 2 * HC_EPSILON * margins_own_size(margins, i);
    }
}

static void margins_test(hc_margins *margins, hc_dense *dense) {
    const hc_plant *plant = margins->plant;
    const size_t n = plant->n, order = n + plant->m;
    hc_real *F = hc_dense_block(dense, MARGINS_FORM), *packed = hc_dense_block(dense, MARGINS_ROWS);
    for (size_t i = 0; i < order; i++) {
        hc_real *own = F + i * (order + 1);
        *own -= margins->need[i] + margins_factoring(n + plant->system->inputs) * hc_abs(*own) +
                (margins->reserve && i < n ? margins->reserve[i] / 4 : 0);
    }
    margins->holds = hc_factor_definite(dense, order, F, packed);
    memcpy(F, margins->P, n * n * sizeof *F);
    margins_sum_rows(n, F, 6 * MARGINS_UNIT, dense->panel, packed);
    for (size_t i = 0; i < n; i++) {
        F[i * (n + 1)] -= packed[i] + margins_factoring(n) * hc_abs(F[i * (n + 1)]);
    }
    margins->positive = hc_factor_definite(dense, n, F, packed);
}

bool hc_margins_step(hc_margins *margins, hc_dense *dense) {
    const unsigned stage = margins->stage++;
    if (stage % 2 == 0) {
        margins_form_growth(margins, dense, stage == 0);
        return false;
    }
    margins_form_supply(margins, dense, stage == 1);
    if (stage == 1) {
        margins_find_need(margins, dense);
        if (margins->tests) {
            return false;
        }
    } else {
        margins_test(margins, dense);
    }
    margins_complete_need(margins);
    return true;
}
