#include "solve/working.h"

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
    if (fault) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    working->claimed = options->property;
    options->property = working->state.property;
    solver->working = working;
    return HC_OK;
}

hc_error hc_working_open_search(hc_solver *solver, hc_sizing *sizing) {
    const hc_error error = hc_working_open(solver, solver->options.recast, sizing->diagnostic);
    return error == HC_OK ? hc_workspace_open(solver, sizing) : error;
}
