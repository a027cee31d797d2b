// Changes basis until each separator signal is a coordinate, then eliminates the others.
#include "verify/guess.h"

#include "base/arena.h"

#include <math.h>

// A signal that the earlier ones fix to within this share of its size gets a slack coordinate of
// its own. That keeps Omega finite, at a cost near 1e-7 of the front's margin.
#define GUESS_DEPENDENT 0x1p-11

typedef struct guess_problem {
    size_t count;   // of signals
    size_t order;   // the front's, and the slack coordinates so far
    size_t stride;  // room for a slack coordinate for each signal
    double *matrix; // [stride^2], scaled to a diagonal near 1
    double *rows;   // [count * stride], the signals in the same coordinates
    double *owner;  // [stride]: 1 + the signal that a coordinate has become, or 0
    double *length; // [count]: each signal's size before any substitution; -1 if it needs none
} guess_problem;

size_t hc_guess_doubles(size_t order, size_t count) {
    size_t stride = order + count;
    return hc_size_add(hc_size_multiply(stride, stride + count + 1), count);
}

static void guess_load(guess_problem *problem, const hc_form *form, double caution) {
    const size_t stride = problem->stride;
    for (uint32_t i = 0; i < form->order; i++) {
        const hc_tracked *row = hc_form_entries(form, i);
        const double scale = hc_form_scale(row[i].size);
        form->scale[i] = scale;
        for (size_t j = 0; j <= i; j++) {
            double entry = row[j].value * scale * form->scale[j];
            problem->matrix[i * stride + j] = entry;
            problem->matrix[j * stride + i] = entry;
        }
        if (caution > 0.0) {
            problem->matrix[i * stride + i] -= caution * form->margin[i] * scale * scale;
        }
        for (size_t a = 0; a < problem->count; a++) {
            problem->rows[a * stride + i] = form->rows[a * form->order + i].value * scale;
        }
    }
}

// The largest entry of `row` on a coordinate that is no signal yet; `at` is where, if not 0.
static double guess_largest_free(const guess_problem *problem, const double *row, size_t *at) {
    double largest = 0.0;
    for (size_t j = 0; j < problem->order; j++) {
        if (problem->owner[j] == 0.0 && fabs(row[j]) > largest) {
            largest = fabs(row[j]);
            *at = j;
        }
    }
    return largest;
}

// Signals that are multiples of a coordinate need no substitution. Measures the others, leaving
// those coordinates out where it can, since their scale is set by the parent.
static void guess_claim_coordinates(guess_problem *problem) {
    size_t at = 0;
    for (size_t a = 0; a < problem->count; a++) {
        const double *row = problem->rows + a * problem->stride;
        size_t entries = 0;
        for (size_t j = 0; j < problem->order; j++) {
            entries += row[j] != 0.0;
            problem->length[a] =
                fabs(row[j]) > problem->length[a] ? fabs(row[j]) : problem->length[a];
        }
        if (entries == 1 && guess_largest_free(problem, row, &at) > 0.0) {
            problem->owner[at] = (double)(a + 1);
            problem->length[a] = -1.0;
        }
    }
    for (size_t a = 0; a < problem->count; a++) {
        double largest = guess_largest_free(problem, problem->rows + a * problem->stride, &at);
        if (largest > 0.0) {
            problem->length[a] = largest;
        }
    }
}

// x_pivot <- x_pivot - factor x_other, in the matrix and in every signal.
static void guess_substitute(guess_problem *problem, size_t pivot, size_t other, double factor) {
    const size_t stride = problem->stride;
    double *matrix = problem->matrix;
    for (size_t j = 0; j < problem->order; j++) {
        matrix[other * stride + j] -= factor * matrix[pivot * stride + j];
    }
    for (size_t i = 0; i < problem->order; i++) {
        matrix[i * stride + other] -= factor * matrix[i * stride + pivot];
    }
    for (size_t a = 0; a < problem->count; a++) {
        problem->rows[a * stride + other] -= factor * problem->rows[a * stride + pivot];
    }
}

// Makes signal `a` a multiple of one coordinate.
static void guess_isolate(guess_problem *problem, size_t a) {
    double *row = problem->rows + a * problem->stride;
    const double least = problem->length[a] > 0.0 ? GUESS_DEPENDENT * problem->length[a] : 1.0;
    size_t pivot = 0;
    if (!(guess_largest_free(problem, row, &pivot) >= least)) {
        pivot = problem->order++;
        problem->matrix[pivot * problem->stride + pivot] = 1.0;
        row[pivot] = least;
    }
    problem->owner[pivot] = (double)(a + 1);
    for (size_t j = 0; j < problem->order; j++) {
        if (j != pivot && row[j] != 0.0) {
            guess_substitute(problem, pivot, j, row[j] / row[pivot]);
        }
    }
}

// The Schur complement of one coordinate, in the rows that are left. If the pivot is not
// positive, no Omega can help, and the check will say so.
static void guess_eliminate(guess_problem *problem, size_t pivot) {
    const double *source = problem->matrix + pivot * problem->stride;
    if (!(source[pivot] > 0.0)) {
        return;
    }
    for (size_t i = 0; i < problem->order; i++) {
        if ((i > pivot || problem->owner[i] != 0.0) && source[i] != 0.0) {
            double *target = problem->matrix + i * problem->stride;
            const double factor = source[i] / source[pivot];
            for (size_t j = 0; j < problem->order; j++) {
                target[j] -= factor * source[j];
            }
        }
    }
}

static void guess_read_omega(const guess_problem *problem, double *omega) {
    const size_t stride = problem->stride;
    for (size_t i = 0; i < problem->order; i++) {
        for (size_t j = 0; problem->owner[i] != 0.0 && j < problem->order; j++) {
            if (problem->owner[j] != 0.0) {
                size_t a = (size_t)problem->owner[i] - 1;
                size_t b = (size_t)problem->owner[j] - 1;
                omega[a * problem->count + b] = problem->matrix[i * stride + j] /
                                                problem->rows[a * stride + i] /
                                                problem->rows[b * stride + j];
            }
        }
    }
}

void hc_guess_omega(const hc_form *form, uint32_t count, double caution, double *scratch,
                    double *omega) {
    const size_t stride = (size_t)form->order + count;
    const size_t doubles = hc_guess_doubles(form->order, count);
    for (size_t i = 0; i < doubles; i++) {
        scratch[i] = 0.0;
    }
    guess_problem problem = {.count = count,
                             .order = form->order,
                             .stride = stride,
                             .matrix = scratch,
                             .rows = scratch + stride * stride,
                             .owner = scratch + stride * (stride + count),
                             .length = scratch + stride * (stride + count + 1)};
    guess_load(&problem, form, caution);
    guess_claim_coordinates(&problem);
    for (size_t a = 0; a < count; a++) {
        if (problem.length[a] >= 0.0) {
            guess_isolate(&problem, a);
        }
    }
    for (size_t i = 0; i < problem.order; i++) {
        if (problem.owner[i] == 0.0) {
            guess_eliminate(&problem, i);
        }
    }
    guess_read_omega(&problem, omega);
}
