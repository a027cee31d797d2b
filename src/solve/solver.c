// The public calls: creating a solver, stepping it under its limits, and reading it.
#include "solve/advice.h"
#include "solve/create.h"
#include "solve/options.h"
#include "solve/solve.h"
#include "solve/state.h"

static double solver_seconds(const hc_solver *solver) {
    const hc_port *port = solver->options.port;
    return port && port->seconds ? port->seconds(port->context) : 0;
}

// Finds the size; and to commit, makes the solver at the start of the memory.
static hc_error solver_open(const hc_model *model, const hc_options *options, void *memory,
                            size_t bytes, hc_sizing *sizing) {
    hc_arena arena;
    hc_error error = hc_arena_open(&arena, memory, bytes, sizing->diagnostic);
    error = error == HC_OK ? hc_check_problem(model, options, &arena, sizing->diagnostic) : error;
    error = error == HC_OK ? hc_create(model, options, &arena, sizing) : error;
    if (error != HC_ERROR_WORKSPACE) {
        return error;
    }
    // Too small even to plan in: ask for enough to get further.
    const size_t enough = hc_size_max(hc_scratch_bytes(model), hc_size_multiply(arena.peak, 2));
    hc_fail_workspace(sizing->diagnostic, bytes, sizing->needed > 0 ? sizing->needed : enough);
    if (HC_MERGE_ADVICE && HC_MESSAGES && sizing->diagnostic) {
        hc_advise_on_memory(sizing->needed > 0 ? memory : NULL, bytes, sizing->diagnostic);
    }
    return error;
}

hc_error hc_solver_size_for(const hc_model *model, const hc_options *options, size_t real_bytes,
                            void *scratch, size_t scratch_bytes, size_t *bytes,
                            hc_diagnostic *diagnostic) {
    if (!bytes) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the size is NULL");
    }
    hc_sizing sizing = {.real_bytes = real_bytes, .diagnostic = diagnostic};
    const hc_error error = solver_open(model, options, scratch, scratch_bytes, &sizing);
    *bytes = sizing.needed;
    return error;
}

hc_error hc_solver_size(const hc_model *model, const hc_options *options, void *scratch,
                        size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic) {
    return hc_solver_size_for(model, options, sizeof(hc_real), scratch, scratch_bytes, bytes,
                              diagnostic);
}

hc_error hc_solver_create(hc_solver **solver, const hc_model *model, const hc_options *options,
                          void *memory, size_t bytes, hc_diagnostic *diagnostic) {
    if (!solver) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the solver is NULL");
    }
    hc_sizing sizing = {.real_bytes = sizeof(hc_real), .commit = true, .diagnostic = diagnostic};
    const hc_error error = solver_open(model, options, memory, bytes, &sizing);
    *solver = error == HC_OK ? memory : NULL;
    if (*solver) {
        (*solver)->start_time = (*solver)->options.time_limit > 0 ? solver_seconds(*solver) : 0;
    }
    return error;
}

static hc_limit solver_limit(const hc_solver *solver) {
    const double limit = solver->options.time_limit;
    if (limit > 0 && solver_seconds(solver) - solver->start_time >= limit) {
        return HC_LIMIT_TIME;
    }
    return solver->cancelled ? HC_LIMIT_CANCEL : HC_LIMIT_NONE;
}

hc_status hc_solver_step(hc_solver *solver) {
    if (!solver || solver->status != HC_RUNNING) {
        return solver ? solver->status : HC_NOT_CERTIFIED;
    }
    const bool timed = solver->options.verbose;
    const double start = timed ? solver_seconds(solver) : 0;
    solver->phase = HC_PHASE_SETUP;
    if (solver->limit == HC_LIMIT_NONE) {
        solver->limit = solver_limit(solver);
    }
    (solver->options.proof->step ? solver->options.proof->step : hc_plan_step)(solver);
    if (timed) {
        solver->progress.phase_seconds[solver->phase] += solver_seconds(solver) - start;
    }
    return solver->status;
}

hc_status hc_solver_solve(hc_solver *solver) {
    hc_status status = HC_RUNNING;
    while (status == HC_RUNNING) {
        status = hc_solver_step(solver);
    }
    return status;
}

void hc_solver_cancel(hc_solver *solver) {
    if (solver && !solver->cancelled) {
        solver->cancelled = HC_CANCELLED;
    }
}

void hc_solver_abandon(hc_solver *solver) {
    if (solver) {
        solver->cancelled = HC_ABANDONED;
    }
}

const hc_certificate *hc_solver_certificate(hc_solver *solver) {
    if (!solver) {
        return NULL;
    }
    const hc_proof *proof = solver->options.proof;
    return proof->certificate ? proof->certificate(solver) : hc_plan_certificate(solver);
}

const hc_progress *hc_solver_progress(const hc_solver *solver) {
    return solver ? &solver->progress : NULL;
}

const char *hc_solver_message(const hc_solver *solver) {
    if (!solver) {
        return "there is no solver";
    }
    return solver->status == HC_RUNNING ? "" : solver->message;
}

const hc_witness *hc_solver_witness(const hc_solver *solver) {
    return solver ? solver->witness : NULL;
}

const char *hc_proof_name(const hc_proof *proof) {
    return proof ? proof->name : "separable";
}
