// A subsystem's [A B; C D] as what its modes share, plus what differs:
//
//     (x', y) = shared (x, w) + v on the free rows,    v = difference[mode] (the read columns).
#ifndef HC_RECAST_DIFFERENCE_H
#define HC_RECAST_DIFFERENCE_H

#include "model/switching.h"
#include "recast/modes.h"

typedef enum hc_role {
    HC_ROLE_SUBSTITUTED = 0, // it has no part, which takes that nothing differs
    HC_ROLE_PART,            // its D counts as a difference, which breaks algebraic loops
    HC_ROLE_STORES           // the same, and its part has storage: it reads all of (x, w)
} hc_role;

// All outputs of a contract are free, and all its inputs are read.
typedef struct hc_difference {
    const hc_subsystem *subsystem;
    hc_role role;
    bool *occurs;         // [mode_count]
    const hc_mode *first; // the mode that differences are taken from
    uint32_t free_count, read_count;
    uint32_t *free_place;               // [states + outputs] among the free rows, or HC_NO_PLACE
    uint32_t *read_place;               // [states + inputs] among the read columns, or HC_NO_PLACE
    uint32_t input, output;             // where its w and y start in the model's wiring
    uint32_t state_column, free_column; // where its x and v start among the new columns
} hc_difference;

// Borrows [subsystem_count] of them, with their new columns left 0. `roles` may be NULL for none
// with a part; one whose modes differ gets a part anyway. NULL if the arena is exhausted.
hc_difference *hc_differences_list(const hc_model *model, const hc_role *roles, hc_arena *arena);

hc_enclosure hc_shared_entry(const hc_difference *difference, size_t row, size_t column);

// For a free row and a read column. A mode that cannot occur stands for the first.
hc_enclosure hc_difference_entry(const hc_difference *difference, uint32_t mode, size_t row,
                                 size_t column);

#endif
