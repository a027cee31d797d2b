// Supply rates on the integer side, and certificates with both sides.
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>

// p is u; and p is the last u.
#define COPY "{'states': ['a'], 'transitions': [" STEP(a, 0, a, 0) STEP(a, 1, a, 1) "]}"
#define DELAY                                                                                      \
    "{'states': ['a', 'b'], 'transitions': [" STEP(a, 0, a, 0) STEP(a, 1, b, 0) STEP(b, 0, a, 1)   \
        STEP(b, 1, b, 1) "]}"
// p stays 1 for two ticks after u does, so zeta'zeta is up to 3 mu'mu.
#define STRETCH                                                                                    \
    "{'states': ['a', 'b', 'c'], 'transitions': [" STEP(a, 0, a, 0) STEP(b, 0, a, 1)               \
        STEP(c, 0, b, 1) STEP(a, 1, c, 1) STEP(b, 1, c, 1) STEP(c, 1, c, 1) "]}"

#define ONE "'inputs': [[0, 1]], 'outputs': 1, 'M': [[0, 1], [1, 0]]"
#define SERIES "'inputs': [[0, 1]], 'outputs': 1, 'M': [[0, 0, 1], [1, 0, 0], [0, 1, 0]]"

typedef struct claim {
    const char *machine, *second;
    double input, cross, output; // input mu^2 + cross mu zeta + output zeta^2
} claim;

static result search_claim(claim rate, double scale) {
    const hc_model *model = typed_model(
        "'subsystems': [{'name': 'a', 'machine': %s}%s%s%s], "
        "'discrete': {%s, 'supply': [[%.17g, %.17g], [%.17g, %.17g]]}",
        rate.machine, rate.second ? ", {'name': 'b', 'machine': " : "",
        rate.second ? rate.second : "", rate.second ? "}" : "", rate.second ? SERIES : ONE,
        scale * rate.input, scale * rate.cross / 2, scale * rate.cross / 2, scale * rate.output);
    hc_options options = options_for(HC_PROPERTY_NONE);
    options.discrete_property = HC_DISCRETE_SUPPLY;
    return result_with(model, &options);
}

static void rates_that_hold_only_with_equality_are_certified(void **state) {
    (void)state;
    static const claim tight[] = {
        {COPY, NULL, 1, 0, -1},    {COPY, NULL, 0, 1, -1},    {COPY, NULL, -1, 2, -1},
        {COPY, NULL, 0, 0, 0},     {COPY, COPY, 1, 0, -1},    {DELAY, NULL, 1, 0, -1},
        {DELAY, NULL, -1, 0, 1},   {DELAY, NULL, 0, 1, 0},    {DELAY, DELAY, 1, 0, -1},
        {STRETCH, NULL, 3, 0, -1}, {STRETCH, NULL, -1, 1, 0}, {DELAY, STRETCH, 3, 0, -1},
    };
    for (size_t k = 0; k < COUNT_OF(tight); k++) {
        assert_true(result_is_certified(search_claim(tight[k], 1)));
        assert_true(result_is_certified(search_claim(tight[k], 0x1p-40)));
        assert_true(result_is_certified(search_claim(tight[k], 1e6)));
    }
    assert_true(result_is_certified(search_claim((claim){DELAY, DELAY, 1, 0, -1}, 0.3)));
}

static void the_verdict_changes_at_the_edge_on_any_scale(void **state) {
    (void)state;
    static const double scales[] = {1e-15, 0.1, 1, 1e15};
    for (size_t k = 0; k < COUNT_OF(scales); k++) {
        assert_true(
            result_is_certified(search_claim((claim){STRETCH, NULL, 3.001, 0, -1}, scales[k])));
        assert_true(result_is_refused(search_claim((claim){STRETCH, NULL, 2.999, 0, -1}, scales[k]),
                                      "supply rate"));
        // The input 1, 0, 1, 0 never meets its own echo.
        assert_true(result_is_refused(search_claim((claim){DELAY, NULL, 0, 1, -1}, scales[k]),
                                      "supply rate"));
    }
}

static const hc_model *both_sides(double pole, double input_weight) {
    return typed_model("'modes': [{'A': %g, 'B': 1, 'C': 1, 'D': 1}, {'D': 1, " MODE(
                           -2, 1, 1) "}], "
                                     "'machine': " STRETCH ", 'supply': [[5, 0], [0, -1]], "
                                     "'discrete': {" ONE ", 'supply': [[%g, 0], [0, -1]]}",
                       pole, input_weight);
}

static void any_two_properties_share_a_certificate(void **state) {
    (void)state;
    static const double optima[] = {
        [HC_L2_GAIN] = 2, [HC_INPUT_PASSIVITY] = 1, [HC_OUTPUT_PASSIVITY] = 0.5, [HC_SUPPLY] = 0};
    for (unsigned k = 2 * HC_L2_GAIN; k < 2 * COUNT_OF(optima); k++) {
        hc_options options = options_for((hc_property)(k / 2));
        options.discrete_property = k % 2 ? HC_DISCRETE_GAIN : HC_DISCRETE_SUPPLY;
        const result search = result_with(both_sides(-1, 3), &options);
        assert_true(optima[k / 2] > 0 ? result_meets(search, optima[k / 2])
                                      : result_is_certified(search));
        assert_int_equal(search.certificate->discrete_property, options.discrete_property);
        const double excess = search.certificate->discrete_gain / sqrt(3) - 1;
        assert_true(k % 2 == 0 || (excess >= 0 && excess <= 1e-3));
    }
}

static void either_side_can_stand_in_the_way(void **state) {
    (void)state;
    hc_options options = hc_default_options();
    options.discrete_property = HC_DISCRETE_SUPPLY;
    assert_true(result_is_refused(result_with(both_sides(1, 3), &options), "mode 0"));
    assert_true(result_is_refused(result_with(both_sides(-1, 2), &options), "integer wiring"));
}

static void half_a_certificate_is_never_given_out(void **state) {
    (void)state;
    const hc_model *model = both_sides(-1, 3);
    hc_options options = hc_default_options();
    options.discrete_property = HC_DISCRETE_GAIN;
    hc_solver *solver = result_start(model, &options, 0);
    for (hc_status status = HC_RUNNING; status == HC_RUNNING;) {
        status = hc_solver_step(solver);
        const hc_certificate *best = result_read(model, solver, status).certificate;
        assert_true(!best || (best->part_count == 1 && best->machine_count == 1));
    }
    assert_non_null(hc_solver_certificate(solver));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rates_that_hold_only_with_equality_are_certified),
        cmocka_unit_test(the_verdict_changes_at_the_edge_on_any_scale),
        cmocka_unit_test(any_two_properties_share_a_certificate),
        cmocka_unit_test(either_side_can_stand_in_the_way),
        cmocka_unit_test(half_a_certificate_is_never_given_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
