// The search on the integer side.
#include "model/check.h"
#include "model/cycle.h"
#include "solve/descent.h"
#include "solve/options.h"
#include "solve/state.h"

#include <math.h>

enum {
    INTEGER_GRIDS = 12 * HC_MACHINE_GRIDS // each is halved again and again
};

#define INTEGER_LEAST_GAP (HC_FLOAT32 ? 1e-5F : 1e-9F)

static bool integer_read_point(hc_solver *solver) {
    const hc_drafts *drafts = &solver->integer_drafts;
    const hc_program *program = &solver->search.program;
    hc_certificate *trial = &solver->check.trial;
    hc_machines_read(&solver->machines, program, drafts->proofs[drafts->spare],
                     drafts->numbers[drafts->spare]);
    *trial = (hc_certificate){.discrete_property = solver->options.discrete_property,
                              .machine_count = solver->machines.side.part_count,
                              .machines = drafts->proofs[drafts->spare]};
    if (solver->options.discrete_property == HC_DISCRETE_GAIN) {
        trial->discrete_gain = sqrt(fabs((double)hc_program_objective(program)));
        solver->progress.estimate = trial->discrete_gain;
        solver->progress.has_estimate = true;
    }
    return true;
}

static void integer_begin_search(hc_solver *solver, hc_real tolerance) {
    hc_search_begin(solver, hc_machines_emit, &solver->machines);
    solver->search.goal.tolerance = tolerance;
    solver->search.goal.least_gap = (hc_real)INTEGER_LEAST_GAP;
    solver->check.refusals = 0;
}

hc_outcome hc_integer_search(hc_solver *solver, hc_place *place) {
    if (hc_place_is_new(place)) {
        integer_begin_search(solver, hc_gain_tolerance(&solver->options));
    }
    return hc_descent_step(solver, integer_read_point);
}

hc_outcome hc_integer_judge(hc_solver *solver, hc_place *place) {
    (void)place;
    solver->findings.loose_integer_side = solver->check.has_best && hc_descent_judge(solver);
    return hc_answer(solver->check.has_best);
}

// A supply rate may hold only with equality somewhere, which no interior point shows. Then the
// least t for which every inequality holds with t I added is 0, at a point of simple numbers.
hc_outcome hc_integer_relax(hc_solver *solver, hc_place *place) {
    if (solver->options.discrete_property != HC_DISCRETE_SUPPLY) {
        return HC_NO;
    }
    if (hc_place_is_new(place)) {
        solver->machines.side.relaxed = true;
        integer_begin_search(solver, HC_REAL(0.1));
    }
    const hc_search_event event = hc_search_step(solver);
    if (event == HC_SEARCH_OVER) {
        return hc_answer(solver->search.points > 0);
    }
    return event == HC_SEARCH_CUT ? HC_CUT : HC_BUSY;
}

// Tries the relaxed problem's solution on ever finer grids.
hc_outcome hc_integer_snap(hc_solver *solver, hc_place *place) {
    const hc_drafts *drafts = &solver->integer_drafts;
    if (!solver->check.running) {
        if (place->cursor == INTEGER_GRIDS) {
            return HC_NO;
        }
        const uint32_t attempt = place->cursor++;
        const double grid =
            solver->machines.grids[attempt % HC_MACHINE_GRIDS] / (1U << attempt / HC_MACHINE_GRIDS);
        integer_read_point(solver);
        hc_machines_snap(&solver->machines, drafts->proofs[drafts->spare],
                         drafts->numbers[drafts->spare], grid);
    }
    solver->progress.converged = hc_check_step(solver) == HC_YES;
    return solver->progress.converged ? HC_YES : HC_BUSY;
}

hc_outcome hc_integer_explain(hc_solver *solver, hc_place *place) {
    hc_arena *arena = &solver->workspace.arena;
    const bool gain = solver->options.discrete_property == HC_DISCRETE_GAIN;
    (void)place;
    hc_clear_program(solver);
    arena->size =
        solver->workspace.capacity; // the cycle only explains, so it may use what is spare
    solver->message[0] = '\0';
    if (!gain || !hc_find_endless_output(solver->model, arena, solver->message, HC_MESSAGE_BYTES)) {
        HC_TELL(solver,
                "no levels and matrices R for the machines add up, through the integer "
                "wiring, to %s",
                gain ? "a finite gain" : "the supply rate");
    }
    return HC_NO;
}
