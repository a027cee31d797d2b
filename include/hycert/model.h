// A network of switched linear systems, as plain const data that can live in flash.
// Dense matrices are row-major. Zero is the default of every field, so write models with
// designated initialisers: later versions add fields at the end.
#ifndef HYCERT_MODEL_H
#define HYCERT_MODEL_H

#include "hycert/status.h"

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hc_time {
    HC_CONTINUOUS_TIME = 0, // x' = A x + B w
    HC_DISCRETE_TIME        // x+ = A x + B w, and each machine takes one transition a tick
} hc_time;

typedef enum hc_switching {
    HC_SWITCHING_BY_MACHINE = 0, // only the modes that the machine can output count
    HC_SWITCHING_ARBITRARY       // every mode counts, in any order
} hc_switching;

// A wiring matrix: dense if row_start is NULL, else in compressed rows.
typedef struct hc_matrix {
    uint32_t rows, cols;
    const double *values;      // dense: [rows * cols]; compressed: [row_start[rows]]
    const uint32_t *row_start; // [rows + 1], rising from 0
    const uint32_t *columns;   // [row_start[rows]], strictly rising within each row
} hc_matrix;

// What a double leaves out of a number: that is within `radius` of the double plus `low`.
typedef struct hc_remainder {
    double low, radius;
} hc_remainder;

// One linear mode, with y = C x + D w. A matrix with no entries may be NULL.
typedef struct hc_mode {
    const double *A; // [states * states]
    const double *B; // [states * inputs]
    const double *C; // [outputs * states]
    const double *D; // [outputs * inputs], or NULL for zero
    // For each entry of [A B; C D], where doubles cannot hold them, as after a division by a
    // leading coefficient. A certificate then covers every matrix within these. Usually NULL.
    const hc_remainder *remainder; // [(states + outputs) * (states + inputs)]
} hc_mode;

typedef struct hc_transition {
    uint32_t from, to;    // machine states
    const int32_t *input; // [hc_machine.inputs]
    int32_t output;       // p: the index of the mode, if the subsystem has several
} hc_transition;

typedef struct hc_machine {
    uint32_t state_count;
    const char *const *state_names; // [state_count], or NULL
    uint32_t initial;
    uint32_t inputs; // the length of u
    uint32_t transition_count;
    const hc_transition *transitions; // [transition_count]
} hc_machine;

// A fixed function of each entry, y_k = phi_k(w_k), with phi_k(0) = 0 and every slope in a range.
typedef struct hc_slope {
    double least, most;
    bool is_odd; // phi_k(-w) = -phi_k(w)
} hc_slope;

// Linear modes, a contract, or neither (a machine alone). Subsystems may share their arrays.
typedef struct hc_subsystem {
    const char *name; // for messages; may be NULL
    uint32_t states, inputs, outputs;
    uint32_t mode_count;
    const hc_mode *modes;      // [mode_count]
    const hc_machine *machine; // or NULL
    hc_switching switching;
    const double *contract; // [(inputs + outputs)^2], a supply rate on (w, y); or NULL
    double dwell;           // the least time between mode changes, or 0
    const hc_slope *slope;  // what more is known of a contract, which is then its sector; or NULL
    bool is_instant;        // the contract holds at each instant, and not only over time
    // It is software in a continuous-time model. At each tick of the model's clock it samples w,
    // computes y = C x + D w and x+ = A x + B w in no time, and its machine takes one transition.
    // It holds y until the next tick. It samples other digital subsystems' new outputs, and the
    // rest as they were just before the tick.
    bool is_digital;
    bool has_misses; // for messages: its last mode is a job that missed its deadline
} hc_subsystem;

// The time between two ticks, which may differ at every tick.
typedef struct hc_tick {
    double least, most;
} hc_tick;

typedef struct hc_alphabet {
    uint32_t count;
    const int32_t *letters; // [count]
} hc_alphabet;

// The integer side: [u; zeta] = wiring [p; mu], over the subsystems that have a machine.
typedef struct hc_discrete {
    uint32_t inputs, outputs;     // the lengths of mu and zeta
    const hc_alphabet *alphabets; // [inputs]
    hc_matrix wiring;             // whole numbers
    const double *supply;         // [(inputs + outputs)^2] on (mu, zeta), or NULL
} hc_discrete;

typedef struct hc_model {
    hc_time time;
    uint32_t subsystem_count;
    const hc_subsystem *subsystems; // [subsystem_count]
    uint32_t inputs, outputs;       // the lengths of d and z
    hc_matrix wiring;               // [w; z] = wiring [y; d]
    const double *supply;           // [(inputs + outputs)^2] on (d, z), or NULL
    const hc_discrete *discrete;    // or NULL: every machine's input is free
    hc_tick tick;                   // above 0 exactly if some subsystem is digital
} hc_model;

// The size of a problem depends on the shape of its wiring, and finding that shape takes
// memory. This much scratch is enough for any size query on `model`; it is linear in the
// model's size, and the workspace itself can serve.
size_t hc_scratch_bytes(const hc_model *model);

// Checks shapes, ranges and finiteness, and the integer wiring against the machines.
// Creating a solver or a verifier does this too.
hc_error hc_model_check(const hc_model *model, void *scratch, size_t scratch_bytes,
                        hc_diagnostic *diagnostic);

#ifdef __cplusplus
}
#endif

#endif
