// A periodic control task, and a search in the time that it leaves. Nothing is preempted: a step
// starts only if it will be over before the next period.
#ifndef PORT_IMAGES_IDLE_H
#define PORT_IMAGES_IDLE_H

#include "report.h"

typedef struct schedule {
    void (*control)(void);
    uint32_t period_ticks;
    uint32_t step_ticks; // allowed for one step; `make size` measures the longest
    uint32_t due;        // the next period's start
    uint32_t periods, worst_lateness;
} schedule;

// Searches, and reports under this event. Returns whether the model is certified.
bool certify_when_idle(schedule *loop, const char *event, const hc_model *model,
                       const hc_options *options, void *memory, size_t bytes);

void report_schedule(const schedule *loop);

#endif
