// The quick way to the storage for a gain with few inputs. The solution of Lyapunov's equation
// leaves a residual of their rank. Each step adds a term of that rank to P, for one solve with the
// Schur form, and leaves such a residual again, until the weights cover it.
#ifndef HC_LINEAR_LOWRANK_H
#define HC_LINEAR_LOWRANK_H

#include "linear/doubling.h"
#include "linear/projection.h"
#include "linear/weights.h"

typedef struct hc_lowrank {
    const hc_weights *weights;
    hc_thin_equation equation; // in the Schur form's coordinates, reversed; n is 0 if it is unused
    hc_projection projection;
    hc_real frequency; // of the last shift
    unsigned stage;
    size_t column, steps;
} hc_lowrank;

bool hc_lowrank_suits(const hc_linear_problem *problem);

void hc_lowrank_carve(hc_lowrank *lowrank, const hc_weights *weights, hc_carver *carver);

// Starts from the P that the weights have left in the margins.
void hc_lowrank_begin(hc_lowrank *lowrank);

// A failure shows nothing, but the level may be too low at that frequency.
hc_doubling_outcome hc_lowrank_step(hc_lowrank *lowrank, hc_dense *dense);

#endif
