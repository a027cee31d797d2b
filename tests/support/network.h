// A small model that a test can edit and copy by assignment.
#ifndef TESTS_SUPPORT_NETWORK_H
#define TESTS_SUPPORT_NETWORK_H

#include "hycert/model.h"

#include <stdbool.h>

enum {
    NETWORK_PARTS = 4,
    NETWORK_STATES = 12, // of one part
    NETWORK_SIGNALS = 3, // the inputs, or the outputs, of one part or of the whole
    NETWORK_MODES = 4,
    NETWORK_MACHINE_STATES = 4,
    NETWORK_LETTERS = 2, // a machine's inputs are 0, 1, ...
    NETWORK_WIRES = (NETWORK_PARTS + 1) * NETWORK_SIGNALS
};

// Row-major, with no gaps between rows.
typedef struct network_mode {
    double A[NETWORK_STATES * NETWORK_STATES];
    double B[NETWORK_STATES * NETWORK_SIGNALS];
    double C[NETWORK_SIGNALS * NETWORK_STATES];
    double D[NETWORK_SIGNALS * NETWORK_SIGNALS];
} network_mode;

typedef struct network_part {
    uint32_t states, inputs, outputs;
    uint32_t mode_count;
    network_mode modes[NETWORK_MODES];
    bool feedthrough; // else the model's D is NULL
    hc_switching switching;
    uint32_t machine_states; // 0 for no machine
    uint32_t next_state[NETWORK_MACHINE_STATES][NETWORK_LETTERS];
    uint32_t next_mode[NETWORK_MACHINE_STATES][NETWORK_LETTERS];
} network_part;

// The model that network_model gives out, and the arrays that it needs.
typedef struct network_view {
    hc_model model;
    hc_subsystem subsystems[NETWORK_PARTS];
    hc_mode modes[NETWORK_PARTS][NETWORK_MODES];
    hc_machine machines[NETWORK_PARTS];
    hc_transition transitions[NETWORK_PARTS][NETWORK_MACHINE_STATES * NETWORK_LETTERS];
    double values[NETWORK_WIRES * NETWORK_WIRES];
    uint32_t columns[NETWORK_WIRES * NETWORK_WIRES];
    uint32_t row_start[NETWORK_WIRES + 1];
} network_view;

typedef struct network {
    uint32_t part_count;
    network_part parts[NETWORK_PARTS];
    uint32_t inputs, outputs;
    double wiring[NETWORK_WIRES][NETWORK_WIRES]; // [w; z] = wiring [y; d]
    bool compressed;                             // how the model holds the wiring
    network_view view;
} network;

// The network as a model. It points into `net`, so ask again after each edit or copy.
const hc_model *network_model(network *net);

// Where a part's inputs start in w, and its outputs in y. Past the last part, z and d start.
uint32_t network_first_row(const network *net, uint32_t part);
uint32_t network_first_column(const network *net, uint32_t part);

// x <- factor x, for one state of a part.
void network_scale_state(network_part *part, uint32_t state, double factor);

// x[state] <- x[state] + factor x[other], for two different states of a part.
void network_shear_state(network_part *part, uint32_t state, uint32_t other, double factor);

// Makes the whole network run `factor` times as fast.
void network_scale_time(network *net, double factor);

// Lists the parts in reverse, and rewires them to match.
void network_reverse(network *net);

#endif
