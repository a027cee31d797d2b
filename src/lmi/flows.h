// The graph that lmi/scales.h balances: what flows through each node, and the move that evens it.
#ifndef HC_LMI_FLOWS_H
#define HC_LMI_FLOWS_H

#include "lmi/scales.h"

// The sums of the squared edges at each node.
typedef struct hc_flows {
    const hc_scales *scales;
    double *in, *out;
    double worst; // imbalance
} hc_flows;

// One row of a matrix, as edges to the node `to` from the nodes that start at `from`. `own` stands
// for the entry that would join `to` to itself.
void hc_flows_add_row(const hc_flows *flows, uint32_t to, uint32_t from, uint32_t count,
                      const double *row, double weight, double own);

// A subsystem's B, C and D, or its contract; and its A, if `with_dynamics`.
void hc_flows_add_subsystem(const hc_flows *flows, uint32_t index, bool with_dynamics);

void hc_flows_add_wiring(const hc_flows *flows);

// Changes the units of `count` nodes by one factor, towards the balance of their weighted sums.
void hc_flows_move(hc_flows *flows, uint32_t first, uint32_t count, double weight);

// Multiplies their units, but for those that would leave the range.
void hc_scales_multiply(const hc_scales *scales, uint32_t first, uint32_t count, double factor);

#endif
