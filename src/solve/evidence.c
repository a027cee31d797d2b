// The search for a witness, as a job of the climb. Its recast may only change coordinates, which a
// witness does not speak of.
#include "solve/state.h"

static hc_error evidence_open(hc_solver *solver, hc_sizing *sizing, hc_witness_options options) {
    hc_arena *arena = &solver->workspace.arena;
    hc_error error = hc_working_open(solver, solver->options.recast, NULL);
    if (error != HC_OK) {
        return error;
    }
    const hc_model *model = hc_working_model(solver);
    void *memory = arena->memory + arena->used;
    const size_t room = arena->size - arena->used;
    hc_witness_search *search = NULL;
    size_t bytes = 0;
    error = hc_witness_size(model, &options, memory, room, &bytes, NULL);
    if (error == HC_OK) {
        sizing->needed = hc_size_add(arena->used, hc_size_align(bytes));
        solver->progress.workspace_bytes = sizing->needed;
        error =
            hc_witness_create(&search, model, &options, memory, bytes < room ? bytes : room, NULL);
    }
    solver->own = search;
    return error;
}

static hc_error evidence_open_growth(hc_solver *solver, hc_sizing *sizing) {
    return evidence_open(solver, sizing, (hc_witness_options){.growth_only = true, .quick = true});
}

static hc_error evidence_open_full_growth(hc_solver *solver, hc_sizing *sizing) {
    return evidence_open(solver, sizing, (hc_witness_options){.growth_only = true});
}

static hc_error evidence_open_gain(hc_solver *solver, hc_sizing *sizing) {
    return evidence_open(solver, sizing, (hc_witness_options){.quick = false});
}

static hc_outcome evidence_search(hc_solver *solver, hc_place *place) {
    const bool goes_on = hc_witness_advance(solver->own);
    const hc_witness *witness = hc_witness_result(solver->own);
    (void)place;
    solver->witness = witness;
    const bool enough = witness->kind == HC_WITNESS_GAIN && witness->gain > solver->options.target;
    return goes_on && !enough ? HC_BUSY : HC_NO;
}

const hc_proof hc_proof_of_growth = {
    .name = "a witness of growth", .open = evidence_open_growth, .search = evidence_search};

const hc_proof hc_proof_of_full_growth = {.name = "a witness of growth, in full",
                                          .open = evidence_open_full_growth,
                                          .search = evidence_search};

const hc_proof hc_proof_of_gain = {
    .name = "a lower bound", .open = evidence_open_gain, .search = evidence_search};
