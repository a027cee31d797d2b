#include "linear/linear.h"

#include "linear/stages.h"

static void linear_carve(hc_linear *search, const hc_linear_problem *problem, hc_carver *carver) {
    const hc_subsystem *system = problem->system;
    const size_t n = system->states, k = (size_t)system->inputs + system->outputs;
    const size_t spare = problem->plain ? 0 : hc_rebase_spare(system);
    hc_dense_carve(&search->dense, hc_plant_side(system), spare, carver);
    hc_plant_carve(&search->plant, problem, carver);
    hc_schur_carve(&search->schur, n, carver);
    hc_sweep_carve(&search->sweep, &search->plant, &search->schur, carver);
    hc_margins_carve(&search->margins, &search->plant, carver);
    hc_weights_carve(&search->weights, &search->sweep, &search->margins, carver);
    hc_lowrank_carve(&search->lowrank, &search->weights, carver);
    hc_riccati_carve(&search->riccati, &search->weights, carver);
    search->P = HC_CARVE(carver, double, n, n);
    search->S = HC_CARVE(carver, double, k, k);
    if (!problem->plain) {
        hc_rebase_carve(&search->rebase, system, problem->time, &search->schur, carver);
        search->rebase.T = HC_CARVE(carver, double, n, n);
        search->rebase.L = HC_CARVE(carver, double, n, n);
    }
}

size_t hc_linear_bytes(const hc_linear_problem *problem) {
    hc_linear search;
    hc_carver carver = {NULL, hc_size_align(sizeof search)};
    linear_carve(&search, problem, &carver);
    return carver.used;
}

double hc_linear_cost(const hc_linear_problem *problem) {
    const double n = problem->system->states, m = problem->system->inputs;
    const double k = m + problem->system->outputs;
    if (problem->property == HC_STABILITY) {
        return 150 * n * n * n + 2e4 * n + 1e5;
    }
    return (hc_lowrank_suits(problem) ? 170 : 400) * n * n * n +
           (n / 2 + 40) * (6 * m * (n * n + 2 * k * k) + 2e3 * n + 2e4);
}

hc_linear *hc_linear_open(const hc_linear_problem *problem, hc_arena *arena) {
    hc_carver carver = {hc_arena_take(arena, hc_linear_bytes(problem), 1), 0};
    hc_linear *search = HC_CARVE(&carver, hc_linear, 1, 1);
    if (search) {
        search->problem = *problem;
        search->looseness = 1;
        search->turned = problem->plain || problem->system->states < 2;
        linear_carve(search, &search->problem, &carver);
    }
    return search;
}

hc_linear_outcome hc_linear_step(hc_linear *search) {
    const double end = search->dense.work + HC_DENSE_SLICE;
    if (search->stage != HC_AT_ENDED) {
        search->outcome = HC_LINEAR_BUSY;
    }
    while (search->outcome == HC_LINEAR_BUSY && search->dense.work < end) {
        search->stage = hc_linear_advance(search);
    }
    search->result.doublings = search->riccati.all_steps;
    search->result.work = search->dense.work;
    return search->outcome;
}

const hc_linear_result *hc_linear_result_of(const hc_linear *search) {
    return &search->result;
}
