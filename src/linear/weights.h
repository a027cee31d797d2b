// Chooses the weights that make the inequalities strict: above what the verifier's rounding takes,
// and small enough for the level t to pay for them at every frequency that was sampled. A solution
// of Lyapunov's equation stands in for the storage meanwhile; for stability it is the storage.
#ifndef HC_LINEAR_WEIGHTS_H
#define HC_LINEAR_WEIGHTS_H

#include "linear/margins.h"
#include "linear/sweep.h"

// A load that the weights stay below.
#define HC_WEIGHTS_FULL HC_REAL(0.8)

typedef struct hc_weights {
    const hc_peak_sweep *sweep;
    hc_margins *margins; // whose P and S this sets
    double level;
    hc_real *inner;    // [n + m] on (x, d), by which the storage stays below S
    hc_real *outer;    // [m + p] on (d, z), by which S stays below the claim
    hc_real *least;    // [n + m] of the inner ones
    hc_real *diagonal; // [n] of the last solution, in the Schur form's coordinates
    hc_real thrift;    // a factor on the least and the outer ones, at first 1
    hc_real safety;    // how many times the need is wanted
    hc_real deficit;   // by what factor the level's slack falls short; at most 1 if the weights fit
    unsigned stage, round;
    hc_lyapunov equation;
} hc_weights;

void hc_weights_carve(hc_weights *weights, const hc_peak_sweep *sweep, hc_margins *margins,
                      hc_carver *carver);

// For a level above the sweep's peak.
void hc_weights_begin(hc_weights *weights, double level);

// Returns true when it has ended.
bool hc_weights_step(hc_weights *weights, hc_dense *dense);

// After a candidate has failed: raises the weights in the shape of the margins' need, as far as the
// level allows. False if that is less than the need.
bool hc_weights_raise(hc_weights *weights);

// The largest share of the slack that the weights take at any frequency that was sampled.
hc_real hc_weights_load(const hc_weights *weights);

#endif
