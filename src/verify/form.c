#include "verify/form.h"

#include "base/bits.h"
#include "enclosure/arithmetic.h"
#include "enclosure/enclosure.h"

#include <math.h>

#define FORM_MAX_UPDATES (1U << 30)

// Operations in a slice, times the square of the order, which bounds the products in each.
#define FORM_SLICE_PRODUCTS (1U << 27)

// The unit roundoff, with an eighth to spare for underflow, for terms of second order and for
// the rounding of the bounds themselves.
#define FORM_UNIT (1.125 * 0x1p-53)

static hc_tracked form_track(double x) {
    return (hc_tracked){x, hc_bits_zero(x) ? 0.0 : fabs(x) + HC_SIZE_FLOOR};
}

static void form_clear(hc_tracked *sums, size_t count) {
    for (size_t j = 0; j < count; j++) {
        sums[j] = (hc_tracked){0.0, HC_SIZE_FLOOR};
    }
}

// sums <- sums + factor * row. A value and its size share one vector instruction.
static inline void form_accumulate(hc_tracked *restrict sums, hc_tracked factor,
                                   const hc_tracked *restrict row, size_t count) {
    for (size_t j = 0; j < count; j++) {
        sums[j].value += factor.value * row[j].value;
        sums[j].size += factor.size * row[j].size;
    }
}

static void form_count_update(hc_form *form) {
    form->updates += form->updates < FORM_MAX_UPDATES;
}

static uint32_t form_slice_length(const hc_form *form) {
    return 1 + FORM_SLICE_PRODUCTS / (1 + form->order * form->order);
}

// Whether the next long operation is to be done now. Over all slices, each is done once.
static bool form_is_due(hc_form *form) {
    hc_slice *slice = &form->slice;
    if (!slice->is_open) {
        return true;
    }
    if (slice->goes_on || slice->next++ < slice->first) {
        return false;
    }
    slice->goes_on = slice->next - slice->first > form_slice_length(form);
    return !slice->goes_on;
}

bool hc_form_end_slice(hc_form *form) {
    const bool goes_on = form->slice.goes_on;
    form->slice = (hc_slice){.first = goes_on ? form->slice.next - 1 : 0};
    return goes_on;
}

void hc_form_begin(hc_form *form, uint32_t order) {
    form->order = order;
    form->widest = 0;
    form->updates = 0;
    form->is_enclosed = false;
    if (form_is_due(form)) {
        form_clear(form->entries, (size_t)order * (order + 1) / 2);
    }
}

hc_tracked *hc_form_row(hc_form *form, uint32_t index) {
    return memset(form->rows + (size_t)index * form->order, 0, form->order * sizeof(hc_tracked));
}

void hc_form_load(hc_tracked *restrict row, const double *restrict values, uint32_t count) {
    for (uint32_t j = 0; j < count; j++) {
        row[j] = form_track(values[j]);
    }
}

void hc_form_widen(hc_form *form, hc_tracked *row, const hc_remainder *remainders, uint32_t count) {
    for (uint32_t j = 0; j < count; j++) {
        const hc_remainder rest = remainders[j];
        if (!hc_bits_zero(rest.low) || !hc_bits_zero(rest.radius)) {
            row[j].size = hc_size_with_error(row[j].value, rest.low, rest.radius) + HC_SIZE_FLOOR;
            form->is_enclosed = true;
        }
    }
}

// F <- F + left' sum, on the lower triangle.
static void form_add_outer(hc_form *form, const hc_tracked *left) {
    hc_tracked *entries = form->entries;
    for (size_t i = 0; i < form->order; i++) {
        if (!hc_bits_zero(left[i].size)) {
            form_accumulate(entries, left[i], form->sum, i + 1);
        }
        entries += i + 1;
    }
}

// F <- F + the lower triangle of weight L' Theta R, where Theta_ab is theta[a step_a + b step_b].
static void form_add_half(hc_form *form, double weight, const double *theta, size_t step_a,
                          size_t step_b, hc_row_range left, hc_row_range right) {
    const size_t order = form->order;
    const hc_tracked outer = form_track(weight);
    form->widest = right.count > form->widest ? right.count : form->widest;
    for (size_t a = 0; a < left.count; a++) {
        form_count_update(form);
        if (!form_is_due(form)) {
            continue;
        }
        // sum <- row a of weight Theta R
        form_clear(form->sum, order);
        for (size_t b = 0; b < right.count; b++) {
            if (!hc_bits_zero(theta[a * step_a + b * step_b])) {
                hc_tracked inner = form_track(theta[a * step_a + b * step_b]);
                hc_tracked factor = {outer.value * inner.value,
                                     outer.size * inner.size + HC_SIZE_FLOOR};
                form_accumulate(form->sum, factor, form->rows + (right.first + b) * order, order);
            }
        }
        form_add_outer(form, form->rows + (left.first + a) * order);
    }
}

void hc_form_add(hc_form *form, double weight, const double *theta, uint32_t count) {
    const hc_row_range rows = {0, count};
    form_add_half(form, weight, theta, count, 1, rows, rows);
}

void hc_form_add_product(hc_form *form, double weight, const double *theta, hc_row_range left,
                         hc_row_range right) {
    form_add_half(form, weight, theta, right.count, 1, left, right);
    form_add_half(form, weight, theta, 1, right.count, right, left);
}

void hc_form_add_leading(hc_form *form, double weight, const double *theta, uint32_t count) {
    const bool is_due = form_is_due(form);
    for (uint32_t i = 0; is_due && i < count; i++) {
        hc_form_load(form->sum, theta + (size_t)i * count, i + 1);
        form_accumulate(hc_form_entries(form, i), form_track(weight), form->sum, i + 1);
    }
    form_count_update(form);
}

static double form_size(const hc_form *form, uint32_t i, uint32_t j) {
    return i > j ? hc_form_entries(form, i)[j].size : hc_form_entries(form, j)[i].size;
}

// Whether a size holds anything but multiples of the floor.
static bool form_is_filled(double size) {
    return size > 0x1p384 * HC_SIZE_FLOOR;
}

void hc_form_pad_diagonal(hc_form *form) {
    for (uint32_t i = 0; i < form->order; i++) {
        double *own = &hc_form_entries(form, i)[i].size;
        if (form_is_filled(*own)) {
            continue;
        }
        for (uint32_t j = 0; j < form->order; j++) {
            double shared = form_size(form, i, j);
            double other = form_size(form, j, j);
            double suitable = form_is_filled(other) ? shared / other * shared : shared;
            *own = suitable > *own ? suitable : *own;
        }
    }
}

double hc_form_scale(double size) {
    int half_exponent = (hc_biased_exponent(size) + 1) / 2 - (HC_EXPONENT_BIAS + 1) / 2;
    uint64_t bits = (uint64_t)(HC_EXPONENT_BIAS - half_exponent) << HC_FRACTION_BITS;
    double scale;
    memcpy(&scale, &bits, sizeof scale);
    return scale;
}

// Scales F so that the sizes on its diagonal are near 1; margin <- the row sums of the sizes.
static void form_balance(hc_form *form) {
    double *restrict scale = form->scale;
    double *restrict margin = form->margin;
    for (uint32_t i = 0; i < form->order; i++) {
        hc_tracked *restrict row = hc_form_entries(form, i);
        scale[i] = hc_form_scale(row[i].size);
        margin[i] = 0.0;
        double total = 0.0;
        for (uint32_t j = 0; j <= i; j++) {
            row[j].value = row[j].value * scale[i] * scale[j];
            row[j].size = row[j].size * scale[i] * scale[j];
            total += row[j].size;
            margin[j] += row[j].size;
        }
        margin[i] = total;
    }
}

// Lowers each diagonal entry by all that rounding can hide in its row: in forming F, and in
// the factorisation that follows.
static void form_lower_diagonal(hc_form *form) {
    const double order = form->order;
    const double forming =
        FORM_UNIT * (form->widest + form->updates + (form->is_enclosed ? 6U : 4U));
    const double factoring = FORM_UNIT * (order * (order + 1.0) + 1.0);
    for (uint32_t i = 0; i < form->order; i++) {
        double *diagonal = &hc_form_entries(form, i)[i].value;
        double margin = forming * form->margin[i] + factoring * fabs(*diagonal);
        *diagonal -= margin;
        form->margin[i] = margin / form->scale[i] / form->scale[i];
    }
}

// Cholesky without square roots, F = L D L'. Each value becomes (L D)_ij, and each size L_ij.
static bool form_factorises(hc_form *form) {
    for (uint32_t i = 0; i < form->order; i++) {
        if (!form_is_due(form)) {
            continue;
        }
        hc_tracked *row = hc_form_entries(form, i);
        const hc_tracked *above = form->entries;
        double pivot = row[i].value;
        for (uint32_t j = 0; j < i; j++) {
            double rest = row[j].value;
            for (uint32_t k = 0; k < j; k++) {
                rest -= row[k].value * above[k].size;
            }
            row[j] = (hc_tracked){rest, rest / above[j].value};
            pivot -= rest * row[j].size;
            above += j + 1;
        }
        row[i].value = pivot;
        if (!hc_bits_finite(pivot) || pivot < HC_SIZE_FLOOR) {
            form->failed = i;
            return false;
        }
    }
    return true;
}

bool hc_form_is_definite(hc_form *form) {
    form->failed = 0;
    if (form_is_due(form)) {
        form_balance(form);
        form_lower_diagonal(form);
    }
    return form->updates < FORM_MAX_UPDATES && form_factorises(form) && !form->slice.goes_on;
}

bool hc_rounds_to_nearest(void) {
    volatile double one = 1.0;
    return one + 0x1p-60 == 1.0 && one - 0x1p-60 == 1.0;
}
