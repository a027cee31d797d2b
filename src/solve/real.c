// The search on the real side: first under common storage matrices, then with ever more segments
// in each dwell time.
#include "solve/real.h"

#include "lmi/coupling.h"
#include "model/check.h"
#include "solve/descent.h"
#include "solve/merge.h"
#include "solve/options.h"
#include "solve/state.h"

#include <math.h>

enum {
    REAL_FIRST_SEGMENTS = 8,
    REAL_FIRST_CUBICS = 2,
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

void hc_real_write_trial(hc_solver *solver, double bound) {
    hc_check_write_trial(solver, bound, solver->network->part_count,
                         solver->real_drafts.proofs[solver->real_drafts.spare]);
}

static bool real_storage_is_definite(const hc_solver *solver) {
    bool definite = true;
    for (uint32_t i = 0; definite && i < solver->network->part_count; i++) {
        definite = hc_search_storage_is_definite(solver, i);
    }
    return definite;
}

bool hc_real_read_point(hc_solver *solver) {
    const hc_network *network = solver->network;
    const hc_program *program = &solver->search.program;

    const double bound = hc_proof_bound(network, (double)hc_program_objective(program));
    if (solver->search.points == 1 && !solver->options.proof->has_blocks &&
        hc_network_implies_positivity(network) && !real_storage_is_definite(solver)) {
        hc_search_stop(&solver->search, HC_ADMM_INFEASIBLE);
        return false;
    }
    if (!hc_check_would_improve(solver, bound)) {
        return false;
    }
    hc_real_write_trial(solver, bound);
    solver->options.proof->draft(solver, solver->real_drafts.spare, program, &solver->check.trial);
    solver->progress.has_estimate = program->objective != HC_NO_INDEX;
    solver->progress.estimate = bound;
    return true;
}

hc_admm_goal hc_real_side_goal(const hc_options *options) {
    const bool passivity = hc_outside_of(options->property) == HC_OUTSIDE_PAIRED;
    const hc_real share = (hc_real)(options->tolerance / (1 + options->tolerance));
    return (hc_admm_goal){.tolerance = passivity ? share : hc_gain_tolerance(options),
                          .least_gap =
                              (hc_real)(passivity ? REAL_LEAST_INDEX_GAP : REAL_LEAST_GAIN_GAP),
                          .homogeneous = options->property == HC_STABILITY};
}

void hc_real_begin_search(hc_solver *solver) {
    const hc_proof *proof = solver->options.proof;
    solver->network->scope.kind = HC_SCOPE_NETWORK;
    solver->network->scope.margin = solver->options.margin;
    solver->check.refusals = 0;
    if (proof->take_units) {
        proof->take_units(solver);
    }
    hc_search_begin(solver, proof->emit, solver->own);
    solver->search.goal = hc_real_side_goal(&solver->options);
}

hc_outcome hc_real_open(hc_solver *solver, hc_place *place) {
    (void)place;
    if (solver->options.property == HC_PROPERTY_NONE) {
        return HC_NO;
    }
    solver->check.on_real_side = true;
    solver->check.has_best = false;
    solver->progress.has_estimate = false;
    solver->progress.converged = false;
    if (solver->network) {
        solver->network->scope.segments = 0;
    }
    solver->findings.coarser_bound = real_is_passivity(solver) ? -HUGE_VAL : HUGE_VAL;
    return HC_YES;
}

hc_outcome hc_real_own_search(hc_solver *solver, hc_place *place) {
    hc_stage *search = solver->options.proof->search;
    if (!search) {
        return HC_NO;
    }
    return search(solver, place) == HC_BUSY ? HC_BUSY : HC_YES;
}

hc_outcome hc_real_balance(hc_solver *solver, hc_place *place) {
    (void)place;
    return hc_scales_step(&solver->scales, hc_clear_program(solver)) ? HC_YES : HC_BUSY;
}

hc_outcome hc_real_search(hc_solver *solver, hc_place *place) {
    if (hc_place_is_new(place)) {
        hc_real_begin_search(solver);
    }
    return hc_descent_step(solver, hc_real_read_point);
}

// More segments are tried after a failure, and for as long as they tighten the bound.
hc_outcome hc_real_refine(hc_solver *solver, hc_place *place) {
    hc_scope *scope = &solver->network->scope;
    const hc_scope finest = hc_finest_scope(&solver->options);
    const uint32_t first = finest.degree > 0 ? REAL_FIRST_CUBICS : REAL_FIRST_SEGMENTS;
    (void)place;
    if (!solver->network->has_dwell) {
        return HC_NO;
    }
    if (solver->check.has_best) {
        const double bound = solver->check.best.bound;
        const double gained = real_improvement(solver, bound, solver->findings.coarser_bound);
        if (solver->search.program.objective == HC_NO_INDEX || hc_check_has_enough(solver) ||
            (scope->segments > first && gained <= solver->options.tolerance * fabs(bound))) {
            return HC_NO;
        }
        solver->findings.coarser_bound = bound;
    }
    if (scope->segments >= finest.segments) {
        solver->findings.wants_finer = true;
        return HC_NO;
    }
    const uint32_t finer = scope->segments ? REAL_REFINEMENT * scope->segments : first;
    scope->segments = finer < finest.segments ? finer : finest.segments;
    scope->degree = finest.degree;
    return HC_YES;
}

static void real_remark(hc_solver *solver) {
    const hc_network *network = solver->network;
    const double hair = fabs(hc_proof_bound(network, 100 * REAL_LEAST_INDEX_GAP));
    if (real_is_passivity(solver) && !solver->options.proof->has_blocks && !network->has_clock &&
        solver->check.best.bound < 0 && solver->check.best.bound > -hair &&
        hc_network_lacks_feedthrough(network, hc_clear_program(solver))) {
        solver->findings.is_hair_short = true;
        solver->message[0] = '\0';
        HC_TELL(solver, "the index is only a hair below zero: with no feedthrough from d to z, "
                        "this proof approaches an index of 0 but never reaches it");
    }
    if (HC_MERGE_ADVICE && solver->findings.merged) {
        hc_merge_tell(solver);
    }
}

// One part with one mode is one linear system, for which the inequalities lose nothing.
static void real_judge_tightness(hc_solver *solver) {
    const hc_network *network = solver->network;
    hc_progress *progress = &solver->progress;
    const bool is_separable = !solver->options.proof->has_blocks && !network->has_clock;
    const bool has_bound = hc_has_bound(solver->options.property);
    const bool settled = progress->converged && !solver->findings.is_hair_short;
    uint32_t systems = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        systems += network->parts[i].shape.move_count > 0;
    }
    progress->tight = has_bound && settled && is_separable && network->part_count == 1 &&
                      network->parts[0].shape.move_count == 1 && solver->options.margin == 0;
    progress->improvable = has_bound && (!settled || !is_separable || systems > 1);
}

hc_outcome hc_real_judge(hc_solver *solver, hc_place *place) {
    (void)place;
    if (solver->check.has_best) {
        hc_descent_judge(solver);
        real_remark(solver);
        real_judge_tightness(solver);
    }
    return hc_answer(solver->check.has_best);
}
