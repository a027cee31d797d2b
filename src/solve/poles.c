#include "solve/poles.h"

#include "solve/state.h"

#include <math.h>

// Appends the place of a pole or a zero, and how it lies to the edge of stability.
static void poles_tell_place(hc_solver *solver, hc_time time, const hc_linear_pole *pole) {
    HC_TELL(solver, " at %s = %e", time == HC_DISCRETE_TIME ? "z" : "s", pole->real);
    if (pole->imaginary > 0) {
        HC_TELL(solver, " +/- %ei", pole->imaginary);
    }
    if (pole->marginal) {
        HC_TELL(solver, ", on the %s as far as doubles can tell",
                time == HC_DISCRETE_TIME ? "unit circle" : "imaginary axis");
    } else if (time == HC_DISCRETE_TIME) {
        HC_TELL(solver, ", of size 1 + %e",
                sqrt(pole->real * pole->real + pole->imaginary * pole->imaginary) - 1);
    }
}

static void poles_tell_pole(hc_solver *solver, hc_time time, const hc_linear_pole *pole) {
    HC_TELL(solver, "%sthe %s has a pole",
            hc_shows_growth(solver) ? "unstable: " : "no storage function falls, since ",
            solver->model->subsystem_count > 1 ? "closed loop" : "system");
    poles_tell_place(solver, time, pole);
    if (pole->cancelled) {
        HC_TELL(solver, "; a zero cancels it from d to z, but its state is still there, so take "
                        "it out of the model if it is not meant");
    }
    if (pole->by_rounding) {
        HC_TELL(solver, "; rounding the coefficients to doubles can have put it there, so give "
                        "the system in sections of low order, or in other coordinates");
    }
}

void hc_tell_linear_refusal(hc_solver *solver, const hc_linear_problem *problem,
                            hc_linear_outcome outcome, const hc_linear_result *result) {
    if (outcome == HC_LINEAR_UNSTABLE && solver->findings.is_inverse) {
        solver->findings.is_hair_short = result->pole.marginal;
        HC_TELL(solver, "with no feedthrough, passivity is proved only where all zeros from d to z "
                        "are stable, and there is one");
        poles_tell_place(solver, problem->time, &result->pole);
    } else if (outcome == HC_LINEAR_UNSTABLE) {
        poles_tell_pole(solver, problem->time, &result->pole);
    } else if (outcome == HC_LINEAR_UNSTABLE_ZERO) {
        HC_TELL(solver, "no output index can be proved, since there is a zero from d to z");
        poles_tell_place(solver, problem->time, &result->pole);
    } else if (outcome == HC_LINEAR_NO_FEEDTHROUGH) {
        HC_TELL(solver, "%s",
                problem->property == HC_SUPPLY
                    ? "the supply rate is not strictly positive on the feedthrough from d to z"
                    : HC_NO_FEEDTHROUGH);
    } else if (outcome == HC_LINEAR_VIOLATED) {
        HC_TELL(solver, "the supply rate is not positive for a sinusoid of %e radians a %s",
                result->frequency, problem->time == HC_DISCRETE_TIME ? "tick" : "unit of time");
    } else {
        HC_TELL(solver,
                "no storage function was found for the whole loop that outweighs the "
                "rounding errors of its check%s",
                problem->margin > 0 ? " and has that margin" : "");
    }
}
