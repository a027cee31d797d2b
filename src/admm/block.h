// One inequality's share of a sweep: its projection, its measure, or its change of metric.
#ifndef HC_ADMM_BLOCK_H
#define HC_ADMM_BLOCK_H

#include "admm/admm.h"

// The scratch that a sweep takes, beside the elimination's.
size_t hc_block_work(const hc_program *program, const hc_lmi *lmi, const hc_node *node);

// Sweeps the worker's inequality, which is in node `index`. This is a job: see linalg/pace.h.
void hc_block_sweep(const hc_admm *admm, uint32_t index, hc_worker *worker);

#endif
