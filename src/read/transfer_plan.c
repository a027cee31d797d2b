// A greedy cover, from the highest degree down. Any choice of lines gives the same transfer
// functions; a good one gives few states.
#include "read/transfer_plan.h"

// A block on trial.
typedef struct cover_trial {
    hc_transfer_block block;
    uint32_t *members; // the positions in its line that it serves
    uint32_t count;
} cover_trial;

static bool cover_fits(const hc_transfer_plan *plan, hc_transfer_block block, uint32_t line,
                       uint32_t position) {
    const hc_transfer_entry *entry = hc_transfer_at(plan, block, line, position);
    const hc_transfer_entry *own = hc_transfer_at(plan, block, block.line, block.position);
    return entry->open && hc_fraction_divides(&entry->fraction, &own->fraction, plan->scratch);
}

static void cover_gather(const hc_transfer_plan *plan, cover_trial *trial) {
    trial->count = 0;
    for (uint32_t position = 0; position < hc_transfer_lines(plan, trial->block).cols; position++) {
        if (cover_fits(plan, trial->block, trial->block.line, position)) {
            trial->members[trial->count++] = position;
        }
    }
}

// Whether another line is a multiple of the block's, at the positions that it serves.
static bool cover_follows(const hc_transfer_plan *plan, const cover_trial *trial, uint32_t line,
                          hc_ratio *ratio) {
    const hc_transfer_block block = trial->block;
    bool follows = line != block.line;
    *ratio = (hc_ratio){0};
    for (uint32_t i = 0; follows && i < trial->count; i++) {
        const hc_transfer_entry *own = hc_transfer_at(plan, block, block.line, trial->members[i]);
        const hc_transfer_entry *entry = hc_transfer_at(plan, block, line, trial->members[i]);
        follows = entry->open && hc_fraction_is_multiple(&entry->fraction, &own->fraction, ratio);
    }
    return follows && ratio->below != 0;
}

// The entries served. A line comes first if it has an entry that could share with no other across.
static uint32_t cover_merit(const hc_transfer_plan *plan, const cover_trial *trial) {
    const uint32_t lines = hc_transfer_lines(plan, trial->block).rows;
    uint32_t served = trial->count;
    for (uint32_t line = 0; line < lines; line++) {
        hc_ratio ratio;
        served += cover_follows(plan, trial, line, &ratio) ? trial->count : 0;
    }
    bool alone = false;
    for (uint32_t i = 0; !alone && i < trial->count; i++) {
        alone = true;
        for (uint32_t line = 0; alone && line < lines; line++) {
            alone = line == trial->block.line ||
                    !cover_fits(plan, trial->block, line, trial->members[i]);
        }
    }
    return served + (alone ? HC_MAX_FRACTIONS : 0);
}

static void cover_adopt(hc_transfer_plan *plan, const cover_trial *trial) {
    const hc_transfer_block block = trial->block;
    plan->blocks[plan->block_count++] = block;
    plan->states += hc_transfer_at(plan, block, block.line, block.position)->fraction.degree;
    for (uint32_t line = 0; line < hc_transfer_lines(plan, block).rows; line++) {
        hc_ratio ratio;
        const bool served = cover_follows(plan, trial, line, &ratio) || line == block.line;
        for (uint32_t i = 0; served && i < trial->count; i++) {
            hc_transfer_entry *entry = hc_transfer_at(plan, block, line, trial->members[i]);
            *entry = (hc_transfer_entry){entry->fraction, false, plan->block_count, ratio};
        }
    }
}

// The column of the first open entry of the highest degree, if there is one.
static bool cover_next(const hc_transfer_plan *plan, hc_transfer_block *column) {
    const hc_transfer_entry *entry = plan->entries;
    uint32_t degree = 0;
    for (uint32_t i = 0; i < plan->shape.rows; i++) {
        for (uint32_t j = 0; j < plan->shape.cols; j++, entry++) {
            if (entry->open && entry->fraction.degree > degree) {
                degree = entry->fraction.degree;
                *column = (hc_transfer_block){false, j, i};
            }
        }
    }
    return degree > 0;
}

bool hc_plan_transfer(hc_document *document, hc_transfer_plan *plan) {
    cover_trial column = {.members = HC_JSON_BORROW(document, uint32_t, plan->shape.rows)};
    cover_trial row = {.members = HC_JSON_BORROW(document, uint32_t, plan->shape.cols)};
    const bool done = column.members && row.members;
    while (done && plan->states <= HC_MAX_ORDER && cover_next(plan, &column.block)) {
        row.block = (hc_transfer_block){true, column.block.position, column.block.line};
        cover_gather(plan, &column);
        cover_gather(plan, &row);
        cover_adopt(plan, cover_merit(plan, &row) > cover_merit(plan, &column) ? &row : &column);
    }
    return done;
}
