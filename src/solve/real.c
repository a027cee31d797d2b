// The search on the real side: first under common storage matrices, then with ever more segments
// in each dwell time.
#include "lmi/coupling.h"
#include "model/check.h"
#include "solve/options.h"
#include "solve/state.h"

#include <math.h>

enum {
    REAL_FIRST_SEGMENTS = 8,
    REAL_REFINEMENT = 4
};

// In balanced units. An index of 0 is common, and rounding hides a gap much below these. A gain
// of 0 is not, and its square can be followed as far as the exponents go.
#define REAL_LEAST_INDEX_GAP (HC_FLOAT32 ? 1e-4 : 1e-8)
#define REAL_LEAST_GAIN_GAP (HC_FLOAT32 ? 1e-14 : 1e-40)

static bool real_is_passivity(const hc_solver *solver) {
    return hc_outside_of(solver->options.property) == HC_OUTSIDE_PAIRED;
}

// How much better `bound` is than `other`.
static double real_improvement(const hc_solver *solver, double bound, double other) {
    return real_is_passivity(solver) ? bound - other : other - bound;
}

void hc_real_side_write_trial(hc_solver *solver, double bound) {
    solver->trial = solver->best; // for its integer side
    solver->trial.property = solver->options.property;
    solver->trial.bound = bound;
    solver->trial.part_count = solver->network.part_count;
    solver->trial.parts = solver->real_drafts.proofs[solver->real_drafts.spare];
}

static bool real_storage_is_definite(const hc_solver *solver) {
    bool definite = true;
    for (uint32_t i = 0; definite && i < solver->network.part_count; i++) {
        definite = hc_search_storage_is_definite(solver, i);
    }
    return definite;
}

static void real_take_point(hc_solver *solver) {
    const hc_network *network = &solver->network;
    const hc_program *program = &solver->search.program;
    const hc_drafts *drafts = &solver->real_drafts;
    const double bound = hc_proof_bound(network, (double)hc_program_objective(program));
    if (solver->search.points == 1 && hc_network_implies_positivity(network) &&
        !real_storage_is_definite(solver)) {
        hc_search_stop(solver);
    } else if (solver->has_best && !(real_improvement(solver, bound, solver->best.bound) > 0)) {
        solver->stage = hc_search_resume;
    } else {
        hc_proofs_read(network, program, drafts->proofs[drafts->spare],
                       drafts->numbers[drafts->spare]);
        hc_real_side_write_trial(solver, bound);
        solver->progress.has_estimate = program->objective != HC_NO_INDEX;
        solver->progress.estimate = bound;
        hc_check_offer(solver);
    }
}

static void real_remark(hc_solver *solver) {
    const hc_network *network = &solver->network;
    const double hair = fabs(hc_proof_bound(network, 100 * REAL_LEAST_INDEX_GAP));
    if (real_is_passivity(solver) && solver->best.bound < 0 && solver->best.bound > -hair &&
        hc_network_lacks_feedthrough(network, hc_plan_clear(solver))) {
        solver->message[0] = '\0';
        HC_TELL(solver, "the index is only a hair below zero: with no feedthrough from d to z, "
                        "strict passivity is impossible, and an index of 0 is approached but never "
                        "reached");
    }
    if (solver->merged) {
        hc_merge_tell(solver);
    }
}

// More segments are tried after a failure, and for as long as they tighten the bound.
static bool real_refines(hc_solver *solver) {
    hc_scope *scope = &solver->network.scope;
    const uint32_t limit = solver->options.segment_limit;
    if (!solver->network.has_dwell || scope->segments >= limit) {
        return false;
    }
    if (solver->has_best) {
        const double bound = solver->best.bound;
        const double gained = real_improvement(solver, bound, solver->coarser_bound);
        if (solver->search.program.objective == HC_NO_INDEX ||
            hc_meets_target(solver, &solver->best) ||
            (scope->segments > REAL_FIRST_SEGMENTS &&
             gained <= solver->options.tolerance * fabs(bound))) {
            return false;
        }
        solver->coarser_bound = bound;
    }
    const uint32_t finer =
        scope->segments ? REAL_REFINEMENT * scope->segments : REAL_FIRST_SEGMENTS;
    scope->segments = finer < limit ? finer : limit;
    return true;
}

static void real_conclude(hc_solver *solver) {
    if (hc_rebalance(solver)) {
        hc_real_side_search(solver);
    } else if (real_refines(solver)) {
        hc_real_side_search(solver);
        hc_rebalance_undo(solver);
    } else if (solver->has_best) {
        hc_check_judge_bound(solver);
        real_remark(solver);
        hc_finish(solver);
    } else {
        hc_diagnose_begin(solver);
        hc_rebalance_undo(solver);
    }
}

static void real_settle(hc_solver *solver) {
    hc_check_settle(solver, hc_real_side_search, real_conclude);
}

hc_admm_goal hc_real_side_goal(const hc_options *options) {
    const bool passivity = hc_outside_of(options->property) == HC_OUTSIDE_PAIRED;
    const hc_real share = (hc_real)(options->tolerance / (1 + options->tolerance));
    return (hc_admm_goal){.tolerance = passivity ? share : hc_gain_tolerance(options),
                          .least_gap =
                              (hc_real)(passivity ? REAL_LEAST_INDEX_GAP : REAL_LEAST_GAIN_GAP),
                          .homogeneous = options->property == HC_STABILITY};
}

void hc_real_side_search(hc_solver *solver) {
    solver->network.scope.kind = HC_SCOPE_NETWORK;
    solver->network.scope.margin = solver->options.margin;
    solver->refusals = 0;
    hc_search_begin(solver, hc_network_emit, &solver->network, real_take_point, real_settle);
    solver->search.goal = hc_real_side_goal(&solver->options);
}

void hc_real_side_balance(hc_solver *solver) {
    if (hc_scales_step(&solver->scales, hc_plan_clear(solver))) {
        solver->stage = solver->after_balancing;
    }
}

void hc_real_side_begin(hc_solver *solver) {
    solver->on_real_side = true;
    solver->has_best = false;
    solver->progress.has_estimate = false;
    solver->loose_integer_side = solver->message[0] != '\0';
    solver->progress.converged = false;
    solver->network.scope.segments = 0;
    solver->coarser_bound = real_is_passivity(solver) ? -HUGE_VAL : HUGE_VAL;
    solver->after_balancing = hc_real_side_search;
    solver->stage = solver->options.previous ? hc_reuse_begin : hc_real_side_balance;
}
