// Re-certifying a changed model from an earlier certificate.
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>

// Two lags in series. The gain is c b / (2 a), at frequency 0.
static const hc_model *series(double a, double b, double c) {
    return typed_model(NETWORK(LAG(first, -2, 1, 1) "{'name': 'second', 'A': %g, 'B': %g, 'C': %g}",
                               WIRE("d", "first.w", 1) WIRE("first.y", "second.w", 1)
                                   WIRE("second.y", "z", 1)),
                       -a, b, c);
}

static result search_from(const hc_model *model, hc_options options, const hc_certificate *old) {
    options.previous = old;
    return result_with(model, &options);
}

static void expect_reuse(result search, hc_reuse reuse) {
    assert_true(result_is_certified(search));
    assert_int_equal(search.progress->reuse, reuse);
}

static void the_cheapest_step_that_works_is_taken(void **state) {
    (void)state;
    const hc_options options = hc_default_options();
    const result old = result_with(series(1, 1, 1), &options);

    const result same = search_from(series(1, 1, 1), options, old.certificate);
    expect_reuse(same, HC_REUSE_WHOLE);
    assert_true(same.found.iterations == 0 && same.found.fingerprint == old.found.fingerprint);

    // Another unit for the state needs another P, and no more.
    const result mended = search_from(series(1, 4, 0.25), options, old.certificate);
    expect_reuse(mended, HC_REUSE_MENDED);
    const hc_part_proof *before = old.certificate->parts, *after = mended.certificate->parts;
    assert_true(mended.found.bound == old.found.bound && after[0].P[0] == before[0].P[0]);
    assert_memory_equal(after[1].S, before[1].S, 4 * sizeof(double));

    const result worse = search_from(series(0.5, 1, 1), options, old.certificate);
    expect_reuse(worse, HC_REUSE_START);
    assert_true(result_meets(worse, 1));
}

static void a_change_that_brings_growth_is_refused(void **state) {
    (void)state;
    const hc_options options = hc_default_options();
    const result old = result_with(series(1, 1, 1), &options);
    assert_true(
        result_is_refused(search_from(series(-1, 1, 1), options, old.certificate), "second"));
}

static void a_margin_lets_small_changes_pass(void **state) {
    (void)state;
    hc_options options = hc_default_options();
    const result tight = result_with(series(1, 1, 1), &options);
    expect_reuse(search_from(series(0.99, 1, 1), options, tight.certificate), HC_REUSE_START);
    options.margin = 0.1;
    const result slack = result_with(series(1, 1, 1), &options);
    assert_true(slack.found.bound > 0.5 / 0.99 && slack.found.bound < 0.65);
    expect_reuse(search_from(series(0.99, 1, 1), options, slack.certificate), HC_REUSE_WHOLE);
    expect_reuse(search_from(series(1, 1.01, 1.01), options, slack.certificate), HC_REUSE_WHOLE);
}

static void an_old_bound_that_misses_the_target_is_improved(void **state) {
    (void)state;
    hc_options options = hc_default_options();
    const result old = result_with(series(1, 1, 1), &options);
    options.stop_at_target = true;
    options.target = 0.6;
    expect_reuse(search_from(series(1, 1, 1), options, old.certificate), HC_REUSE_WHOLE);
    options.target = 0.3;
    const result better = search_from(series(2, 1, 1), options, old.certificate);
    expect_reuse(better, HC_REUSE_START);
    assert_true(better.found.bound >= 0.25 && better.found.bound <= 0.3);
}

// Each takes the unit of a state, and a factor on the output.
static const hc_model *merged_loop(double unit, double factor) {
    return typed_model(
        NETWORK("{'name': 'p', 'A': 1, 'B': %g, 'C': %g}, " LAG(c, -20, 20, 3), FEEDBACK(p, c)),
        1 / unit, unit * (1 + factor) / (2 * factor));
}

static const hc_model *with_dwell(double unit, double factor) {
    return typed_model("'dwell': 6, 'modes': ["
                       "{'A': [[-1, 6], [0, -1]], 'B': [0, %g], 'C': [%g, 0]}, "
                       "{'A': [[-1, 0], [6, -1]], 'B': [0, %g], 'C': [%g, 0]}]",
                       1 / unit, unit * factor, 1 / unit, unit * factor);
}

static const hc_model *with_machine(double unit, double factor) {
    return typed_model(
        "'time': 'discrete', 'machine': {'states': ['a', 'b'], 'transitions': [" STEP(a, 0, a, 0)
            STEP(a, 1, b, 1)
                STEP(b, 0, a, 0) "]}, 'modes': ["
                                 "{'A': 0.5, 'B': %g, 'C': %g}, {'A': 1.2, 'B': %g, 'C': %g}]",
        1 / unit, unit * factor, 1 / unit, unit * factor);
}

static const hc_model *with_contract(double unit, double factor) {
    return typed_model(NETWORK("{'name': 'n', 'contract': {'sector': [0, 1]}}, "
                               "{'name': 'p', 'A': -1, 'B': %g, 'C': %g}",
                               FEEDBACK(p, n)),
                       1 / unit, unit * factor);
}

static void every_kind_of_part_can_be_mended_and_restarted(void **state) {
    (void)state;
    const hc_model *(*const kinds[])(double, double) = {merged_loop, with_dwell, with_machine,
                                                        with_contract};
    for (size_t k = 0; k < 2 * COUNT_OF(kinds); k++) {
        const hc_model *(*const kind)(double, double) = kinds[k / 2];
        hc_options options = hc_default_options();
        options.segment_limit = 8;
        options.margin = k % 2 ? 0.05 : 0;
        hc_options cold = options; // only this one names the merge
        cold.merge_count = kind == merged_loop;
        cold.merges = &(hc_group){2, (const uint32_t[]){0, 1}};
        const double optimum = result_with(kind(1, 4), &cold).found.bound;
        const result old = result_with(kind(1, 1), &cold);
        expect_reuse(search_from(kind(1, 1), options, old.certificate), HC_REUSE_WHOLE);
        expect_reuse(search_from(kind(4, 1), options, old.certificate), HC_REUSE_MENDED);
        const result again = search_from(kind(1, 4), options, old.certificate);
        expect_reuse(again, HC_REUSE_START);
        assert_true(fabs(again.found.bound / optimum - 1) <= 1e-3);
    }
}

static void a_certificate_that_does_not_fit_is_ignored(void **state) {
    (void)state;
    const hc_model *model = series(1, 1, 1);
    const hc_options options = hc_default_options();
    const uint64_t expected = result_with(model, &options).found.fingerprint;
    const struct {
        const hc_model *model;
        hc_property property;
    } others[] = {{model, HC_STABILITY},
                  {with_machine(1, 1), HC_L2_GAIN},
                  {with_dwell(1, 1), HC_STABILITY},
                  {with_contract(1, 1), HC_L2_GAIN}};
    for (size_t k = 0; k < COUNT_OF(others); k++) {
        const result other = result_for(others[k].model, others[k].property);
        const result search = search_from(model, options, other.certificate);
        expect_reuse(search, HC_REUSE_NONE);
        assert_true(search.found.fingerprint == expected);
    }
    expect_reuse(
        search_from(model, options, &(hc_certificate){.property = HC_L2_GAIN, .part_count = 2}),
        HC_REUSE_NONE);
}

static void wrong_numbers_do_not_change_the_answer(void **state) {
    (void)state;
    static const double numbers[] = {0, -1, 1e-300, 1e-12, 1e6, 1e12, 1e300, HUGE_VAL, (double)NAN};
    const hc_model *model = series(1, 1, 1);
    for (size_t k = 0; k < 3 * COUNT_OF(numbers); k++) {
        const double x = numbers[k / 3], P[] = {k % 3 == 0 ? x : 1};
        const double S[] = {k % 3 == 1 ? x : 1, 0, 0, -1};
        const hc_part_proof parts[] = {
            {{1, (const uint32_t[]){0}}, 1, 1, P, 2, S, 0, 0, 0},
            {{1, (const uint32_t[]){1}}, 1, 1, P, 2, S, 0, 0, 0},
        };
        const hc_certificate wrong = {
            .property = HC_L2_GAIN, .bound = k % 3 == 2 ? x : 1, .part_count = 2, .parts = parts};
        assert_true(result_meets(search_from(model, hc_default_options(), &wrong), 0.5));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cheapest_step_that_works_is_taken),
        cmocka_unit_test(a_change_that_brings_growth_is_refused),
        cmocka_unit_test(a_margin_lets_small_changes_pass),
        cmocka_unit_test(an_old_bound_that_misses_the_target_is_improved),
        cmocka_unit_test(every_kind_of_part_can_be_mended_and_restarted),
        cmocka_unit_test(a_certificate_that_does_not_fit_is_ignored),
        cmocka_unit_test(wrong_numbers_do_not_change_the_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
