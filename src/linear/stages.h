// The state of a search, and the order of its work.
#ifndef HC_LINEAR_STAGES_H
#define HC_LINEAR_STAGES_H

#include "linear/lowrank.h"
#include "linear/rebase.h"
#include "linear/riccati.h"

typedef enum hc_linear_stage {
    HC_AT_LOAD,
    HC_AT_SCHUR,
    HC_AT_SWEEP,
    HC_AT_WEIGH,
    HC_AT_ITERATE,
    HC_AT_SOLVE,
    HC_AT_TEST,
    HC_AT_OFFERED,
    HC_AT_SPECTRUM,
    HC_AT_RESWEEP,
    HC_AT_REBASE,
    HC_AT_PROBE,
    HC_AT_ENDED
} hc_linear_stage;

struct hc_linear {
    hc_linear_problem problem;
    hc_linear_result result;
    hc_linear_outcome outcome;
    hc_linear_stage stage;
    hc_dense dense;
    hc_plant plant;
    hc_schur schur;
    hc_peak_sweep sweep;
    hc_margins margins;
    hc_weights weights;
    hc_lowrank lowrank;
    hc_riccati riccati;
    hc_rebase rebase;
    double *P, *S;
    double looseness; // the factor on the slack
    bool turned;      // the last pass has been made
    unsigned passes, raises, misses, loosenings;
};

// Does one piece of the present stage's work, and returns the stage that follows.
hc_linear_stage hc_linear_advance(hc_linear *search);

#endif
