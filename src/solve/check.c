#include "solve/state.h"

#include <string.h>

void hc_check_write_trial(hc_solver *solver, double bound, uint32_t part_count,
                          const hc_part_proof *parts) {
    hc_certificate *trial = &solver->check.trial;
    *trial = solver->check.best;
    trial->property = solver->working ? solver->working->claimed : solver->options.property;
    trial->bound = trial->property == HC_DECAY ? solver->options.target : bound;
    if (solver->findings.is_inverse && trial->property == HC_INPUT_PASSIVITY && bound > 0) {
        trial->bound = 0;
    }
    trial->part_count = part_count;
    trial->parts = parts;
    trial->recast = NULL;
}

bool hc_check_would_improve(const hc_solver *solver, double bound) {
    const double best = solver->check.best.bound;
    return !solver->check.has_best ||
           (hc_outside_of(solver->options.property) == HC_OUTSIDE_PAIRED ? bound > best
                                                                         : bound < best);
}

void hc_check_place(hc_solver *solver) {
    const hc_workspace *workspace = &solver->workspace;
    void *memory = workspace->arena.memory + (workspace->arena.size - workspace->verifier_bytes);
    solver->check.verifier =
        hc_verifier_place(solver->model, &solver->check.trial, memory, workspace->verifier_bytes);
}

// Moves the best proof out of the borrowed draft, which the next factorisation overwrites.
static void check_bring_home(hc_solver *solver) {
    hc_certificate *best = &solver->check.best;
    hc_drafts *drafts = &solver->real_drafts;
    hc_part_proof *home = drafts->proofs[0];
    const size_t count = solver->options.proof->draft(solver, 0, NULL, best);
    memcpy(drafts->numbers[0], drafts->numbers[1], count * sizeof(double));
    for (uint32_t i = 0; i < best->part_count; i++) {
        home[i].scale = best->parts[i].scale;
    }
    best->parts = home;
}

static void check_keep_trial(hc_solver *solver) {
    hc_check *check = &solver->check;
    hc_drafts *drafts = check->on_real_side ? &solver->real_drafts : &solver->integer_drafts;
    check->best = check->trial;
    check->has_best = true;
    if (check->on_real_side && solver->network && solver->options.anytime && drafts->spare == 1) {
        check_bring_home(solver);
    } else {
        drafts->spare ^= 1;
    }
}

hc_outcome hc_check_step(hc_solver *solver) {
    hc_check *check = &solver->check;
    solver->phase = HC_PHASE_VERIFY;
    if (!check->running) {
        check->running = true;
        hc_check_place(solver);
        return HC_BUSY;
    }
    const hc_status status = hc_verifier_step(check->verifier);
    if (status == HC_RUNNING) {
        return HC_BUSY;
    }
    check->pending = false;
    check->running = false;
    if (status != HC_CERTIFIED) {
        check->refusals++;
        return HC_NO;
    }
    check->refusals = 0;
    check_keep_trial(solver);
    return HC_YES;
}

bool hc_check_decides_positivity(const hc_solver *solver) {
    return solver->check.on_real_side && solver->options.proof->has_blocks &&
           solver->search.points == 1 && hc_network_implies_positivity(solver->network);
}

bool hc_check_is_due(const hc_solver *solver) {
    const hc_check *check = &solver->check;
    return check->pending &&
           (check->eager || check->running || solver->search.phase == HC_SEARCH_ENDED ||
            hc_check_decides_positivity(solver) || hc_meets_target(solver, &check->trial));
}

void hc_check_on_request(hc_solver *solver) {
    if (!hc_check_is_due(solver)) {
        while (solver->check.pending) {
            hc_check_step(solver);
        }
    }
}

bool hc_meets_target(const hc_solver *solver, const hc_certificate *certificate) {
    const hc_options *options = &solver->options;

    if (!options->stop_at_target) {
        return false;
    }
    if (hc_has_bound(options->property) || options->property == HC_DECAY) {
        return solver->check.on_real_side &&
               (hc_is_maximised(options->property, solver->model->time)
                    ? certificate->bound >= options->target
                    : certificate->bound <= options->target);
    }
    return !solver->check.on_real_side && certificate->discrete_gain <= options->target;
}

bool hc_check_has_enough(const hc_solver *solver) {
    return solver->check.has_best && hc_meets_target(solver, &solver->check.best);
}
