// What one step of a witness does to a small network, as matrices on one vector: the states, then
// the outputs that digital subsystems hold, then a cosine and a sine for each entry of d.
#ifndef HC_REPORT_STEP_MAPS_H
#define HC_REPORT_STEP_MAPS_H

#include "base/arena.h"
#include "hycert/witness.h"

typedef struct hc_motion_layout {
    const hc_model *model;
    const hc_witness *witness;
    size_t states, held, order;
} hc_motion_layout;

hc_motion_layout hc_motion_layout_of(const hc_model *model, const hc_witness *witness);

// Where the cosine of an entry of d lies. That is the entry itself.
static inline size_t hc_motion_input(const hc_motion_layout *layout, size_t entry) {
    return layout->states + layout->held + 2 * entry;
}

typedef struct hc_step_maps {
    double *tick;    // [order^2]: at a tick; the identity if nothing is digital
    double *advance; // [order^2]: over one piece of the step, or one tick of discrete time
    double *z;       // [outputs * order]
} hc_step_maps;

// Takes the maps from the arena. False if that is exhausted, or an algebraic loop is singular.
bool hc_step_maps_build(hc_step_maps *maps, const hc_motion_layout *layout, uint32_t step,
                        double piece, hc_arena *arena);

#endif
