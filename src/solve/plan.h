// The order of the work in one proof's search.
#ifndef HC_SOLVE_PLAN_H
#define HC_SOLVE_PLAN_H

#include "solve/stages.h"

typedef struct hc_plan_place {
    uint32_t row;
    hc_place place;
} hc_plan_place;

void hc_plan_start(hc_solver *solver);

// Does a slice of the present stage, or after a limit of closing. The last one sets the status.
void hc_plan_step(hc_solver *solver);

// The best certificate of all that was asked for, or NULL.
const hc_certificate *hc_plan_certificate(hc_solver *solver);

#endif
