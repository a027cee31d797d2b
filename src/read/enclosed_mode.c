#include "read/enclosed_mode.h"

#include <math.h>

static hc_shape enclosed_shape(const hc_subsystem *sizes) {
    return (hc_shape){sizes->states + sizes->outputs, sizes->states + sizes->inputs};
}

hc_enclosure hc_enclosed_entry(const hc_subsystem *sizes, const hc_mode *mode, size_t row,
                               size_t col) {
    const size_t n = sizes->states, m = sizes->inputs;
    const double *const blocks[2][2] = {{mode->A, mode->B}, {mode->C, mode->D}};
    const double *block = blocks[row >= n][col >= n];
    const size_t i = row < n ? row : row - n;
    const hc_remainder rest =
        mode->remainder ? mode->remainder[row * (n + m) + col] : (hc_remainder){0};
    return (hc_enclosure){block ? block[col < n ? i * n + col : i * m + col - n] : 0, rest.low,
                          rest.radius};
}

hc_enclosure *hc_borrow_enclosed_mode(hc_document *document, const hc_json *place,
                                      const hc_subsystem *sizes) {
    const hc_shape shape = enclosed_shape(sizes);
    if (!hc_json_within(document, place, sizes->states, HC_MAX_ORDER, "states") ||
        !hc_json_within(document, place, sizes->inputs, HC_MAX_ORDER, "inputs") ||
        !hc_json_within(document, place, sizes->outputs, HC_MAX_ORDER, "outputs") ||
        !hc_matrix_count(document, place, (uint64_t)shape.rows * shape.cols)) {
        return NULL;
    }
    return HC_JSON_BORROW(document, hc_enclosure, (size_t)shape.rows * shape.cols);
}

// An entry that may be 0 gets the double 0, which keeps the zeros of a structure. Its low part is
// then less than its radius.
static double enclosed_split(hc_enclosure entry, hc_remainder *remainder) {
    const bool near_zero = entry.high != 0 && fabs(entry.high) <= entry.radius;
    *remainder = near_zero ? (hc_remainder){entry.high, 2 * entry.radius}
                           : (hc_remainder){entry.low, entry.radius};
    return near_zero ? 0 : entry.high;
}

// Rounds one of A, B, C and D. Returns whether it is zero.
static bool enclosed_round_block(const hc_subsystem *sizes, const hc_enclosure *enclosed,
                                 size_t matrix, double *values, hc_remainder *remainder) {
    const hc_shape shape = hc_mode_shape(sizes, matrix);
    const size_t width = enclosed_shape(sizes).cols;
    const size_t corner = matrix / 2 * sizes->states * width + matrix % 2 * sizes->states;
    bool zero = true;
    for (size_t row = 0; row < shape.rows; row++) {
        for (size_t at = corner + row * width, end = at + shape.cols; at < end; at++) {
            hc_remainder none;
            *values++ = enclosed_split(enclosed[at], remainder ? &remainder[at] : &none);
            zero = zero && hc_enclosure_is_zero(enclosed[at]);
        }
    }
    return zero;
}

bool hc_round_enclosed_mode(hc_document *document, const hc_json *place, const hc_subsystem *sizes,
                            const hc_enclosure *enclosed, hc_mode *mode) {
    const size_t count = (size_t)enclosed_shape(sizes).rows * enclosed_shape(sizes).cols;
    bool exact = true;
    for (size_t i = 0; i < count; i++) {
        if (!hc_enclosure_is_finite(enclosed[i]) || !isfinite(2 * enclosed[i].radius)) {
            return HC_JSON_FAIL(document, place,
                                "the matrices that this stands for overflow; rescale time");
        }
        exact = exact && enclosed[i].low == 0 && enclosed[i].radius == 0;
    }
    double *values = HC_JSON_TAKE(document, double, count);
    hc_remainder *remainder = exact ? NULL : HC_JSON_TAKE(document, hc_remainder, count);
    if (!values || (!exact && !remainder)) {
        return false;
    }
    const double **blocks[] = {&mode->A, &mode->B, &mode->C, &mode->D};
    for (size_t i = 0; i <= HC_MODE_D; i++) {
        const bool zero = enclosed_round_block(sizes, enclosed, i, values, remainder);
        *blocks[i] = zero && i == HC_MODE_D ? NULL : values;
        values += (size_t)hc_mode_shape(sizes, i).rows * hc_mode_shape(sizes, i).cols;
    }
    mode->remainder = remainder;
    return true;
}
