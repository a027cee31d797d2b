// A task's storage cannot follow a signal that it samples, unless that is a state of its group. So
// an input w = sum of M y, of outputs that never jump, is passed through a state c:
//
//     c' = -k c + sum of M r,    where    r = y' + k y = C (A + k I) x + C B w.
//
// Then (c - w)' = -k (c - w), so the motions that start with c = w are those of the given model.
// Each subsystem that is read so gives (y, r), and each c is a subsystem that is added.
#include "base/bits.h"
#include "model/check.h"
#include "model/wiring.h"
#include "recast/recast.h"
#include "recast/rewire.h"

#define MIRRORS_SPEED 0.125 // k, times the longest period. Any k is sound.

typedef struct mirrors_job {
    const hc_model *model;
    const hc_recast *recast;
    hc_enclosure k;
    bool *is_read;                // [subsystem_count]
    uint32_t *of_value, *of_rate; // [columns] the new ones of y, and of r
} mirrors_job;

bool hc_output_is_smooth(const hc_subsystem *own, uint32_t output) {
    const size_t n = own->states, width = n + own->inputs;
    bool is_smooth = own->mode_count > 0 && !own->is_digital;
    for (size_t k = 0; is_smooth && k < own->mode_count * width; k++) {
        const hc_enclosure entry =
            hc_mode_entry(own, &own->modes[k / width], n + output, k % width);
        is_smooth =
            k % width >= n
                ? hc_enclosure_is_zero(entry)
                : k < width || hc_enclosures_are_same(
                                   entry, hc_mode_entry(own, own->modes, n + output, k % width));
    }
    return is_smooth;
}

static bool mirrors_mark_row(const mirrors_job *job, const uint32_t *owners, uint32_t row) {
    const hc_matrix *wiring = &job->model->wiring;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        const uint32_t column = hc_entry_column(wiring, k), owner = owners[column];
        if (hc_bits_zero(wiring->values[k])) {
            continue;
        }
        if (owner == HC_NO_PLACE || !hc_output_is_smooth(&job->model->subsystems[owner],
                                                         hc_output_number(owners, column))) {
            return false;
        }
        job->is_read[owner] = true;
    }
    return true;
}

static bool mirrors_mark(const mirrors_job *job, const uint32_t *owners) {
    const uint32_t *rows = job->recast->rows, end = job->model->wiring.rows - job->model->outputs;
    for (uint32_t k = 0; k < job->recast->row_count; k++) {
        if (!rows || rows[k] >= end || (k > 0 && rows[k] <= rows[k - 1]) ||
            !mirrors_mark_row(job, owners, rows[k])) {
            return false;
        }
    }
    return true;
}

// An entry of [A B; C D] with the rows of r below it. They mean nothing for outputs that jump.
static hc_enclosure mirrors_entry(const mirrors_job *job, const hc_subsystem *old,
                                  const hc_mode *mode, size_t row, size_t column) {
    if (row < old->states + old->outputs) {
        return hc_mode_entry(old, mode, row, column);
    }
    row -= old->outputs;
    hc_enclosure sum =
        hc_enclose_add_product(hc_enclose(0), job->k, hc_mode_entry(old, mode, row, column));
    for (size_t j = 0; j < old->states; j++) {
        sum = hc_enclose_add_product(sum, hc_mode_entry(old, mode, row, j),
                                     hc_mode_entry(old, mode, j, column));
    }
    return sum;
}

static void mirrors_add_rates(const mirrors_job *job, const hc_subsystem *old, hc_subsystem *own,
                              hc_arena *arena) {
    hc_new_modes modes;
    own->outputs *= 2;
    const size_t width = (size_t)own->states + own->inputs;
    const size_t entries =
        hc_new_modes_take(&modes, own, arena) ? (own->states + own->outputs) * width : 0;
    for (uint32_t mode = 0; mode < own->mode_count; mode++) {
        for (size_t k = 0; k < entries; k++) {
            hc_new_modes_set(&modes, mode, k / width, k % width,
                             mirrors_entry(job, old, &old->modes[mode], k / width, k % width));
        }
    }
}

// Writes the subsystems and the maps. Returns the column of the first c.
static uint32_t mirrors_write(const mirrors_job *job, hc_subsystem *list, hc_arena *arena) {
    const hc_model *model = job->model;
    uint32_t column = 0, next = 0;
    for (uint32_t i = 0; i < model->subsystem_count; next += list[i++].outputs) {
        const hc_subsystem *old = &model->subsystems[i];
        if (job->is_read[i]) {
            mirrors_add_rates(job, old, &list[i], arena);
        }
        for (uint32_t k = 0; k < old->outputs; k++, column++) {
            job->of_value[column] = next + k;
            job->of_rate[column] = next + k + old->outputs;
        }
    }
    for (uint32_t k = 0; k < model->inputs; k++) {
        job->of_value[column + k] = next + job->recast->row_count + k;
    }
    hc_subsystem mirror = {.states = 1, .inputs = 1, .outputs = 1, .mode_count = 1};
    hc_new_modes modes;
    if (hc_new_modes_take(&modes, &mirror, arena)) {
        hc_new_modes_set(&modes, 0, 0, 0, hc_enclosure_negative(job->k));
        hc_new_modes_set(&modes, 0, 0, 1, hc_enclose(1));
        hc_new_modes_set(&modes, 0, 1, 0, hc_enclose(1));
    }
    for (uint32_t k = 0; k < job->recast->row_count; k++) {
        list[model->subsystem_count + k] = mirror;
    }
    return next;
}

static void mirrors_wire(const mirrors_job *job, hc_matrix *wiring, uint32_t first,
                         hc_arena *arena) {
    const hc_model *model = job->model;
    const hc_matrix *old = &model->wiring;
    const uint32_t *rows = job->recast->rows, count = job->recast->row_count;
    hc_rewiring writer;
    if (!hc_rewire_open(&writer, wiring, first + count + model->inputs, old->rows + count,
                        hc_count_entries(old, 0, old->rows) + count, arena)) {
        return;
    }
    for (uint32_t row = 0, k = 0; row < old->rows - model->outputs; row++) {
        if (k < count && rows[k] == row) {
            hc_rewire_add(&writer, first + k++, 1);
        } else {
            hc_rewire_copy(&writer, old, row, job->of_value);
        }
        hc_rewire_end_row(&writer);
    }
    for (uint32_t k = 0; k < count; k++) {
        hc_rewire_copy_rows(&writer, old, rows[k], 1, job->of_rate);
    }
    hc_rewire_copy_rows(&writer, old, old->rows - model->outputs, model->outputs, job->of_value);
}

const char *hc_apply_mirrors(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const hc_model *model = state->model;
    const size_t borrowed = arena->borrowed;
    if (!(model->tick.most > 0) || model->wiring.cols > HC_MAX_TOTAL) {
        return "mirrors need a digital subsystem, and at most 2^24 outputs";
    }
    mirrors_job job = {model, recast, hc_enclose(MIRRORS_SPEED / model->tick.most),
                       NULL,  NULL,   NULL};
    const uint32_t *owners = hc_column_owners(model, arena);
    job.is_read = HC_BORROW(arena, bool, model->subsystem_count);
    job.of_value = HC_BORROW(arena, uint32_t, model->wiring.cols);
    job.of_rate = HC_BORROW(arena, uint32_t, model->wiring.cols);
    hc_model *changed = HC_TAKE(arena, hc_model, 1);
    if (!changed || !mirrors_mark(&job, owners)) {
        return "the rows to mirror must rise, and be inputs that read only outputs which never "
               "jump";
    }
    hc_subsystem *list = hc_copy_model(changed, model, recast->row_count, arena);
    if (list) {
        mirrors_wire(&job, &changed->wiring, mirrors_write(&job, list, arena), arena);
    }
    arena->borrowed = borrowed;
    state->model = changed;
    return NULL;
}
