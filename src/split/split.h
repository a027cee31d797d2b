// The wiring inequality as a tree of small ones.
//
// The inequality is a sum of elements, each a quadratic form in a few signals. Each element
// goes to one front. A front has its own free coordinates, and shares some signals, its
// separator, with its parent. If there are symmetric matrices Omega such that, in every front,
//
//     its elements + sum over children c of s(Omega_c, separator_c) - s(Omega, separator) > 0,
//
// then the Omegas cancel in the sum, and the whole inequality holds. The converse is true too,
// so nothing is lost. Small or dense wirings get a single front.
#ifndef HC_SPLIT_SPLIT_H
#define HC_SPLIT_SPLIT_H

#include "base/arena.h"
#include "base/bits.h"
#include "hycert/certificate.h"
#include "hycert/model.h"
#include "model/properties.h"
#include "model/wiring.h"

#define HC_NONE UINT32_MAX

// Signal c < cols is column c of the wiring (y, d); signal cols + r is its row r (w, z).
// Higher numbers are partial sums of long rows, which keep a star's hub from filling the matrix.
typedef uint32_t hc_signal;

typedef enum hc_element_kind {
    HC_ELEMENT_PART,    // (all inputs, all outputs) of part number `index`
    HC_ELEMENT_INPUT,   // d_index
    HC_ELEMENT_OUTPUT,  // z_index
    HC_ELEMENT_PAIR,    // (d_index, z_index)
    HC_ELEMENT_OUTSIDE, // (d, z)
    HC_ELEMENT_BLOCK    // of shared storage, with signals of the caller's choice
} hc_element_kind;

typedef struct hc_element {
    hc_element_kind kind;
    uint32_t index;
    uint32_t signal_count;
    uint32_t unknowns;        // that a search has for it, which weigh on the choice of fronts
    const hc_signal *signals; // [signal_count]
} hc_element;

typedef struct hc_front {
    uint32_t parent;                    // a later front, or HC_NONE for a root
    uint32_t first_child, next_sibling; // or HC_NONE
    uint32_t order;
    const hc_signal *coordinates; // [order], rising
    uint32_t separator_count;     // 0 for a root
    const hc_signal *separator;   // [separator_count]
    uint32_t element_count;
    const hc_element *elements; // [element_count], sorted by kind
} hc_front;

// A piece of a long row: some of its terms, plus the previous partial sum if it `continues`.
// One front writes a partial sum through this definition; in others it is a free coordinate.
// That is sound, since a front's inequality holds for all values of its coordinates, the true
// ones included; and by Finsler's lemma it loses nothing.
typedef struct hc_partial_sum {
    uint32_t row;        // of the wiring
    uint32_t first, end; // its range of hc_sums.entries
    bool continues;
} hc_partial_sum;

// Partial sum j is signal cols + rows + j. Those of one row take each of its terms once.
typedef struct hc_sums {
    uint32_t count;
    const hc_partial_sum *sums; // [count]
    const uint32_t *entries;    // [sums[count - 1].end] indices into the wiring's values
    const uint32_t *of_row;     // [rows] the sum that equals the row, or HC_NONE; NULL if no sums
} hc_sums;

typedef struct hc_split {
    const hc_matrix *wiring;
    hc_sums cut;
    uint32_t column_count; // the wiring's, less those of a removed d
    uint32_t front_count;
    const hc_front *fronts; // [front_count], children first, each subtree contiguous
} hc_split;

// What to split. On the integer side the parts are machines, with u as inputs and p as output.
typedef struct hc_split_request {
    const hc_model *model; // checked
    bool integer_side;
    hc_outside outside;
    uint32_t part_count;
    const hc_group *parts; // [part_count]: each subsystem of that side, once
    uint32_t block_count;
    const hc_element *blocks; // [block_count] more elements, whose signals must outlive the split
    bool single_front;        // do not split
} hc_split_request;

// The same request always gives the same split. Returns false if the arena is exhausted.
bool hc_split_build(hc_split *split, const hc_split_request *request, hc_arena *arena);

// Writes `signal` in the coordinates of `front` to row[order], exactly: every entry is 0, 1 or an
// entry of the wiring. The signal must belong to one of the front's elements, to its separator or
// to a child's separator; returns false if it cannot be written there.
bool hc_split_express(const hc_split *split, const hc_front *front, hc_signal signal, double *row);

static inline uint32_t hc_unknowns(uint64_t count) {
    return count < UINT32_MAX ? (uint32_t)count : UINT32_MAX;
}

// Whether an entry of the wiring counts: it is not zero, and not on a removed d.
static inline bool hc_split_reads(const hc_split *split, uint32_t entry) {
    return !hc_bits_zero(split->wiring->values[entry]) &&
           hc_entry_column(split->wiring, entry) < split->column_count;
}

static inline uint32_t hc_sum_of_row(const hc_split *split, uint32_t row) {
    return split->cut.of_row ? split->cut.of_row[row] : HC_NONE;
}

static inline hc_signal hc_sum_signal(const hc_split *split, uint32_t sum) {
    return split->wiring->cols + split->wiring->rows + sum;
}

// The row of the wiring that a signal is, or is a partial sum of. HC_NONE for a column.
static inline uint32_t hc_signal_row(const hc_split *split, hc_signal signal) {
    if (signal < split->wiring->cols) {
        return HC_NONE;
    }
    hc_signal first_sum = hc_sum_signal(split, 0);
    return signal < first_sum ? signal - split->wiring->cols
                              : split->cut.sums[signal - first_sum].row;
}

#endif
