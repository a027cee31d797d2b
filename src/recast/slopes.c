// Zames and Falb's inequalities, as contracts. For an entry y = phi(w) with slopes from `least` to
// `most`, a = most w - y and b = y - least w rise together. So b is a subgradient at a of a convex
// F >= 0 with F(0) = 0, and
//
//     (a[t] - a[t - k]) b[t] >= F(a[t]) - F(a[t - k]),
//
// whose sum from rest is never negative. The same holds with a and b exchanged, and for an odd phi
// with + in place of -. Each entry adds to the model:
//
//     a delay line from (w, y) to (a[t], ..., a[t - taps], b[t], ..., b[t - taps]);
//     the contract a b;
//     for each k from 1 to taps, those two contracts, and for an odd phi the other two.
#include "model/check.h"
#include "recast/recast.h"
#include "recast/rewire.h"

enum {
    SLOPES_MOST_TAPS = 64
};

// (p - q) r and (p + q) r, on (p, q, r).
static const double slopes_products[2][9] = {{0, 0, 0.5, 0, 0, -0.5, 0.5, -0.5, 0},
                                             {0, 0, 0.5, 0, 0, 0.5, 0.5, 0.5, 0}};

typedef struct slopes_job {
    const hc_matrix *old;
    uint32_t taps;
    hc_subsystem *next;  // to be added
    uint32_t column;     // its first output
    const uint32_t *map; // [old->cols] to the new columns
    hc_rewiring writer;
} slopes_job;

static uint32_t slopes_contracts(const hc_slope *slope, uint32_t taps) {
    return 1 + (slope->is_odd ? 4 : 2) * taps;
}

// Its states are a[t - 1 ... t - taps], and then the same of b.
static void slopes_write_line(const hc_slope *slope, uint32_t taps, const hc_new_modes *modes) {
    const double on_w[2] = {slope->most, -slope->least}, on_y[2] = {-1, 1};
    const uint32_t n = 2 * taps;
    for (uint32_t half = 0; half < 2; half++) {
        for (uint32_t k = 0; k <= taps; k++) {
            const uint32_t rows[2] = {n + half * (taps + 1) + k, half * taps + k};
            for (uint32_t r = 0; r < (k < taps ? 2U : 1U); r++) {
                if (k == 0) {
                    hc_new_modes_set(modes, 0, rows[r], n, hc_enclose(on_w[half]));
                    hc_new_modes_set(modes, 0, rows[r], n + 1, hc_enclose(on_y[half]));
                } else {
                    hc_new_modes_set(modes, 0, rows[r], half * taps + k - 1, hc_enclose(1));
                }
            }
        }
    }
}

static void slopes_feed(const slopes_job *job, uint32_t column) {
    if (column != HC_NO_PLACE) {
        hc_rewire_add(&job->writer, column, 1);
    }
    hc_rewire_end_row(&job->writer);
}

static void slopes_add_contract(slopes_job *job, const char *name, uint32_t sign, uint32_t own,
                                uint32_t other, uint32_t lag) {
    *job->next++ = (hc_subsystem){
        .name = name, .inputs = 3, .contract = slopes_products[sign], .is_instant = lag == 0};
    slopes_feed(job, own);
    slopes_feed(job, lag > 0 ? own + lag : HC_NO_PLACE);
    slopes_feed(job, other);
}

static void slopes_add_entry(slopes_job *job, const hc_subsystem *contract, uint32_t w, uint32_t y,
                             hc_arena *arena) {
    const uint32_t taps = job->taps, a = job->column, b = a + taps + 1;
    hc_subsystem *line = job->next++;
    *line = (hc_subsystem){.name = contract->name,
                           .states = 2 * taps,
                           .inputs = 2,
                           .outputs = 2 * taps + 2,
                           .mode_count = 1};
    hc_new_modes modes;
    if (hc_new_modes_take(&modes, line, arena)) {
        slopes_write_line(contract->slope, taps, &modes);
    }
    job->column += line->outputs;
    hc_rewire_copy_rows(&job->writer, job->old, w, 1, job->map);
    slopes_feed(job, y);
    slopes_add_contract(job, contract->name, 0, a, b, 0);
    for (uint32_t lag = 1; lag <= taps; lag++) {
        for (uint32_t sign = 0; sign <= contract->slope->is_odd; sign++) {
            slopes_add_contract(job, contract->name, sign, a, b, lag);
            slopes_add_contract(job, contract->name, sign, b, a, lag);
        }
    }
}

static void slopes_write(slopes_job *job, const hc_model *model, hc_arena *arena) {
    const uint32_t inner_rows = model->wiring.rows - model->outputs;
    hc_rewire_copy_rows(&job->writer, job->old, 0, inner_rows, job->map);
    for (uint32_t i = 0, w = 0, y = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        for (uint32_t k = 0; own->slope && k < own->inputs; k++) {
            slopes_add_entry(job, own, w + k, y + k, arena);
        }
        w += own->inputs;
        y += own->outputs;
    }
    hc_rewire_copy_rows(&job->writer, job->old, inner_rows, model->outputs, job->map);
}

const char *hc_apply_slopes(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const hc_model *model = state->model;
    const hc_matrix *old = &model->wiring;
    if (recast->taps > (model->time == HC_DISCRETE_TIME ? SLOPES_MOST_TAPS : 0)) {
        return "a slope takes at most 64 taps, and those only in discrete time";
    }
    uint64_t lines = 0, contracts = 0;
    for (const hc_subsystem *own = model->subsystems;
         own < model->subsystems + model->subsystem_count; own++) {
        lines += own->slope ? own->inputs : 0;
        contracts +=
            own->slope ? (uint64_t)own->inputs * slopes_contracts(own->slope, recast->taps) : 0;
    }
    if (model->subsystem_count + lines + contracts > HC_MAX_SUBSYSTEMS) {
        return "the slopes' contracts are more than 2^20";
    }
    const uint32_t added = (uint32_t)lines * (2 * recast->taps + 2),
                   outputs = old->cols - model->inputs;
    const size_t rows = (size_t)(2 * lines + 3 * contracts), borrowed = arena->borrowed;
    const uint32_t *map = hc_map_around_outputs(model, added, arena);
    hc_model *changed = HC_TAKE(arena, hc_model, 1);
    hc_subsystem *list =
        changed ? hc_copy_model(changed, model, (uint32_t)(lines + contracts), arena) : NULL;
    slopes_job job = {.old = old, .taps = recast->taps, .column = outputs, .map = map};
    if (list && hc_rewire_open(&job.writer, &changed->wiring, old->cols + added, old->rows + rows,
                               2 * hc_count_entries(old, 0, old->rows) + rows, arena)) {
        job.next = list + model->subsystem_count;
        slopes_write(&job, model, arena);
    }
    arena->borrowed = borrowed;
    state->model = changed;
    return NULL;
}
