// The recast model's units. States, d and z keep those of the original's balancing, and every other
// signal takes the size of the row that defines it.
#include "lmi/coupled.h"

#include <math.h>

static double units_or(double size, double otherwise) {
    return size > 0 && size < HUGE_VAL ? size : otherwise;
}

static void units_copy(double *to, const double *from, uint32_t count) {
    for (uint32_t k = 0; k < count; k++) {
        to[k] = from[k];
    }
}

static void units_keep(const hc_coupled *coupled) {
    const hc_scales *old = coupled->original, *own = &coupled->scales;
    const hc_model *model = old->model;
    units_copy(own->unit + own->model->wiring.cols - model->inputs,
               old->unit + model->wiring.cols - model->inputs, model->inputs);
    units_copy(own->unit + own->signal_count - model->outputs,
               old->unit + old->signal_count - model->outputs, model->outputs);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_state_signals states = coupled->recast.states[i];
        const hc_nodes from = old->first[i], to = own->first[i];
        const uint32_t kept = own->model->subsystems[i].states;
        units_copy(own->unit + states.state, old->unit + from.state, states.count);
        units_copy(own->unit + to.state, old->unit + from.state, kept);
        if (model->subsystems[i].contract) {
            units_copy(own->unit + to.output, old->unit + from.output,
                       model->subsystems[i].outputs);
        }
    }
}

// The size of a row of the wiring, on the columns' units.
static double units_of_row(const hc_scales *scales, hc_signal signal) {
    const hc_matrix *wiring = &scales->model->wiring;
    const uint32_t row = signal - wiring->cols;
    const uint32_t columns =
        wiring->cols - (scales->property == HC_STABILITY) * scales->model->inputs;
    double size = 0;
    for (uint32_t k = wiring->row_start[row]; k < wiring->row_start[row + 1]; k++) {
        if (wiring->columns[k] < columns) {
            size = hypot(size, wiring->values[k] * scales->unit[wiring->columns[k]]);
        }
    }
    return size;
}

// The largest size of a difference v, over the modes.
static double units_of_difference(const hc_scales *scales, uint32_t index, size_t output) {
    const hc_subsystem *subsystem = &scales->model->subsystems[index];
    const hc_nodes first = scales->first[index];
    const size_t n = subsystem->states, m = subsystem->inputs;
    double largest = 0;
    for (const hc_mode *mode = subsystem->modes; mode < subsystem->modes + subsystem->mode_count;
         mode++) {
        double size = 0;
        for (size_t k = 0; k < n + m; k++) {
            size = hypot(size,
                         k < n ? mode->C[output * n + k] * scales->unit[first.state + k]
                               : mode->D[output * m + k - n] * scales->unit[first.input + k - n]);
        }
        largest = fmax(largest, size);
    }
    return largest;
}

// What a part reads may hold other parts' differences, whose units start at 0.
static void units_fit_parts(const hc_coupled *coupled, double otherwise) {
    const hc_scales *scales = &coupled->scales;
    for (uint32_t i = 0; i + 1 < scales->model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &scales->model->subsystems[i];
        const hc_nodes first = scales->first[i];
        for (uint32_t k = 0; k < subsystem->inputs; k++) {
            scales->unit[first.input + k] =
                units_or(units_of_row(scales, first.input + k), otherwise);
        }
        for (uint32_t k = subsystem->states; !subsystem->contract && k < subsystem->outputs; k++) {
            scales->unit[first.output + k] = units_or(units_of_difference(scales, i, k), otherwise);
        }
    }
}

// The entry of a state's rate on that state.
static double units_diagonal(const hc_matrix *wiring, hc_signal rate, hc_signal state) {
    const uint32_t *start = wiring->row_start + (rate - wiring->cols);
    for (uint32_t k = start[0]; k < start[1]; k++) {
        if (wiring->columns[k] == state) {
            return wiring->values[k];
        }
    }
    return 0;
}

// A state's rate is that in the closed loop. The storage can be expected to fall at the slowest of
// these, or at the mean of -Re(eigenvalues) if that is less.
static void units_find_rates(hc_coupled *coupled) {
    const hc_scales *old = coupled->original, *own = &coupled->scales;
    double mean = 0;
    coupled->decay = old->model->time == HC_DISCRETE_TIME ? 1 : HUGE_VAL;
    for (uint32_t i = 0; i < old->model->subsystem_count; i++) {
        const hc_state_signals states = coupled->recast.states[i];
        for (uint32_t k = 0; k < states.count; k++) {
            const double unit = own->unit[states.state + k];
            const double rate = units_or(units_of_row(own, states.rate + k) / unit,
                                         old->rate[old->first[i].state - old->signal_count + k]);
            coupled->rate[states.number + k] = rate;
            own->unit[states.rate + k] = rate * unit;
            coupled->decay = fmin(coupled->decay, rate);
            mean -= units_diagonal(&own->model->wiring, states.rate + k, states.state + k);
        }
        units_copy(own->rate + (own->first[i].state - own->signal_count),
                   coupled->rate + states.number, own->model->subsystems[i].states);
    }
    mean = units_or(mean / coupled->recast.state_count, HUGE_VAL);
    coupled->decay = units_or(fmin(coupled->decay, mean), 0);
}

void hc_coupled_set_units(hc_coupled *coupled) {
    for (uint32_t k = 0; k < coupled->scales.signal_count; k++) {
        coupled->scales.unit[k] = 0;
    }
    units_keep(coupled);
    units_fit_parts(coupled, 0);
    units_fit_parts(coupled, 0);
    units_fit_parts(coupled, 1);
    units_find_rates(coupled);
}
