// Estimates what the verifier's rounding takes off the diagonal of the dissipation inequality
// F = S(d, z) - (the growth of x'P x) > 0, and tests a candidate against that.
#ifndef HC_LINEAR_MARGINS_H
#define HC_LINEAR_MARGINS_H

#include "linear/plant.h"

typedef struct hc_margins {
    const hc_plant *plant;
    hc_real *P, *S;
    hc_real *need;          // [n + m], by row of F
    hc_real *diagonal;      // [n + m] the sizes on F's diagonal
    const hc_real *reserve; // [n] of which F must keep a quarter beyond the need; or NULL
    bool tests;             // or else only the need is found
    bool holds, positive;   // F and P passed the test
    unsigned stage;
} hc_margins;

void hc_margins_carve(hc_margins *margins, const hc_plant *plant, hc_carver *carver);

// Returns F, of order n + m, in block 3 of the pool. The blocks before it are used.
hc_real *hc_margins_form(const hc_margins *margins, hc_dense *dense);

void hc_margins_begin(hc_margins *margins, bool tests, const hc_real *reserve);

// Returns true when it has ended.
bool hc_margins_step(hc_margins *margins, hc_dense *dense);

#endif
