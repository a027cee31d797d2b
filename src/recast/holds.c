// A slope is a fixed function, so where it reads held outputs alone, its own output is held too.
// It may then be worked out once a tick, as a task would:
//
//     the contract, now digital  ->  a digital y = w  ->  a continuous y = w, in its old place
//
// The first two are added to the model. The last makes tasks read the value before the tick, as
// they did.
#include "base/bits.h"
#include "model/wiring.h"
#include "recast/recast.h"
#include "recast/rewire.h"

typedef struct holds_job {
    const hc_model *model;
    bool *is_held;       // [subsystem_count]
    const uint32_t *map; // [columns] to the new ones
    hc_rewiring writer;
} holds_job;

static bool holds_reads_tasks_alone(const hc_model *model, const uint32_t *owners, uint32_t row,
                                    uint32_t count) {
    const hc_matrix *wiring = &model->wiring;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + count); k++) {
        const uint32_t owner = owners[hc_entry_column(wiring, k)];
        if (!hc_bits_zero(wiring->values[k]) &&
            (owner == HC_NO_PLACE || !model->subsystems[owner].is_digital)) {
            return false;
        }
    }
    return true;
}

static void holds_write_identity(hc_subsystem *own, const hc_subsystem *slope, hc_arena *arena) {
    hc_new_modes modes;
    *own = (hc_subsystem){
        .name = slope->name, .inputs = slope->inputs, .outputs = slope->inputs, .mode_count = 1};
    for (uint32_t k = hc_new_modes_take(&modes, own, arena) ? own->inputs : 0; k-- > 0;) {
        hc_new_modes_set(&modes, 0, k, k, hc_enclose(1));
    }
}

// The rows of the model's own subsystems, or else those of the added ones.
static void holds_wire(const holds_job *job, bool are_added) {
    const hc_matrix *old = &job->model->wiring;
    uint32_t row = 0, column = old->cols - job->model->inputs;
    for (uint32_t i = 0; i < job->model->subsystem_count; i++) {
        const uint32_t count = job->model->subsystems[i].inputs;
        if (job->is_held[i] == are_added) {
            hc_rewire_copy_rows(&job->writer, old, row, count, job->map);
        }
        for (uint32_t k = 0; job->is_held[i] && k < count; k++) {
            hc_rewire_add(&job->writer, column + k + (are_added ? 0 : count), 1);
            hc_rewire_end_row(&job->writer);
        }
        row += count;
        column += job->is_held[i] ? 2 * count : 0;
    }
}

static void holds_write(const holds_job *job, hc_subsystem *list, hc_arena *arena) {
    const hc_model *model = job->model;
    hc_subsystem *added = list + model->subsystem_count;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (job->is_held[i]) {
            added[0] = list[i];
            added[0].slope = NULL; // between ticks, its output is no longer that of the function
            holds_write_identity(&added[1], &added[0], arena);
            holds_write_identity(&list[i], &added[0], arena);
            added[0].is_digital = added[1].is_digital = true;
            added += 2;
        }
    }
    holds_wire(job, false);
    holds_wire(job, true);
    hc_rewire_copy_rows(&job->writer, &model->wiring, model->wiring.rows - model->outputs,
                        model->outputs, job->map);
}

const char *hc_apply_holds(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    (void)recast;
    const hc_model *model = state->model;
    const hc_matrix *old = &model->wiring;
    const size_t borrowed = arena->borrowed;
    const uint32_t *owners = hc_column_owners(model, arena);
    holds_job job = {.model = model, .is_held = HC_BORROW(arena, bool, model->subsystem_count)};
    uint32_t slopes = 0, added = 0;
    for (uint32_t i = 0, row = 0; job.is_held && i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        job.is_held[i] = own->slope && holds_reads_tasks_alone(model, owners, row, own->inputs);
        slopes += job.is_held[i];
        added += job.is_held[i] ? 2 * own->inputs : 0;
        row += own->inputs;
    }
    if (slopes == 0 || !(model->tick.most > 0)) {
        return "no slope reads digital subsystems alone";
    }
    job.map = hc_map_around_outputs(model, added, arena);
    hc_model *changed = HC_TAKE(arena, hc_model, 1);
    hc_subsystem *list = changed ? hc_copy_model(changed, model, 2 * slopes, arena) : NULL;
    if (list && hc_rewire_open(&job.writer, &changed->wiring, old->cols + added, old->rows + added,
                               hc_count_entries(old, 0, old->rows) + added, arena)) {
        holds_write(&job, list, arena);
    }
    arena->borrowed = borrowed;
    state->model = changed;
    return NULL;
}
