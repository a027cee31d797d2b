// The mode changes that a subsystem, or a merged group, can make.
#ifndef HC_MODEL_SWITCHING_H
#define HC_MODEL_SWITCHING_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// One dissipation inequality: `mode` acts while the storage matrix goes from `before` to `after`.
// In continuous time, and wherever no machine restricts the order, both are 0.
typedef struct hc_move {
    uint32_t before, mode, after;
} hc_move;

typedef struct hc_moves {
    uint32_t storage_count; // 1, or in discrete time the machine's states; 0 without modes
    uint32_t count;
    const hc_move *moves; // [count], sorted and distinct
} hc_moves;

// The moves of every subsystem: [subsystem_count], or NULL if the arena is exhausted.
const hc_moves *hc_moves_list(const hc_model *model, hc_arena *arena);

// A group's totals. Counts are products over its members, and stick at UINT32_MAX.
typedef struct hc_group_shape {
    uint32_t states, inputs, outputs;
    uint32_t storage_count, move_count;
} hc_group_shape;

hc_group_shape hc_group_measure(const hc_model *model, const hc_moves *moves, hc_group group);

// A group moves when every member does, in any combination; in `index`, and in the storage
// numbers, the last member varies fastest. Returns the mode of member number `position`.
uint32_t hc_group_mode(const hc_moves *moves, hc_group group, uint32_t index, uint32_t position);

// The group's storage numbers for its move `index`. `mode` is left 0.
hc_move hc_group_move(const hc_moves *moves, hc_group group, uint32_t index);

#endif
