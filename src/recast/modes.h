// A mode as one matrix of enclosures, [A B; C D]: rows (x', y) and columns (x, w).
#ifndef HC_RECAST_MODES_H
#define HC_RECAST_MODES_H

#include "base/arena.h"
#include "enclosure/enclosure.h"
#include "hycert/model.h"

#define HC_NO_PLACE UINT32_MAX
#define HC_NO_MEMORY "the memory is too small"

hc_enclosure hc_mode_entry(const hc_subsystem *subsystem, const hc_mode *mode, size_t row,
                           size_t column);

// The modes of a subsystem that is being written.
typedef struct hc_new_modes {
    const hc_subsystem *subsystem;
    double *values;           // each mode's A, B, C and D in turn
    hc_remainder *remainders; // each mode's
} hc_new_modes;

// Gives `subsystem` modes of its shape, all 0. Returns false if the arena is exhausted.
bool hc_new_modes_take(hc_new_modes *modes, hc_subsystem *subsystem, hc_arena *arena);

void hc_new_modes_set(const hc_new_modes *modes, uint32_t mode, size_t row, size_t column,
                      hc_enclosure entry);

// Makes `copy` the same model with a list of subsystems of its own, and `extra` empty ones at its
// end. Returns that list, or NULL if the arena is exhausted.
hc_subsystem *hc_copy_model(hc_model *copy, const hc_model *model, uint32_t extra, hc_arena *arena);

#endif
