#include "solve/create.h"

#include "solve/state.h"

hc_error hc_create(const hc_model *model, const hc_options *options, hc_arena *arena,
                   hc_sizing *sizing) {
    // Its reals are counted at their widest, so that one build can size another.
    const size_t widening =
        sizing->real_bytes > sizeof(hc_real) ? sizing->real_bytes * HC_ADMM_REALS : 0;
    hc_solver *solver = hc_arena_take(arena, 1, sizeof *solver + widening);
    sizing->needed = 0;
    if (!solver) {
        return HC_ERROR_WORKSPACE;
    }
    solver->model = model;

    solver->options = *options;
    solver->options.proof = options->proof ? options->proof : &hc_proof_separable;
    solver->workspace = (hc_workspace){.arena = *arena, .capacity = arena->size};
    hc_plan_start(solver);
    const hc_error error = solver->options.proof->open(solver, sizing);
    arena->peak = solver->workspace.arena.peak;
    return error;
}
