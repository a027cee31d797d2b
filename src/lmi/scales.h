// Units in which a model's numbers are near 1, so that the search does not depend on the user's.
//
// States and signals are the nodes of a graph whose edges are the entries of A, B, C, D and the
// wiring. Osborne's iteration balances what flows into each node against what flows out.
#ifndef HC_LMI_SCALES_H
#define HC_LMI_SCALES_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// A subsystem's first nodes. Signals are numbered as in split/split.h, and the states follow.
typedef struct hc_nodes {
    uint32_t state, input, output;
} hc_nodes;

typedef struct hc_scales {
    const hc_model *model;
    hc_property property;
    uint32_t signal_count, node_count;
    hc_nodes *first; // [subsystem_count]
    double *unit;    // [node_count]; all of d share one, and so do all of z
    double *rate;    // [node_count - signal_count]: how fast each state moves, in those units
    uint32_t step;   // of the balancing
    bool is_uneven;  // after the last sweep
} hc_scales;

// Sets every unit and rate to 1, for the balancing to start from.
void hc_scales_reset(hc_scales *scales);

// The same in new memory. Returns false if the arena is exhausted.
bool hc_scales_open(hc_scales *scales, const hc_model *model, hc_property property,
                    hc_arena *arena);

// The doubles of `work` below.
size_t hc_scales_work(const hc_scales *scales);

// Does a slice of the balancing, and returns whether it is complete. Then the property's supply
// rate has size 1.
bool hc_scales_step(hc_scales *scales, double *work);

// Multiplies the units of these subsystems' inputs, and of their states and outputs.
void hc_scales_enlarge(const hc_scales *scales, hc_group group, double inputs, double outputs);

// Fits the units of d and z to all others, after those were changed.
void hc_scales_fit_outside(const hc_scales *scales, double *work);

// The unit of z over the unit of d.
double hc_scales_gain(const hc_scales *scales);

// The largest entry of a supply rate on (inputs, outputs) from these nodes on; 1 if that is 0.
double hc_scales_supply(const hc_scales *scales, const double *supply, uint32_t input,
                        uint32_t inputs, uint32_t output, uint32_t outputs);

#endif
