// The course of a search in bounded memory: once it is full, it keeps every other sample.
#ifndef HC_REPORT_TRACE_H
#define HC_REPORT_TRACE_H

#include "hycert/solver.h"

enum {
    HC_TRACE_SAMPLES = 512
};

typedef enum hc_curve {
    HC_CURVE_PRIMAL,
    HC_CURVE_DUAL,
    HC_CURVE_ESTIMATE,
    HC_CURVE_COUNT
} hc_curve;

typedef struct hc_sample {
    uint32_t iteration;
    double values[HC_CURVE_COUNT]; // NaN where there is none
} hc_sample;

// Starts as all zero. The last sample is always the latest.
typedef struct hc_trace {
    uint32_t count;
    uint32_t halvings;
    hc_sample samples[HC_TRACE_SAMPLES];
} hc_trace;

void hc_trace_add(hc_trace *trace, const hc_progress *progress);

#endif
