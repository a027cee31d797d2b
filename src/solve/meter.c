#include "solve/meter.h"

#include "admm/cost.h"

void hc_meter_follow(hc_meter *meter, const hc_solver *solver, bool is_live) {
    const hc_search *search = &solver->search;
    const bool has_factored = solver->progress.factorisations != meter->factorisations;
    const bool is_due = search->phase == HC_SEARCH_ENDED || (is_live && has_factored);
    if (search->phase == HC_SEARCH_FILLING) {
        meter->earlier_work = meter->work;
    } else if (meter->phase == HC_SEARCH_ITERATING && is_due) {
        meter->work = meter->earlier_work + hc_admm_flops(&search->admm);
    }
    meter->factorisations = solver->progress.factorisations;
    meter->phase = search->phase;
}
