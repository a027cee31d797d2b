// Writes what the search has found as the doubles of a certificate.
#ifndef HC_LINEAR_CANDIDATE_H
#define HC_LINEAR_CANDIDATE_H

#include "linear/weights.h"

// The gain or the index that a level stands for, and the reverse.
double hc_bound_of_level(hc_property property, double level);
double hc_level_of_bound(hc_property property, double bound);

// P has n^2 entries, and S those of all the system's signals.
void hc_write_candidate(const hc_weights *weights, double *P, double *S);

#endif
