// hc_proof_any: makes the attempts that the ladder chooses, one after the other.
#include "solve/attempt.h"
#include "solve/conclusion.h"
#include "solve/harvest.h"

static const hc_certificate *climb_certificate(hc_solver *solver) {
    const hc_ascent *climb = solver->own;
    const hc_certificate *fresh = climb->attempt ? hc_plan_certificate(climb->attempt) : NULL;
    return hc_share_gained(fresh, hc_best_of(climb), solver->model->time) > 0 ? fresh
                                                                              : hc_best_of(climb);
}

// The caller's merges must outlive its call, for the attempts to come.
static bool climb_keep_merges(hc_solver *solver) {
    hc_options *options = &solver->options;
    hc_group *merges = HC_TAKE(&solver->workspace.arena, hc_group, options->merge_count);
    for (uint32_t i = 0; merges && i < options->merge_count; i++) {
        const hc_group group = options->merges[i];
        uint32_t *members = HC_TAKE(&solver->workspace.arena, uint32_t, group.count);
        for (uint32_t k = 0; members && group.members && k < group.count; k++) {
            members[k] = group.members[k];
        }
        merges[i] = (hc_group){group.count, group.members ? members : NULL};
    }
    options->merges = solver->workspace.arena.exhausted ? options->merges : merges;
    return !solver->workspace.arena.exhausted;
}

// No proof can help after a failure on the integer side, or where a motion grows.
static bool climb_is_stuck(const hc_solver *solver, const hc_ascent *climb) {
    return (climb->failure && !climb->failure->check.on_real_side) ||
           (!climb->best && hc_shows_growth(solver));
}

static void climb_step(hc_solver *solver) {
    hc_ascent *climb = solver->own;
    if (climb->attempt && hc_attempt_step(solver, climb)) {
        return;
    }
    if (climb->attempt && climb->rung != HC_RUNG_COUNT) {
        hc_harvest(solver, climb);
    }
    climb->attempt = NULL;
    const bool goes_on = climb->rung != HC_RUNG_COUNT && solver->limit == HC_LIMIT_NONE;
    const hc_rung rung = goes_on && !climb_is_stuck(solver, climb)
                             ? hc_ladder_choose(&climb->ladder, &solver->options)
                             : HC_RUNG_COUNT;
    if (rung != HC_RUNG_COUNT) {
        hc_attempt_begin(solver, climb, rung);
    } else if (goes_on && !climb->best && climb->failure && climb->failure->status == HC_RUNNING) {
        hc_attempt_resume_failure(solver, climb);
    } else {
        hc_conclude(solver, climb);
    }
}

// Where there is nothing to climb to, or no memory for it, the solver is that of the first proof.
static hc_error climb_open(hc_solver *solver, hc_sizing *sizing) {
    hc_options *options = &solver->options;
    const hc_arena start = solver->workspace.arena;
    const bool has_richer =
        options->property != HC_PROPERTY_NONE && options->method == HC_METHOD_FUSED;
    hc_ladder ladder;
    hc_ladder_open(&ladder, solver->model, options);
    hc_rung rung = has_richer ? hc_ladder_choose(&ladder, options) : HC_RUNG_SEPARABLE;
    const hc_group *merges = options->merges;
    hc_ascent *climb =
        has_richer && sizing->commit ? HC_TAKE(&solver->workspace.arena, hc_ascent, 1) : NULL;
    if (climb) {
        climb->ladder = ladder;
        solver->own = climb;
        if (climb_keep_merges(solver)) {
            const hc_error error = hc_attempt_create(solver, climb, rung, sizing);
            if (error == HC_OK) {
                hc_attempt_prefer_tiles(solver, climb, sizing);
                solver->progress.workspace_bytes = sizing->needed;
                return HC_OK;
            }
        }
    }
    while (rung <= HC_RUNG_AGAIN) {
        ladder.results[rung] = HC_RESULT_UNFIT;
        rung = hc_ladder_choose(&ladder, options);
    }
    solver->workspace.arena = start;
    solver->findings.is_cramped = has_richer;
    sizing->needed = 0;
    options->merges = merges;
    options->reach = 1;
    options->segment_limit = has_richer ? ladder.segment_limit : options->segment_limit;
    options->proof = has_richer ? hc_rung_proof(rung) : &hc_proof_separable;
    return options->proof->open(solver, sizing);
}

const hc_proof hc_proof_any = {
    .name = "auto", .open = climb_open, .step = climb_step, .certificate = climb_certificate};
