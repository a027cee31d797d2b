// The machine that picks a task's modes, where its jobs can miss.
#ifndef HC_READ_MISS_MACHINE_H
#define HC_READ_MISS_MACHINE_H

#include "read/timing.h"

// Its runs are those of the task's own switching in which a miss, the output mode_count, stands in
// for any hits that `misses` allows. The task's own machine takes its transition at a miss too; it
// is left out if it picks no mode, unless `keeps_inputs`. Returns NULL after an error.
const hc_machine *hc_miss_machine(hc_document *document, const hc_subsystem *task, hc_misses misses,
                                  bool keeps_inputs);

#endif
