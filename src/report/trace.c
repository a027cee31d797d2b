#include "report/trace.h"

#include <math.h>

void hc_trace_add(hc_trace *trace, const hc_progress *progress) {
    hc_sample *samples = trace->samples;
    if (trace->count >= 2) {
        const uint32_t gap =
            samples[trace->count - 1].iteration - samples[trace->count - 2].iteration;
        trace->count -= gap >> trace->halvings == 0; // that one stood in for the latest
    }
    if (trace->count == HC_TRACE_SAMPLES) {
        trace->count /= 2;
        trace->halvings++;
        for (size_t i = 0; i < trace->count; i++) {
            samples[i] = samples[2 * i];
        }
    }
    samples[trace->count++] =
        (hc_sample){progress->iterations,
                    {progress->primal_residual, progress->dual_residual,
                     progress->has_estimate ? progress->estimate : (double)NAN}};
}
