// Decides the integer wiring's inequality exactly, by fraction-free (Bareiss) elimination.
#include "base/bits.h"
#include "verify/integer.h"
#include "verify/wide.h"

// The integers are minors, so they grow with the order: each column adds room for this many bits.
enum {
    EXACT_WORDS_A_COLUMN = 4,
    EXACT_LEAST_WORDS = 32,
    EXACT_SPARE_NUMBERS = 4 // the first divisor, and the scratch of hc_wide_eliminate
};

typedef struct exact_matrix {
    const hc_verifier *verifier;
    const hc_split *split;
    uint32_t order;
    uint32_t columns[HC_EXACT_MAX_ORDER]; // those that are not idle
    size_t width;                         // of each integer, in words
    uint32_t *sum, *entries;
} exact_matrix;

static size_t exact_room(uint32_t columns) {
    return EXACT_LEAST_WORDS + EXACT_WORDS_A_COLUMN * (size_t)columns;
}

static size_t exact_triangle(size_t order) {
    return order * (order + 1) / 2;
}

size_t hc_exact_bytes(uint32_t columns) {
    const uint32_t order = columns < HC_EXACT_MAX_ORDER ? columns : HC_EXACT_MAX_ORDER;
    size_t words = HC_SUM_WORDS + (exact_triangle(order) + EXACT_SPARE_NUMBERS) * exact_room(order);
    return hc_size_align(words * sizeof(uint32_t));
}

// A signal as a sum of columns: values[k] on column columns[k], or on column k if that is NULL.
typedef struct exact_row {
    size_t count;
    const double *values;
    const uint32_t *columns;
} exact_row;

static exact_row exact_row_of(const hc_matrix *wiring, const hc_signal *signal) {
    static const double one = 1.0;
    if (*signal < wiring->cols) {
        return (exact_row){1, &one, signal};
    }
    const size_t row = *signal - wiring->cols;
    const size_t start = wiring->row_start ? wiring->row_start[row] : row * wiring->cols;
    const size_t count = wiring->row_start ? wiring->row_start[row + 1] - start : wiring->cols;
    if (count == 0) {
        return (exact_row){0};
    }
    return (exact_row){count, wiring->values + start,
                       wiring->row_start ? wiring->columns + start : NULL};
}

static uint32_t exact_column(exact_row row, size_t k) {
    return row.columns ? row.columns[k] : (uint32_t)k;
}

static double exact_coefficient(const hc_matrix *wiring, const hc_signal *signal, uint32_t column) {
    const exact_row row = exact_row_of(wiring, signal);
    for (size_t k = 0; k < row.count; k++) {
        if (exact_column(row, k) == column) {
            return row.values[k];
        }
    }
    return 0.0;
}

// Wakes the columns of each signal whose row of theta is not zero.
static void exact_wake(const hc_wiring_check *wiring, const hc_element *element,
                       const double *theta) {
    const size_t count = element->signal_count;
    for (size_t a = 0; a < count; a++) {
        bool matters = false;
        for (size_t b = 0; b < count; b++) {
            matters = matters || !hc_bits_zero(theta[a * count + b]);
        }
        const exact_row row = exact_row_of(wiring->split.wiring, &element->signals[a]);
        for (size_t k = 0; matters && k < row.count; k++) {
            if (!hc_bits_zero(row.values[k])) {
                wiring->idle[exact_column(row, k)] = false;
            }
        }
    }
}

void hc_exact_find_idle(const hc_verifier *verifier, const hc_wiring_check *wiring) {
    for (uint32_t column = 0; column < wiring->split.wiring->cols; column++) {
        wiring->idle[column] = true;
    }
    for (uint32_t f = 0; f < wiring->split.front_count; f++) {
        const hc_front *front = &wiring->split.fronts[f];
        for (uint32_t e = 0; e < front->element_count; e++) {
            hc_wiring_term term;
            hc_term_of(verifier, true, &front->elements[e], &term);
            exact_wake(wiring, &front->elements[e], term.theta);
        }
    }
}

// sum <- sum + the element's share of the entry in these two columns.
static void exact_add_element(const exact_matrix *matrix, const hc_element *element, uint32_t first,
                              uint32_t second) {
    const size_t count = element->signal_count;
    hc_wiring_term term;
    hc_term_of(matrix->verifier, true, element, &term);
    for (size_t a = 0; a < count; a++) {
        const double left = exact_coefficient(matrix->split->wiring, &element->signals[a], first);
        for (size_t b = 0; left != 0.0 && b < count; b++) {
            const double right =
                exact_coefficient(matrix->split->wiring, &element->signals[b], second);
            hc_sum_add(matrix->sum, term.weight, term.theta[a * count + b], left, right);
        }
    }
}

// sum <- entry (i, j) of W_d - sum of s(R_i)
static void exact_sum_entry(const exact_matrix *matrix, size_t i, size_t j) {
    memset(matrix->sum, 0, HC_SUM_WORDS * sizeof *matrix->sum);
    for (uint32_t f = 0; f < matrix->split->front_count; f++) {
        const hc_front *front = &matrix->split->fronts[f];
        for (uint32_t e = 0; e < front->element_count; e++) {
            exact_add_element(matrix, &front->elements[e], matrix->columns[i], matrix->columns[j]);
        }
    }
}

static uint32_t *exact_entry(const exact_matrix *matrix, size_t i, size_t j) {
    return matrix->entries + (exact_triangle(i) + j) * matrix->width;
}

// Writes the matrix as integers, in units of the lowest bit of any entry. False if they do not fit.
static bool exact_form(exact_matrix *matrix, size_t room) {
    size_t low = SIZE_MAX;
    size_t high = 0;
    for (size_t i = 0; i < matrix->order; i++) {
        for (size_t j = 0; j <= i; j++) {
            exact_sum_entry(matrix, i, j);
            const size_t zeros = hc_wide_low_zeros(matrix->sum, HC_SUM_WORDS);
            low = zeros < low ? zeros : low;
            high = hc_size_max(high, hc_wide_bits(matrix->sum, HC_SUM_WORDS));
        }
    }
    const size_t bits = high > low ? high - low : 0;
    // Hadamard's bound on a minor. Less room may do, and elimination notices if it does not.
    const size_t ample = matrix->order * (bits + 3) / HC_WORD_BITS + 1;
    matrix->width = ample < room ? ample : room;
    for (size_t i = 0; i < matrix->order; i++) {
        for (size_t j = 0; j <= i; j++) {
            exact_sum_entry(matrix, i, j);
            hc_wide_shift(exact_entry(matrix, i, j), matrix->width, matrix->sum, HC_SUM_WORDS, low);
        }
    }
    return bits <= matrix->width * HC_WORD_BITS;
}

// What is left below row k <- a positive multiple of the Schur complement of a positive pivot.
static bool exact_reduce(const exact_matrix *matrix, size_t k, const uint32_t *divisor) {
    uint32_t *scratch = exact_entry(matrix, matrix->order, 1);
    for (size_t i = k + 1; i < matrix->order; i++) {
        for (size_t j = k + 1; j <= i; j++) {
            if (!hc_wide_eliminate(exact_entry(matrix, i, j), exact_entry(matrix, k, k),
                                   exact_entry(matrix, i, k), exact_entry(matrix, j, k), divisor,
                                   matrix->width, scratch)) {
                return false;
            }
        }
    }
    return true;
}

// A matrix is semidefinite if and only if no pivot is negative, and each zero one has a zero
// column.
static hc_exact_verdict exact_eliminate(const exact_matrix *matrix) {
    uint32_t *divisor = exact_entry(matrix, matrix->order, 0);
    memset(divisor, 0, matrix->width * sizeof *divisor);
    divisor[0] = 1;
    for (size_t k = 0; k < matrix->order; k++) {
        const int sign = hc_wide_sign(exact_entry(matrix, k, k), matrix->width);
        if (sign > 0) {
            if (!exact_reduce(matrix, k, divisor)) {
                return HC_EXACT_UNDECIDED;
            }
            divisor = exact_entry(matrix, k, k);
            continue;
        }
        for (size_t i = k; i < matrix->order; i++) {
            if (hc_wide_sign(exact_entry(matrix, i, k), matrix->width) != 0) {
                return HC_EXACT_FAILS;
            }
        }
    }
    return HC_EXACT_HOLDS;
}

hc_exact_verdict hc_exact_decide(const hc_verifier *verifier, const hc_wiring_check *wiring) {
    exact_matrix matrix = {.verifier = verifier,
                           .split = &wiring->split,
                           .sum = verifier->exact_scratch,
                           .entries = verifier->exact_scratch + HC_SUM_WORDS};
    for (uint32_t column = 0; column < wiring->split.wiring->cols; column++) {
        if (!wiring->idle[column]) {
            if (matrix.order == HC_EXACT_MAX_ORDER) {
                return HC_EXACT_UNDECIDED;
            }
            matrix.columns[matrix.order++] = column;
        }
    }
    return exact_form(&matrix, exact_room(matrix.order)) ? exact_eliminate(&matrix)
                                                         : HC_EXACT_UNDECIDED;
}
