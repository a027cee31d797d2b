// Random modes that share the storage function x'x.
#ifndef HC_GENERATE_MODE_H
#define HC_GENERATE_MODE_H

#include "base/arena.h"

#include <stdint.h>

typedef struct hc_mode_source {
    uint64_t random; // the generator's state
    uint32_t states, signals;
    double *A, *B, *C; // the last mode drawn
    double *work[2];   // [states^2] each
} hc_mode_source;

// Borrows the source's matrices. Returns false if the arena is exhausted.
bool hc_mode_source_open(hc_mode_source *source, uint32_t seed, uint32_t states, uint32_t signals,
                         hc_arena *arena);

// A number that is nearly normal, with mean 0 and variance 1.
double hc_draw_normal(hc_mode_source *source);

// Draws A, B and C, where A's rightmost eigenvalue has the real part -2. Returns a gain g with
// which x'x is a storage function for g w'w - y'y / g, with 1 % to spare.
double hc_draw_mode(hc_mode_source *source);

#endif
