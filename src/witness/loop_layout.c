// The loop's memory, and which of its parts are known.
#include "model/wiring.h"
#include "witness/loop.h"

void hc_loop_lay_out(hc_loop *loop, const hc_model *model, const hc_fill *fill, hc_room *room) {
    loop->model = model;
    loop->w_count = model->wiring.rows - model->outputs;
    loop->y_count = model->wiring.cols - model->inputs;
    loop->parts = HC_ROOM(room, hc_loop_part, model->subsystem_count);
    size_t most_states = 0;
    for (uint32_t i = 0, w = 0, y = loop->w_count; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        size_t n = subsystem->states;
        hc_loop_part part = {.subsystem = subsystem, .w = w, .y = y, .mode = HC_NO_MODE};
        part.resolvent = HC_ROOM(room, hc_complex, n * n);
        part.swaps = HC_ROOM(room, uint32_t, n);
        part.transfer = HC_ROOM(room, hc_complex, subsystem->outputs * subsystem->inputs);
        if (loop->parts) {
            loop->parts[i] = part;
        }
        w += subsystem->inputs;
        y += subsystem->outputs;
        loop->states += subsystem->states;
        loop->product_work += 2.0 * (subsystem->states + subsystem->inputs + 4) *
                              (subsystem->states + subsystem->outputs + 4);
        most_states = hc_size_max(most_states, n);
    }
    loop->known = HC_ROOM(room, bool, loop->y_count + model->outputs);
    loop->scale = HC_ROOM(room, double, loop->states);
    loop->signals = HC_ROOM(room, hc_complex, fill->order);
    loop->local = HC_ROOM(room, hc_complex, most_states);
    hc_sparse_lay_out(&loop->sparse, fill, room);
}

// Whether these rows of the wiring read only d and known outputs.
static bool layout_reads_known(const hc_loop *loop, uint32_t first, uint32_t count) {
    const hc_matrix *M = &loop->model->wiring;
    for (uint32_t k = hc_row_start(M, first); k < hc_row_start(M, first + count); k++) {
        uint32_t column = hc_entry_column(M, k);
        if (M->values[k] != 0 && column < loop->y_count && !loop->known[column]) {
            return false;
        }
    }
    return true;
}

static void layout_mark_outputs(hc_loop *loop, const hc_loop_part *part) {
    for (uint32_t j = 0; j < part->subsystem->outputs; j++) {
        loop->known[part->y - loop->w_count + j] = part->known;
    }
}

// One pass over the parts. Returns whether it left out another.
static bool layout_spread_unknown(hc_loop *loop, bool backwards) {
    uint32_t count = loop->model->subsystem_count;
    bool changed = false;
    for (uint32_t i = 0; i < count; i++) {
        hc_loop_part *part = &loop->parts[backwards ? count - 1 - i : i];
        if (part->known && !layout_reads_known(loop, part->w, part->subsystem->inputs)) {
            part->known = false;
            layout_mark_outputs(loop, part);
            changed = true;
        }
    }
    return changed;
}

void hc_loop_keep_known(hc_loop *loop) {
    const hc_model *model = loop->model;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        layout_mark_outputs(loop, &loop->parts[i]);
    }
    for (bool backwards = false; layout_spread_unknown(loop, backwards);) {
        backwards = !backwards;
    }
    for (uint32_t j = 0; j < model->outputs; j++) {
        loop->known[loop->y_count + j] = layout_reads_known(loop, loop->w_count + j, 1);
    }
    loop->states = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        hc_loop_part *part = &loop->parts[i];
        part->x = loop->states;
        for (uint32_t j = 0; part->known && j < part->subsystem->states; j++) {
            loop->scale[loop->states++] = 1;
        }
    }
}

void hc_loop_like_modes(const hc_loop *loop, uint32_t mode, uint32_t *modes) {
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        modes[i] = part->known ? mode % part->subsystem->mode_count : HC_NO_MODE;
    }
}
