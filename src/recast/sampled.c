// Digital subsystems, as two models on the same states. A digital subsystem's are its x and then
// the output h that it holds.
//
//                   between ticks         at a tick
//     continuous    as it is              x+ = x, with its outputs as they are
//     digital       (x, h)' = 0, y = h    x+ = A x + B w, h+ = C x + D w, with outputs (h, h+)
//
// At a tick, digital subsystems read h+ and all others h. Only what they sample is wired then.
// A digital contract, which only hc_recast_holds makes, gives h+ and has no use between ticks.
#include "base/bits.h"
#include "model/check.h"
#include "model/wiring.h"
#include "recast/recast.h"
#include "recast/rewire.h"

typedef struct sampled_job {
    const hc_model *model;
    hc_ports *first;       // [subsystem_count + 1] where each one's rows and columns start
    const uint32_t *owner; // [columns] the subsystem, or HC_NO_PLACE for d
    bool *row_counts;      // [rows] a digital subsystem's input depends on it at the same instant
    bool *column_counts;   // [columns] the same
    uint32_t *waiting;     // [rows] those that count, and whose columns are yet to be marked
    uint32_t waiting_count;
} sampled_job;

static void sampled_mark_row(sampled_job *job, uint32_t row) {
    if (!job->row_counts[row]) {
        job->row_counts[row] = true;
        job->waiting[job->waiting_count++] = row;
    }
}

static bool sampled_feeds_through(const hc_subsystem *own, uint32_t output, uint32_t input) {
    bool feeds = own->contract != NULL;
    for (uint32_t mode = 0; !feeds && mode < own->mode_count; mode++) {
        feeds = !hc_enclosure_is_zero(
            hc_mode_entry(own, &own->modes[mode], own->states + output, own->states + input));
    }
    return feeds;
}

static void sampled_mark_column(sampled_job *job, uint32_t column) {
    const uint32_t index = job->owner[column];
    if (job->column_counts[column]) {
        return;
    }
    job->column_counts[column] = true;
    for (uint32_t k = 0; index != HC_NO_PLACE && k < job->model->subsystems[index].inputs; k++) {
        if (sampled_feeds_through(&job->model->subsystems[index],
                                  column - job->first[index].outputs, k)) {
            sampled_mark_row(job, job->first[index].inputs + k);
        }
    }
}

static void sampled_mark(sampled_job *job) {
    const hc_model *model = job->model;
    const hc_matrix *wiring = &model->wiring;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        const hc_ports first = job->first[i];
        job->first[i + 1] = (hc_ports){first.inputs + own->inputs, first.outputs + own->outputs};
        for (uint32_t k = 0; own->is_digital && k < own->inputs; k++) {
            sampled_mark_row(job, first.inputs + k);
        }
    }
    while (job->waiting_count > 0) {
        const uint32_t row = job->waiting[--job->waiting_count];
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            if (!hc_bits_zero(wiring->values[k])) {
                sampled_mark_column(job, hc_entry_column(wiring, k));
            }
        }
    }
}

// The place of the last flag that is set, plus 1; or 0.
static uint32_t sampled_last(const bool *flags, uint32_t first, uint32_t count) {
    while (count > 0 && !flags[first + count - 1]) {
        count--;
    }
    return count;
}

// Entry (row, column) of a subsystem's [A B; C D] at a tick.
static hc_enclosure sampled_tick_entry(const hc_subsystem *old, const hc_mode *mode, uint32_t row,
                                       uint32_t column) {
    const uint32_t n = old->states, p = old->outputs;
    if (!old->is_digital) {
        return row < n ? hc_enclose(row == column) : hc_mode_entry(old, mode, row, column);
    }
    if (row >= n + p && row < n + 2 * p) {
        return hc_enclose(row == column + p);
    }
    if (column >= n && column < n + p) {
        return hc_enclose(0);
    }
    return hc_mode_entry(old, mode, row < n + p ? row : row - 2 * p,
                         column < n ? column : column - p);
}

static void sampled_write_tick(hc_subsystem *own, const hc_subsystem *old, hc_arena *arena) {
    hc_new_modes modes;
    own->dwell = 0;
    own->is_digital = false;
    own->machine = old->is_digital ? old->machine : NULL;
    own->states += old->is_digital ? old->outputs : 0;
    own->outputs += old->is_digital ? old->outputs : 0;
    const size_t width = (size_t)own->states + own->inputs;
    const size_t entries =
        hc_new_modes_take(&modes, own, arena) ? (own->states + own->outputs) * width : 0;
    for (uint32_t mode = 0; mode < own->mode_count; mode++) {
        for (size_t k = 0; k < entries; k++) {
            const uint32_t row = (uint32_t)(k / width), column = (uint32_t)(k % width);
            hc_new_modes_set(&modes, mode, row, column,
                             sampled_tick_entry(old, &old->modes[mode], row, column));
        }
    }
}

// A dwell time is not used, since the pieces of the storage follow the ticks.
static void sampled_write_flow(hc_subsystem *own, const hc_subsystem *old, hc_arena *arena) {
    own->dwell = 0;
    if (!old->is_digital || old->contract) {
        return;
    }
    *own = (hc_subsystem){.name = old->name,
                          .states = old->states + old->outputs,
                          .inputs = old->inputs,
                          .outputs = old->outputs,
                          .mode_count = 1};
    hc_new_modes modes;
    for (uint32_t k = hc_new_modes_take(&modes, own, arena) ? own->outputs : 0; k-- > 0;) {
        hc_new_modes_set(&modes, 0, own->states + k, old->states + k, hc_enclose(1));
    }
}

// Writes the rows that count, or else all but the digital subsystems'. maps[0] is for those that
// the others read, and maps[1] for the digital subsystems' own.
static void sampled_wire(const sampled_job *job, hc_model *model, uint32_t cols,
                         const uint32_t *const maps[2], hc_arena *arena) {
    const hc_matrix *old = &job->model->wiring;
    const bool at_tick = model->time == HC_DISCRETE_TIME;
    hc_rewiring writer;
    if (!hc_rewire_open(&writer, &model->wiring, cols, old->rows,
                        hc_count_entries(old, 0, old->rows), arena)) {
        return;
    }
    for (uint32_t i = 0; i <= model->subsystem_count; i++) {
        const bool is_z = i == model->subsystem_count;
        const bool is_digital = !is_z && job->model->subsystems[i].is_digital;
        for (uint32_t k = 0; k < (is_z ? model->outputs : model->subsystems[i].inputs); k++) {
            const uint32_t row = job->first[i].inputs + k;
            if (at_tick ? job->row_counts[row] : !is_digital) {
                hc_rewire_copy(&writer, old, row, maps[is_digital]);
            }
            hc_rewire_end_row(&writer);
        }
    }
}

// A contract that nothing samples is left with no signals.
static const char *sampled_write_ticks(const sampled_job *job, hc_model *ticks, uint32_t *held,
                                       uint32_t *fresh, hc_arena *arena) {
    static const double nothing = 0;
    const hc_model *model = job->model;
    hc_subsystem *list = hc_copy_model(ticks, model, 0, arena);
    uint32_t cols = 0;
    for (uint32_t i = 0; list && i < model->subsystem_count; cols += list[i++].outputs) {
        const hc_subsystem *old = &model->subsystems[i];
        if (old->mode_count > 0) {
            sampled_write_tick(&list[i], old, arena);
        } else if (old->contract &&
                   sampled_last(job->column_counts, job->first[i].outputs, old->outputs) == 0) {
            list[i] = (hc_subsystem){.name = old->name, .contract = &nothing};
        } else if (old->contract && !old->is_instant) {
            return "a contract that a digital subsystem samples must hold at each instant";
        }
        for (uint32_t k = 0; k < old->outputs; k++) {
            held[job->first[i].outputs + k] = cols + k;
            fresh[job->first[i].outputs + k] = cols + k + list[i].outputs - old->outputs;
        }
    }
    for (uint32_t column = model->wiring.cols - model->inputs; column < model->wiring.cols;
         column++) {
        held[column] = fresh[column] = HC_NO_PLACE;
    }
    ticks->time = HC_DISCRETE_TIME;
    ticks->tick = (hc_tick){0, 0};
    ticks->inputs = ticks->outputs = 0;
    sampled_wire(job, ticks, cols, (const uint32_t *const[]){held, fresh}, arena);
    return NULL;
}

static void sampled_write_flows(const sampled_job *job, hc_model *flows, uint32_t *same,
                                hc_arena *arena) {
    const hc_model *model = job->model;
    hc_subsystem *list = hc_copy_model(flows, model, 0, arena);
    for (uint32_t i = 0; list && i < model->subsystem_count; i++) {
        sampled_write_flow(&list[i], &model->subsystems[i], arena);
    }
    for (uint32_t column = 0; column < model->wiring.cols; column++) {
        same[column] = column;
    }
    flows->tick = (hc_tick){0, 0};
    sampled_wire(job, flows, model->wiring.cols, (const uint32_t *const[]){same, same}, arena);
}

const char *hc_apply_sampled(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const hc_model *model = state->model;
    const hc_matrix *wiring = &model->wiring;
    if (!(model->tick.most > 0)) {
        return "the model has no digital subsystem";
    }
    const size_t borrowed = arena->borrowed;
    sampled_job job = {.model = model};
    job.first = HC_BORROW(arena, hc_ports, model->subsystem_count + 1);
    job.owner = hc_column_owners(model, arena);
    job.row_counts = HC_BORROW(arena, bool, wiring->rows);
    job.column_counts = HC_BORROW(arena, bool, wiring->cols);
    job.waiting = HC_BORROW(arena, uint32_t, wiring->rows);
    uint32_t *maps = HC_BORROW(arena, uint32_t, 2 * (size_t)wiring->cols);
    hc_model *models = HC_TAKE(arena, hc_model, 2);
    if (!models) {
        return HC_NO_MEMORY;
    }
    sampled_mark(&job);
    if (state->property != HC_STABILITY && state->property != HC_DECAY) {
        state->sampled_input =
            sampled_last(job.column_counts, wiring->cols - model->inputs, model->inputs);
    }
    if (state->sampled_input > 0) {
        return "d reaches a digital subsystem with no dynamics between, so no gain is finite; "
               "sensor noise needs its filter in the model";
    }
    sampled_write_flows(&job, &models[0], maps, arena);
    const char *fault = sampled_write_ticks(&job, &models[1], maps, maps + wiring->cols, arena);
    arena->borrowed = borrowed;
    state->model = &models[0];
    state->ticks = &models[1];
    state->sampled = recast;
    state->tick = model->tick;
    return fault;
}
