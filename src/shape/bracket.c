#include "shape/bracket.h"

#include <math.h>

enum {
    BRACKET_MOST_TRIES = 60,
    BRACKET_FASTEST = 14, // in discrete time: a factor of 1e-6
    BRACKET_RETREATS = 4
};

double hc_rate_of(hc_time time, double bound) {
    return time == HC_DISCRETE_TIME ? -log(bound) : bound;
}

double hc_bound_of(hc_time time, double rate) {
    return time == HC_DISCRETE_TIME ? exp(-rate) : rate;
}

// The tolerance, as a difference of rates just below this one.
static double bracket_gap(const hc_bracket *bracket, double rate) {
    return bracket->time == HC_DISCRETE_TIME ? log(1 + bracket->tolerance)
                                             : rate * bracket->tolerance / (1 + bracket->tolerance);
}

// A factor near 1 says little within the tolerance, so its rate gets a digit too.
static double bracket_resolution(const hc_bracket *bracket, double rate) {
    return fmin(bracket_gap(bracket, rate), rate / 20);
}

bool hc_bracket_is_near(const hc_bracket *bracket, double rate) {
    return rate < HUGE_VAL && rate - bracket->proved <= bracket_gap(bracket, rate);
}

// While nothing is proved, each try is further below the last.
static double bracket_retreat(const hc_bracket *bracket, double high) {
    static const double shares[BRACKET_RETREATS] = {0.7, 0.1, 1e-2, 1e-4};
    return bracket->failures <= BRACKET_RETREATS ? high * shares[bracket->failures - 1] : 0;
}

// Most often the slowest motion is the truth, or a richer proof is no better than the last. So the
// two ends come before the middle.
double hc_bracket_next(const hc_bracket *bracket) {
    const bool is_discrete = bracket->time == HC_DISCRETE_TIME;
    const double low = bracket->proved;
    const double high = is_discrete ? fmin(bracket->refused, BRACKET_FASTEST) : bracket->refused;
    if (bracket->successes + bracket->failures >= BRACKET_MOST_TRIES || !(high > low)) {
        return 0;
    }
    if (bracket->target > low && bracket->target < high) {
        return bracket->target;
    }
    if (high == HUGE_VAL) {
        return low > 0 ? 4 * low : 1;
    }
    if (high - low <= bracket_resolution(bracket, high)) {
        return 0;
    }
    if (bracket->failures == 0) {
        return high - 0.9 * bracket_resolution(bracket, high);
    }
    if (low == 0) {
        return bracket_retreat(bracket, high);
    }
    if (bracket->successes == 0) {
        return low + 0.9 * bracket_resolution(bracket, low);
    }
    return high > 4 * low ? sqrt(low * high) : (low + high) / 2;
}

void hc_bracket_record(hc_bracket *bracket, double rate, bool is_proved) {
    *(is_proved ? &bracket->proved : &bracket->refused) = rate;
    bracket->successes += is_proved;
    bracket->failures += !is_proved;
}
