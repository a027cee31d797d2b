#include "solve/state.h"

void *hc_clear_program(hc_solver *solver) {
    hc_arena *arena = &solver->workspace.arena;
    arena->used = solver->workspace.program_mark;
    arena->borrowed = 0;
    arena->exhausted = false;
    return arena->memory + arena->used;
}

void hc_tell_limit(hc_solver *solver, bool has_certificate) {
    solver->progress.converged = false;
    solver->message[0] = '\0';
    if (solver->limit == HC_LIMIT_CANCEL) {
        HC_TELL(solver, "the search was cancelled");
    } else {
        HC_TELL(solver, "the %s limit was reached",
                solver->limit == HC_LIMIT_TIME ? "time" : "iteration");
    }
    HC_TELL(solver,
            has_certificate ? ", so the bound may be loose" : " before any certificate was found");
}
