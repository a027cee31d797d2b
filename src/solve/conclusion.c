// What the climb tells its caller at the end.
#include "solve/conclusion.h"

#include "solve/advice.h"
#include "solve/loop_rungs.h"

#include <string.h>

static bool conclusion_ran(const hc_ladder *ladder, hc_rung rung) {
    return ladder->results[rung] != HC_RESULT_UNTRIED && ladder->results[rung] <= HC_RESULT_FAILED;
}

static const char *conclusion_separator(const hc_solver *solver) {
    return solver->message[0] ? "; " : "";
}

static void conclusion_tell_tried(hc_solver *solver, const hc_ladder *ladder) {
    const char *lead = "; also tried: ";
    if (conclusion_ran(ladder, HC_RUNG_WHOLE_LOOP) && ladder->survey.systems > 1 &&
        conclusion_ran(ladder, HC_RUNG_SEPARABLE)) {
        HC_TELL(solver, "%sseparable storage", lead);
        lead = ", ";
    }
    if (ladder->has_basis) {
        HC_TELL(solver, "%snew coordinates", lead);
        lead = ", ";
    }
    if (ladder->reach_work > 0) {
        HC_TELL(solver, "%scoupled storage up to reach %u", lead, (unsigned)ladder->reach);
        lead = ", ";
    }
    if (conclusion_ran(ladder, HC_RUNG_MERGE_ALL) || conclusion_ran(ladder, HC_RUNG_MERGE_SOME)) {
        HC_TELL(solver, "%smerging", lead);
        lead = ", ";
    }
    hc_tell_shapes(solver->message, ladder, lead);
}

// Says what kept a proof from being tried that might have helped.
static void conclusion_tell_left_out(hc_solver *solver, const hc_ascent *climb) {
    const hc_ladder *ladder = &climb->ladder;
    if (climb->wanted_bytes > 0) {
        HC_TELL(solver, "%sa richer proof needs at least ", conclusion_separator(solver));
        hc_append_bytes(solver->message, HC_MESSAGE_BYTES, climb->wanted_bytes, true);
        HC_TELL(solver, " of memory");
    } else if (hc_ladder_is_too_dear(ladder, &solver->options, HC_RUNG_WHOLE_LOOP)) {
        HC_TELL(solver, "%sthe whole-loop proof takes long, so it must be asked for",
                conclusion_separator(solver));
    } else if (hc_ladder_is_too_dear(ladder, &solver->options, HC_RUNG_COUPLED)) {
        HC_TELL(solver, "%sthe coupled proof at reach %u takes long, so it must be asked for",
                conclusion_separator(solver), (unsigned)ladder->reach + 1);
    } else if (ladder->skipped_shape && !ladder->has_proof) {
        HC_TELL(solver, "%sa richer proof was left out, since it takes long",
                conclusion_separator(solver));
    }
}

static void conclusion_tell_growth(hc_solver *solver) {
    const hc_witness *witness = solver->witness;
    HC_TELL(solver, "unstable: %s%sthe state grows as exp(%e t), with t in %s",
            witness->contract_gains ? "with fixed gains that keep the contracts, " : "",
            witness->step_count > 1 ? "under a periodic switching " : "", witness->growth_rate,
            solver->model->time == HC_DISCRETE_TIME ? "ticks" : "the model's unit of time");
}

static void conclusion_refuse(hc_solver *solver, const hc_ascent *climb) {
    const hc_solver *failure = climb->failure;
    const bool grows = hc_shows_growth(solver);
    solver->status = HC_NOT_CERTIFIED;
    const bool names_pole = failure && climb->ladder.names_pole;
    if (grows && names_pole) {
        HC_TELL(solver, "%s%s", hc_shows_growth(failure) ? "" : "unstable: ", failure->message);
        return;
    }
    if (grows) {
        conclusion_tell_growth(solver);
        if (failure && failure->findings.is_final && failure->status != HC_RUNNING &&
            failure->limit == HC_LIMIT_NONE && failure->findings.culprit != HC_NONE) {
            HC_TELL(solver, "; %s", failure->message);
        }
        return;
    }
    // What stands in the way of the separable proof need not be what stopped the richer ones.
    if (failure && failure->findings.is_final && failure->findings.culprit != HC_NONE &&
        (conclusion_ran(&climb->ladder, HC_RUNG_COUPLED) ||
         conclusion_ran(&climb->ladder, HC_RUNG_MERGE_ALL))) {
        HC_TELL(solver, "no storage function on the whole network was found that meets the claim; "
                        "a separable one fails already at ");
    }
    HC_TELL(solver, "%s", failure ? failure->message : "no certificate was found");
    if (failure && failure->status == HC_LIMIT) {
        solver->status = HC_LIMIT;
    }
    if (!names_pole && !(failure && !failure->check.on_real_side)) {
        conclusion_tell_tried(solver, &climb->ladder);
        conclusion_tell_left_out(solver, climb);
    }
}

// Whether `tighten` would make an attempt that this run has not.
static bool conclusion_is_improvable(const hc_solver *solver, const hc_ascent *climb) {
    hc_ladder ladder = climb->ladder;
    hc_options options = solver->options;
    if (options.tighten || solver->progress.tight ||
        !(hc_has_bound(options.property) || options.property == HC_DECAY)) {
        return false;
    }
    options.tighten = true;
    ladder.wants_more = true;
    ladder.results[HC_RUNG_GAIN] = HC_RESULT_UNFIT;
    return hc_ladder_choose(&ladder, &options) != HC_RUNG_COUNT;
}

void hc_conclude(hc_solver *solver, const hc_ascent *climb) {
    hc_progress *progress = &solver->progress;
    const hc_certificate *best = hc_best_of(climb);
    const bool is_cut = solver->limit != HC_LIMIT_NONE && climb->rung != HC_RUNG_COUNT;
    if (best) {
        progress->has_estimate = hc_has_bound(best->property) || climb->best->progress.has_estimate;
        progress->estimate = hc_has_bound(best->property) ? best->bound : progress->estimate;
        progress->improvable = conclusion_is_improvable(solver, climb);
    }
    if (is_cut && (best || !hc_shows_growth(solver))) {
        solver->status = best ? HC_CERTIFIED : HC_LIMIT;
        hc_tell_limit(solver, best);
    } else if (best) {
        solver->status = HC_CERTIFIED;
        progress->converged = progress->converged || progress->tight;
        if (!progress->converged || climb->best->progress.converged) {
            memcpy(solver->message, climb->best->message, HC_MESSAGE_BYTES);
        }
        if (climb->ladder.wants_more || climb->ladder.is_loose) {
            conclusion_tell_left_out(solver, climb);
        }
    } else {
        conclusion_refuse(solver, climb);
    }
}
