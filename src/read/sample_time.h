// The sample time, as MATLAB, Octave and Python's libraries name it and mean it.
#ifndef HC_READ_SAMPLE_TIME_H
#define HC_READ_SAMPLE_TIME_H

#include "hycert/model.h"
#include "json/json.h"

#define HC_SAMPLE_TIME_KEYS "Ts", "dt", "tsam"

enum {
    HC_SAMPLE_TIME_KEY_COUNT = 3
};

#define HC_SAMPLE_TIMES "a sample time: 0 for continuous time, and -1 or above 0 for discrete time"
#define HC_SOME_SAMPLE_TIME (-1.0)
#define HC_STATIC_SAMPLE_TIME (-2.0) // Octave's, for a static gain: it says nothing of the time

// Zeros while nothing is stated.
typedef struct hc_sample_time {
    const char *name; // a key that stated it
    double seconds;   // 0, above 0, or HC_SOME_SAMPLE_TIME
    bool is_static;   // a key has HC_STATIC_SAMPLE_TIME
} hc_sample_time;

static inline hc_time hc_time_of(hc_sample_time time) {
    return time.seconds == 0 ? HC_CONTINUOUS_TIME : HC_DISCRETE_TIME;
}

// Two ways of computing one period may round differently.
bool hc_periods_agree(double a, double b);

// Whether the two can hold together. If so, `known` takes what `other` adds.
bool hc_sample_time_join(hc_sample_time *known, hc_sample_time other);

// Joins what one key of a file states, or fails at `place`.
bool hc_sample_time_state(hc_document *document, const hc_json *place, hc_sample_time stated,
                          hc_sample_time *known);

// Fails at `place` if a system with states has the sample time of a static gain.
bool hc_sample_time_fits(hc_document *document, const hc_json *place, hc_sample_time time,
                         bool has_states);

#endif
