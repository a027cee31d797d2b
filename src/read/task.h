// "delay" and "misses", as states, modes and a machine of an ordinary subsystem.
#ifndef HC_READ_TASK_H
#define HC_READ_TASK_H

#include "read/timing.h"

// The states become x and then the last results, newest first, as many as the delay or a hold
// needs. The modes stay the hits, and a miss comes after them. `keeps_inputs` is
// hc_miss_machine's.
bool hc_expand_task(hc_document *document, const hc_timing *timing, bool keeps_inputs,
                    hc_subsystem *task);

#endif
