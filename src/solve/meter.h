// The work of a solver that another one runs. A search's program is gone soon after it ends, so the
// meter is read after every step.
#ifndef HC_SOLVE_METER_H
#define HC_SOLVE_METER_H

#include "solve/state.h"

// It starts as all 0.
typedef struct hc_meter {
    double work;             // so far, as admm/cost.h counts it
    double earlier_work;     // of the searches before this one
    uint32_t factorisations; // after the last step,
    hc_search_phase phase;   // and the search's phase then
} hc_meter;

// Counting sweeps over the program. It is done when a search ends, and with `is_live` at each
// factorisation too.
void hc_meter_follow(hc_meter *meter, const hc_solver *solver, bool is_live);

#endif
