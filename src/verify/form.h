// The one rigorous primitive: build F = sum of w R' Theta R from exact doubles, and prove F > 0.
// docs/verifier.md has the error analysis.
#ifndef HC_VERIFY_FORM_H
#define HC_VERIFY_FORM_H

#include "hycert/model.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HC_FORM_MAX_ORDER 32768U

// Sizes start here, which makes an underflow at most 1/32 of one rounding error.
#define HC_SIZE_FLOOR 0x1p-964

// A computed value, and the same computation on absolute values, which bounds its error.
// Only an exact zero has size 0. An operand that is known to an enclosure is within 2^-53 times its
// size of its value.
typedef struct hc_tracked {
    double value, size;
} hc_tracked;

// A large form is worked on in slices. The caller repeats all its calls for each slice, from
// hc_form_begin to the test, and of their long operations the form does only the slice's own.
typedef struct hc_slice {
    bool is_open;   // if not, every operation is done
    bool goes_on;   // an operation was left for a later slice
    uint32_t first; // its first operation
    uint32_t next;  // the number of the next that is asked for
} hc_slice;

typedef struct hc_form {
    uint32_t order;
    uint32_t widest;  // the most rows in one R
    uint32_t updates; // how often each entry was added to; sticks at a limit
    uint32_t failed;  // the row at which the last test stopped
    bool is_enclosed; // some operand is not exact
    hc_slice slice;
    hc_tracked *entries; // [order (order + 1) / 2]: the lower triangle, by rows
    hc_tracked *rows;    // [rows of R * order]
    hc_tracked *sum;     // [order], scratch
    double *scale;       // [order], scratch; free for the caller until the test
    double *margin;      // [order]: by how much the last test lowered the diagonal
} hc_form;

static inline hc_tracked *hc_form_entries(const hc_form *form, uint32_t row) {
    return form->entries + (size_t)row * (row + 1) / 2;
}

// F <- 0
void hc_form_begin(hc_form *form, uint32_t order);

// Sets row `index` of R to zero, and returns it.
hc_tracked *hc_form_row(hc_form *form, uint32_t index);

// Writes exact numbers into part of a row.
void hc_form_load(hc_tracked *restrict row, const double *restrict values, uint32_t count);

// Makes loaded numbers stand for their enclosures.
void hc_form_widen(hc_form *form, hc_tracked *row, const hc_remainder *remainders, uint32_t count);

// F <- F + weight R' Theta R, for the first `count` rows of R. Theta must be symmetric.
void hc_form_add(hc_form *form, double weight, const double *theta, uint32_t count);

// F <- F + weight (L' Theta R + R' Theta' L), for any Theta of left.count x right.count.
typedef struct hc_row_range {
    uint32_t first, count; // among the form's rows
} hc_row_range;
void hc_form_add_product(hc_form *form, double weight, const double *theta, hc_row_range left,
                         hc_row_range right);

// F <- F + weight R' Theta R with R = [I 0], which takes no rows.
void hc_form_add_leading(hc_form *form, double weight, const double *theta, uint32_t count);

// Gives a coordinate with nothing on its diagonal a size that suits its row. Sizes only grow.
void hc_form_pad_diagonal(hc_form *form);

// The power of two s with size s^2 in [1, 4).
double hc_form_scale(double size);

// True only if F is positive definite in exact arithmetic. Destroys F.
bool hc_form_is_definite(hc_form *form);

// Ends a slice. Returns whether the form needs another, in which case its test has said false.
bool hc_form_end_slice(hc_form *form);

// Whether the processor rounds to nearest, as the analysis assumes.
bool hc_rounds_to_nearest(void);

#endif
