// The keys of time: the sample time, "delay" and "misses".
#ifndef HC_READ_TIMING_VALUE_H
#define HC_READ_TIMING_VALUE_H

#include "read/timing.h"

#define HC_RANGE_NEEDS_SOFTWARE                                                                    \
    "a range is for software: one of the \"subsystems\" of a model in continuous time"

// The time of a whole model, as far as it has been read.
typedef struct hc_model_clock {
    hc_time time;
    bool is_stated;             // at the top level
    hc_sample_time sample_time; // in discrete time
    hc_tick tick;               // in continuous time
} hc_model_clock;

// Replaces the timing's own sample time, unless the values of HC_SAMPLE_TIME_KEYS are all blank.
bool hc_read_sample_time(hc_document *document, const hc_json *const *values, hc_timing *timing);

// These leave `timing` as it is if `value` is NULL.
bool hc_read_delay(hc_document *document, const hc_json *value, hc_timing *timing);
bool hc_read_misses(hc_document *document, const hc_json *value, hc_timing *timing);

// Checks a subsystem's timing against it and the model's clock, which it joins. Sets is_digital.
bool hc_settle_timing(hc_document *document, const hc_timing *timing, hc_model_clock *clock,
                      hc_subsystem *subsystem);

#endif
