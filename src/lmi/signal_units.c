#include "lmi/signal_units.h"

#include "model/wiring.h"

enum {
    UNITS_ROUNDS = 3 // an input may read outputs that depend on inputs in their turn
};

double hc_row_size(const hc_scales *scales, uint32_t signal) {
    const hc_matrix *wiring = &scales->model->wiring;
    const uint32_t row = signal - wiring->cols;
    const uint32_t columns =
        wiring->cols - (scales->property == HC_STABILITY) * scales->model->inputs;
    double size = 0;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        if (hc_entry_column(wiring, k) < columns) {
            size = hypot(size, wiring->values[k] * scales->unit[hc_entry_column(wiring, k)]);
        }
    }
    return size;
}

// The largest size of an output over the modes. A contract's gain is near the root of its supply
// rate in y / w.
static double units_of_output(const hc_scales *scales, uint32_t index, size_t output) {
    const hc_subsystem *subsystem = &scales->model->subsystems[index];
    const double *states = scales->unit + scales->first[index].state;
    const double *inputs = scales->unit + scales->first[index].input;
    const size_t n = subsystem->states, m = subsystem->inputs, order = m + subsystem->outputs;
    double largest = 0;
    for (size_t k = 0; subsystem->contract && k < m; k++) {
        const double *X = subsystem->contract, *row = X + (m + output) * order;
        const double own = fabs(row[m + output]);
        const double gain = fabs(row[k]) / own + sqrt(fabs(X[k * order + k]) / own);
        largest = fmax(largest, hc_size_or(gain, 1) * inputs[k]);
    }
    for (uint32_t mode = 0; mode < subsystem->mode_count; mode++) {
        const hc_mode *own = &subsystem->modes[mode];
        double size = 0;
        for (size_t k = 0; k < n; k++) {
            size = hypot(size, own->C[output * n + k] * states[k]);
        }
        for (size_t k = 0; own->D && k < m; k++) {
            size = hypot(size, own->D[output * m + k] * inputs[k]);
        }
        largest = fmax(largest, size);
    }
    return largest;
}

// Round 0 clears the units, and the last gives 1 to those that nothing defines.
void hc_fit_signal_units(const hc_scales *scales) {
    for (int round = 0; round <= UNITS_ROUNDS; round++) {
        const double otherwise = round == UNITS_ROUNDS;
        for (uint32_t i = 0; i < scales->model->subsystem_count; i++) {
            const hc_subsystem *subsystem = &scales->model->subsystems[i];
            const bool counts = subsystem->mode_count > 0 || subsystem->contract;
            const hc_nodes first = scales->first[i];
            for (uint32_t k = first.input; counts && k < first.input + subsystem->inputs; k++) {
                scales->unit[k] = round > 0 ? hc_size_or(hc_row_size(scales, k), otherwise) : 0;
            }
            for (uint32_t k = 0; counts && k < subsystem->outputs; k++) {
                scales->unit[first.output + k] =
                    round > 0 ? hc_size_or(units_of_output(scales, i, k), otherwise) : 0;
            }
        }
    }
}
