#include "solve/descent.h"

#include "solve/state.h"

enum {
    DESCENT_MOST_REFUSALS = 3 // in a row, after an acceptance: later points are nearer the edge
};

// Past this cancellation the verifier may refuse the last point, and a search for an earlier one
// would cost far more than checking each.
#define DESCENT_RISKY HC_REAL(1e9)

static void descent_check(hc_solver *solver) {
    const hc_check *check = &solver->check;
    const hc_outcome verdict = hc_check_step(solver);
    if (verdict == HC_BUSY || solver->search.phase == HC_SEARCH_ENDED) {
        return;
    }
    if (verdict == HC_NO && !check->has_best && hc_check_decides_positivity(solver) &&
        hc_verifier_failed_recast(check->verifier)) {
        solver->findings.hopeless = true;
        hc_search_stop(&solver->search, HC_ADMM_INFEASIBLE);
    } else if (hc_check_has_enough(solver) ||
               (check->has_best && check->refusals >= DESCENT_MOST_REFUSALS)) {
        hc_search_stop(&solver->search, HC_ADMM_STALLED);
    }
}

hc_outcome hc_descent_step(hc_solver *solver, hc_point_reader *read) {
    hc_check *check = &solver->check;
    if (hc_check_is_due(solver)) {
        descent_check(solver);
        return HC_BUSY;
    }
    const hc_search_event event = hc_search_step(solver);
    if (event == HC_SEARCH_POINT && read(solver)) {
        check->pending = true;
    }
    if (!HC_FLOAT32 && solver->search.phase == HC_SEARCH_ITERATING &&
        solver->search.admm.total.strain.cancellation > DESCENT_RISKY) {
        check->eager = true;
    }
    if (event == HC_SEARCH_OVER && !check->pending) {
        return hc_answer(check->has_best);
    }
    return event == HC_SEARCH_CUT ? HC_CUT : HC_BUSY;
}

hc_outcome hc_descent_retry(hc_solver *solver, hc_place *place) {
    hc_check *check = &solver->check;
    const bool repeat =
        check->refusals > 0 && !check->eager && solver->search.end != HC_ADMM_INFEASIBLE;
    (void)place;
    check->eager = check->eager || repeat;
    return hc_answer(repeat);
}

bool hc_descent_judge(hc_solver *solver) {
    const bool converged = solver->search.end == HC_ADMM_CONVERGED && solver->check.refusals == 0 &&
                           !solver->findings.loose_integer_side;
    const bool loose = !converged && !hc_check_has_enough(solver);
    solver->progress.converged = converged;
    solver->message[0] = '\0';
    if (loose) {
        HC_TELL(solver, "%s stopped the search short of the tolerance, so the bound may be loose",
                HC_CONSENSUS && solver->search.out_of_rounds ? "slow agreement"
                                                             : "rounding errors");
    }
    return loose;
}
