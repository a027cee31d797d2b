// The bisection for the rate of decay. In discrete time the rate is -log(factor).
#ifndef HC_SHAPE_BRACKET_H
#define HC_SHAPE_BRACKET_H

#include "hycert/model.h"

typedef struct hc_bracket {
    hc_time time;
    double tolerance;
    double proved;  // or 0
    double refused; // a rate that was not proved, or that a motion does not exceed; or infinite
    double target;  // a rate to try first, or 0
    uint32_t successes, failures;
} hc_bracket;

double hc_rate_of(hc_time time, double bound);
double hc_bound_of(hc_time time, double rate);

// Whether the bound for the proved rate is within the tolerance of that for `rate`.
bool hc_bracket_is_near(const hc_bracket *bracket, double rate);

// The rate to try next, or 0 at the end.
double hc_bracket_next(const hc_bracket *bracket);

void hc_bracket_record(hc_bracket *bracket, double rate, bool is_proved);

#endif
