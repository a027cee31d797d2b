// Expands the timing of all of a model's subsystems, once both wirings are read.
#ifndef HC_READ_TASK_NETWORK_H
#define HC_READ_TASK_NETWORK_H

#include "read/timing.h"

// A contract has no states to extend, so its timing goes to a unit gain, inserted after it. The
// wirings gain the rows and columns of what is new.
bool hc_expand_tasks(hc_document *document, const hc_timing *timings, hc_model *model);

#endif
