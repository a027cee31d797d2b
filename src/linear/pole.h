// What can be said of the least stable pole.
#ifndef HC_LINEAR_POLE_H
#define HC_LINEAR_POLE_H

#include "linear/plant.h"
#include "linear/schur.h"

typedef struct hc_pole_verdict {
    bool stable;
    bool doubtful; // better coordinates may change the verdict, or the pole's digits
} hc_pole_verdict;

// For the Schur form of the plant's A, whose coordinates are T and L, or NULL for the problem's
// own. Unless it is stable, this describes the pole.
hc_pole_verdict hc_judge_poles(const hc_plant *plant, const hc_schur *schur, const double *T,
                               const double *L, hc_dense *dense, hc_linear_pole *pole);

#endif
