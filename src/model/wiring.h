// The two sides of a model, and one way to walk a wiring matrix, dense or compressed.
#ifndef HC_MODEL_WIRING_H
#define HC_MODEL_WIRING_H

#include "hycert/model.h"

#include <stdbool.h>

// Row r is values[hc_row_start(r)] up to values[hc_row_start(r + 1)], zeros included.
static inline uint32_t hc_row_start(const hc_matrix *matrix, uint32_t row) {
    return matrix->row_start ? matrix->row_start[row] : row * matrix->cols;
}

static inline uint32_t hc_entry_column(const hc_matrix *matrix, uint32_t entry) {
    return matrix->row_start ? matrix->columns[entry] : entry % matrix->cols;
}

// Numbers of inputs and outputs: of a subsystem, or of the whole network.
typedef struct hc_ports {
    uint32_t inputs, outputs;
} hc_ports;

// (w, y); or on the integer side (u, p), which only a machine has.
static inline hc_ports hc_ports_of(const hc_subsystem *subsystem, bool integer_side) {
    if (!integer_side) {
        return (hc_ports){subsystem->inputs, subsystem->outputs};
    }
    return subsystem->machine ? (hc_ports){subsystem->machine->inputs, 1} : (hc_ports){0, 0};
}

#endif
