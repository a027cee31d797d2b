// The rungs for control loops: their prices, and what passes between the ladder and its planner.
#ifndef HC_SOLVE_LOOP_RUNGS_H
#define HC_SOLVE_LOOP_RUNGS_H

#include "solve/ladder.h"
#include "solve/shaped.h"

// Each is a rung's predicted work, or negative if it cannot help now.
double hc_price_shaped(const hc_ladder *ladder, double budget);
double hc_price_inverse(const hc_ladder *ladder, const hc_options *options);
double hc_price_windup(const hc_ladder *ladder, const hc_options *options);

// Takes up the planner's proposal, for the attempt that is about to be made.
hc_order hc_order_shape(hc_ladder *ladder, double budget, const hc_certificate *best,
                        const hc_witness *witness);

// Tells the planner how that attempt has ended.
void hc_record_shape(hc_ladder *ladder, const hc_options *options, hc_result result, double work,
                     double gained);

// Appends to a list of what was tried, after `lead`.
void hc_tell_shapes(char *message, const hc_ladder *ladder, const char *lead);

#endif
