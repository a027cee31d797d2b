// Hands trials to the verifier. Nothing becomes the best certificate in any other way.
#include "solve/state.h"

#include <string.h>

enum {
    CHECK_MOST_REFUSALS = 3 // in a row, after an acceptance: later points are nearer the edge still
};

void hc_check_place(hc_solver *solver) {
    void *memory = solver->arena.memory + (solver->arena.size - solver->verifier_bytes);
    solver->verifier =
        hc_verifier_place(solver->model, &solver->trial, memory, solver->verifier_bytes);
}

// Moves the best proof out of the borrowed draft, which the next factorisation overwrites.
static void check_bring_home(hc_solver *solver) {
    hc_drafts *drafts = &solver->real_drafts;
    hc_part_proof *home = drafts->proofs[0];
    const size_t count = hc_proofs_lay_out(&solver->network, home, drafts->numbers[0]);
    memcpy(drafts->numbers[0], drafts->numbers[1], count * sizeof(double));
    for (uint32_t i = 0; i < solver->best.part_count; i++) {
        home[i].scale = solver->best.parts[i].scale;
    }
    solver->best.parts = home;
}

static void check_keep_trial(hc_solver *solver) {
    hc_drafts *drafts = solver->on_real_side ? &solver->real_drafts : &solver->integer_drafts;
    solver->best = solver->trial;
    solver->has_best = true;
    if (solver->on_real_side && solver->options.anytime && drafts->spare == 1) {
        check_bring_home(solver);
    } else {
        drafts->spare ^= 1;
    }
}

static void check_conclude(hc_solver *solver, hc_status status) {
    solver->pending = false;
    solver->checking = false;
    solver->accepted = status == HC_CERTIFIED;
    solver->refusals = solver->accepted ? 0 : solver->refusals + 1;
    if (solver->accepted) {
        check_keep_trial(solver);
    }
}

static void check_step(hc_solver *solver) {
    solver->phase = HC_PHASE_VERIFY;
    if (!solver->checking) {
        solver->checking = true;
        hc_check_place(solver);
        return;
    }
    const hc_status status = hc_verifier_step(solver->verifier);
    if (status != HC_RUNNING) {
        check_conclude(solver, status);
        solver->stage = solver->after_check;
    }
}

void hc_check_begin(hc_solver *solver, hc_stage *after) {
    solver->stage = check_step;
    solver->after_check = after;
}

void hc_check_on_request(hc_solver *solver) {
    if (solver->pending && solver->stage != check_step) {
        hc_check_place(solver);
        check_conclude(solver, hc_verifier_run(solver->verifier));
    }
}

bool hc_meets_target(const hc_solver *solver, const hc_certificate *certificate) {
    const hc_options *options = &solver->options;
    const hc_outside outside = hc_outside_of(options->property);
    if (!options->stop_at_target) {
        return false;
    }
    if (outside == HC_OUTSIDE_SINGLY || outside == HC_OUTSIDE_PAIRED) {
        return solver->on_real_side &&
               (outside == HC_OUTSIDE_SINGLY ? certificate->bound <= options->target
                                             : certificate->bound >= options->target);
    }
    return !solver->on_real_side && certificate->discrete_gain <= options->target;
}

static void check_after_point(hc_solver *solver) {
    const bool enough = solver->has_best && (hc_meets_target(solver, &solver->best) ||
                                             solver->refusals >= CHECK_MOST_REFUSALS);
    solver->search.end = HC_ADMM_STALLED;
    solver->stage = enough ? solver->search.on_end : hc_search_resume;
}

void hc_check_offer(hc_solver *solver) {
    solver->pending = true;
    if (solver->eager || hc_meets_target(solver, &solver->trial)) {
        hc_check_begin(solver, check_after_point);
    } else {
        solver->stage = hc_search_resume;
    }
}

static void check_after_search(hc_solver *solver) {
    const bool repeat = solver->refusals > 0 && !solver->eager;
    if (!solver->has_best && solver->on_real_side) {
        solver->refusals = 0; // a failure like any other, whose reason is to be found
    }
    solver->eager = solver->eager || repeat;
    solver->stage = repeat ? solver->search_again : solver->after_settling;
}

void hc_check_settle(hc_solver *solver, hc_stage *again, hc_stage *after) {
    solver->search_again = again;
    solver->after_settling = after;
    if (solver->pending) {
        hc_check_begin(solver, check_after_search);
    } else {
        check_after_search(solver);
    }
}

void hc_check_judge_bound(hc_solver *solver) {
    const bool tight = solver->search.end == HC_ADMM_CONVERGED && solver->refusals == 0 &&
                       !solver->loose_integer_side;
    solver->progress.converged = tight;
    solver->message[0] = '\0';
    if (!tight && !hc_meets_target(solver, &solver->best)) {
        HC_TELL(solver, "%s stopped the search short of the tolerance, so the bound may be loose",
                HC_CONSENSUS && solver->out_of_rounds ? "slow agreement" : "rounding errors");
    }
}
