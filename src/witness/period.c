#include "witness/period.h"

#include <string.h>

enum {
    PERIOD_TERMS = 10, // of exp's series, at a norm of 1/4
    PERIOD_STEP_SLICES = 24,
    PERIOD_SQUARINGS = 32
};

void hc_period_lay_out(hc_period *period, hc_loop *loop, hc_krylov *krylov, bool wants_gain,
                       uint32_t order, hc_room *room) {
    const hc_model *model = loop->model;
    uint32_t n = loop->states <= order ? loop->states : 0;
    bool switches = false;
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

// X <- (X's first `states` columns) (Y's first `states` rows), where both are rows x cols. For
// maps, that is the product of [A B 0; 0 0 0; C D 0], which act on (x, d, the integral of z).
static void period_multiply(hc_period *period, double *X, const double *Y, uint32_t rows,
                            uint32_t cols) {
    double *restrict product = period->spare[2];
    memset(product, 0, (size_t)rows * cols * sizeof *product);
    for (uint32_t i = 0; i < rows; i++) {
        double *restrict sum = product + (size_t)i * cols;
        for (uint32_t k = 0; k < period->states; k++) {
            const double entry = X[i * cols + k], *restrict row = Y + (size_t)k * cols;
            for (uint32_t j = 0; j < cols; j++) {
                sum[j] += entry * row[j];
            }
        }
    }
    memcpy(X, product, (size_t)rows * cols * sizeof *X);
    period->loop->kit->work += (double)rows * (period->states + 2) * (cols + 4);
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

// The largest row sum of the leading square block.
static double period_norm(const double *X, uint32_t order, uint32_t stride) {
    double norm = 0;
    for (uint32_t i = 0; i < order; i++) {
        double sum = 0;
        for (uint32_t j = 0; j < order; j++) {
            sum += fabs(X[i * stride + j]);
        }
        norm = sum > norm || isnan(sum) ? sum : norm;
    }
    return norm;
}

// map <- exp(h map) - I, by the series for a short time and then X <- 2 X + X^2. Leaving out the
// identity keeps the slow motions of a stiff loop.
static void period_exponentiate(hc_period *period, double *map, double h, double norm) {
    const uint32_t rows = period->states + period->outputs, cols = period->states + period->inputs;
    const size_t size = (size_t)rows * cols;
    const int doublings = h * norm > 0.25 ? ilogb(h * norm) + 3 : 0;
    double *first = period->spare[0], *term = period->spare[1];
    for (size_t k = 0; k < size; k++) {
        first[k] = term[k] = map[k] = map[k] * ldexp(h, -doublings);
    }
    for (int power = 2; power <= PERIOD_TERMS; power++) {
        period_multiply(period, term, first, rows, cols);
        for (size_t k = 0; k < size; k++) {
            term[k] /= power;
            map[k] += term[k];
        }
    }
    for (int doubling = 0; doubling < doublings; doubling++) {
        memcpy(term, map, size * sizeof *map);
        period_multiply(period, term, map, rows, cols);
        for (size_t k = 0; k < size; k++) {
            map[k] = 2 * map[k] + term[k];
        }
    }
}

// Turns [A B; C D] into the map of one slice, with d and z scaled so that their sums of squares
// are energies. Returns the number of slices, or 0.
static uint32_t period_sample(hc_period *period, double *map, double duration) {
    const uint32_t n = period->states, cols = n + period->inputs;
    const double norm = period_norm(map, n, cols);
    if (!(norm * duration < 1e15)) {
        return 0;
    }
    if (period->loop->model->time == HC_DISCRETE_TIME) {
        return (uint32_t)duration;
    }
    const double slices =
        period->inputs > 0 ? fmin(ceil(3 * norm * duration) + 1, PERIOD_STEP_SLICES) : 1;
    const double h = duration / slices, weight = 1 / sqrt(h);
    period_exponentiate(period, map, h, norm);
    for (uint32_t i = 0; i < n + period->outputs; i++) {
        for (uint32_t j = 0; j < cols; j++) {
            map[i * cols + j] *= (i < n ? 1 : weight) * (j < n ? 1 : weight);
            map[i * cols + j] += i == j && i < n ? 1 : 0;
        }
    }
    return (uint32_t)slices;
}

// monodromy <- monodromy A^count, by squaring.
static void period_prepend(hc_period *period, const double *map, uint32_t count) {
    const uint32_t n = period->states;
    double *power = period->spare[0];
    for (size_t i = 0; i < n; i++) {
        memcpy(power + i * n, map + i * (n + period->inputs), n * sizeof *map);
    }
    for (; count > 0; count /= 2) {
        if (count % 2 == 1) {
            period_multiply(period, period->monodromy, power, n, n);
        }
        if (count > 1) {
            period_multiply(period, power, power, n, n);
        }
    }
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
    for (uint32_t k = 0; k < n * n; k++) {
        period->monodromy[k] = k % (n + 1) == 0 ? 1 : 0;
    }
}

// Puts a step before those so far. False if it takes too many slices.
static bool period_add_step(hc_period *period, const hc_sequence *sequence, uint32_t step,
                            bool driven) {
    const size_t size =
        (size_t)(period->states + period->outputs) * (period->states + period->inputs);
    double *map = period->maps + (driven ? step * size : 0);
    period_read_modes(period, hc_sequence_modes(sequence, period->loop->model, step), map);
    period->slices[step] = period_sample(period, map, sequence->durations[step]);
    period->slice_count += period->slices[step];
    if (period->slices[step] == 0 || (driven && period->slice_count > HC_PERIOD_SLICES)) {
        return false;
    }
    period_prepend(period, map, period->slices[step]);
    return true;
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

// Gelfand's formula, on the last of some squarings: the norms' ratio cancels most of the transient.
double hc_period_growth(hc_period *period) {
    const uint32_t n = period->states;
    double *power = memcpy(period->spare[0], period->monodromy, (size_t)n * n * sizeof(double));
    double size = 0, growth = 0; // size = log |monodromy^(2^k)|
    for (int k = 0; k <= PERIOD_SQUARINGS && fabs(size) < 2000; k++) {
        if (k > 0) {
            period_multiply(period, power, power, n, n);
        }
        double norm = period_norm(power, n, n);
        if (!isnormal(norm)) {
            return norm < 1 ? -HUGE_VAL : (double)NAN;
        }
        growth = ldexp(size + log(norm), k > 0 ? 1 - k : 0);
        size = 2 * size + log(norm);
        for (uint32_t i = 0; i < n * n; i++) {
            // Subnormal products would be slow.
            power[i] = fabs(power[i]) > 1e-150 * norm ? power[i] / norm : 0;
        }
    }
    return growth;
}
