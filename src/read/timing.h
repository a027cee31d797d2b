// When a subsystem's jobs run and when their results arrive, as the file gives it.
#ifndef HC_READ_TIMING_H
#define HC_READ_TIMING_H

#include "read/sample_time.h"

enum {
    HC_MAX_WINDOW = 1 << 12
};

// At most `most` misses in any `window` ticks in a row.
typedef struct hc_misses {
    uint32_t most, window;
    bool gives_zero;      // a miss gives 0, and not the last result
    const hc_json *place; // for messages
} hc_misses;

// Zeros are a subsystem without any of these keys.
typedef struct hc_timing {
    hc_sample_time own, of_file; // `own` has the least of a range
    double longest;              // the most of that range, or 0
    const hc_json *clock_place, *file_place, *delay_place;
    uint32_t delay;
    hc_misses misses;
} hc_timing;

static inline bool hc_timing_expands(const hc_timing *timing) {
    return timing->delay > 0 || timing->misses.most > 0;
}

#endif
