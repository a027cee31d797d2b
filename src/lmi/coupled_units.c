// The recast model's units. States, d and z keep those of the original's balancing, and every other
// signal takes the size of the row that defines it.
#include "lmi/coupled.h"
#include "lmi/signal_units.h"

#include <math.h>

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
        units_copy(own->unit + states.state, old->unit + from.state, model->subsystems[i].states);
        units_copy(own->unit + to.state, old->unit + from.state, kept);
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
            const double rate = hc_size_or(hc_row_size(own, states.rate + k) / unit,
                                           old->rate[old->first[i].state - old->signal_count + k]);
            coupled->rate[states.number + k] = rate;
            own->unit[states.rate + k] = rate * unit;
            coupled->decay = fmin(coupled->decay, rate);
            mean -= units_diagonal(&own->model->wiring, states.rate + k, states.state + k);
        }
        units_copy(own->rate + (own->first[i].state - own->signal_count),
                   coupled->network.has_clock // the inequalities at a tick have the old rates
                       ? old->rate + (old->first[i].state - old->signal_count)
                       : coupled->rate + states.number,
                   own->model->subsystems[i].states);
    }
    mean = hc_size_or(mean / coupled->recast.state_count, HUGE_VAL);
    coupled->decay = hc_size_or(fmin(coupled->decay, mean), 0);
}

void hc_coupled_set_units(hc_coupled *coupled) {
    units_keep(coupled);
    hc_fit_signal_units(&coupled->scales);
    units_find_rates(coupled);
}
