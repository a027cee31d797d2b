#include "report/step_maps.h"

#include "model/wiring.h"
#include "report/small_matrix.h"
#include "report/witness_steps.h"

#include <math.h>
#include <string.h>

// A signal is a row of `order` weights on the vector.
typedef struct step_work {
    const hc_motion_layout *layout;
    const uint32_t *modes;
    size_t ys;             // how many outputs the subsystems have
    double *M;             // the wiring, dense
    double *sources;       // (y, d)
    double *sinks;         // (w, z)
    double *loop, *direct; // scratch: [ys^2], and a subsystem's D M
} step_work;

// Where a subsystem's entries start.
typedef struct step_place {
    size_t x, w, y, held;
} step_place;

static void step_pass(step_place *place, const hc_subsystem *subsystem) {
    place->x += subsystem->states;
    place->w += subsystem->inputs;
    place->y += subsystem->outputs;
    place->held += subsystem->is_digital ? subsystem->outputs : 0;
}

hc_motion_layout hc_motion_layout_of(const hc_model *model, const hc_witness *witness) {
    step_place end = {0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        step_pass(&end, &model->subsystems[i]);
    }
    return (hc_motion_layout){model, witness, end.x, end.held,
                              end.x + end.held + 2 * (size_t)model->inputs};
}

// NULL for a subsystem that has none, or that the witness leaves out.
static const hc_mode *step_mode(const step_work *work, uint32_t i) {
    return work->modes[i] == HC_NO_MODE ? NULL
                                        : &work->layout->model->subsystems[i].modes[work->modes[i]];
}

// The rows of `loop` y = `sources` that say y = C x + D M (y, d) for one subsystem.
static void step_equate(const step_work *work, uint32_t i, step_place place) {
    const hc_model *model = work->layout->model;
    const hc_subsystem *subsystem = &model->subsystems[i];
    const hc_mode *mode = step_mode(work, i);
    const size_t order = work->layout->order, cols = model->wiring.cols;
    memset(work->direct, 0, subsystem->outputs * cols * sizeof(double));
    hc_small_add_product(subsystem->outputs, subsystem->inputs, cols, mode ? mode->D : NULL,
                         work->M + place.w * cols, work->direct);
    const double gain = hc_contract_gain(work->layout->witness, i);
    if (!isnan(gain) && subsystem->inputs == subsystem->outputs) {
        hc_small_add_product(1, 1, subsystem->outputs * cols, &gain, work->M + place.w * cols,
                             work->direct);
    }
    for (size_t r = 0; r < subsystem->outputs; r++) {
        double *row = memset(work->sources + (place.y + r) * order, 0, order * sizeof(double));
        for (size_t j = 0; mode && j < subsystem->states; j++) {
            row[place.x + j] = mode->C[r * subsystem->states + j];
        }
        for (size_t j = 0; j < work->ys; j++) {
            work->loop[(place.y + r) * work->ys + j] -= work->direct[r * cols + j];
        }
        for (size_t j = 0; j < model->inputs; j++) {
            row[hc_motion_input(work->layout, j)] = work->direct[r * cols + work->ys + j];
        }
    }
}

// Solves for the outputs of the digital subsystems or of the others. The rest stay as they are.
static bool step_solve(const step_work *work, bool digital) {
    const hc_model *model = work->layout->model;
    const size_t order = work->layout->order;
    memset(work->loop, 0, work->ys * work->ys * sizeof(double));
    for (size_t k = 0; k < work->ys; k++) {
        work->loop[k * (work->ys + 1)] = 1;
    }
    step_place place = {0};
    for (uint32_t i = 0; i < model->subsystem_count; step_pass(&place, &model->subsystems[i++])) {
        if (model->subsystems[i].is_digital == digital) {
            step_equate(work, i, place);
        }
    }
    const bool is_solved = hc_small_solve(work->ys, order, work->loop, work->sources);
    memset(work->sinks, 0, model->wiring.rows * order * sizeof(double));
    hc_small_add_product(model->wiring.rows, model->wiring.cols, order, work->M, work->sources,
                         work->sinks);
    return is_solved;
}

// Writes A x + B w into the rows of those subsystems' states, and a digital one's y into its hold.
static void step_write_rows(const step_work *work, bool digital, double *map) {
    const hc_model *model = work->layout->model;
    const size_t order = work->layout->order;
    step_place place = {.held = work->layout->states};
    for (uint32_t i = 0; i < model->subsystem_count; step_pass(&place, &model->subsystems[i++])) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const hc_mode *mode = step_mode(work, i);
        const size_t n = subsystem->states;
        if (!mode || subsystem->is_digital != digital) {
            continue;
        }
        double *rows = memset(map + place.x * order, 0, n * order * sizeof(double));
        for (size_t k = 0; k < n * n; k++) {
            rows[k / n * order + place.x + k % n] = mode->A[k];
        }
        hc_small_add_product(n, subsystem->inputs, order, mode->B, work->sinks + place.w * order,
                             rows);
        memcpy(map + place.held * order, work->sources + place.y * order,
               (digital ? subsystem->outputs : 0) * order * sizeof(double));
    }
}

// Sets the wiring, and the signals that are entries of the vector.
static void step_begin(const step_work *work) {
    const hc_model *model = work->layout->model;
    const hc_matrix *wiring = &model->wiring;
    const size_t order = work->layout->order;
    for (uint32_t r = 0; r < wiring->rows; r++) {
        for (uint32_t e = hc_row_start(wiring, r); e < hc_row_start(wiring, r + 1); e++) {
            work->M[(size_t)r * wiring->cols + hc_entry_column(wiring, e)] = wiring->values[e];
        }
    }
    step_place place = {.held = work->layout->states};
    for (uint32_t i = 0; i < model->subsystem_count; step_pass(&place, &model->subsystems[i++])) {
        for (size_t r = 0; model->subsystems[i].is_digital && r < model->subsystems[i].outputs;
             r++) {
            work->sources[(place.y + r) * order + place.held + r] = 1;
        }
    }
    for (size_t j = 0; j < model->inputs; j++) {
        work->sources[(work->ys + j) * order + hc_motion_input(work->layout, j)] = 1;
    }
}

// The rotation of each cosine and sine: its rate, or in discrete time the turn of one tick.
static void step_write_inputs(const hc_motion_layout *layout, double *map) {
    const double frequency = layout->witness->frequency;
    const bool is_discrete = layout->model->time == HC_DISCRETE_TIME;
    for (size_t j = 0; j < layout->model->inputs; j++) {
        double *cosine = map + hc_motion_input(layout, j) * (layout->order + 1);
        double *sine = cosine + layout->order;
        cosine[0] = sine[1] = is_discrete ? cos(frequency) : 0;
        sine[0] = is_discrete ? sin(frequency) : frequency;
        cosine[1] = -sine[0];
    }
}

bool hc_step_maps_build(hc_step_maps *maps, const hc_motion_layout *layout, uint32_t step,
                        double piece, hc_arena *arena) {
    const hc_model *model = layout->model;
    const size_t order = layout->order, square = order * order, borrowed = arena->borrowed;
    const size_t rows = model->wiring.rows, cols = model->wiring.cols;
    *maps = (hc_step_maps){HC_TAKE(arena, double, square), HC_TAKE(arena, double, square),
                           HC_TAKE(arena, double, order * model->outputs)};
    const step_work work = {.layout = layout,
                            .modes = layout->witness->steps[step].modes,
                            .ys = cols - model->inputs,
                            .M = HC_BORROW(arena, double, rows *cols),
                            .sources = HC_BORROW(arena, double, cols *order),
                            .sinks = HC_BORROW(arena, double, rows *order),
                            .loop = HC_BORROW(arena, double, cols *cols),
                            .direct = HC_BORROW(arena, double, cols *cols)};
    double *flow = HC_BORROW(arena, double, 2 * square);
    arena->borrowed = borrowed; // nothing else is taken before the end
    if (arena->exhausted) {
        return false;
    }
    step_begin(&work);
    if (!step_solve(&work, false)) {
        return false;
    }
    memcpy(maps->z, work.sinks + (rows - model->outputs) * order,
           model->outputs * order * sizeof(double));
    step_write_rows(&work, false, flow);
    step_write_inputs(layout, flow);
    if (model->time == HC_DISCRETE_TIME) {
        memcpy(maps->advance, flow, square * sizeof(double));
    } else {
        hc_small_exponential(order, flow, piece, maps->advance, flow + square);
    }
    for (size_t k = 0; k < order; k++) {
        maps->tick[k * (order + 1)] = 1;
    }
    const bool is_solved = step_solve(&work, true);
    step_write_rows(&work, true, maps->tick);
    return is_solved;
}
