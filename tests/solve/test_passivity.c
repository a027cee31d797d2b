// Passivity indices and supply rates, against closed forms.
#include "support/dice.h"
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>
#include <string.h>

// d + c / (s + a), whose Nyquist plot is the circle through d and d + c / a.
static const hc_model *biproper(double a, double c, double d) {
    return typed_model("'A': %.17g, 'B': 1, 'C': %.17g, 'D': %.17g", -a, c, d);
}

static void indices_are_the_ends_of_the_nyquist_circle(void **state) {
    (void)state;
    dice random = {1};
    for (int k = 0; k < 30; k++) {
        const double a = dice_factor(&random, 8), size = dice_factor(&random, 12);
        const double high = size * dice_real(&random, 0.1, 1);
        const double low = size * dice_real(&random, 0.1, 1) * (k % 3 ? 1 : -1);
        const hc_model *model = biproper(a, (low - high) * a, high);
        assert_true(result_meets(result_for(model, HC_INPUT_PASSIVITY), fmin(low, high)));
        const result output = result_for(model, HC_OUTPUT_PASSIVITY);
        // A zero in the right half plane leaves no output index.
        assert_true(low > 0 ? result_meets(output, 1 / fmax(low, high))
                            : result_is_refused(output, "claim"));
    }
}

static void a_resonance_is_short_of_passivity(void **state) {
    (void)state;
    // The real part (1 - w^2) / ((1 - w^2)^2 + w^2) is least at w^2 = 2.
    const result search = result_for(typed_model("'num': 1, 'den': [1, 1, 1]"), HC_INPUT_PASSIVITY);
    assert_true(result_meets(search, -1.0 / 3));
    assert_string_equal(search.found.message, "");
}

static void indices_hold_in_discrete_time(void **state) {
    (void)state;
    // 2 + 1 / (z - 0.5) runs from 4 at z = 1 to 4 / 3 at z = -1.
    const hc_model *model = typed_model("'time': 'discrete', 'D': 2, " MODE(0.5, 1, 1));
    assert_true(result_meets(result_for(model, HC_INPUT_PASSIVITY), 4.0 / 3));
    assert_true(result_meets(result_for(model, HC_OUTPUT_PASSIVITY), 0.25));
}

static void feedback_adds_to_the_output_index(void **state) {
    (void)state;
    // The inverse of the loop is (s + 1) / (s + 2) + 3.
    const hc_model *model = typed_model(NETWORK(
        "{'name': 'p', 'num': [1, 2], 'den': [1, 1]}, {'name': 'k', 'D': 3}", FEEDBACK(p, k)));
    assert_true(result_meets(result_for(model, HC_OUTPUT_PASSIVITY), 3.5));
}

static void a_growing_system_can_have_a_negative_output_index(void **state) {
    (void)state;
    const hc_model *model = typed_model("'num': [1, 1], 'den': [1, -1]");
    assert_true(result_meets(result_for(model, HC_OUTPUT_PASSIVITY), -1));
    assert_true(result_is_refused(result_for(model, HC_INPUT_PASSIVITY), "mode 0"));
}

static void a_passive_system_without_feedthrough_is_explained(void **state) {
    (void)state;
    static const double sizes[] = {1e-9, 1, 1e9};
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        const hc_model *model = biproper(3, sizes[k], 0);
        const result search = result_for(model, HC_INPUT_PASSIVITY);
        assert_true(result_is_certified(search));
        assert_true(search.found.bound < 0 && search.found.bound > -1e-6 * sizes[k]);
        assert_non_null(strstr(search.found.message, "a hair below zero"));
        assert_true(result_is_refused(result_for(model, HC_OUTPUT_PASSIVITY), "no feedthrough"));
    }
    const hc_model *model = typed_model("'supply': [[0, 0.5], [0.5, 0]], " MODE(-3, 1, 1));
    assert_true(result_is_refused(result_for(model, HC_SUPPLY), "no feedthrough"));
}

// The rate r^2 d'd - |z - centre d|^2 holds when the disc covers the Nyquist plot.
static void a_supply_rate_holds_just_where_its_disc_covers_the_plot(void **state) {
    (void)state;
    dice random = {2};
    for (int k = 0; k < 30; k++) {
        const double low = dice_real(&random, -2, 2), high = dice_real(&random, -2, 2);
        const double centre = dice_real(&random, -2, 2), size = dice_factor(&random, 12);
        const double radius =
            fmax(fabs(low - centre), fabs(high - centre)) * (k % 2 ? 1.001 : 0.999);
        const result search =
            result_for(typed_model("'A': -1, 'B': 1, 'C': %.17g, 'D': %.17g, "
                                   "'supply': [[%.17g, %.17g], [%.17g, %.17g]]",
                                   low - high, high, size * (radius * radius - centre * centre),
                                   size * centre, size * centre, -size),
                       HC_SUPPLY);
        assert_true(k % 2 ? result_is_certified(search) : result_is_refused(search, "claim"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(indices_are_the_ends_of_the_nyquist_circle),
        cmocka_unit_test(a_resonance_is_short_of_passivity),
        cmocka_unit_test(indices_hold_in_discrete_time),
        cmocka_unit_test(feedback_adds_to_the_output_index),
        cmocka_unit_test(a_growing_system_can_have_a_negative_output_index),
        cmocka_unit_test(a_passive_system_without_feedthrough_is_explained),
        cmocka_unit_test(a_supply_rate_holds_just_where_its_disc_covers_the_plot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
