// Passivity with no feedthrough: the whole loop, and then the input index of its inverse.
#include "shape/chain.h"
#include "shape/pivots.h"
#include "solve/shaped.h"
#include "solve/state.h"

// Chooses the chain, and finds whether the loop switches.
static const char *inverting_choose(hc_solver *solver, bool *switches) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_recast **chain = &solver->options.recast;
    const hc_recast *whole = hc_chain_add(chain, &hc_recast_whole_loop, arena);
    hc_recast *inverse = hc_chain_add(chain, &hc_recast_inverse, arena);
    hc_recast_state state;
    const char *fault =
        inverse ? hc_recast_apply(&state, solver->model, solver->options.property, 0, whole, arena)
                : HC_NO_MEMORY;
    if (fault) {
        return fault;
    }
    const hc_subsystem *system = &state.model->subsystems[state.holder];
    *switches = system->mode_count > 1;
    if (system->states < system->inputs) {
        return "the inverse needs a state for each output";
    }
    return hc_pivots_choose(inverse, system, arena) ? NULL : HC_NO_MEMORY;
}

static hc_error inverting_open(hc_solver *solver, hc_sizing *sizing) {
    hc_options *options = &solver->options;
    bool switches = false;
    const char *fault = inverting_choose(solver, &switches);
    if (fault) {
        return solver->workspace.arena.exhausted
                   ? HC_ERROR_WORKSPACE
                   : hc_fail(sizing->diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    if (options->property == HC_INPUT_PASSIVITY) { // no index is higher, with no feedthrough
        options->stop_at_target = true;
        options->target = 0;
    }
    solver->findings.is_inverse = true;
    options->proof = switches ? &hc_proof_recast : &hc_proof_whole_loop;
    options->previous = NULL;
    options->merge_count = 0;
    return options->proof->open(solver, sizing);
}

const hc_proof hc_proof_inverse = {.name = "inverse", .open = inverting_open};
