#include "report/response.h"

#include "report/html.h"
#include "report/small_matrix.h"
#include "report/step_maps.h"
#include "report/witness_steps.h"

#include <math.h>
#include <string.h>

enum {
    RESPONSE_POINTS = 800,          // roughly
    RESPONSE_MOST_CELLS = 200,      // steps or ticks
    RESPONSE_LONGEST_PERIOD = 5000, // in those; one such period is still drawn
    RESPONSE_MOST_PERIODS = 24,
    RESPONSE_SETTLING_RUNS = 12
};

typedef struct response_run {
    hc_motion_layout layout;
    uint32_t periods;
    size_t count;       // of points
    hc_step_maps *maps; // for each step
    uint32_t *pieces;   // likewise, of each round
    double *times;      // [count]
    double *states;     // [count * order]
    double *outputs;    // [count * outputs]
} response_run;

// Enough for the motion to change by a factor of 20, or for four turns of the input. It is 0 if
// one period has more ticks or steps than the picture has room for.
static uint32_t response_periods(const hc_model *model, const hc_witness *witness) {
    const double period = hc_witness_period(witness);
    const double time = witness->kind == HC_WITNESS_GAIN ? 4 * HC_FULL_TURN / witness->frequency
                                                         : 3 / fabs(witness->growth_rate);
    double cells = 0;
    for (uint32_t k = 0; k < witness->step_count; k++) {
        cells += model->time == HC_DISCRETE_TIME ? hc_step_duration(witness, k)
                                                 : hc_step_rounds(witness, k);
    }
    const bool is_quick =
        model->tick.most > 0; // ticks are, beside the plant; switching need not be
    const double most = fmin(fmax(floor(RESPONSE_MOST_CELLS / cells), 1),
                             is_quick ? RESPONSE_MOST_CELLS : RESPONSE_MOST_PERIODS);
    return period > 0 && cells <= RESPONSE_LONGEST_PERIOD
               ? (uint32_t)fmin(fmax(3, ceil(time / period)), most)
               : 0;
}

static bool response_plan(response_run *run, hc_arena *arena) {
    const hc_witness *witness = run->layout.witness;
    const bool is_discrete = run->layout.model->time == HC_DISCRETE_TIME;
    run->periods = response_periods(run->layout.model, witness);
    run->maps = HC_TAKE(arena, hc_step_maps, witness->step_count);
    run->pieces = HC_TAKE(arena, uint32_t, witness->step_count);
    if (arena->exhausted || run->periods == 0) {
        return false;
    }
    const double spacing = hc_witness_period(witness) * run->periods / RESPONSE_POINTS;
    run->count = 1;
    for (uint32_t k = 0; k < witness->step_count; k++) {
        const uint32_t rounds = hc_step_rounds(witness, k);
        const double length = hc_step_duration(witness, k) / rounds;
        run->pieces[k] = (uint32_t)fmax(is_discrete ? length : ceil(length / spacing), 1);
        run->count += (size_t)run->pieces[k] * rounds * run->periods;
        if (!hc_step_maps_build(&run->maps[k], &run->layout, k, length / run->pieces[k], arena)) {
            return false;
        }
    }
    run->times = HC_TAKE(arena, double, run->count);
    run->states = HC_TAKE(arena, double, run->count * run->layout.order);
    run->outputs = HC_TAKE(arena, double, run->count * run->layout.model->outputs);
    return !arena->exhausted;
}

static void response_apply(size_t rows, size_t order, const double *map, const double *from,
                           double *to) {
    double product[HC_RESPONSE_MAX_ORDER] = {0};
    hc_small_add_product(rows, order, 1, map, from, product);
    memcpy(to, product, rows * sizeof *to);
}

// Runs from the first point's state. Each point is after any tick at its time.
static void response_simulate(const response_run *run) {
    const hc_witness *witness = run->layout.witness;
    const size_t order = run->layout.order, outputs = run->layout.model->outputs;
    size_t point = 0;
    for (uint32_t step = 0; step < run->periods * witness->step_count; step++) {
        const uint32_t k = step % witness->step_count;
        const uint32_t pieces = run->pieces[k] * hc_step_rounds(witness, k);
        const hc_step_maps *maps = &run->maps[k];
        for (uint32_t piece = 1; piece <= pieces; piece++, point++) {
            double *state = run->states + point * order, *next = state + order;
            response_apply(outputs, order, maps->z, state, run->outputs + point * outputs);
            response_apply(order, order, maps->advance, state, next);
            if (piece % run->pieces[k] == 0) {
                response_apply(order, order, maps->tick, next, next);
            }
            run->times[point + 1] = run->times[point] + hc_step_duration(witness, k) / pieces;
        }
    }
    response_apply(outputs, order, run->maps[0].z, run->states + point * order,
                   run->outputs + point * outputs);
}

// Takes a column of a table as the response, if its peak is above the best so far.
static bool response_offer(hc_response *response, const double *column, size_t stride,
                           double *best) {
    double peak = 0;
    for (size_t i = 0; i < response->count; i++) {
        peak = fmax(peak, fabs(column[i * stride]));
    }
    if (!(peak > *best)) {
        return false;
    }
    *best = peak;
    for (size_t i = 0; i < response->count; i++) {
        response->values[i] = column[i * stride];
    }
    return true;
}

static double response_forced(const response_run *run, hc_response *response) {
    const hc_model *model = run->layout.model;
    double best = 0;
    for (uint32_t input = 0; input < model->inputs; input++) {
        memset(run->states, 0, run->layout.order * sizeof(double));
        run->states[hc_motion_input(&run->layout, input)] = 1;
        response_simulate(run);
        for (uint32_t entry = 0; entry < model->outputs; entry++) {
            if (response_offer(response, run->outputs + entry, model->outputs, &best)) {
                response->input = input;
                response->entry = entry;
            }
        }
    }
    return best;
}

// Each run starts where the last one ended, scaled to size 1, so all other motions fade.
static double response_free(const response_run *run, hc_response *response) {
    const hc_model *model = run->layout.model;
    const size_t order = run->layout.order, size = run->layout.states + run->layout.held;
    double *last = run->states + (run->count - 1) * order;
    for (size_t j = 0; j < size; j++) {
        last[j] = cos(1 + (double)j);
    }
    for (int i = 0; i < RESPONSE_SETTLING_RUNS; i++) {
        double norm = 0;
        for (size_t j = 0; j < size; j++) {
            norm = hypot(norm, last[j]);
        }
        for (size_t j = 0; j < size; j++) {
            run->states[j] = last[j] / norm;
        }
        response_simulate(run);
    }
    double best = 0;
    const double *column = run->states;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        for (uint32_t entry = 0; entry < model->subsystems[i].states; entry++, column++) {
            if (!model->subsystems[i].is_digital &&
                response_offer(response, column, order, &best)) {
                response->subsystem = i;
                response->entry = entry;
            }
        }
    }
    return best;
}

hc_response hc_simulate_response(const hc_model *model, const hc_witness *witness,
                                 hc_arena *arena) {
    response_run run = {.layout = hc_motion_layout_of(model, witness)};
    const size_t signals = hc_size_max(model->wiring.rows, model->wiring.cols);
    if (hc_size_max(run.layout.order, signals) > HC_RESPONSE_MAX_ORDER ||
        !response_plan(&run, arena)) {
        return (hc_response){0};
    }
    hc_response response = {.count = run.count,
                            .times = run.times,
                            .values = HC_TAKE(arena, double, run.count),
                            .is_forced = witness->kind == HC_WITNESS_GAIN};
    if (!response.values) {
        return (hc_response){0};
    }
    const double peak = (response.is_forced ? response_forced : response_free)(&run, &response);
    return peak > 0 && isfinite(peak) ? response : (hc_response){0};
}
