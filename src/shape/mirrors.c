#include "shape/mirrors.h"

#include "model/wiring.h"
#include "recast/recast.h"
#include "recast/rewire.h"

// groups[subsystem] is 1 + its group, or 0.
static bool mirroring_is_wanted(const hc_model *model, const uint32_t *owners,
                                const uint32_t *groups, uint32_t task, uint32_t row) {
    const hc_matrix *wiring = &model->wiring;
    bool leaves_group = false;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        const uint32_t column = hc_entry_column(wiring, k), owner = owners[column];
        if (wiring->values[k] == 0) {
            continue;
        }
        if (owner == HC_NO_PLACE ||
            !hc_output_is_smooth(&model->subsystems[owner], hc_output_number(owners, column))) {
            return false;
        }
        leaves_group = leaves_group || groups[owner] != groups[task];
    }
    return leaves_group;
}

bool hc_mirrors_choose(hc_recast *recast, const hc_model *model, const hc_recast *groups,
                       hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    const uint32_t *owners = hc_column_owners(model, arena);
    uint32_t *group_of = HC_BORROW(arena, uint32_t, model->subsystem_count);
    uint32_t *rows = HC_TAKE(arena, uint32_t, model->wiring.rows);
    for (uint32_t g = 0; rows && g < groups->group_count; g++) {
        for (uint32_t k = 0; k < groups->groups[g].count; k++) {
            group_of[groups->groups[g].members[k]] = g + 1;
        }
    }
    for (uint32_t i = 0, row = 0; rows && i < model->subsystem_count; i++) {
        for (uint32_t k = 0; k < model->subsystems[i].inputs; k++, row++) {
            if (model->subsystems[i].is_digital &&
                mirroring_is_wanted(model, owners, group_of, i, row)) {
                rows[recast->row_count++] = row;
            }
        }
    }
    recast->rows = rows;
    arena->borrowed = borrowed;
    return rows;
}
