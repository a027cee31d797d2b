// How a small network moves under a witness's schedule, simulated for a picture.
#ifndef HC_REPORT_RESPONSE_H
#define HC_REPORT_RESPONSE_H

#include "base/arena.h"
#include "hycert/witness.h"

enum {
    HC_RESPONSE_MAX_ORDER = 48 // of the states, and of the signals on either side of the wiring
};

// For a witness of gain: the entry of z that answers most, from rest, to a cosine at the witness's
// frequency on one entry of d. Otherwise: the largest state of the motion that dies out last.
typedef struct hc_response {
    size_t count; // 0 if the network is too large, or cannot be simulated
    double *times, *values;
    bool is_forced;
    uint32_t input;            // if forced, the entry of d,
    uint32_t subsystem, entry; // and of z; or else a subsystem, and its state
} hc_response;

// For a witness with ticks or with several steps. It takes memory from the arena, which may be
// exhausted.
hc_response hc_simulate_response(const hc_model *model, const hc_witness *witness, hc_arena *arena);

#endif
