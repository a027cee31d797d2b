// A second choice of units. Along an amplifying cascade, or near the edge of stability, signals
// are many decades larger than the model's entries suggest, and a search ends in rounding errors.
// Its multipliers are the signals' second moments, so they give the next search its units.
#include "solve/state.h"

#include <math.h>

enum {
    REBALANCE_LEAST_SETTLINGS = 8,
    REBALANCE_RECENT_EPOCHS = 6,
    REBALANCE_CASCADE_ROUNDS = 40,
    REBALANCE_EDGE_ROUNDS = 2
};

// Whether rounding stopped a search that had points, or that was still settling one direction
// after another.
static bool rebalance_is_promising(const hc_solver *solver) {
    const hc_search *search = &solver->search;
    const hc_schedule *schedule = &search->admm.schedule;
    if (search->consensus || solver->options.proof->has_blocks || hc_check_has_enough(solver)) {
        return false;
    }
    if (search->points > 0 || schedule->is_feasible) {
        const bool tight = search->end == HC_ADMM_CONVERGED && solver->check.has_best &&
                           solver->check.refusals == 0;
        return !tight && search->end != HC_ADMM_INFEASIBLE &&
               solver->findings.rebalancings < REBALANCE_EDGE_ROUNDS;
    }
    return schedule->settlings >= REBALANCE_LEAST_SETTLINGS && !hc_admm_swings(&search->admm) &&
           schedule->idle_epochs <= REBALANCE_RECENT_EPOCHS &&
           solver->findings.rebalancings < REBALANCE_CASCADE_ROUNDS;
}

// The mean square of `count` of an inequality's rows, from `first` on.
static double rebalance_moment(const hc_solver *solver, const hc_lmi *lmi, size_t first,
                               size_t count) {
    const hc_real *rows = solver->search.program.state + lmi->at + first * lmi->order;
    const hc_real sum = solver->search.admm.system.kernels->dot(count * lmi->order, rows, rows);
    return count > 0 ? (double)sum / (double)count : 0;
}

// Takes the part's inequalities from number k on, and returns where they end. Those with a supply
// rate start with the rows of w and y.
static uint32_t rebalance_part(const hc_solver *solver, uint32_t k) {
    const hc_program *program = &solver->search.program;
    const uint32_t index = program->lmis[k].tag;
    const hc_part *part = &solver->network->parts[index];
    const hc_group_shape shape = part->shape;
    double inputs = 0, outputs = 0;
    for (; k < program->lmi_count && program->lmis[k].tag == index; k++) {
        const hc_lmi *lmi = &program->lmis[k];
        if (program->terms[lmi->first_term].variable ==
            solver->network->side.supplies[index].variable) {
            inputs += rebalance_moment(solver, lmi, 0, shape.move_count > 0 ? shape.inputs : 1);
            outputs += rebalance_moment(solver, lmi, shape.inputs, shape.outputs);
        }
    }
    inputs = inputs > 0 ? inputs : outputs;
    if (inputs > 0) {
        hc_scales_enlarge(&solver->scales, part->group, sqrt(inputs),
                          sqrt(outputs > 0 ? outputs : inputs));
    }
    return k;
}

hc_outcome hc_rebalance(hc_solver *solver, hc_place *place) {
    const hc_program *program = &solver->search.program;
    (void)place;
    if (!HC_SPARSE_WIRING || !rebalance_is_promising(solver)) {
        return HC_NO;
    }
    for (uint32_t k = 0; k < program->lmi_count && program->lmis[k].tag != HC_NO_INDEX;) {
        k = rebalance_part(solver, k);
    }
    hc_scales_fit_outside(&solver->scales, hc_clear_program(solver));
    solver->findings.rebalancings++;
    return HC_YES;
}

// Goes back to the first units, unless the new ones gave a certificate.
hc_outcome hc_rebalance_undo(hc_solver *solver, hc_place *place) {
    if (hc_place_is_new(place)) {
        const bool undo = solver->findings.rebalancings > 0 && !solver->check.has_best;
        solver->findings.rebalancings = 0;
        if (!HC_SPARSE_WIRING || !undo) {
            return HC_YES;
        }
        hc_scales_reset(&solver->scales);
    }
    return hc_real_balance(solver, place);
}
