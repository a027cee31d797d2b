#include "solve/working.h"

#include "solve/options.h"
#include "solve/previous.h"
#include "solve/separable.h"
#include "solve/state.h"
#include "solve/workspace.h"

hc_error hc_working_open(hc_solver *solver, const hc_recast *recast, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    hc_options *options = &solver->options;
    hc_working *working = HC_TAKE(arena, hc_working, 1);
    if (!working) {
        return HC_ERROR_WORKSPACE;
    }
    const char *fault = hc_recast_apply(&working->state, solver->model, options->property,
                                        options->target, recast, arena);
    fault = fault ? fault : hc_recast_finish(&working->state);
    const hc_proof *proof = options->proof;
    const bool proves =
        (proof->open_network || proof->recasting) && options->property != HC_PROPERTY_NONE;
    const bool lacks_clock =
        solver->model->tick.most > 0 && !(working->state.ticks && proof->has_clock);
    if (!fault && proves && (working->state.property == HC_DECAY || lacks_clock)) {
        fault = HC_NEEDS_ANY;
    }
    if (fault && working->state.sampled_input > 0) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, "d[%u]: %s",
                       (unsigned)working->state.sampled_input - 1, fault);
    }
    if (fault) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    for (; recast; recast = recast->earlier) { // to name hc_recast_inverse would link it
        solver->findings.is_inverse = solver->findings.is_inverse || recast->pivot_count > 0;
    }
    working->claimed = options->property;
    options->property = working->state.property;
    solver->working = working;
    return HC_OK;
}

hc_error hc_working_open_search(hc_solver *solver, hc_sizing *sizing) {
    const hc_recast *recast = solver->options.recast;
    const bool is_plain =
        !recast && solver->options.property != HC_DECAY && !(solver->model->tick.most > 0);
    const hc_error error = is_plain ? HC_OK : hc_working_open(solver, recast, sizing->diagnostic);
    return error == HC_OK ? hc_workspace_open(solver, sizing) : error;
}

const hc_proof hc_proof_recast = {.name = "separable",
                                  .open = hc_working_open_search,
                                  .take_previous = hc_take_previous,
                                  .open_network = hc_separable_open_network,
                                  .emit = hc_network_emit,
                                  .degree = 3,
                                  .draft = hc_separable_draft};
