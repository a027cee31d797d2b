#include "witness/period_maps.h"

#include <string.h>

enum {
    PERIOD_STEP_SLICES = 24,
    PERIOD_CLOCKED_SLICES = 48 // of a whole period, unless it has more ticks
};

void hc_period_lay_out(hc_period *period, hc_loop *loop, hc_krylov *krylov, bool wants_gain,
                       uint32_t order, hc_room *room) {
    const hc_model *model = loop->model;
    uint32_t n = loop->states <= order ? loop->states : 0;
    bool switches = hc_is_clocked(model);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        uint32_t own = model->subsystems[i].states;
        n = own > n && own <= order ? own : n;
        switches = switches || model->subsystems[i].mode_count > 1;
    }
    n = switches ? n : 0;
    *period = (hc_period){.loop = loop, .krylov = krylov, .most_states = n};
    period->has_gain =
        switches && wants_gain && loop->states + model->inputs + model->outputs <= order;
    size_t rows = n + (period->has_gain ? model->outputs : 0);
    size_t cols = n + (period->has_gain ? model->inputs : 0);
    period->maps = HC_ROOM(room, double, (period->has_gain ? HC_SEQUENCE_STEPS : 1) * rows * cols);
    const size_t jump = hc_is_clocked(model) ? (size_t)n * n : 0;
    period->jumps = HC_ROOM(room, double, (period->has_gain ? HC_SEQUENCE_STEPS : 1) * jump);
    period->cycle = HC_ROOM(room, double, jump);
    period->monodromy = HC_ROOM(room, double, (size_t)n *n);
    for (int k = 0; k < 3; k++) {
        period->spare[k] = HC_ROOM(room, double, rows *cols);
    }
    period->closing = HC_ROOM(room, hc_complex, (size_t)n * n);
    period->swaps = HC_ROOM(room, uint32_t, n);
    period->ends[0] = HC_ROOM(room, hc_complex, rows + cols);
    period->ends[1] = HC_ROOM(room, hc_complex, rows + cols);
    period->outflow = HC_ROOM(room, hc_complex, HC_PERIOD_SLICES * (rows - n));
}

// map <- [A B; C D] of the loop, which holds these modes, or the lone part's A.
static void period_read_modes(hc_period *period, const uint32_t *modes, double *map) {
    hc_loop *loop = period->loop;
    const uint32_t n = period->states, cols = n + period->inputs;
    if (period->part) {
        const double *A = period->part->subsystem->modes[modes[period->part - loop->parts]].A;
        const double *scale = loop->scale + period->part->x;
        for (uint32_t k = 0; k < n * n; k++) {
            map[k] = A[k] * scale[k % n] / scale[k / n];
        }
        return;
    }
    hc_complex *unit = period->ends[0], *column = period->ends[1];
    for (uint32_t j = 0; j < cols; j++) {
        hc_cvector_clear(unit, cols);
        unit[j].re = 1;
        hc_loop_apply(loop, unit, j < n ? NULL : unit + n, column,
                      period->outputs > 0 ? column + n : NULL);
        for (uint32_t i = 0; i < n + period->outputs; i++) {
            map[i * cols + j] = column[i].re;
        }
    }
}

// Moves the digital rows of the map into the jump, which adds them to the state.
static void period_split_jump(const hc_period *period, double *map, double *jump) {
    const hc_loop *loop = period->loop;
    const size_t n = period->states, cols = n + period->inputs;
    const double time = 1 / hc_tick_rate(loop->model);
    hc_map_set_identity(jump, n);
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_loop_part *part = &loop->parts[i];
        const size_t rows =
            part->known && part->subsystem->is_digital ? part->subsystem->states : 0;
        for (size_t k = 0; k < rows * n; k++) {
            jump[part->x * n + k] += time * map[(part->x + k / n) * cols + k % n];
        }
        memset(map + part->x * cols, 0, rows * cols * sizeof *map);
    }
}

// Turns [A B; C D] into the map of one slice, with d and z scaled so that their sums of squares
// are energies. Returns the number of slices, or 0. `wanted` is that number, or 0 to choose it.
static uint32_t period_sample(hc_period *period, double *map, double duration, double wanted) {
    const uint32_t n = period->states, cols = n + period->inputs;
    const double norm = hc_map_norm(map, n, cols);
    if (!(norm * duration < 1e15)) {
        return 0;
    }
    if (period->loop->model->time == HC_DISCRETE_TIME) {
        return (uint32_t)duration;
    }
    wanted = wanted > 0 ? wanted : fmin(ceil(3 * norm * duration) + 1, PERIOD_STEP_SLICES);
    const double slices = period->inputs > 0 ? wanted : 1;
    const double h = duration / slices, weight = 1 / sqrt(h);
    hc_map_exponentiate(period, map, h, norm);
    for (uint32_t i = 0; i < n + period->outputs; i++) {
        for (uint32_t j = 0; j < cols; j++) {
            map[i * cols + j] *= (i < n ? 1 : weight) * (j < n ? 1 : weight);
            map[i * cols + j] += i == j && i < n ? 1 : 0;
        }
    }
    return (uint32_t)slices;
}

static void period_start(hc_period *period, const hc_sequence *sequence, const hc_loop_part *part,
                         bool driven) {
    const hc_model *model = period->loop->model;
    const uint32_t n = part ? part->subsystem->states : period->loop->states;
    period->part = part;
    period->states = n;
    period->inputs = driven ? model->inputs : 0;
    period->outputs = driven ? model->outputs : 0;
    period->step_count = sequence->step_count;
    period->slice_count = 0;
    hc_map_set_identity(period->monodromy, n);
}

static void period_add_ticks(hc_period *period, const hc_sequence *sequence, uint32_t step,
                             double *map, double *jump) {
    const size_t n = period->states;
    const double tick = sequence->ticks[step];
    const uint32_t ticks = hc_sequence_tick_count(sequence, step);
    period_split_jump(period, map, jump);
    period->tick_slices[step] = period_sample(
        period, map, tick, ceil(PERIOD_CLOCKED_SLICES * tick / hc_sequence_period(sequence)));
    period->slices[step] = ticks * period->tick_slices[step];
    memcpy(period->cycle, jump, n * n * sizeof *jump);
    hc_map_prepend(period, period->cycle, map, n + period->inputs, period->tick_slices[step]);
    hc_map_prepend(period, period->monodromy, period->cycle, n, ticks);
}

// Puts a step before those so far. False if it takes too many slices.
static bool period_add_step(hc_period *period, const hc_sequence *sequence, uint32_t step,
                            bool driven) {
    const size_t n = period->states, size = (n + period->outputs) * (n + period->inputs);
    double *map = period->maps + (driven ? step * size : 0);
    period_read_modes(period, hc_sequence_modes(sequence, period->loop->model, step), map);
    hc_toolkit noise = {.random = period->shake + 64 * (uint64_t)step};
    for (size_t k = 0; period->shake > 0 && k < size; k++) {
        map[k] *= 1 + 0x1p-50 * (hc_draw(&noise) - 0.5);
    }
    if (hc_is_clocked(period->loop->model)) {
        period_add_ticks(period, sequence, step, map, period->jumps + (driven ? step * n * n : 0));
    } else {
        period->slices[step] = period_sample(period, map, sequence->durations[step], 0);
        hc_map_prepend(period, period->monodromy, map, n + period->inputs, period->slices[step]);
    }
    period->slice_count += period->slices[step];
    return period->slices[step] > 0 && !(driven && period->slice_count > HC_PERIOD_SLICES);
}

hc_done hc_period_build(hc_period *period, const hc_sequence *sequence, const hc_loop_part *part,
                        bool driven) {
    hc_loop *loop = period->loop;
    uint32_t *step = &period->steps_left;
    HC_BEGIN(period->paused);
    period_start(period, sequence, part, driven);
    period->is_built = true;
    for (*step = sequence->step_count; period->is_built && (*step)-- > 0;) {
        HC_PAUSE(loop->kit);
        HC_AWAIT(part || hc_loop_hold(loop, hc_sequence_modes(sequence, loop->model, *step)));
        period->is_built =
            (part || loop->factored) && period_add_step(period, sequence, *step, driven);
    }
    HC_END;
}
