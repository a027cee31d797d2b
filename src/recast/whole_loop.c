#include "recast/whole_loop.h"

#include "model/check.h"
#include "recast/substitute.h"

static void whole_write_row(const hc_new_modes *modes, uint32_t index, hc_sparse_row row) {
    for (uint32_t k = 0; k < row.count; k++) {
        hc_new_modes_set(modes, 0, index, row.columns[k], row.values[k]);
    }
}

// (w, z) = (d, y)
static hc_matrix whole_wiring(const hc_model *model, hc_arena *arena) {
    const uint32_t order = model->inputs + model->outputs;
    double *values = HC_TAKE(arena, double, order);
    uint32_t *row_start = HC_TAKE(arena, uint32_t, order + 1);
    uint32_t *columns = HC_TAKE(arena, uint32_t, order);
    for (uint32_t row = 0; columns && row < order; row++) {
        values[row] = 1;
        row_start[row + 1] = row + 1;
        columns[row] = (row + model->outputs) % order;
    }
    return (hc_matrix){order, order, values, row_start, columns};
}

// Returns the holder, with its shape and no modes yet; or NULL.
static hc_subsystem *whole_shape(hc_whole_loop *loop, const hc_model *model, uint32_t states,
                                 hc_arena *arena) {
    static const hc_mode empty = {0};
    hc_subsystem *list = hc_copy_model(&loop->model, model, 0, arena);
    loop->model.wiring = whole_wiring(model, arena);
    if (arena->exhausted) {
        return NULL;
    }
    for (uint32_t i = model->subsystem_count; i-- > 0;) {
        const uint32_t mode_count = list[i].mode_count > 0;
        list[i] = (hc_subsystem){.name = list[i].name,
                                 .mode_count = mode_count,
                                 .modes = &empty,
                                 .machine = list[i].machine};
        loop->holder = mode_count > 0 ? i : loop->holder;
    }
    hc_subsystem *holder = &list[loop->holder];
    holder->states = states;
    holder->inputs = model->inputs;
    holder->outputs = model->outputs;
    return holder;
}

static const char *whole_close(hc_whole_loop *loop, const hc_model *model,
                               hc_difference *differences, hc_arena *arena) {
    uint32_t states = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (differences[i].role != HC_ROLE_SUBSTITUTED) {
            return "the whole loop is one linear system only without switching and contracts";
        }
        differences[i].state_column = states;
        states += model->subsystems[i].states;
    }
    if (states > HC_MAX_ORDER || model->inputs > HC_MAX_ORDER || model->outputs > HC_MAX_ORDER) {
        return "the whole loop has more than 4096 states, inputs or outputs";
    }
    hc_subsystem *holder = whole_shape(loop, model, states, arena);
    hc_new_modes modes;
    hc_substitution substitution;
    if (!holder || !hc_new_modes_take(&modes, holder, arena) ||
        !hc_substitution_open(&substitution, model, differences, states + model->inputs, arena)) {
        return "an algebraic loop may not have one solution";
    }
    const size_t borrowed = arena->borrowed;
    for (const hc_difference *own = differences; own < differences + model->subsystem_count;
         own++) {
        for (uint32_t k = 0; k < own->subsystem->states; k++, arena->borrowed = borrowed) {
            whole_write_row(&modes, own->state_column + k,
                            hc_substitute_rate(&substitution, own, k, 0));
        }
    }
    const hc_sparse_row *z = substitution.wired + (model->wiring.rows - model->outputs);
    for (uint32_t k = 0; k < model->outputs; k++) {
        whole_write_row(&modes, states + k, z[k]);
    }
    return NULL;
}

const char *hc_close_loop(hc_whole_loop *loop, const hc_model *model, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    *loop = (hc_whole_loop){0};
    hc_difference *differences = hc_differences_list(model, NULL, arena);
    const char *fault = differences ? whole_close(loop, model, differences, arena) : NULL;
    arena->borrowed = borrowed;
    return arena->exhausted ? "the memory is too small" : fault;
}
