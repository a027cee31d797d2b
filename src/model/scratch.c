// A bound on the memory that any size query takes.
#include "base/arena.h"
#include "base/bits.h"
#include "model/shapes.h"
#include "model/wiring.h"

// Bytes for each thing in a model: the solver's descriptors, then this layer's own needs.
// A split has at most one partial sum for each column, two fronts for each element or sum, and
// separators within hc_separator_budget.
enum {
    SCRATCH_FIXED = 4096 + 4096,
    SCRATCH_SUBSYSTEM = 1024 + 512,
    SCRATCH_MODE_OR_STEP = 512 + 32, // a mode, a transition or a machine state
    SCRATCH_DWELL_MODE = 65536,
    SCRATCH_SIGNAL = 512 + 1024, // a row or column of a wiring
    SCRATCH_ENTRY = 64           // a nonzero entry
};

static size_t scratch_add(size_t bytes, size_t count, size_t each) {
    return hc_size_add(bytes, hc_size_multiply(count, each));
}

static size_t scratch_add_wiring(size_t bytes, const hc_matrix *wiring) {
    bytes = scratch_add(bytes, (size_t)wiring->rows + wiring->cols, SCRATCH_SIGNAL);
    size_t nonzeros = 0;
    for (uint32_t k = hc_row_start(wiring, wiring->rows); k-- > 0;) {
        nonzeros += !hc_bits_zero(wiring->values[k]);
    }
    return scratch_add(bytes, nonzeros, SCRATCH_ENTRY);
}

size_t hc_scratch_bytes(const hc_model *model) {
    size_t bytes = SCRATCH_FIXED;
    if (hc_check_shapes(model, NULL) != HC_OK) {
        return bytes; // every query stops at the same fault, before it takes any memory
    }
    bytes = scratch_add(bytes, model->subsystem_count, SCRATCH_SUBSYSTEM);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const hc_machine *machine = subsystem->machine;
        uint32_t steps = machine ? machine->state_count + machine->transition_count : 0;
        bytes = scratch_add(bytes, steps + subsystem->mode_count, SCRATCH_MODE_OR_STEP);
        if (subsystem->dwell > 0) {
            bytes = scratch_add(bytes, subsystem->mode_count, SCRATCH_DWELL_MODE);
        }
    }
    bytes = scratch_add_wiring(bytes, &model->wiring);
    return model->discrete ? scratch_add_wiring(bytes, &model->discrete->wiring) : bytes;
}
