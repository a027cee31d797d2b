// Substitutes what the modes share, which writes each signal as a sparse row on the new columns:
// the states x, the differences v, and last d.
#ifndef HC_RECAST_SUBSTITUTE_H
#define HC_RECAST_SUBSTITUTE_H

#include "recast/difference.h"

typedef struct hc_sparse_row {
    uint32_t count;
    const uint32_t *columns;    // [count], rising
    const hc_enclosure *values; // [count], none exactly 0
} hc_sparse_row;

// Every row is borrowed from the arena, and is empty once that is exhausted.
typedef struct hc_substitution {
    const hc_model *model;
    hc_arena *arena;
    uint32_t column_count, output_count;
    hc_sparse_row *outputs; // [output_count] y. Until it is solved, y[k] is column_count + k.
    hc_sparse_row *wired;   // [model->wiring.rows] w and z
    // The row that is being summed: its entries, and a list of those that it has touched.
    hc_enclosure *sum;
    bool *is_listed;
    uint32_t *list, list_count;
} hc_substitution;

// Solves for y, and writes w and z. False if the arena is exhausted, or if an algebraic loop has a
// pivot that may be 0. Success proves that every such loop has one solution.
bool hc_substitution_open(hc_substitution *substitution, const hc_model *model,
                          const hc_difference *differences, uint32_t column_count, hc_arena *arena);

// Column `column` of a subsystem's (x, w).
hc_sparse_row hc_substitute_column(hc_substitution *substitution, const hc_difference *difference,
                                   uint32_t column);

// x'[state] - shift x[state], or the same for x+.
hc_sparse_row hc_substitute_rate(hc_substitution *substitution, const hc_difference *difference,
                                 uint32_t state, double shift);

#endif
