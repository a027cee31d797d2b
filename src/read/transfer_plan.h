// Which entries of a matrix of transfer functions share their states. A block has one copy of a
// denominator. It serves the entries of one column or one row whose denominators divide that, and
// every parallel line whose entries there are a multiple of those.
#ifndef HC_READ_TRANSFER_PLAN_H
#define HC_READ_TRANSFER_PLAN_H

#include "read/fraction.h"

typedef struct hc_transfer_entry {
    hc_fraction fraction;
    bool open;      // it needs states, and has no block yet
    uint32_t block; // counted from 1
    hc_ratio ratio; // to the entry in the block's own line, if it lies in another
} hc_transfer_entry;

typedef struct hc_transfer_block {
    bool is_row;
    uint32_t line, position; // of the entry whose denominator it has
} hc_transfer_block;

typedef struct hc_transfer_plan {
    hc_shape shape;
    hc_transfer_entry *entries; // by rows
    hc_transfer_block *blocks;  // room for one for each entry
    uint32_t block_count, states;
    hc_enclosure *scratch; // for hc_fraction_divides
} hc_transfer_plan;

// The lines are the rows or the columns, as `block` has it.
static inline hc_shape hc_transfer_lines(const hc_transfer_plan *plan, hc_transfer_block block) {
    return block.is_row ? plan->shape : (hc_shape){plan->shape.cols, plan->shape.rows};
}

static inline hc_transfer_entry *hc_transfer_at(const hc_transfer_plan *plan,
                                                hc_transfer_block block, uint32_t line,
                                                uint32_t position) {
    const size_t cols = plan->shape.cols;
    return &plan->entries[block.is_row ? line * cols + position : position * cols + line];
}

// Gives each open entry a block, until the states are past their limit.
bool hc_plan_transfer(hc_document *document, hc_transfer_plan *plan);

#endif
