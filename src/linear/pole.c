#include "linear/pole.h"

#include "linear/response.h"

#include <string.h>

// A pole with its right and left eigenvectors v and w. Complex vectors are n x 2.
typedef struct pole_study {
    const hc_plant *plant;
    const hc_schur *schur;
    hc_dense *dense;
    size_t row, first, end; // its own in the Schur form, and its group's
    hc_point value;
    hc_real norm; // of the group
    hc_real *right, *left, *scratch;
} pole_study;

static hc_real pole_group_norm(const pole_study *study) {
    hc_real norm = 0;
    for (size_t i = study->first; i < study->end; i++) {
        const hc_real *row = study->schur->T + i * study->schur->n + study->first;
        const hc_real squares = study->dense->kernels->dot(study->end - study->first, row, row);
        norm = hc_hypot(norm, hc_sqrt(squares));
    }
    return norm;
}

// One step of inverse iteration, from the pole's own row, for each.
static void pole_find_vectors(const pole_study *study) {
    const size_t n = study->schur->n;
    const hc_point near = {study->value.re + 4 * HC_EPSILON * study->norm, study->value.im};
    hc_real *flipped = hc_dense_block(study->dense, 0);
    memset(study->right, 0, 2 * n * sizeof *study->right);
    memset(study->left, 0, 2 * n * sizeof *study->left);
    study->right[2 * study->row] = study->left[2 * (n - 1 - study->row)] = HC_EPSILON * study->norm;
    hc_solve_shifted(study->dense, n, study->schur->T, n, near, 1, study->right);
    hc_flip(study->dense, n, study->schur->T, n, flipped);
    hc_solve_shifted(study->dense, n, flipped, n, near, 1, study->left);
    hc_reverse(2 * n, study->left);
    for (size_t i = 0; i < n; i++) {
        hc_reverse(2, study->left + 2 * i);
    }
}

// |a'b|, without conjugates.
static hc_real pole_pairing(size_t count, const hc_real *a, const hc_real *b) {
    hc_real re = 0, im = 0;
    for (size_t k = 0; k < 2 * count; k += 2) {
        re += a[k] * b[k] - a[k + 1] * b[k + 1];
        im += a[k] * b[k + 1] + a[k + 1] * b[k];
    }
    return hc_hypot(re, im);
}

// vector <- |change map vector|, entry by entry. `change` may be NULL.
static void pole_map_back(const pole_study *study, hc_view map, const double *change,
                          hc_real *vector) {
    const size_t n = study->schur->n;
    hc_real *mapped = study->scratch;
    hc_dense_product(study->dense, n, 2, n, 1, map, vector, 2, false, mapped, 2);
    for (size_t i = 0; i < n; i++) {
        double re = change ? 0 : (double)mapped[2 * i], im = change ? 0 : (double)mapped[2 * i + 1];
        for (size_t j = 0; change && j < n; j++) {
            re += change[i * map.row_step + j * map.column_step] * (double)mapped[2 * j];
            im += change[i * map.row_step + j * map.column_step] * (double)mapped[2 * j + 1];
        }
        vector[i] = (hc_real)hypot(re, im);
    }
}

// |w|'|A| |v| in the problem's coordinates. Over |w'v|, it is how far a relative change of the
// entries moves the pole. The vectors are lost.
static double pole_exposure(const pole_study *study, const double *T, const double *L) {
    const size_t n = study->schur->n;
    const double *A = study->plant->problem->system->modes->A;
    pole_map_back(study, hc_as_is(study->schur->U, n), T, study->right);
    pole_map_back(study, hc_transposed(study->schur->inverse, n), L, study->left);
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const double term =
                (double)study->left[i] * fabs(A[i * n + j]) * (double)study->right[j];
            sum += term > 0 ? term : 0;
        }
    }
    return sum;
}

// The response of a mixture of the outputs to a mixture of the inputs, `offset` from the pole.
static hc_real pole_response(const pole_study *study, hc_real offset) {
    const hc_subsystem *system = study->plant->system;
    const size_t n = system->states;
    hc_real *x = study->right, *c = study->left;
    memset(c, 0, 2 * n * sizeof *c);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < system->inputs; j++) {
            c[2 * i] +=
                hc_scatter(j) * (hc_real)hc_entry_of(system, system->modes, false, i, n + j);
        }
    }
    hc_dense_product(study->dense, n, 2, n, 1, hc_as_is(study->schur->inverse, n), c, 2, false, x,
                     2);
    const hc_point near = {study->value.re + offset, study->value.im};
    hc_solve_shifted(study->dense, n, study->schur->T, n, near, 1, x);
    hc_dense_product(study->dense, n, 2, n, 1, hc_as_is(study->schur->U, n), x, 2, false,
                     study->scratch, 2);
    memset(c, 0, 2 * n * sizeof *c);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < system->outputs; j++) {
            const double entry = hc_entry_of(system, system->modes, false, n + j, i);
            c[2 * i] += hc_scatter(system->inputs + j) * (hc_real)entry;
        }
    }
    return pole_pairing(n, c, study->scratch);
}

// A pole that shows makes the response grow a hundredfold as the distance shrinks by that.
static bool pole_is_cancelled(const pole_study *study, hc_real error) {
    const hc_subsystem *system = study->plant->system;
    const hc_real scale = study->norm > 0 ? study->norm : 1;
    const hc_real offset = hc_sqrt(hc_max(error / scale, HC_EPSILON)) * scale / 100;
    return system->inputs > 0 && system->outputs > 0 && !study->plant->fed_back &&
           pole_response(study, offset) <= 2 * pole_response(study, 100 * offset);
}

hc_pole_verdict hc_judge_poles(const hc_plant *plant, const hc_schur *schur, const double *T,
                               const double *L, hc_dense *dense, hc_linear_pole *pole) {
    const size_t n = plant->n;
    if (n == 0) {
        return (hc_pole_verdict){.stable = true};
    }
    const size_t row = hc_schur_worst(schur, plant->discrete);
    pole_study study = {.plant = plant,
                        .schur = schur,
                        .dense = dense,
                        .row = row,
                        .first = schur->group[row],
                        .end = hc_schur_group_end(schur, row),
                        .value = {schur->real[row], hc_abs(schur->imaginary[row])},
                        .right = hc_dense_block(dense, 1),
                        .left = hc_dense_block(dense, 3),
                        .scratch = hc_dense_block(dense, 5)};
    study.norm = pole_group_norm(&study);
    const hc_real growth = hc_schur_growth(schur, row, plant->discrete);
    if (growth < -8 * HC_EPSILON * (study.norm + (hc_real)plant->discrete)) {
        return (hc_pole_verdict){.stable = true};
    }
    pole_find_vectors(&study);
    const size_t count = study.end - study.first;
    const hc_real *v = study.right + 2 * study.first, *w = study.left + 2 * study.first;
    const hc_real pairing = pole_pairing(count, v, w) + HC_REAL_MIN;
    const hc_real lengths =
        dense->kernels->dot(2 * count, v, v) * dense->kernels->dot(2 * count, w, w);
    const hc_real condition = hc_sqrt(lengths) / pairing;
    const hc_real error = 2 * HC_EPSILON * study.norm * condition;
    const hc_real rounding = (hc_real)(0x1p-53 * pole_exposure(&study, T, L) / (double)pairing);
    const bool marginal = growth <= 4 * error;
    *pole = (hc_linear_pole){.real = (double)study.value.re + plant->discrete,
                             .imaginary = (double)study.value.im,
                             .marginal = marginal,
                             .cancelled = pole_is_cancelled(&study, error),
                             .by_rounding = !marginal && !plant->fed_back && growth <= rounding};
    const bool coarse = condition > 100 || (!HC_FLOAT32 && error > HC_REAL(1e4) * rounding);
    return (hc_pole_verdict){.stable = growth < -8 * rounding,
                             .doubtful = coarse && hc_abs(growth) < HC_REAL(1e4) * error};
}
