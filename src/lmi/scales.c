#include "lmi/scales.h"

#include "lmi/flows.h"

#include <math.h>
#include <string.h>

enum {
    SCALES_OWN_SWEEPS = 200,
    SCALES_NETWORK_SWEEPS = 160
};

#define SCALES_BALANCED 2.0  // a ratio of squared flows that is good enough
#define SCALES_NOISE 0x1p-50 // a sampled integrator's diagonal entry may be so far from 1

void hc_scales_reset(hc_scales *scales) {
    for (uint32_t i = 0; i < 2 * scales->node_count - scales->signal_count; i++) {
        scales->unit[i] = 1; // the rates follow the units
    }
    scales->step = 0;
}

bool hc_scales_open(hc_scales *scales, const hc_model *model, hc_property property,
                    hc_arena *arena) {
    const uint32_t signals = model->wiring.cols + model->wiring.rows;
    hc_nodes *first = HC_TAKE(arena, hc_nodes, model->subsystem_count);
    hc_nodes next = {signals, model->wiring.cols, 0};
    for (uint32_t i = 0; first && i < model->subsystem_count; i++) {
        first[i] = next;
        next.state += model->subsystems[i].states;
        next.input += model->subsystems[i].inputs;
        next.output += model->subsystems[i].outputs;
    }
    const size_t count = (size_t)2 * next.state - signals;
    double *numbers = HC_TAKE(arena, double, count);
    if (!numbers) {
        return false;
    }
    *scales = (hc_scales){
        model, property, signals, next.state, first, numbers, numbers + next.state, 0, false};
    hc_scales_reset(scales);
    return true;
}

size_t hc_scales_work(const hc_scales *scales) {
    return (size_t)2 * scales->node_count;
}

void hc_scales_enlarge(const hc_scales *scales, hc_group group, double inputs, double outputs) {
    for (uint32_t i = 0; i < group.count; i++) {
        const hc_subsystem *subsystem = &scales->model->subsystems[group.members[i]];
        const hc_nodes first = scales->first[group.members[i]];
        hc_scales_multiply(scales, first.state, subsystem->states, outputs);
        hc_scales_multiply(scales, first.input, subsystem->inputs, inputs);
        hc_scales_multiply(scales, first.output, subsystem->outputs, outputs);
    }
}

// Balances A alone, or A - I in discrete time, which leaves each state's rate in its row.
static void scales_balance_dynamics(hc_flows *flows, uint32_t index) {
    const hc_scales *scales = flows->scales;
    const hc_subsystem *subsystem = &scales->model->subsystems[index];
    const uint32_t n = subsystem->states, first = scales->first[index].state;
    const double shift = scales->model->time == HC_DISCRETE_TIME ? 1 : 0;
    const double weight = 1 / sqrt(subsystem->mode_count);
    flows->worst = HUGE_VAL;
    for (int sweep = 0; flows->worst > SCALES_BALANCED && sweep < SCALES_OWN_SWEEPS; sweep++) {
        memset(flows->in + first, 0, n * sizeof(double));
        memset(flows->out + first, 0, n * sizeof(double));
        for (uint32_t k = 0; k < subsystem->mode_count; k++) {
            const double *row = subsystem->modes[k].A;
            for (uint32_t i = 0; i < n; i++, row += n) {
                const double own = row[i] - shift;
                hc_flows_add_row(flows, first + i, first, n, row, weight,
                                 fabs(own) > SCALES_NOISE * shift ? own : 0);
            }
        }
        flows->worst = 1;
        for (uint32_t i = first; i < first + n; i++) {
            if (flows->in[i] > 0 && flows->out[i] > 0) {
                hc_flows_move(flows, i, 1, 1);
            }
            scales->rate[i - scales->signal_count] = sqrt(flows->in[i]);
        }
    }
}

static void scales_set_rates(hc_flows *flows, uint32_t index) {
    const hc_scales *scales = flows->scales;
    const hc_subsystem *subsystem = &scales->model->subsystems[index];
    const uint32_t n = subsystem->states, first = scales->first[index].state;
    double *rate = scales->rate + (first - scales->signal_count);
    if (index > 0 && subsystem[-1].modes == subsystem->modes && subsystem[-1].states == n &&
        subsystem[-1].mode_count == subsystem->mode_count) {
        memcpy(scales->unit + first, scales->unit + first - n, n * sizeof(double));
        memcpy(rate, rate - n, n * sizeof(double));
    } else if (n > 0) {
        scales_balance_dynamics(flows, index);
    }
}

// An integrator has no rate of its own, and takes that of the nearest state with one.
static void scales_fill_rates(const hc_scales *scales) {
    const uint32_t count = scales->node_count - scales->signal_count;
    double known = 1;
    for (uint32_t i = count; i-- > 0;) {
        known = scales->rate[i] > 0 && scales->rate[i] < HUGE_VAL ? scales->rate[i] : known;
    }
    for (uint32_t i = 0; i < count; i++) {
        known = scales->rate[i] > 0 && scales->rate[i] < HUGE_VAL ? scales->rate[i] : known;
        scales->rate[i] = known;
    }
}

// Without a stability claim's d and z, no edge reaches their nodes, and they stay.
static void scales_move_outside(hc_flows *flows) {
    const hc_model *model = flows->scales->model;
    hc_flows_move(flows, model->wiring.cols - model->inputs, model->inputs,
                  1.0 / (model->inputs + !model->inputs));
    hc_flows_move(flows, flows->scales->signal_count - model->outputs, model->outputs,
                  1.0 / (model->outputs + !model->outputs));
}

// Moves each state by itself, or else each subsystem's states as one: their own edges would hide
// an imbalance between B and C.
static void scales_sweep(hc_flows *flows, bool each_state) {
    const hc_scales *scales = flows->scales;
    const hc_model *model = scales->model;
    const uint32_t d = model->wiring.cols - model->inputs,
                   z = scales->signal_count - model->outputs;
    memset(flows->in, 0, hc_scales_work(scales) * sizeof(double));
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        hc_flows_add_subsystem(flows, i, each_state);
    }
    hc_flows_add_wiring(flows);
    for (uint32_t i = 0; i < (each_state ? scales->node_count : z); i++) {
        const bool outside =
            (i >= d && i < model->wiring.cols) || (i >= z && i < scales->signal_count);
        if (!outside) {
            hc_flows_move(flows, i, 1, 1);
        }
    }
    for (uint32_t i = 0; !each_state && i < model->subsystem_count; i++) {
        hc_flows_move(flows, scales->first[i].state, model->subsystems[i].states, 1);
    }
    scales_move_outside(flows);
}

double hc_scales_gain(const hc_scales *scales) {
    return scales->unit[scales->signal_count - 1] / scales->unit[scales->model->wiring.cols - 1];
}

double hc_scales_supply(const hc_scales *scales, const double *supply, uint32_t input,
                        uint32_t inputs, uint32_t output, uint32_t outputs) {
    const uint32_t order = inputs + outputs;
    double largest = 0;
    for (uint32_t k = 0; k < order * order; k++) {
        const uint32_t a = k / order, b = k % order;
        const double size = fabs(supply[k]) *
                            scales->unit[a < inputs ? input + a : output + a - inputs] *
                            scales->unit[b < inputs ? input + b : output + b - inputs];
        largest = size > largest ? size : largest;
    }
    return largest > 0 ? largest : 1;
}

static void scales_normalise(const hc_scales *scales) {
    const hc_model *model = scales->model;
    const uint32_t d = model->wiring.cols - model->inputs,
                   z = scales->signal_count - model->outputs;
    double size = 1;
    if (scales->property == HC_SUPPLY) {
        size = sqrt(hc_scales_supply(scales, model->supply, d, model->inputs, z, model->outputs));
    } else if (scales->property == HC_L2_GAIN) {
        size = scales->unit[z];
    } else if (scales->property != HC_STABILITY) {
        size = sqrt(scales->unit[d] * scales->unit[z]);
    }
    for (uint32_t i = 0; i < scales->node_count; i++) {
        scales->unit[i] /= size;
    }
}

void hc_scales_fit_outside(const hc_scales *scales, double *work) {
    hc_flows flows = {scales, NULL, NULL, HUGE_VAL};
    flows.in = work;
    flows.out = work + scales->node_count;
    for (int sweep = 0; flows.worst > SCALES_BALANCED && sweep < SCALES_OWN_SWEEPS; sweep++) {
        flows.worst = 1;
        memset(work, 0, hc_scales_work(scales) * sizeof *work);
        hc_flows_add_wiring(&flows);
        scales_move_outside(&flows);
    }
    scales_normalise(scales);
}

bool hc_scales_step(hc_scales *scales, double *work) {
    hc_flows flows = {scales, NULL, NULL, 1};
    flows.in = work;
    flows.out = work + scales->node_count;
    const uint32_t count = scales->model->subsystem_count, step = scales->step++;
    if (step < count) {
        scales_set_rates(&flows, step);
        return false;
    }
    if (step == count) {
        scales_fill_rates(scales);
    }
    const bool each_state = (step - count) % 2 == 1;
    scales_sweep(&flows, each_state);
    scales->is_uneven = flows.worst > SCALES_BALANCED || (each_state && scales->is_uneven);
    if (!each_state || (scales->is_uneven && step - count < SCALES_NETWORK_SWEEPS)) {
        return false;
    }
    scales_normalise(scales);
    return true;
}
