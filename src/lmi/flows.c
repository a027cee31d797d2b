#include "lmi/flows.h"

#include "model/wiring.h"

#include <math.h>

#define FLOWS_MOST_RATIO 1e120 // one move at most, as a ratio of squared flows
#define FLOWS_MOST_UNIT 1e140  // so that products of two units stay finite

static void flows_add_edge(const hc_flows *flows, uint32_t to, uint32_t from, double size) {
    const double edge = size * flows->scales->unit[from] / flows->scales->unit[to];
    flows->in[to] += edge * edge;
    flows->out[from] += edge * edge;
}

void hc_flows_add_row(const hc_flows *flows, uint32_t to, uint32_t from, uint32_t count,
                      const double *row, double weight, double own) {
    const double *unit = flows->scales->unit;
    const double factor = weight / unit[to];
    double sum = 0;
    for (uint32_t j = 0; j < count; j++) {
        const double entry = from + j == to ? own : row[j];
        const double edge = entry * unit[from + j] * factor;
        sum += edge * edge;
        flows->out[from + j] += edge * edge;
    }
    flows->in[to] += sum;
}

// The factor that takes a node halfway to balance, since its neighbours move too. A node with
// flow on one side only aims at a flow of 1.
static double flows_factor(hc_flows *flows, double in, double out) {
    double ratio = 1;
    if (in > 0 && out > 0) {
        ratio = in > out && out < 1 / FLOWS_MOST_RATIO ? FLOWS_MOST_RATIO : in / out;
    } else if (in > 0 || out > 0) {
        ratio = in > 0 ? in * in : 1 / out / out;
    }
    ratio = ratio < FLOWS_MOST_RATIO ? ratio : FLOWS_MOST_RATIO;
    ratio = ratio > 1 / FLOWS_MOST_RATIO ? ratio : 1 / FLOWS_MOST_RATIO;
    const double imbalance = ratio > 1 ? ratio : 1 / ratio;
    flows->worst = imbalance > flows->worst ? imbalance : flows->worst;
    return sqrt(sqrt(sqrt(ratio)));
}

void hc_scales_multiply(const hc_scales *scales, uint32_t first, uint32_t count, double factor) {
    for (double *unit = scales->unit + first; count > 0; count--, unit++) {
        const double moved = *unit * factor;
        *unit = moved < FLOWS_MOST_UNIT && moved > 1 / FLOWS_MOST_UNIT ? moved : *unit;
    }
}

// A contract's gain is near the root of its supply rate in y / w.
static void flows_add_contract(const hc_flows *flows, const hc_subsystem *subsystem,
                               hc_nodes first) {
    const size_t m = subsystem->inputs, order = m + subsystem->outputs;
    const double *X = subsystem->contract;
    for (size_t j = m; j < order; j++) {
        const double own = fabs(X[j * order + j]);
        for (size_t k = 0; own > 0 && k < m; k++) {
            const double gain = fabs(X[j * order + k]) / own + sqrt(fabs(X[k * order + k]) / own);
            flows_add_edge(flows, first.output + (uint32_t)(j - m), first.input + (uint32_t)k,
                           gain);
        }
    }
}

void hc_flows_add_subsystem(const hc_flows *flows, uint32_t index, bool with_dynamics) {
    const hc_scales *scales = flows->scales;
    const hc_subsystem *subsystem = &scales->model->subsystems[index];
    const hc_nodes first = scales->first[index];
    const size_t n = subsystem->states, m = subsystem->inputs;
    if (subsystem->contract) {
        flows_add_contract(flows, subsystem, first);
    }
    for (uint32_t k = 0; k < subsystem->mode_count; k++) {
        const hc_mode *mode = &subsystem->modes[k];
        const double weight = 1 / sqrt(subsystem->mode_count);
        for (uint32_t i = 0, to = first.state; i < n; i++, to++) {
            const double slowed = weight / scales->rate[to - scales->signal_count];
            if (with_dynamics) {
                hc_flows_add_row(flows, to, first.state, subsystem->states, mode->A + i * n, slowed,
                                 0);
            }
            if (m > 0) {
                hc_flows_add_row(flows, to, first.input, subsystem->inputs, mode->B + i * m, slowed,
                                 0);
            }
        }
        for (uint32_t i = 0, to = first.output; i < subsystem->outputs; i++, to++) {
            if (n > 0) {
                hc_flows_add_row(flows, to, first.state, subsystem->states, mode->C + i * n, weight,
                                 0);
            }
            if (mode->D) {
                hc_flows_add_row(flows, to, first.input, subsystem->inputs, mode->D + i * m, weight,
                                 0);
            }
        }
    }
}

void hc_flows_add_wiring(const hc_flows *flows) {
    const hc_model *model = flows->scales->model;
    const hc_matrix *wiring = &model->wiring;
    const bool closed = flows->scales->property == HC_STABILITY;
    const uint32_t rows = wiring->rows - (closed ? model->outputs : 0);
    const uint32_t columns = wiring->cols - (closed ? model->inputs : 0);
    for (uint32_t r = 0; r < rows; r++) {
        for (uint32_t e = hc_row_start(wiring, r); e < hc_row_start(wiring, r + 1); e++) {
            const uint32_t column = hc_entry_column(wiring, e);
            if (column < columns) {
                flows_add_edge(flows, wiring->cols + r, column, wiring->values[e]);
            }
        }
    }
}

void hc_flows_move(hc_flows *flows, uint32_t first, uint32_t count, double weight) {
    double in = 0, out = 0;
    for (uint32_t i = first; i < first + count; i++) {
        in += weight * flows->in[i];
        out += weight * flows->out[i];
    }
    hc_scales_multiply(flows->scales, first, count, flows_factor(flows, in, out));
}
