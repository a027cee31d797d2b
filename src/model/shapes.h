// Checks on a model's pointers and sizes, and on the structure of its wiring.
#ifndef HC_MODEL_SHAPES_H
#define HC_MODEL_SHAPES_H

#include "hycert/model.h"

// What a checked model stays within. Its counts, and the sizes of its own matrices in bytes,
// then fit 32 bits. The square of a total, such as a front's order, need not.
enum {
    HC_MAX_SUBSYSTEMS = 1 << 20,
    HC_MAX_ORDER = 1 << 12,       // states, inputs or outputs of one subsystem or supply rate
    HC_MAX_MODES = 1 << 16,       // of one subsystem
    HC_MAX_TRANSITIONS = 1 << 20, // of one machine; also its states, and an alphabet's letters
    HC_MAX_TOTAL = 1 << 24,       // states of the network; rows or columns of a wiring
    HC_MAX_ENTRIES = 1 << 26      // stored in a wiring
};

// The first part of the check, which takes no memory and reads no real number: pointers, sizes
// and the wiring's structure.
hc_error hc_check_shapes(const hc_model *model, hc_diagnostic *diagnostic);

#endif
