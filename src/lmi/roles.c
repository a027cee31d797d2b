#include "lmi/roles.h"

#include "model/dwell.h"

enum {
    ROLES_FED = 1,
    ROLES_FEEDS = 2
};

// through[signal] <- 1 + its subsystem, for each w and y that some D joins to another signal.
static void roles_find_feedthrough(const hc_model *model, uint32_t *through) {
    uint32_t *inputs = through + model->wiring.cols, *outputs = through;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const size_t m = subsystem->inputs;
        for (uint32_t mode = 0; mode < subsystem->mode_count; mode++) {
            const double *D = subsystem->modes[mode].D;
            for (size_t k = 0; D && k < m * subsystem->outputs; k++) {
                if (D[k] != 0) {
                    inputs[k % m] = outputs[k / m] = i + 1;
                }
            }
        }
        inputs += m;
        outputs += subsystem->outputs;
    }
}

// Substituted along a chain, feedthrough makes each row as long as the chain. A part for every
// subsystem between two others with feedthrough leaves no chain longer than two, and no loop.
static void roles_cut_feedthrough(hc_role *roles, const hc_model *model, hc_arena *arena) {
    const hc_matrix *wiring = &model->wiring;
    uint32_t *through = HC_BORROW(arena, uint32_t, wiring->cols + wiring->rows);
    unsigned char *sides = HC_BORROW(arena, unsigned char, model->subsystem_count);
    if (!sides) {
        return;
    }
    roles_find_feedthrough(model, through);
    for (uint32_t row = 0; row < wiring->rows; row++) {
        const uint32_t to = through[wiring->cols + row];
        for (uint32_t k = hc_row_start(wiring, row); to && k < hc_row_start(wiring, row + 1); k++) {
            const uint32_t from = through[hc_entry_column(wiring, k)];
            if (from && wiring->values[k] != 0) {
                sides[to - 1] |= ROLES_FED;
                sides[from - 1] |= ROLES_FEEDS;
            }
        }
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        roles[i] = sides[i] == (ROLES_FED | ROLES_FEEDS) ? HC_ROLE_PART : roles[i];
    }
}

static void roles_keep_storage(hc_role *roles, const hc_model *model, const hc_partition *partition,
                               hc_arena *arena) {
    uint32_t count = 0;
    const hc_group *groups = hc_partition_groups(partition, model, &count, arena);
    const hc_moves *moves = hc_moves_list(model, arena);
    for (uint32_t i = 0; moves && i < count; i++) {
        const hc_group_shape shape = hc_group_measure(model, moves, groups[i]);
        const bool has_use = shape.storage_count > 1 || hc_group_dwell(model, moves, groups[i]) > 0;
        for (uint32_t k = 0; has_use && shape.states > 0 && k < groups[i].count; k++) {
            roles[groups[i].members[k]] = HC_ROLE_STORES;
        }
    }
}

bool hc_choose_roles(hc_role *roles, const hc_model *model, const hc_partition *partition,
                     hc_arena *arena) {
    const size_t used = arena->used, borrowed = arena->borrowed;
    roles_cut_feedthrough(roles, model, arena);
    if (partition) {
        roles_keep_storage(roles, model, partition, arena);
    }
    arena->used = used;
    arena->borrowed = borrowed;
    return !arena->exhausted;
}
