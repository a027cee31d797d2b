// One node's share of a sweep. It touches only that node, so nodes can run side by side.
#ifndef HC_ADMM_LOCAL_H
#define HC_ADMM_LOCAL_H

#include "admm/admm.h"

// The reals of a worker's scratch.
size_t hc_local_work(const hc_program *program);

// Updates the node's blocks, and builds its right-hand side. A leaf also solves down before
// that, and up after it. Returns false if the worker has stopped: call again to go on.
bool hc_local_sweep(const hc_admm *admm, uint32_t index, hc_worker *worker);

// Finishes the node's factor, if the sweep makes one, and solves up. Its children come first.
// This is a job: see linalg/pace.h.
void hc_local_finish(const hc_admm *admm, uint32_t index, hc_worker *worker);

#endif
