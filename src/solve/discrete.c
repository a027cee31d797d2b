// The search on the integer side.
#include "model/check.h"
#include "model/cycle.h"
#include "solve/state.h"

#include <math.h>

#if HC_INTEGER_SIDE

enum {
    DISCRETE_GRIDS = 12 * HC_MACHINE_GRIDS // each is halved again and again
};

#define DISCRETE_LEAST_GAP (HC_FLOAT32 ? 1e-5F : 1e-9F)

static void discrete_write_trial(hc_solver *solver) {
    const hc_drafts *drafts = &solver->integer_drafts;
    const hc_program *program = &solver->search.program;
    hc_machines_read(&solver->machines, program, drafts->proofs[drafts->spare],
                     drafts->numbers[drafts->spare]);
    solver->trial = (hc_certificate){.discrete_property = solver->options.discrete_property,
                                     .machine_count = solver->machines.side.part_count,
                                     .machines = drafts->proofs[drafts->spare]};
    if (solver->options.discrete_property == HC_DISCRETE_GAIN) {
        solver->trial.discrete_gain = sqrt(fabs((double)hc_program_objective(program)));
        solver->progress.estimate = solver->trial.discrete_gain;
        solver->progress.has_estimate = true;
    }
}

static void discrete_take_point(hc_solver *solver) {
    discrete_write_trial(solver);
    hc_check_offer(solver);
}

static void discrete_succeed(hc_solver *solver) {
    if (solver->options.property == HC_PROPERTY_NONE) {
        hc_finish(solver);
    } else {
        solver->stage = hc_real_side_begin;
    }
}

static void discrete_fail(hc_solver *solver) {
    hc_plan_clear(solver);
    solver->arena.size = solver->capacity; // the cycle only explains, so it may use what is spare
    const bool gain = solver->options.discrete_property == HC_DISCRETE_GAIN;
    solver->message[0] = '\0';
    if (!gain ||
        !hc_find_endless_output(solver->model, &solver->arena, solver->message, HC_MESSAGE_BYTES)) {
        HC_TELL(solver,
                "no levels and matrices R for the machines add up, through the integer "
                "wiring, to %s",
                gain ? "a finite gain" : "the supply rate");
    }
    hc_finish(solver);
}

// Tries the relaxed problem's solution on ever finer grids.
static void discrete_snap(hc_solver *solver) {
    const hc_drafts *drafts = &solver->integer_drafts;
    if (solver->has_best) {
        solver->message[0] = '\0';
        solver->progress.converged = true;
        discrete_succeed(solver);
    } else if (solver->cursor == DISCRETE_GRIDS || solver->search.points == 0) {
        discrete_fail(solver);
    } else {
        const uint32_t attempt = solver->cursor++;
        const double grid =
            solver->machines.grids[attempt % HC_MACHINE_GRIDS] / (1U << attempt / HC_MACHINE_GRIDS);
        discrete_write_trial(solver);
        hc_machines_snap(&solver->machines, drafts->proofs[drafts->spare],
                         drafts->numbers[drafts->spare], grid);
        hc_check_begin(solver, discrete_snap);
    }
}

// A supply rate may hold only with equality somewhere, which no interior point shows. Then the
// least t for which every inequality holds with t I added is 0, at a point of simple numbers.
static void discrete_conclude(hc_solver *solver) {
    if (solver->has_best) {
        hc_check_judge_bound(solver);
        discrete_succeed(solver);
    } else if (solver->options.discrete_property == HC_DISCRETE_SUPPLY) {
        solver->machines.side.relaxed = true;
        solver->cursor = 0;
        hc_search_begin(solver, hc_machines_emit, &solver->machines, hc_search_resume,
                        discrete_snap);
        solver->search.goal.tolerance = HC_REAL(0.1);
        solver->search.goal.least_gap = (hc_real)DISCRETE_LEAST_GAP;
    } else {
        discrete_fail(solver);
    }
}

static void discrete_settle(hc_solver *solver) {
    hc_check_settle(solver, hc_integer_side_begin, discrete_conclude);
}

void hc_integer_side_begin(hc_solver *solver) {
    hc_search_begin(solver, hc_machines_emit, &solver->machines, discrete_take_point,
                    discrete_settle);
    solver->search.goal.tolerance = hc_gain_tolerance(&solver->options);
    solver->search.goal.least_gap = (hc_real)DISCRETE_LEAST_GAP;
    solver->refusals = 0;
}

#endif
