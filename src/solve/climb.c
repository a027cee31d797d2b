// Runs the attempts that the ladder chooses, and keeps the best of what they find.
#include "solve/climb.h"

#include "admm/cost.h"
#include "solve/conclusion.h"
#include "solve/create.h"
#include "solve/log.h"

#include <math.h>

// The share of `other` by which `certificate` is better. Either may be NULL.
static double climb_gain(const hc_certificate *certificate, const hc_certificate *other) {
    if (!certificate || !other) {
        return certificate ? 1 : 0;
    }
    const double gap = hc_outside_of(other->property) == HC_OUTSIDE_PAIRED
                           ? certificate->bound - other->bound
                           : other->bound - certificate->bound;
    return gap > 0 ? gap / fmax(fabs(other->bound), gap) : 0;
}

static const hc_certificate *climb_best(const hc_ascent *climb) {
    return climb->best ? &climb->best->check.best : NULL;
}

static const hc_certificate *climb_certificate(hc_solver *solver) {
    const hc_ascent *climb = solver->own;
    const hc_certificate *fresh = climb->attempt ? hc_plan_certificate(climb->attempt) : NULL;
    return climb_gain(fresh, climb_best(climb)) > 0 ? fresh : climb_best(climb);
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

// The proof of the previous certificate, on the same chain of recasts.
static void climb_repeat_proof(hc_options *options, const hc_recast *recast) {
    const bool is_coupled = recast->recasting == &hc_recast_coupled;
    options->proof = is_coupled ? &hc_proof_coupled : &hc_proof_recast;
    options->recast = is_coupled ? recast->earlier : recast;
    options->reach = recast->reach;
}

static hc_options climb_options(const hc_solver *solver, const hc_ascent *climb, hc_rung rung) {
    const hc_certificate *previous = solver->options.previous;
    hc_options options = solver->options;
    options.proof = hc_rung_proof(rung);
    options.recast = options.proof->open_network ? climb->recast : NULL;
    options.reach = climb->ladder.reach + 1;
    options.segment_limit = climb->ladder.segment_limit;
    options.iteration_limit -= solver->progress.iterations;
    options.previous = climb->ladder.results[HC_RUNG_PREVIOUS] == HC_RESULT_UNTRIED &&
                               climb->ladder.first_work == 0
                           ? previous
                           : NULL;
    options.merge_automatically =
        rung == HC_RUNG_MERGE_SOME || (rung == HC_RUNG_SEPARABLE && options.merge_automatically);

    if (rung == HC_RUNG_GROWTH || rung == HC_RUNG_GAIN || rung == HC_RUNG_BASIS) {
        options.discrete_property = HC_DISCRETE_NONE;
    }
    if (rung == HC_RUNG_AGAIN) {
        climb_repeat_proof(&options, previous->recast);
    } else if (rung == HC_RUNG_BASIS) {
        options.tighten = climb->ladder.has_proof;
    } else if (rung == HC_RUNG_GAIN) { // a gain from which on there is no more to do
        const double near = climb_best(climb)->bound / (1 + options.tolerance);
        options.target =
            options.stop_at_target && !options.tighten ? fmin(near, options.target) : near;
    }
    return options;
}

// Makes the rung's attempt in the free memory.
static hc_error climb_create(hc_solver *solver, hc_ascent *climb, hc_rung rung, hc_sizing *sizing) {
    const hc_arena *whole = &solver->workspace.arena;
    const hc_options options = climb_options(solver, climb, rung);
    hc_arena arena = {.memory = whole->memory + whole->used, .size = whole->size - whole->used};
    const hc_error error = hc_create(solver->model, &options, &arena, sizing);
    climb->rung = rung;
    climb->attempt = error == HC_OK ? (void *)arena.memory : NULL;
    climb->before = solver->progress;
    climb->work = 0;
    climb->earlier_work = 0;
    climb->phase = HC_SEARCH_DESCRIBING;
    if (error == HC_ERROR_WORKSPACE) {
        const size_t wanted = hc_size_add(whole->used, hc_size_max(sizing->needed, arena.peak));
        climb->wanted_bytes =
            climb->wanted_bytes > 0 && climb->wanted_bytes < wanted ? climb->wanted_bytes : wanted;
    }
    return error;
}

// Starts the next attempt, unless a look at its program shows that another should come first.
static void climb_begin(hc_solver *solver, hc_ascent *climb, hc_rung rung) {
    hc_ladder *ladder = &climb->ladder;
    hc_sizing sizing = {.real_bytes = sizeof(hc_real), .commit = true};
    const hc_error error = climb_create(solver, climb, rung, &sizing);
    const hc_solver *attempt = climb->attempt;

    if (!attempt) {
        hc_ladder_record(ladder, &solver->options, rung,
                         error == HC_ERROR_WORKSPACE ? HC_RESULT_TOO_LARGE : HC_RESULT_UNFIT, 0, 0);
        return;
    }
    if (rung == HC_RUNG_COUPLED || rung == HC_RUNG_MERGE_ALL) {
        ladder->prices[rung] = hc_admm_predict_flops(&attempt->search.program);
        if (hc_ladder_choose(ladder, &solver->options) != rung) {
            climb->attempt = NULL;
            return;
        }
    }

    hc_log_attempt(attempt, ladder->prices[rung]);
}

// The first attempt has no budget, so its work is counted only when a search ends.
static void climb_count_work(hc_ascent *climb, bool has_factored) {
    const hc_search *search = &climb->attempt->search;
    const bool was_iterating = climb->phase == HC_SEARCH_ITERATING;
    if (search->phase == HC_SEARCH_FILLING) {
        climb->earlier_work = climb->work;
    } else if (was_iterating && (search->phase == HC_SEARCH_ENDED ||
                                 (has_factored && climb->ladder.first_work > 0))) {
        climb->work = climb->earlier_work + hc_admm_flops(&search->admm);
    }
    climb->phase = search->phase;
}

// The caller sees one search, whose counts go on from attempt to attempt.
static void climb_follow(hc_solver *solver, hc_ascent *climb) {
    const hc_solver *attempt = climb->attempt;
    const hc_progress *inner = &attempt->progress;
    hc_progress *progress = &solver->progress;

    climb_count_work(climb, progress->factorisations !=
                                climb->before.factorisations + inner->factorisations);
    progress->iterations = climb->before.iterations + inner->iterations;
    progress->factorisations = climb->before.factorisations + inner->factorisations;
    if (inner->iterations > 0) {
        progress->primal_residual = inner->primal_residual;
        progress->dual_residual = inner->dual_residual;
    }
    if (inner->has_estimate) {
        progress->has_estimate = true;
        progress->estimate = inner->estimate;
    }
    solver->phase = attempt->phase;
}

// The rounds of an attempt cannot all be foreseen, so each is priced before it starts.
static bool climb_is_over_budget(const hc_ascent *climb) {
    const hc_ladder *ladder = &climb->ladder;
    const hc_search *search = &climb->attempt->search;
    if (ladder->first_work == 0 || climb->rung == HC_RUNG_COUNT ||
        climb->attempt->options.proof->search) {
        return false;
    }
    const double ahead =
        search->phase == HC_SEARCH_FILLING ? hc_admm_predict_flops(&search->program) : 0;
    return climb->work + ahead > hc_ladder_budget(ladder);
}

static hc_result climb_result(const hc_solver *attempt) {
    if (attempt->status == HC_CERTIFIED) {
        const hc_progress *progress = &attempt->progress;
        const bool reused = progress->reuse == HC_REUSE_WHOLE || progress->reuse == HC_REUSE_MENDED;
        const bool settled = (progress->converged && !attempt->findings.is_hair_short) || reused ||
                             attempt->findings.loose_integer_side || hc_check_has_enough(attempt);
        return settled ? HC_RESULT_PROVED : HC_RESULT_LOOSE;
    }
    if (attempt->limit == HC_LIMIT_MEMORY) {
        return HC_RESULT_TOO_LARGE;
    }
    return attempt->limit == HC_LIMIT_WORK ? HC_RESULT_TOO_DEAR : HC_RESULT_FAILED;
}

static bool climb_take_witness(hc_solver *solver, const hc_witness *witness) {
    hc_progress *progress = &solver->progress;
    if (!witness || witness->kind == HC_WITNESS_NONE ||
        (witness->kind == HC_WITNESS_GAIN && solver->witness &&
         !(witness->gain > progress->lower_bound))) {
        return false;
    }
    solver->witness = witness;
    progress->has_lower_bound = witness->kind == HC_WITNESS_GAIN;
    progress->lower_bound = progress->has_lower_bound ? witness->gain : 0;
    return true;
}

static const hc_proof *climb_proof_of(const hc_certificate *certificate) {
    const hc_recasting *recasting = certificate->recast ? certificate->recast->recasting : NULL;
    for (hc_rung rung = 0; recasting && rung < HC_RUNG_COUNT; rung++) {
        if (hc_rung_proof(rung)->recasting == recasting) {
            return hc_rung_proof(rung);
        }
    }
    return NULL;
}

// Takes what the attempt has found, and returns whether its memory must stay.
static bool climb_harvest(hc_solver *solver, hc_ascent *climb, hc_result result, double gained,
                          bool goes_finer) {
    hc_solver *attempt = climb->attempt;
    hc_ladder *ladder = &climb->ladder;
    bool stays = climb_take_witness(solver, attempt->witness);
    if (gained > 0) {
        climb->best = attempt;
        ladder->has_proof = true;
        ladder->is_loose = result == HC_RESULT_LOOSE;
        solver->progress.converged = attempt->progress.converged;
        solver->progress.reuse = attempt->progress.reuse;
        solver->progress.proof = climb->rung <= HC_RUNG_AGAIN ? climb_proof_of(&attempt->check.best)
                                                              : attempt->progress.proof;
        stays = true;
    } else if (result == HC_RESULT_PROVED && ladder->is_loose) { // so the best was better than that
        ladder->is_loose = false;
        solver->progress.converged = attempt->progress.converged;
    }
    solver->progress.tight =
        solver->progress.tight ||
        (attempt->progress.tight && !(climb->best && climb->best->findings.is_hair_short));
    if (climb->rung == HC_RUNG_BASIS && attempt->check.trial.recast) {
        climb->recast = attempt->check.trial.recast;
        ladder->has_basis = true;
        stays = true;
    }
    const bool explains = climb->rung == HC_RUNG_WHOLE_LOOP || !attempt->check.on_real_side ||
                          (climb->rung == HC_RUNG_SEPARABLE && !climb->failure);
    if (!ladder->has_proof && explains && !goes_finer) {
        climb->failure = attempt;
        stays = true;
    }
    ladder->is_complete = ladder->is_complete || attempt->findings.is_complete;
    ladder->names_pole =
        ladder->names_pole || (climb->rung == HC_RUNG_WHOLE_LOOP && attempt->findings.hopeless);
    ladder->is_hopeless = ladder->is_hopeless || attempt->findings.hopeless;
    return stays;
}

// Whether the best bound is good enough, or the target out of reach.
static void climb_judge(hc_solver *solver, hc_ascent *climb) {
    const hc_options *options = &solver->options;
    const hc_certificate *best = climb_best(climb);

    hc_progress *progress = &solver->progress;
    if (best && options->property == HC_L2_GAIN && progress->has_lower_bound &&
        best->bound <= (1 + options->tolerance) * progress->lower_bound) {
        progress->tight = true;
    }
    const bool out_of_reach = options->property == HC_L2_GAIN && progress->has_lower_bound &&
                              progress->lower_bound > options->target;
    const bool unmet = !(best && hc_check_has_enough(climb->best));
    const bool wants_more =
        options->stop_at_target ? unmet && (options->tighten || !out_of_reach) : options->tighten;
    climb->ladder.wants_more = hc_has_bound(options->property) && !progress->tight && wants_more;
    climb->ladder.is_loose = climb->ladder.is_loose && !progress->tight;
}

static void climb_end_attempt(hc_solver *solver, hc_ascent *climb) {
    hc_solver *attempt = climb->attempt;
    hc_arena *arena = &solver->workspace.arena;
    const hc_result result = climb_result(attempt);
    const double gained = climb_gain(hc_plan_certificate(attempt), climb_best(climb));
    const size_t bytes = hc_size_align(attempt->progress.workspace_bytes);
    // A first attempt that is the answer gives the same one with no memory for the climb.
    const size_t below = climb->ladder.first_work == 0 && !climb->best ? 0 : arena->used;
    solver->progress.workspace_bytes = hc_size_max(solver->progress.workspace_bytes, below + bytes);
    const bool goes_finer = climb->rung == HC_RUNG_SEPARABLE && attempt->findings.wants_finer &&
                            solver->limit == HC_LIMIT_NONE &&
                            hc_ladder_refine(&climb->ladder, &solver->options);
    if (climb_harvest(solver, climb, result, gained, goes_finer)) {
        attempt->workspace.capacity = bytes;
        arena->used += bytes;
    }
    if (climb->rung == HC_RUNG_WHOLE_LOOP) {
        climb->work += climb->ladder.survey.whole_loop;
    }
    climb->ladder.is_refining = goes_finer;
    if (!goes_finer) {
        hc_ladder_record(&climb->ladder, &solver->options, climb->rung, result, climb->work,
                         gained);
    }
    climb_judge(solver, climb);
    climb->attempt = NULL;
}

static void climb_step_attempt(hc_solver *solver, hc_ascent *climb) {
    hc_solver *attempt = climb->attempt;
    if (attempt->limit == HC_LIMIT_NONE) {
        attempt->limit = climb_is_over_budget(climb) ? HC_LIMIT_WORK : solver->limit;
    }
    attempt->cancelled = solver->cancelled;
    attempt->phase = HC_PHASE_SETUP;
    hc_plan_step(attempt);
    climb_follow(solver, climb);
    if (attempt->limit == HC_LIMIT_ITERATIONS && solver->limit == HC_LIMIT_NONE) {
        solver->limit = HC_LIMIT_ITERATIONS;
    }
    if (climb->rung == HC_RUNG_COUNT) {
        climb->attempt = attempt->status == HC_RUNNING ? attempt : NULL;
    } else if (attempt->status != HC_RUNNING || attempt->findings.is_final) {
        climb_end_attempt(solver, climb); // the search for a failure's reason can wait
    }
}

// No proof can help after a failure on the integer side, or where a motion grows.
static bool climb_is_stuck(const hc_solver *solver, const hc_ascent *climb) {
    return (climb->failure && !climb->failure->check.on_real_side) ||
           (!climb->best && hc_shows_growth(solver));
}

// Lets the failed separable search go on, to find what stands in the way.
static void climb_resume_failure(hc_solver *solver, hc_ascent *climb) {
    hc_solver *failure = climb->failure;
    climb->rung = HC_RUNG_COUNT;
    climb->attempt = failure;
    climb->before = solver->progress;
    climb->before.iterations -= failure->progress.iterations;
    climb->before.factorisations -= failure->progress.factorisations;
    climb->work = 0;
    failure->options.iteration_limit = solver->options.iteration_limit - climb->before.iterations;
    failure->findings.hopeless = true; // it suggests no merge, since richer proofs have been tried
}

static void climb_step(hc_solver *solver) {
    hc_ascent *climb = solver->own;
    if (climb->attempt) {
        climb_step_attempt(solver, climb);
        if (climb->attempt) {
            return;
        }
    }
    const bool goes_on = climb->rung != HC_RUNG_COUNT && solver->limit == HC_LIMIT_NONE;
    const hc_rung rung = goes_on && !climb_is_stuck(solver, climb)
                             ? hc_ladder_choose(&climb->ladder, &solver->options)
                             : HC_RUNG_COUNT;
    if (rung != HC_RUNG_COUNT) {
        climb_begin(solver, climb, rung);
    } else if (goes_on && !climb->best && climb->failure && climb->failure->status == HC_RUNNING) {
        climb_resume_failure(solver, climb);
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
            const hc_error error = climb_create(solver, climb, rung, sizing);
            if (error == HC_OK) {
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
    options->reach = ladder.reach + 1;
    options->proof = has_richer ? hc_rung_proof(rung) : &hc_proof_separable;
    return options->proof->open(solver, sizing);
}

const hc_proof hc_proof_any = {
    .name = "auto", .open = climb_open, .step = climb_step, .certificate = climb_certificate};
