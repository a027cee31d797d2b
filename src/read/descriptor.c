// For any R, [R E, R A, R B] has the same solution as [E A B]. With R near the inverse of E, it
// can be eliminated in enclosures without exchanges, which also proves E invertible. Nothing rests
// on how R is found.
#include "read/descriptor.h"

#include "read/enclosed_mode.h"

#include <float.h>
#include <math.h>
#include <string.h>

// Past this, the last digits of its entries could make E singular.
#define DESCRIPTOR_WORST_CONDITION 0x1p51

typedef struct descriptor_work {
    hc_document *document;
    const hc_json *place;
    size_t n, width;
    hc_enclosure *rows; // [n * width]: [E A B]
} descriptor_work;

static bool descriptor_fail_singular(const descriptor_work *work) {
    return HC_JSON_FAIL(work->document, work->place,
                        "E is singular, or within rounding of it; eliminate the algebraic "
                        "equations first");
}

static bool descriptor_is_identity(const double *E, size_t n) {
    for (size_t i = 0; i < n * n; i++) {
        if (E[i] != (i % (n + 1) == 0)) {
            return false;
        }
    }
    return true;
}

// If each diagonal entry outweighs the rest of its row, R = I will do, and zeros stay cheap.
static bool descriptor_is_dominant(const double *E, size_t n) {
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++) {
            sum += fabs(E[i * n + j]);
        }
        if (!(sum / 1.75 <= fabs(E[i * n + i]))) {
            return false;
        }
    }
    return true;
}

// x 2^exponent. All that is below DBL_MIN has the same enclosure, so underflow loses nothing.
static hc_enclosure descriptor_scaled(double x, int exponent) {
    const double scaled = ldexp(x, exponent);
    return hc_enclose(scaled == 0 && x != 0 ? DBL_MIN : scaled);
}

// Scales each row by a power of two, so that its largest entry of E is near 1.
static void descriptor_load(const descriptor_work *work, const double *const *matrices) {
    static const size_t order[] = {HC_MODE_E, HC_MODE_A, HC_MODE_B};
    const size_t n = work->n, m = work->width - 2 * n;
    for (size_t i = 0; i < n; i++) {
        double largest = 0;
        int exponent = 0;
        for (size_t j = 0; j < n; j++) {
            largest = fmax(largest, fabs(matrices[HC_MODE_E][i * n + j]));
        }
        (void)frexp(largest, &exponent);
        hc_enclosure *next = work->rows + i * work->width;
        for (size_t k = 0; k < 3; k++) {
            const size_t cols = order[k] == HC_MODE_B ? m : n;
            for (size_t j = 0; j < cols; j++) {
                *next++ = descriptor_scaled(matrices[order[k]][i * cols + j], -exponent);
            }
        }
    }
}

// A step of Gauss and Jordan's elimination on n rows of 2 n doubles, with partial pivoting.
static bool descriptor_pivot(double *pair, size_t n, size_t k) {
    double *own = pair + k * 2 * n, *best = own;
    for (size_t i = k + 1; i < n; i++) {
        best = fabs(pair[i * 2 * n + k]) > fabs(best[k]) ? pair + i * 2 * n : best;
    }
    const double pivot = best[k];
    for (size_t j = k; pivot != 0 && j < 2 * n; j++) {
        const double entry = best[j] / pivot;
        best[j] = own[j];
        own[j] = entry;
    }
    for (double *row = pair; row < pair + 2 * n * n; row += 2 * n) {
        const double factor = row == own ? 0 : row[k];
        for (size_t j = k; factor != 0 && j < 2 * n; j++) {
            row[j] -= factor * own[j];
        }
    }
    return pivot != 0;
}

// Turns `pair` from zeros into [I R].
static bool descriptor_invert(const descriptor_work *work, double *pair) {
    const size_t n = work->n;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            pair[i * 2 * n + j] = work->rows[i * work->width + j].high;
        }
        pair[i * 2 * n + n + i] = 1;
    }
    for (size_t k = 0; k < n; k++) {
        if (!descriptor_pivot(pair, n, k)) {
            return descriptor_fail_singular(work);
        }
    }
    return true;
}

// rows <- R rows. The diagonal of |R| |E| measures the condition, whatever the scales.
static bool descriptor_precondition(descriptor_work *work) {
    const size_t n = work->n, width = work->width;
    double *pair = HC_JSON_BORROW(work->document, double, 2 * n * n);
    hc_enclosure *product = HC_JSON_BORROW(work->document, hc_enclosure, n * width);
    if (!pair || !product || !descriptor_invert(work, pair)) {
        return false;
    }
    for (size_t i = 0; i < n; i++) {
        const double *R = pair + i * 2 * n + n;
        double condition = 0;
        for (size_t k = 0; k < n; k++) {
            condition += fabs(R[k] * work->rows[k * width + i].high);
            hc_enclose_add_row(product + i * width, hc_enclose(R[k]), work->rows + k * width,
                               width);
        }
        if (!(condition < DESCRIPTOR_WORST_CONDITION)) {
            return descriptor_fail_singular(work);
        }
    }
    work->rows = product;
    return true;
}

// Sets the first rows of [A B; C D].
static bool descriptor_solve(descriptor_work *work, const double *const *matrices,
                             hc_enclosure *enclosed) {
    const size_t n = work->n, width = work->width;
    work->rows = HC_JSON_BORROW(work->document, hc_enclosure, n * width);
    if (!work->rows) {
        return false;
    }
    descriptor_load(work, matrices);
    if (!descriptor_is_dominant(matrices[HC_MODE_E], n) && !descriptor_precondition(work)) {
        return false;
    }
    for (size_t k = 0; k < n; k++) {
        if (!hc_enclose_eliminate(work->rows, n, width, k)) {
            return descriptor_fail_singular(work);
        }
    }
    for (size_t i = 0; i < n; i++) {
        memcpy(enclosed + i * (width - n), work->rows + i * width + n,
               (width - n) * sizeof *enclosed);
    }
    return true;
}

bool hc_realise_matrices(hc_document *document, const hc_json *place, const hc_subsystem *sizes,
                         const hc_written_mode *written, hc_mode *mode) {
    const double *const *matrices = written->matrices;
    const size_t n = sizes->states, borrowed = document->arena->borrowed;
    *mode = (hc_mode){.A = matrices[HC_MODE_A],
                      .B = matrices[HC_MODE_B],
                      .C = matrices[HC_MODE_C],
                      .D = matrices[HC_MODE_D]};
    if (!matrices[HC_MODE_E] || descriptor_is_identity(matrices[HC_MODE_E], n)) {
        return true;
    }
    descriptor_work work = {document, place, n, 2 * n + sizes->inputs, NULL};
    hc_enclosure *enclosed = hc_borrow_enclosed_mode(document, place, sizes);
    for (size_t i = n, width = n + sizes->inputs; enclosed && i < n + sizes->outputs; i++) {
        for (size_t j = 0; j < width; j++) {
            enclosed[i * width + j] = hc_enclosed_entry(sizes, mode, i, j);
        }
    }
    const bool done = enclosed && descriptor_solve(&work, matrices, enclosed) &&
                      hc_round_enclosed_mode(document, place, sizes, enclosed, mode);
    document->arena->borrowed = borrowed;
    return done;
}
