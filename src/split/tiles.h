// The wiring inequality of a mesh, as tiles that meet in seams.
//
// A tree's separators cross the whole mesh, and the unknowns on one grow with its square. Here each
// two tiles that share columns pass a matrix on just those, which one adds and the other subtracts.
// These cancel as in split.h, but the tiles form cycles, so something may be lost. It is for the
// search alone: the verifier makes its own split.
#ifndef HC_SPLIT_TILES_H
#define HC_SPLIT_TILES_H

#include "split/split.h"

typedef struct hc_seam {
    uint32_t first, second; // tiles
    uint32_t count;
    const hc_signal *columns; // [count]
} hc_seam;

typedef struct hc_tiling {
    uint32_t seam_count;
    const hc_seam *seams; // [seam_count], in the order of a nested dissection
} hc_tiling;

// Replaces the single front of `split` by tiles with no parent, of at most `size` elements each.
// Returns false if the arena is exhausted, or if the seams are too many, as around a hub.
bool hc_split_tile(hc_split *split, hc_tiling *tiling, uint32_t size, hc_arena *arena);

#endif
