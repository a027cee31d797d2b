// The equations that tie the signals (w, y) together, as a sparse matrix with its LU factors.
//
// Its pattern is that of [I, -M; -G, I] made symmetric, where G has a block for each subsystem.
// There is no pivoting, so a change of the signals' units changes nothing but the scale.
#ifndef HC_WITNESS_SPARSE_H
#define HC_WITNESS_SPARSE_H

#include "hycert/model.h"
#include "witness/complex.h"
#include "witness/pause.h"

// What the layout of the factors follows from. Rows are numbered in the order of elimination.
typedef struct hc_fill {
    uint32_t order;
    uint32_t *place;              // [order] the row of each signal
    uint32_t *link_start, *links; // [order + 1] and [link_start[order]]: earlier neighbours
    uint32_t *parent, *seen;      // [order] the elimination tree, and room to walk it
    size_t entries;               // below the diagonal of L; SIZE_MAX if there are too many
} hc_fill;

typedef struct hc_sparse_entry {
    hc_complex side[2]; // at (row, column) in L, and at (column, row) in U
} hc_sparse_entry;

typedef struct hc_sparse {
    hc_toolkit *kit;
    uint32_t order;
    uint32_t *place;               // [order]
    uint32_t *row_start, *columns; // [order + 1] and [row_start[order]], rising within a row
    hc_sparse_entry *entries;      // [row_start[order]]
    hc_complex *pivots;            // [order] reciprocals
    hc_sparse_entry *line;         // [order] room for one row and column
    hc_bookmark paused;
    uint32_t row; // that the pattern or the factors have reached
} hc_sparse;

// Chooses the order and counts the entries, in borrowed memory. False if the arena is exhausted.
bool hc_fill_analyse(hc_fill *fill, const hc_model *model, hc_arena *arena);

void hc_sparse_lay_out(hc_sparse *sparse, const hc_fill *fill, hc_room *room);
hc_done hc_sparse_set_pattern(hc_sparse *sparse, const hc_fill *fill);

// Makes the matrix the identity.
void hc_sparse_reset(hc_sparse *sparse);

// Sets an entry of the pattern, off the diagonal. Rows and columns count signals here and below.
void hc_sparse_set(hc_sparse *sparse, uint32_t row, uint32_t column, hc_complex value);

// *succeeded is false if a pivot is zero or overflows.
hc_done hc_sparse_factor(hc_sparse *sparse, bool *succeeded);

// x <- K^-1 x or K'^-1 x, with no conjugation.
void hc_sparse_solve(hc_sparse *sparse, bool transposed, hc_complex *x);

#endif
