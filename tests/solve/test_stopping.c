// Targets, cancelling, and checks that wait until they are asked for.
#include "support/harness.h"
#include "support/typed.h"

#include <string.h>

static result search_target(const hc_model *model, hc_options options, double target) {
    options.stop_at_target = true;
    options.target = target;
    return result_with(model, &options);
}

static void a_target_stops_the_search_once_it_is_met(void **state) {
    (void)state;
    static const struct {
        hc_property property;
        double optimum, easy, impossible;
    } goals[] = {{HC_L2_GAIN, 3, 4, 2.9},
                 {HC_INPUT_PASSIVITY, 1, 0.5, 1.1},
                 {HC_OUTPUT_PASSIVITY, 1.0 / 3, 0.2, 0.4}};
    const hc_model *model = typed_model("'D': 1, " MODE(-1, 1, 2));
    for (size_t k = 0; k < 2 * COUNT_OF(goals); k++) {
        const double easy = goals[k / 2].easy, optimum = goals[k / 2].optimum;
        hc_options options = options_for(goals[k / 2].property);
        options.anytime = k % 2;
        const result met = search_target(model, options, easy);
        const result missed = search_target(model, options, goals[k / 2].impossible);
        assert_true(result_is_certified(met) && result_meets(missed, optimum));
        assert_true((met.found.bound - easy) * (met.found.bound - optimum) <= 0);
        assert_true(met.found.iterations < missed.found.iterations);
        assert_string_equal(met.found.message, "");
    }
}

static void a_target_applies_to_a_discrete_gain_alone(void **state) {
    (void)state;
    const hc_model *model = typed_case("stretcher");
    hc_options options = options_for(HC_PROPERTY_NONE);
    options.discrete_property = HC_DISCRETE_GAIN;
    const result met = search_target(model, options, 2);
    assert_true(result_is_certified(met) && met.certificate->discrete_gain <= 2);
    assert_true(met.found.iterations < result_with(model, &options).found.iterations);
}

// Returns false if the search ends by itself within `steps`.
static bool cancel_after(const hc_model *model, const hc_options *options, uint32_t steps) {
    hc_solver *solver = result_start(model, options, 1 << 14);
    for (uint32_t k = 0; k < steps; k++) {
        if (hc_solver_step(solver) != HC_RUNNING) {
            return false;
        }
    }
    const hc_certificate *best = options->anytime ? hc_solver_certificate(solver) : NULL;
    const double bound = best ? best->bound : 0;
    const hc_progress before = *hc_solver_progress(solver);
    hc_solver_cancel(solver);
    const result after = result_read(model, solver, hc_solver_solve(solver));
    assert_int_equal(after.found.iterations, before.iterations);
    assert_true(!best || (after.certificate && after.found.bound == bound));
    if (after.found.status == HC_NOT_CERTIFIED) {
        assert_true(*after.found.message);
    } else {
        assert_non_null(strstr(after.found.message, "cancelled"));
        assert_false(after.found.converged);
    }
    if (!options->anytime && options->property == HC_L2_GAIN && before.has_estimate) {
        assert_true(result_is_certified(after));
    }
    return true;
}

static void a_search_can_be_cancelled_at_any_step(void **state) {
    (void)state;
    static const char *const names[] = {"sector-loop", "unstable-plant-loop", "unstable-loop"};
    for (size_t k = 0; k < 4 * COUNT_OF(names); k++) {
        const hc_model *model = typed_case(names[k / 4]);
        hc_options options = hc_default_options();
        options.anytime = k % 2;
        options.merge_automatically = k / 2 % 2;
        uint32_t steps = 0;
        while (cancel_after(model, &options, steps)) {
            steps += 1 + steps / 64;
        }
        assert_true(steps > 10);
    }
}

static void late_checks_give_the_same_certificate(void **state) {
    (void)state;
    static const char *const names[] = {"oscillators", "sector-loop", "deadline-2"};
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        const hc_model *model = typed_case(names[k]);
        hc_options options = hc_default_options();
        const result eager = result_with(model, &options);
        options.anytime = false;
        const result late = result_with(model, &options);
        assert_true(outcomes_identical(&eager.found, &late.found));

        // Asking after every step must not disturb the search.
        hc_solver *solver = result_start(model, &options, 0);
        uint32_t given = 0;
        while (hc_solver_step(solver) == HC_RUNNING) {
            given += hc_solver_certificate(solver) != NULL;
        }
        const result asked = result_read(model, solver, hc_solver_step(solver));
        assert_true(given > 0 && outcomes_identical(&eager.found, &asked.found));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_target_stops_the_search_once_it_is_met),
        cmocka_unit_test(a_target_applies_to_a_discrete_gain_alone),
        cmocka_unit_test(a_search_can_be_cancelled_at_any_step),
        cmocka_unit_test(late_checks_give_the_same_certificate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
