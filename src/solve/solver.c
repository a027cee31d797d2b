// Stepping, limits, and the verdict.
#include "solve/state.h"

static double solver_seconds(const hc_solver *solver) {
    const hc_port *port = solver->options.port;
    return port && port->seconds ? port->seconds(port->context) : 0;
}

void hc_begin(hc_solver *solver) {
    solver->start_time = solver->options.time_limit > 0 ? solver_seconds(solver) : 0;
    solver->eager = solver->options.anytime;
    solver->stage = hc_real_side_begin;
#if HC_INTEGER_SIDE
    if (solver->options.discrete_property != HC_DISCRETE_NONE) {
        solver->stage = hc_integer_side_begin;
    }
#endif
}

// The integer side's proof alone is not what was asked for, if there is a real side too.
static bool solver_is_on_last_side(const hc_solver *solver) {
    return solver->on_real_side || solver->options.property == HC_PROPERTY_NONE;
}

static bool solver_has_certificate(const hc_solver *solver) {
    return solver->has_best && solver_is_on_last_side(solver);
}

void hc_finish(hc_solver *solver) {
    if (solver_has_certificate(solver)) {
        solver->status = HC_CERTIFIED;
        return;
    }
    if (HC_FLOAT32 && !solver->closing) {
        HC_TELL(solver, "; a search in double precision may do better");
    }
    solver->status = solver->closing ? HC_LIMIT : HC_NOT_CERTIFIED;
    solver->progress.converged = false;
    if (HC_CONSENSUS && solver->out_of_rounds && !solver->closing) {
        HC_TELL(solver, "; the consensus method ran out of rounds, so the fused one may do better");
    }
}

static void solver_close(hc_solver *solver) {
    HC_TELL(solver, solver_has_certificate(solver) ? ", so the bound may be loose"
                                                   : " before any certificate was found");
    hc_finish(solver);
}

void hc_finish_early(hc_solver *solver, const char *cause) {
    if (solver->failed) { // only the search for its reason is cut short
        solver->status = HC_NOT_CERTIFIED;
        return;
    }
    solver->closing = true;
    solver->progress.converged = false;
    solver->message[0] = '\0';
    HC_TELL(solver, "%s", cause);
    if (solver->pending && !solver->options.anytime) {
        hc_check_begin(solver, solver_close);
    } else {
        solver_close(solver);
    }
}

static void solver_advance(hc_solver *solver) {
    const double limit = solver->options.time_limit;
    const bool may_stop = !solver->closing && !solver->point_waits;
    solver->point_waits = false;
    if (may_stop && solver->cancelled) {
        hc_finish_early(solver, "the search was cancelled");
    } else if (may_stop && limit > 0 && solver_seconds(solver) - solver->start_time >= limit) {
        hc_finish_early(solver, "the time limit was reached");
    } else {
        solver->stage(solver);
    }
}

hc_status hc_solver_step(hc_solver *solver) {
    if (!solver || solver->status != HC_RUNNING) {
        return solver ? solver->status : HC_NOT_CERTIFIED;
    }
    const bool timed = solver->options.verbose;
    const double start = timed ? solver_seconds(solver) : 0;
    solver->phase = HC_PHASE_SETUP;
    solver_advance(solver);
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
    if (solver) {
        solver->cancelled = 1;
    }
}

const hc_certificate *hc_solver_certificate(hc_solver *solver) {
    if (!solver) {
        return NULL;
    }
    if (solver->status == HC_RUNNING && solver_is_on_last_side(solver)) {
        hc_check_on_request(solver);
    }
    return solver_has_certificate(solver) ? &solver->best : NULL;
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
    (void)solver;
    return NULL;
}

struct hc_proof {
    const char *name;
};

const hc_proof hc_proof_any = {"auto"}, hc_proof_whole_loop = {"whole-loop"},
               hc_proof_coupled = {"coupled"};

const char *hc_proof_name(const hc_proof *proof) {
    return proof ? proof->name : "separable";
}
