// Adds the two Gramians of one mode to blocks 0 and 1 of the pool: how far the inputs reach along
// each direction of the states, and how well the outputs see it. The poles are moved to the stable
// side if need be, and weak inputs and outputs on all states keep both positive definite.
#ifndef HC_LINEAR_GRAMIANS_H
#define HC_LINEAR_GRAMIANS_H

#include "linear/plant.h"
#include "linear/schur.h"
#include "linear/triangular.h"

typedef struct hc_gramians {
    hc_schur *schur; // of the mode; its T is lost
    bool discrete;
    const hc_subsystem *system; // with that mode alone
    hc_real *diagonals;         // [2 n] of the two Gramians; then the weights of the weak signals
    unsigned solved, stage;
    hc_lyapunov equation;
} hc_gramians;

void hc_gramians_begin(hc_gramians *gramians, const hc_subsystem *system);

// Returns true when it has ended.
bool hc_gramians_step(hc_gramians *gramians, hc_dense *dense);

#endif
