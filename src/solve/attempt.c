#include "solve/attempt.h"

#include "admm/cost.h"
#include "solve/create.h"
#include "solve/log.h"
#include "solve/loop_rungs.h"

#include <math.h>

enum {
    ATTEMPT_LEAST_MESH = 64 // subsystems
};

// The proof of the previous certificate, on the same chain of recasts.
static void attempt_repeat_proof(const hc_model *model, hc_options *options,
                                 const hc_certificate *previous) {
    const hc_recast *recast = previous->recast;
    const bool is_coupled = recast->recasting == &hc_recast_coupled;
    options->proof = hc_proof_for(model, is_coupled);
    options->recast = is_coupled ? recast->earlier : recast;
    options->reach = recast->reach;
    options->shared_only = true;
    for (uint32_t i = 0; previous->parts && i < previous->part_count; i++) {
        options->shared_only = options->shared_only && previous->parts[i].states == 0;
    }
}

static hc_options attempt_options(const hc_solver *solver, const hc_ascent *climb, hc_rung rung) {
    const hc_certificate *previous = solver->options.previous;
    hc_options options = solver->options;
    options.proof = hc_rung_proof(rung);
    options.recast = rung == HC_RUNG_WHOLE_LOOP || rung == HC_RUNG_PREVIOUS ? NULL : climb->recast;
    options.reach = climb->ladder.reach + 1;
    options.shared_only = rung == HC_RUNG_COUPLED && climb->ladder.is_shared_only;
    const bool has_own_pieces = rung == HC_RUNG_SHAPED && options.property == HC_DECAY;
    options.segment_limit = has_own_pieces ? options.segment_limit : climb->ladder.segment_limit;
    options.iteration_limit -= solver->progress.iterations;
    options.previous = climb->ladder.results[HC_RUNG_PREVIOUS] == HC_RESULT_UNTRIED &&
                               climb->ladder.first_work == 0
                           ? previous
                           : NULL;
    options.merge_automatically =
        rung == HC_RUNG_MERGE_SOME || (rung == HC_RUNG_SEPARABLE && options.merge_automatically);

    if (hc_rung_is_job(rung)) {
        options.discrete_property = HC_DISCRETE_NONE;
    }
    if (rung == HC_RUNG_AGAIN) {
        attempt_repeat_proof(solver->model, &options, previous);
    } else if (rung == HC_RUNG_BASIS) {
        options.tighten = climb->ladder.has_proof;
    } else if (rung == HC_RUNG_GAIN) { // a gain from which on there is no more to do
        const double near = hc_best_of(climb)->bound / (1 + options.tolerance);
        options.target =
            options.stop_at_target && !options.tighten ? fmin(near, options.target) : near;
    }
    return options;
}

hc_error hc_attempt_create(hc_solver *solver, hc_ascent *climb, hc_rung rung, hc_sizing *sizing) {
    const hc_arena *whole = &solver->workspace.arena;
    const hc_options options = attempt_options(solver, climb, rung);
    hc_arena arena = {.memory = whole->memory + whole->used, .size = whole->size - whole->used};
    if (rung == HC_RUNG_SHAPED) {
        climb->order = hc_order_shape(&climb->ladder, hc_ladder_budget(&climb->ladder),
                                      hc_best_of(climb), solver->witness);
        sizing->order = &climb->order;
    }
    sizing->best = climb->best;
    const hc_error error = hc_create(solver->model, &options, &arena, sizing);
    climb->rung = rung;
    climb->attempt = error == HC_OK ? (void *)arena.memory : NULL;
    climb->before = solver->progress;
    climb->meter = (hc_meter){0};
    if (error == HC_ERROR_WORKSPACE && rung != HC_RUNG_FULL_GROWTH) { // which proves nothing
        const size_t wanted = hc_size_add(whole->used, hc_size_max(sizing->needed, arena.peak));
        climb->wanted_bytes =
            climb->wanted_bytes > 0 && climb->wanted_bytes < wanted ? climb->wanted_bytes : wanted;
    }
    return error;
}

// The core shows what the tiles lose only if nothing passes through a subsystem at once.
static bool attempt_has_feedthrough(const hc_model *model) {
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const size_t entries = (size_t)subsystem->inputs * subsystem->outputs;
        for (size_t k = 0; k < subsystem->mode_count * entries; k++) {
            const double *D = subsystem->modes[k / entries].D;
            if (D && D[k % entries] != 0) {
                return true;
            }
        }
    }
    return false;
}

void hc_attempt_prefer_tiles(hc_solver *solver, hc_ascent *climb, hc_sizing *sizing) {
    const hc_options *options = &solver->options;
    const hc_survey *survey = &climb->ladder.survey;
    if (climb->rung != HC_RUNG_SEPARABLE || survey->systems < ATTEMPT_LEAST_MESH ||
        survey->has_dwell || options->previous || options->merge_count > 0 ||
        options->merge_automatically) {
        return;
    }
    const double exact = hc_admm_predict_flops(&climb->attempt->search.program);
    // The parts alone cost survey->separable, with or without tiles.
    if (exact < HC_COST_SECOND || exact < 2 * survey->separable ||
        (hc_has_bound(options->property) &&
         (survey->has_contract || attempt_has_feedthrough(solver->model)))) {
        return;
    }
    if (hc_attempt_create(solver, climb, HC_RUNG_TILED, sizing) != HC_OK ||
        2 * hc_admm_predict_flops(&climb->attempt->search.program) > exact) {
        hc_attempt_create(solver, climb, HC_RUNG_SEPARABLE, sizing); // as it was
        climb->wanted_bytes = 0;
    }
}

// A bisection has no program of its own.
static double attempt_price_shape(const hc_solver *attempt) {
    return attempt->network ? hc_admm_predict_flops(&attempt->search.program)
                            : attempt->findings.price;
}

void hc_attempt_begin(hc_solver *solver, hc_ascent *climb, hc_rung rung) {
    hc_ladder *ladder = &climb->ladder;
    hc_sizing sizing = {.real_bytes = sizeof(hc_real), .commit = true};
    const hc_error error = hc_attempt_create(solver, climb, rung, &sizing);
    const hc_solver *attempt = climb->attempt;

    if (!attempt) {
        hc_ladder_record(ladder, &solver->options, rung,
                         error == HC_ERROR_WORKSPACE ? HC_RESULT_TOO_LARGE : HC_RESULT_UNFIT, 0, 0);
        return;
    }
    if (rung == HC_RUNG_SHAPED && attempt_price_shape(attempt) > climb->order.allowance) {
        climb->attempt = NULL;
        hc_ladder_record(ladder, &solver->options, rung, HC_RESULT_TOO_DEAR, 0, 0);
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

// The caller sees one search, whose counts go on from attempt to attempt.
static void attempt_follow(hc_solver *solver, hc_ascent *climb) {
    const hc_solver *attempt = climb->attempt;
    const hc_progress *inner = &attempt->progress;
    hc_progress *progress = &solver->progress;

    hc_meter_follow(&climb->meter, attempt,
                    climb->ladder.first_work > 0); // the first has no budget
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
static bool attempt_is_over_budget(const hc_ascent *climb) {
    const hc_ladder *ladder = &climb->ladder;
    const hc_search *search = &climb->attempt->search;
    const bool follows_tiles = climb->rung == HC_RUNG_SEPARABLE &&
                               ladder->results[HC_RUNG_TILED] != HC_RESULT_UNTRIED &&
                               !ladder->has_basis;
    if (ladder->first_work == 0 || follows_tiles || climb->rung == HC_RUNG_COUNT ||
        climb->attempt->options.proof->search) {
        return false;
    }
    const double ahead =
        search->phase == HC_SEARCH_FILLING ? hc_admm_predict_flops(&search->program) : 0;
    return climb->meter.work + ahead > hc_ladder_budget(ladder);
}

bool hc_attempt_step(hc_solver *solver, hc_ascent *climb) {
    hc_solver *attempt = climb->attempt;
    if (attempt->limit == HC_LIMIT_NONE) {
        attempt->limit = attempt_is_over_budget(climb) ? HC_LIMIT_WORK : solver->limit;
    }
    attempt->cancelled = solver->cancelled;
    attempt->phase = HC_PHASE_SETUP;
    hc_plan_step(attempt);
    attempt_follow(solver, climb);
    if (attempt->limit == HC_LIMIT_ITERATIONS && solver->limit == HC_LIMIT_NONE) {
        solver->limit = HC_LIMIT_ITERATIONS;
    }
    // The search for a failure's reason can wait until it is resumed.
    return attempt->status == HC_RUNNING &&
           (climb->rung == HC_RUNG_COUNT || !attempt->findings.is_final);
}

void hc_attempt_resume_failure(hc_solver *solver, hc_ascent *climb) {
    hc_solver *failure = climb->failure;
    climb->rung = HC_RUNG_COUNT;
    climb->attempt = failure;
    climb->before = solver->progress;
    climb->before.iterations -= failure->progress.iterations;
    climb->before.factorisations -= failure->progress.factorisations;
    climb->meter = (hc_meter){0};
    failure->options.iteration_limit = solver->options.iteration_limit - climb->before.iterations;
    failure->findings.hopeless = true; // it suggests no merge, since richer proofs have been tried
}
