// One node's share of a sweep. It touches only that node, so nodes can run side by side.
#ifndef HC_ADMM_LOCAL_H
#define HC_ADMM_LOCAL_H

#include "admm/admm.h"

static inline bool hc_sweep_factors(hc_sweep sweep) {
    return sweep < HC_SWEEP_ITERATE;
}

// The reals of `work` below.
size_t hc_local_work(const hc_program *program);

// Updates the node's blocks, and builds its right-hand side. A leaf also solves down before
// that, and up after it.
void hc_local_sweep(const hc_admm *admm, uint32_t index, hc_real *work);

// Finishes the node's factor, if the sweep makes one, and solves up. Its children come first.
void hc_local_finish(const hc_admm *admm, uint32_t index, hc_real *work);

#endif
