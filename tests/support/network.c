#include "network.h"

static const char *const part_names[NETWORK_PARTS] = {"north", "east", "south", "west"};
static const int32_t letters[NETWORK_LETTERS] = {0, 1};

uint32_t network_first_row(const network *net, uint32_t part) {
    uint32_t row = 0;
    for (uint32_t i = 0; i < part; i++) {
        row += net->parts[i].inputs;
    }
    return row;
}

uint32_t network_first_column(const network *net, uint32_t part) {
    uint32_t column = 0;
    for (uint32_t i = 0; i < part; i++) {
        column += net->parts[i].outputs;
    }
    return column;
}

static hc_machine view_machine(const network_part *part, hc_transition *transitions) {
    uint32_t count = 0;
    for (uint32_t state = 0; state < part->machine_states; state++) {
        for (uint32_t letter = 0; letter < NETWORK_LETTERS; letter++) {
            transitions[count++] = (hc_transition){
                .from = state,
                .to = part->next_state[state][letter],
                .input = &letters[letter],
                .output = (int32_t)part->next_mode[state][letter],
            };
        }
    }
    return (hc_machine){.state_count = part->machine_states,
                        .inputs = 1,
                        .transition_count = count,
                        .transitions = transitions};
}

static hc_subsystem view_subsystem(network *net, uint32_t index) {
    const network_part *part = &net->parts[index];
    network_view *view = &net->view;
    for (uint32_t p = 0; p < part->mode_count; p++) {
        const network_mode *mode = &part->modes[p];
        view->modes[index][p] =
            (hc_mode){mode->A, mode->B, mode->C, part->feedthrough ? mode->D : NULL, NULL};
    }
    view->machines[index] = view_machine(part, view->transitions[index]);
    return (hc_subsystem){.name = part_names[index],
                          .states = part->states,
                          .inputs = part->inputs,
                          .outputs = part->outputs,
                          .mode_count = part->mode_count,
                          .modes = view->modes[index],
                          .machine = part->machine_states > 0 ? &view->machines[index] : NULL,
                          .switching = part->switching};
}

static hc_matrix view_wiring(network *net) {
    network_view *view = &net->view;
    hc_matrix wiring = {.rows = network_first_row(net, net->part_count) + net->outputs,
                        .cols = network_first_column(net, net->part_count) + net->inputs,
                        .values = view->values,
                        .row_start = net->compressed ? view->row_start : NULL,
                        .columns = net->compressed ? view->columns : NULL};
    uint32_t count = 0;
    for (uint32_t row = 0; row < wiring.rows; row++) {
        for (uint32_t column = 0; column < wiring.cols; column++) {
            if (!net->compressed || net->wiring[row][column] != 0) {
                view->values[count] = net->wiring[row][column];
                view->columns[count++] = column;
            }
        }
        view->row_start[row + 1] = count;
    }
    return wiring;
}

const hc_model *network_model(network *net) {
    for (uint32_t i = 0; i < net->part_count; i++) {
        net->view.subsystems[i] = view_subsystem(net, i);
    }
    net->view.model = (hc_model){.subsystem_count = net->part_count,
                                 .subsystems = net->view.subsystems,
                                 .inputs = net->inputs,
                                 .outputs = net->outputs,
                                 .wiring = view_wiring(net)};
    return &net->view.model;
}

// Adds `factor` times one row or column to another.
static void add_line(double *to, const double *from, uint32_t count, uint32_t stride,
                     double factor) {
    for (uint32_t i = 0; i < count; i++) {
        to[i * stride] += factor * from[i * stride];
    }
}

static void scale_line(double *line, uint32_t count, uint32_t stride, double factor) {
    for (uint32_t i = 0; i < count; i++) {
        line[i * stride] *= factor;
    }
}

void network_scale_state(network_part *part, uint32_t state, double factor) {

    for (uint32_t p = 0; p < part->mode_count; p++) {
        network_mode *mode = &part->modes[p];
        scale_line(&mode->A[state * part->states], part->states, 1, factor);
        scale_line(&mode->B[state * part->inputs], part->inputs, 1, factor);
        scale_line(&mode->A[state], part->states, part->states, 1 / factor);
        scale_line(&mode->C[state], part->outputs, part->states, 1 / factor);
    }
}

void network_shear_state(network_part *part, uint32_t state, uint32_t other, double factor) {
    uint32_t n = part->states, m = part->inputs;
    for (uint32_t p = 0; p < part->mode_count; p++) {
        network_mode *mode = &part->modes[p];
        add_line(&mode->A[state * n], &mode->A[other * n], n, 1, factor);
        add_line(&mode->B[state * m], &mode->B[other * m], m, 1, factor);
        add_line(&mode->A[other], &mode->A[state], n, n, -factor);
        add_line(&mode->C[other], &mode->C[state], part->outputs, n, -factor);
    }
}

void network_scale_time(network *net, double factor) {
    for (uint32_t i = 0; i < net->part_count; i++) {
        network_part *part = &net->parts[i];
        for (uint32_t p = 0; p < part->mode_count; p++) {
            scale_line(part->modes[p].A, part->states * part->states, 1, factor);
            scale_line(part->modes[p].B, part->states * part->inputs, 1, factor);
        }
    }
}

typedef uint32_t first_wire(const network *net, uint32_t part);

// Where a row or column of the wiring goes when the parts are reversed.
static uint32_t reversed_wire(const network *net, first_wire *first, uint32_t wire) {
    for (uint32_t i = 0; i < net->part_count; i++) {
        if (wire < first(net, i + 1)) {
            return first(net, net->part_count) - first(net, i + 1) + wire - first(net, i);
        }
    }
    return wire;
}

void network_reverse(network *net) {
    const network old = *net;
    for (uint32_t i = 0; i < old.part_count; i++) {
        net->parts[old.part_count - 1 - i] = old.parts[i];
    }
    for (uint32_t row = 0; row < NETWORK_WIRES; row++) {
        double *moved = net->wiring[reversed_wire(&old, network_first_row, row)];
        for (uint32_t column = 0; column < NETWORK_WIRES; column++) {
            moved[reversed_wire(&old, network_first_column, column)] = old.wiring[row][column];
        }
    }
}
