// Seeded random networks after the paper's example, as model files.
#ifndef HC_GENERATE_GENERATE_H
#define HC_GENERATE_GENERATE_H

#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>

typedef enum hc_layout {
    HC_LAYOUT_PAPER, // on a circle, each reading its nearest neighbours and, if their number is
                     // odd, the one opposite
    HC_LAYOUT_CHAIN,
    HC_LAYOUT_RING,
    HC_LAYOUT_TREE, // binary
    HC_LAYOUT_STAR,
    HC_LAYOUT_GRID
} hc_layout;

enum {
    HC_RECIPE_MAX_ORDER = 128, // states or signals
    HC_RECIPE_MAX_MODES = 64
};

// All counts but `neighbours` are at least 1.
typedef struct hc_recipe {
    uint32_t seed;
    hc_layout layout;
    uint32_t subsystems;
    uint32_t distinct;   // subsystems that are drawn; the rest repeat them by "like"
    uint32_t neighbours; // in HC_LAYOUT_PAPER; fewer than the subsystems
    uint32_t columns;    // in HC_LAYOUT_GRID
    uint32_t states, signals, modes;
    double coupling; // the wiring's strength; up to 1, a certificate exists
} hc_recipe;

// The number of entries in the recipe's wiring.
uint64_t hc_recipe_entries(const hc_recipe *recipe);

// Writes the same bytes for the same recipe on any platform. Returns false, having written
// nothing, if the arena is exhausted.
bool hc_generate(FILE *file, const hc_recipe *recipe, hc_arena *arena);

#endif
