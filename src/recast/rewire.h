// Writes a wiring in compressed rows, one row after another.
#ifndef HC_RECAST_REWIRE_H
#define HC_RECAST_REWIRE_H

#include "base/arena.h"
#include "hycert/model.h"

typedef struct hc_rewiring {
    hc_matrix *wiring; // its rows count those that have ended
    double *values;
    uint32_t *row_start, *columns;
} hc_rewiring;

// Takes room for so many rows and entries. Returns false if the arena is exhausted.
bool hc_rewire_open(hc_rewiring *writer, hc_matrix *wiring, uint32_t cols, size_t rows,
                    size_t entries, hc_arena *arena);

// Adds an entry to the open row, which has none in that column yet.
void hc_rewire_add(const hc_rewiring *writer, uint32_t column, double value);

// Adds the nonzero entries of a row of `old`, each in the column map[its own], unless that is
// UINT32_MAX.
void hc_rewire_copy(const hc_rewiring *writer, const hc_matrix *old, uint32_t row,
                    const uint32_t *map);

void hc_rewire_end_row(const hc_rewiring *writer);

// Copies and ends `count` rows, from `first` on.
void hc_rewire_copy_rows(const hc_rewiring *writer, const hc_matrix *old, uint32_t first,
                         uint32_t count, const uint32_t *map);

// The map of the columns, where so many outputs are added before d. It is borrowed, or NULL.
const uint32_t *hc_map_around_outputs(const hc_model *model, uint32_t added, hc_arena *arena);

// Each column's subsystem, or UINT32_MAX for d. The list is borrowed, or NULL.
const uint32_t *hc_column_owners(const hc_model *model, hc_arena *arena);

// Which of its subsystem's outputs a column is.
uint32_t hc_output_number(const uint32_t *owners, uint32_t column);

// The nonzero entries in some rows.
size_t hc_count_entries(const hc_matrix *wiring, uint32_t first, uint32_t count);

#endif
