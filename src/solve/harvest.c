#include "solve/harvest.h"

#include <math.h>

double hc_share_gained(const hc_certificate *certificate, const hc_certificate *other,
                       hc_time time) {
    if (!certificate || !other) {
        return certificate ? 1 : 0;
    }
    const double gap = hc_is_maximised(other->property, time) ? certificate->bound - other->bound
                                                              : other->bound - certificate->bound;
    return gap > 0 ? gap / fmax(fabs(other->bound), gap) : 0;
}

static hc_result harvest_result(const hc_solver *attempt) {
    if (attempt->status == HC_CERTIFIED && attempt->options.proof == &hc_proof_tiled &&
        hc_has_bound(attempt->options.property) && !hc_check_has_enough(attempt)) {
        return HC_RESULT_LOOSE; // until the core confirms it
    }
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

static bool harvest_take_witness(hc_solver *solver, const hc_witness *witness) {
    hc_progress *progress = &solver->progress;
    if (!witness || witness == solver->witness || witness->kind == HC_WITNESS_NONE ||
        (witness->kind == HC_WITNESS_GAIN && solver->witness &&
         !(witness->gain > progress->lower_bound))) {
        return false;
    }
    solver->witness = witness;
    progress->has_lower_bound = witness->kind == HC_WITNESS_GAIN;
    progress->lower_bound = progress->has_lower_bound ? witness->gain : 0;
    return true;
}

static const hc_proof *harvest_proof_of(const hc_certificate *certificate) {
    const hc_recasting *recasting = certificate->recast ? certificate->recast->recasting : NULL;
    for (hc_rung rung = 0; recasting && rung < HC_RUNG_COUNT; rung++) {
        if (hc_rung_proof(rung)->recasting == recasting) {
            return hc_rung_proof(rung);
        }
    }
    return NULL;
}

static void harvest_take_best(hc_solver *solver, hc_ascent *climb, hc_result result) {
    hc_solver *attempt = climb->attempt;
    hc_ladder *ladder = &climb->ladder;
    climb->best = attempt;
    ladder->has_proof = true;
    ladder->best_rung = climb->rung;
    ladder->is_loose = result == HC_RESULT_LOOSE;
    solver->progress.converged =
        attempt->progress.converged && !(climb->rung == HC_RUNG_TILED && result == HC_RESULT_LOOSE);
    solver->progress.reuse = attempt->progress.reuse;
    if (climb->rung != HC_RUNG_REFIT) { // which is the same proof as before
        solver->progress.proof = climb->rung <= HC_RUNG_AGAIN
                                     ? harvest_proof_of(&attempt->check.best)
                                     : attempt->progress.proof;
    }
}

// Takes what the attempt has found, and returns whether its memory must stay.
static bool harvest_take(hc_solver *solver, hc_ascent *climb, hc_result result, double gained,
                         bool goes_finer) {
    hc_solver *attempt = climb->attempt;
    hc_ladder *ladder = &climb->ladder;
    bool stays = harvest_take_witness(solver, attempt->witness);
    if (gained > 0) {
        harvest_take_best(solver, climb, result);
        stays = true;
    } else if (result == HC_RESULT_PROVED && ladder->is_loose) { // so the best was better than that
        ladder->is_loose = false;
        solver->progress.converged = attempt->progress.converged;
    }
    solver->progress.tight =
        solver->progress.tight ||
        (attempt->progress.tight && !(climb->best && climb->best->findings.is_hair_short));
    if (attempt->findings.confirms && climb->best) {
        ladder->is_loose = false;
        ladder->results[HC_RUNG_SEPARABLE] = HC_RESULT_PROVED;
        solver->progress.converged = !climb->best->findings.loose_integer_side;
    }
    if (climb->rung == HC_RUNG_BASIS) {
        ladder->is_basis_new = attempt->check.trial.recast;
    }
    if (climb->rung == HC_RUNG_BASIS && ladder->is_basis_new) {
        climb->recast = attempt->check.trial.recast;
        ladder->has_basis = true;
        stays = true;
    }
    const bool names_pole = attempt->findings.hopeless &&
                            (climb->rung == HC_RUNG_WHOLE_LOOP || climb->rung == HC_RUNG_WINDUP);
    const bool is_first = climb->rung == HC_RUNG_SEPARABLE || climb->rung == HC_RUNG_SHAPED;
    const bool explains = climb->rung == HC_RUNG_WHOLE_LOOP || climb->rung == HC_RUNG_INVERSE ||
                          names_pole || !attempt->check.on_real_side ||
                          (is_first && !climb->failure);
    if (!ladder->has_proof && explains && !goes_finer) {
        climb->failure = attempt;
        stays = true;
    }
    if (climb->best && climb->best != attempt && ladder->may_reach_zero &&
        attempt->findings.is_inverse && attempt->findings.is_hair_short) {
        climb->best->message[0] = '\0';
        HC_TELL(climb->best, "the index stays below 0: %s", attempt->message);
    }
    ladder->is_complete = ladder->is_complete || attempt->findings.is_complete;
    ladder->names_pole = ladder->names_pole || names_pole;
    ladder->shape_grows = climb->rung == HC_RUNG_SHAPED && attempt->findings.hopeless;
    const bool is_about_model = !ladder->shape_grows && !attempt->findings.is_inverse;
    ladder->is_hopeless = ladder->is_hopeless || (attempt->findings.hopeless && is_about_model);
    return stays;
}

// Whether the best bound is good enough, or the target out of reach.
static void harvest_judge(hc_solver *solver, hc_ascent *climb) {
    const hc_options *options = &solver->options;
    const hc_certificate *best = hc_best_of(climb);

    hc_progress *progress = &solver->progress;
    if (best && options->property == HC_L2_GAIN && progress->has_lower_bound &&
        best->bound <= (1 + options->tolerance) * progress->lower_bound) {
        progress->tight = true;
    }
    if (best && climb->best->findings.is_inverse && options->property == HC_INPUT_PASSIVITY) {
        progress->tight = true; // with no feedthrough, no index is above 0
    }
    climb->ladder.may_reach_zero = best && options->property == HC_INPUT_PASSIVITY &&
                                   best->bound < 0 &&
                                   (climb->best->findings.is_hair_short || !climb->best->network);
    const bool out_of_reach = options->property == HC_L2_GAIN && progress->has_lower_bound &&
                              progress->lower_bound > options->target;
    const bool unmet = !(best && hc_check_has_enough(climb->best));
    const bool wants_more =
        options->stop_at_target ? unmet && (options->tighten || !out_of_reach) : options->tighten;
    climb->ladder.wants_more = (hc_has_bound(options->property) || options->property == HC_DECAY) &&
                               !progress->tight && wants_more;
    climb->ladder.is_loose = climb->ladder.is_loose && !progress->tight;
}

// A loose certificate that is better only by a hair does not replace a settled one.
static double harvest_gained(const hc_solver *solver, const hc_ascent *climb, hc_result result) {
    const double gained = hc_share_gained(hc_plan_certificate(climb->attempt), hc_best_of(climb),
                                          solver->model->time);
    const bool is_hair = result == HC_RESULT_LOOSE && climb->best && !climb->ladder.is_loose &&
                         gained < solver->options.tolerance / 2;
    return is_hair ? 0 : gained;
}

void hc_harvest(hc_solver *solver, hc_ascent *climb) {
    hc_solver *attempt = climb->attempt;
    hc_arena *arena = &solver->workspace.arena;
    const hc_result result = harvest_result(attempt);
    const double gained = harvest_gained(solver, climb, result);
    const double work = climb->meter.work + attempt->findings.work +
                        (climb->rung == HC_RUNG_WHOLE_LOOP ? climb->ladder.survey.whole_loop : 0);
    const size_t bytes = hc_size_align(attempt->progress.workspace_bytes);
    // A first attempt that is the answer gives the same one with no memory for the climb.
    const size_t below = climb->ladder.first_work == 0 && !climb->best ? 0 : arena->used;
    solver->progress.workspace_bytes = hc_size_max(solver->progress.workspace_bytes, below + bytes);
    if (climb->rung == HC_RUNG_SEPARABLE && climb->ladder.finer_price > 0) {
        climb->ladder.finer_price = 0;
        climb->failure = attempt->findings.is_final ? NULL : climb->failure; // this one says more
    }
    const bool goes_finer =
        climb->rung == HC_RUNG_SEPARABLE && attempt->findings.wants_finer &&
        solver->limit == HC_LIMIT_NONE &&
        hc_ladder_refine(&climb->ladder, &solver->options, attempt->status == HC_CERTIFIED, work);
    if (harvest_take(solver, climb, result, gained, goes_finer)) {
        attempt->workspace.capacity = bytes;
        arena->used += bytes;
    }
    climb->ladder.is_refining = goes_finer;
    if (!goes_finer) {
        hc_ladder_record(&climb->ladder, &solver->options, climb->rung, result, work, gained);
    }
    harvest_judge(solver, climb);
}
