// Passivity with no feedthrough: the whole loop, and then the input index of its inverse. The poles
// of that are the loop's zeros.
#include "shape/chain.h"
#include "shape/pivots.h"
#include "solve/poles.h"
#include "solve/separable.h"
#include "solve/shaped.h"
#include "solve/state.h"

#include <string.h>

// Tells of a mode's zero that is not stable, if it has one and there is room to find it.
static bool inverting_tell_zero(hc_solver *solver, const hc_subsystem *inverse, uint32_t mode) {
    hc_subsystem held = *inverse;
    held.modes += mode;
    held.mode_count = 1;
    const hc_linear_problem problem = {
        .system = &held, .property = HC_STABILITY, .tolerance = solver->options.tolerance};
    hc_clear_program(solver);
    hc_arena arena = solver->workspace.arena;
    arena.size = solver->workspace.capacity; // the search itself may have needed less
    hc_linear *poles = hc_linear_open(&problem, &arena);
    hc_linear_outcome outcome = poles ? HC_LINEAR_BUSY : HC_LINEAR_GAVE_UP;
    while (outcome == HC_LINEAR_BUSY) {
        outcome = hc_linear_step(poles);
    }
    if (outcome == HC_LINEAR_UNSTABLE) {
        hc_tell_linear_refusal(solver, &problem, outcome, hc_linear_result_of(poles));
    }
    return outcome == HC_LINEAR_UNSTABLE;
}

static void inverting_explain(hc_solver *solver) {
    const hc_recast_state *state = &solver->working->state;
    const hc_subsystem *inverse = &state->model->subsystems[state->holder];
    for (uint32_t mode = 0; mode < inverse->mode_count && !solver->findings.hopeless; mode++) {
        solver->findings.hopeless = inverting_tell_zero(solver, inverse, mode);
    }
    if (!solver->findings.hopeless) {
        HC_TELL(solver, "with no feedthrough, passivity needs a storage function that falls along "
                        "every motion with z = 0, and the modes share none");
    }
}

static const hc_proof inverting_switched = {.name = "inverse",
                                            .open = hc_working_open_search,
                                            .open_network = hc_separable_open_network,
                                            .emit = hc_network_emit,
                                            .draft = hc_separable_draft,
                                            .explain = inverting_explain};

static hc_outcome inverting_give_up(hc_solver *solver, hc_place *place) {
    (void)solver;
    (void)place;
    return HC_NO;
}

// Where the inverse is needed and does not exist, the attempt is only the reason for that.
static hc_error inverting_refuse(hc_solver *solver, const hc_diagnostic *reason) {
    static const hc_proof refusal = {.name = "inverse", .search = inverting_give_up};
    memcpy(solver->message, reason->message, HC_MESSAGE_BYTES);
    solver->progress.workspace_bytes = solver->workspace.arena.used;
    solver->options.proof = &refusal;
    solver->options.discrete_property = HC_DISCRETE_NONE;
    hc_plan_start(solver);
    return HC_OK;
}

static bool inverting_applies(const hc_subsystem *system) {
    const size_t entries = (size_t)system->inputs * system->outputs;
    bool applies = system->states >= system->inputs;
    for (size_t k = 0; applies && k < system->mode_count * entries; k++) {
        applies = system->modes[k / entries].D[k % entries] == 0;
    }
    return applies;
}

// Chooses the chain. Returns the closed loop, or NULL if it has feedthrough or does not fit.
static const hc_subsystem *inverting_choose(hc_solver *solver) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_recast **chain = &solver->options.recast;
    const hc_recast *whole = hc_chain_add(chain, &hc_recast_whole_loop, arena);
    hc_recast *inverse = hc_chain_add(chain, &hc_recast_inverse, arena);
    hc_recast_state state;
    if (!inverse ||
        hc_recast_apply(&state, solver->model, solver->options.property, 0, whole, arena)) {
        return NULL;
    }
    const hc_subsystem *system = &state.model->subsystems[state.holder];
    return inverting_applies(system) && hc_pivots_choose(inverse, system, arena) ? system : NULL;
}

static hc_error inverting_open(hc_solver *solver, hc_sizing *sizing) {
    hc_options *options = &solver->options;
    const hc_subsystem *system = inverting_choose(solver);
    if (!system) {
        return solver->workspace.arena.exhausted ? HC_ERROR_WORKSPACE : HC_ERROR_MODEL;
    }
    if (options->property == HC_INPUT_PASSIVITY) { // no index is higher, with no feedthrough
        options->stop_at_target = true;
        options->target = 0;
    }
    solver->findings.is_inverse = true;
    options->proof = system->mode_count > 1 ? &inverting_switched : &hc_proof_whole_loop;
    options->previous = NULL;
    options->merge_count = 0;
    hc_diagnostic reason = {0};
    sizing->diagnostic = &reason;
    const hc_error error = options->proof->open(solver, sizing);
    sizing->diagnostic = NULL;
    const bool explains = error == HC_ERROR_MODEL && options->property == HC_OUTPUT_PASSIVITY;
    return explains ? inverting_refuse(solver, &reason) : error;
}

const hc_proof hc_proof_inverse = {.name = "inverse", .open = inverting_open};
