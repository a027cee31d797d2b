#include "cycle_ratio.h"

#include "harness.h"

#include <stdlib.h>

enum {
    PRODUCT_STATES = MACHINE_STATES_MOST * MACHINE_STATES_MOST * MACHINE_STATES_MOST
};

static int64_t row_times(const hc_matrix *wiring, uint32_t row, const int32_t *values) {
    int64_t sum = 0;
    for (uint32_t column = 0; column < wiring->cols; column++) {
        sum += (int64_t)wiring->values[row * wiring->cols + column] * values[column];
    }
    return sum;
}

// Completes a step from its transitions and the values (p, mu), if the wiring allows it.
static bool step_is_wired(const wired_machines *wired, const int32_t *values, product_step *step) {
    const hc_matrix *wiring = &wired->discrete.wiring;
    uint32_t row = 0;
    for (uint32_t k = 0; k < wired->model.subsystem_count; k++) {
        for (uint32_t i = 0; i < wired->machines[k].inputs; i++) {
            if (row_times(wiring, row++, values) != step->taken[k]->input[i]) {
                return false;
            }
        }
        step->to = step->to * MACHINE_STATES_MOST + step->taken[k]->to;
    }
    for (; row < wiring->rows; row++) {
        int64_t zeta = row_times(wiring, row, values);
        step->output_energy += zeta * zeta;
    }
    return true;
}

// Tries every combination of outside letters and of transitions out of `from`.
static void add_steps(const wired_machines *wired, uint32_t from, product_machine *product) {
    uint32_t count = wired->model.subsystem_count;
    const hc_transition *leaving[MACHINES_MOST][MACHINE_TRANSITIONS_MOST];
    uint32_t leaving_count[MACHINES_MOST] = {0};
    uint32_t combinations = 1;
    for (uint32_t k = count, rest = from; k-- > 0; rest /= MACHINE_STATES_MOST) {
        for (uint32_t t = 0; t < wired->machines[k].transition_count; t++) {
            if (wired->transitions[k][t].from == rest % MACHINE_STATES_MOST) {
                leaving[k][leaving_count[k]++] = &wired->transitions[k][t];
            }
        }
        combinations *= leaving_count[k];
    }
    for (uint32_t j = 0; j < wired->discrete.inputs; j++) {
        combinations *= wired->alphabets[j].count;
    }
    size_t room = product->count + combinations + 1; // never 0
    product->steps = realloc(product->steps, room * sizeof(product_step));
    assert_non_null(product->steps);
    for (uint32_t combination = 0; combination < combinations; combination++) {
        product_step step = {.from = from};
        int32_t values[MACHINE_COLUMNS_MOST] = {0};
        uint32_t rest = combination;
        for (uint32_t k = 0; k < count; rest /= leaving_count[k++]) {
            step.taken[k] = leaving[k][rest % leaving_count[k]];
            values[k] = step.taken[k]->output;
        }
        for (uint32_t j = 0; j < wired->discrete.inputs; rest /= wired->alphabets[j++].count) {
            values[count + j] = wired->alphabets[j].letters[rest % wired->alphabets[j].count];
            step.input_energy += (int64_t)values[count + j] * values[count + j];
        }
        if (step_is_wired(wired, values, &step)) {
            product->steps[product->count++] = step;
        }
    }
}

product_machine product_of(const wired_machines *wired) {
    product_machine product = {0};
    for (uint32_t k = 0; k < wired->model.subsystem_count; k++) {
        product.initial = product.initial * MACHINE_STATES_MOST + wired->machines[k].initial;
    }
    bool reached[PRODUCT_STATES] = {false};
    reached[product.initial] = true;
    add_steps(wired, product.initial, &product);
    for (size_t s = 0; s < product.count; s++) {
        uint32_t to = product.steps[s].to;
        if (!reached[to]) {
            reached[to] = true;
            add_steps(wired, to, &product);
        }
    }
    return product;
}

// Bellman and Ford's search for a cycle whose ratio is above `ratio`, which then replaces it.
static bool improve_ratio(const product_machine *product, energy_ratio *ratio) {
    int64_t best[PRODUCT_STATES] = {0};
    const product_step *arrival[PRODUCT_STATES] = {NULL};
    const product_step *last = NULL;
    for (uint32_t round = 0; round <= PRODUCT_STATES; round++) {
        last = NULL;
        for (const product_step *step = product->steps; step < product->steps + product->count;
             step++) {
            int64_t weight =
                step->output_energy * ratio->input - step->input_energy * ratio->output;
            if (best[step->from] + weight > best[step->to]) {
                best[step->to] = best[step->from] + weight;
                last = arrival[step->to] = step;
            }
        }
        if (!last) {
            return false;
        }
    }
    for (uint32_t i = 0; i < PRODUCT_STATES; i++) {
        last = arrival[last->from];
    }
    *ratio = (energy_ratio){last->output_energy, last->input_energy};
    for (const product_step *step = arrival[last->from]; step != last; step = arrival[step->from]) {
        ratio->output += step->output_energy;
        ratio->input += step->input_energy;
    }
    return true;
}

energy_ratio greatest_cycle_ratio(const product_machine *product) {
    energy_ratio ratio = {0, 1};
    while (ratio.input > 0 && improve_ratio(product, &ratio)) {
    }
    return ratio;
}
