// Systems whose answers are known in closed form.
#include "linear/specimen.h"

#define PI 3.14159265358979323846

static specimen known;

static void assert_near(double value, double truth, double share) {
    if (!(fabs(value - truth) <= share * fabs(truth))) {
        fail_msg("%.12g is not within %g of %.12g", value, share, truth);
    }
}

static void assert_bound(finding found, double truth, double sign) {
    assert_int_equal(found.outcome, HC_LINEAR_CANDIDATE);
    assert_true(found.result.tight && sign * found.result.bound >= sign * truth);
    assert_near(found.result.bound, truth, 1e-3);
    assert_near(found.result.reached, truth, 1e-4);
}

static finding assert_gain(double truth) {
    const finding found = specimen_search(&known, HC_L2_GAIN);
    assert_bound(found, truth, 1);
    return found;
}

static void first_order(hc_time time, double a, double b, double c, double d) {
    specimen_clear(&known, time, 1, 1, 1);
    known.A[0] = a;
    known.B[0] = b;
    known.C[0] = c;
    known.D[0] = d;
}

static void resonance(double damping) {
    specimen_from_fraction(&known, HC_CONTINUOUS_TIME, 2, (double[]){0, 0, 9},
                           (double[]){1, 6 * damping, 9});
}

// (1 - r)^n / (z - r)^n, whose coefficients are exact for a short r.
static void repeated_pole(uint32_t n, double r) {
    double num[12] = {0}, den[12] = {1};
    for (uint32_t k = 1; k <= n; k++) {
        for (uint32_t j = k; j > 0; j--) {
            den[j] -= r * den[j - 1];
        }
    }
    num[n] = pow(1 - r, n);
    specimen_from_fraction(&known, HC_DISCRETE_TIME, n, num, den);
}

// n lags in a row, each with this gain.
static void cascade(uint32_t n, double gain) {
    specimen_clear(&known, HC_CONTINUOUS_TIME, n, 1, 1);
    for (uint32_t i = 0; i < n; i++) {
        known.A[i * n + i] = -1;
        known.A[(i + 1) * n + i] = i + 1 < n ? gain : 0;
    }
    known.B[0] = gain;
    known.C[n - 1] = 1;
}

static finding search_supply(double dd, double dz, double zz) {
    const double supply[] = {dd, dz, dz, zz};
    return specimen_search_past(&known,
                                (hc_linear_problem){.property = HC_SUPPLY, .supply = supply}, 0);
}

static void resonances_have_their_peaks(void **state) {
    (void)state;
    for (int decade = 1; decade <= 8; decade++) {
        const double damping = 3 * pow(10, -decade);
        resonance(damping);
        const finding found = assert_gain(1 / (2 * damping * sqrt(1 - damping * damping)));
        assert_near(found.result.frequency, 3 * sqrt(1 - 2 * damping * damping), damping / 20);
    }
}

static void peaks_at_the_ends_are_found(void **state) {
    (void)state;
    first_order(HC_CONTINUOUS_TIME, -1, 1, -1, 2);
    assert_true(isinf(assert_gain(2).result.frequency));
    first_order(HC_DISCRETE_TIME, -0.999, 1, 1, 0);
    assert_near(assert_gain(1 / (1 - 0.999)).result.frequency, PI, 1e-9);
    first_order(HC_DISCRETE_TIME, 1 - 0x1p-27, 1, 1, 0);
    assert_true(assert_gain(0x1p27).result.frequency == 0);
    specimen_from_fraction(&known, HC_CONTINUOUS_TIME, 2, (double[]){1, -1, 4},
                           (double[]){1, 1, 4});
    assert_gain(1);
}

static void companion_forms_get_coordinates(void **state) {
    (void)state;
    repeated_pole(2, 1 - 0x1p-20);
    assert_true(assert_gain(1).has_coordinates);
    repeated_pole(6, 1 - 0x1p-8);
    assert_true(assert_gain(1).has_coordinates);
    repeated_pole(10, 1 - 0x1p-4);
    assert_true(assert_gain(1).has_coordinates);
    assert_int_equal(specimen_search(&known, HC_STABILITY).outcome, HC_LINEAR_CANDIDATE);
    const hc_linear_problem plain = {.property = HC_L2_GAIN, .plain = true};
    const finding found = specimen_search_past(&known, plain, 0);
    assert_true(found.outcome == HC_LINEAR_GAVE_UP && !found.has_coordinates);
}

static void cascades_need_no_coordinates(void **state) {
    (void)state;
    const double gains[] = {0.5, 1, 3};
    for (size_t k = 0; k < COUNT_OF(gains); k++) {
        cascade(80, gains[k]);
        assert_false(assert_gain(pow(gains[k], 80)).has_coordinates);
        const finding found = specimen_search(&known, HC_STABILITY);
        assert_true(found.outcome == HC_LINEAR_CANDIDATE && !found.has_coordinates);
    }
}

// Heat along a rod, from one end to the other; and the mean of the last n samples.
static void long_chains_have_their_static_gains(void **state) {
    (void)state;
    const uint32_t n = 70;
    cascade(n, 1);
    for (uint32_t i = 0; i < n; i++) {
        known.A[i * n + i] = -2;
        known.A[i * n + i + 1] += i + 1 < n;
    }
    assert_gain(1.0 / (n + 1));
    cascade(n, 1);
    known.time = HC_DISCRETE_TIME;
    for (uint32_t i = 0; i < n; i++) {
        known.A[i * n + i] = 0;
        known.C[i] = 1.0 / n;
    }
    assert_gain(1);
}

static void many_signals_have_the_gain_of_the_worst(void **state) {
    (void)state;
    const uint32_t n = SPECIMEN_SIGNALS;
    specimen_clear(&known, HC_CONTINUOUS_TIME, n, n, n);
    for (uint32_t i = 0; i < n; i++) {
        known.A[i * n + i] = -1 - i / 100.0;
        known.B[i * n + (i + 7) % n] = known.C[(i + 3) % n * n + i] = 1;
    }
    assert_gain(1);
}

// Each input drives its own output through modes that all peak at 0, where their sum is known.
static void few_inputs_need_no_doubling(void **state) {
    (void)state;
    const uint32_t n = 60;
    for (uint32_t k = 0; k < 6; k++) {
        const uint32_t m = k / 2 + 1;
        const bool discrete = k % 2;
        specimen_clear(&known, discrete ? HC_DISCRETE_TIME : HC_CONTINUOUS_TIME, n, m, m);
        for (uint32_t i = 0; i < n; i++) {
            const double rate = pow(0.9, i + 1);
            known.A[i * n + i] = discrete - rate;
            known.B[i * m + i % m] = rate;
            known.C[i % m * n + i] = 1;
        }
        known.D[0] = 5;
        assert_int_equal(assert_gain(5 + (double)n / m).result.doublings, 0);
        // A resonance that peaks far above the rest.
        known.A[0] = known.A[n + 1] = discrete ? 0 : -0.001;
        known.A[1] = 0.999;
        known.A[n] = -0.999;
        const finding found = specimen_search(&known, HC_L2_GAIN);
        assert_true(found.outcome == HC_LINEAR_CANDIDATE && found.result.tight);
        assert_near(found.result.frequency, discrete ? PI / 2 : 0.999, 1e-3);
        assert_int_equal(found.result.doublings, 0);
    }
}

// A delay line has no poles to show where its peaks are. Here the highest is where all taps add up.
static void a_peak_that_the_sweep_misses_is_found(void **state) {
    (void)state;
    for (uint32_t n = 36; n <= 60; n += 24) {
        cascade(n, 1);
        known.time = HC_DISCRETE_TIME;
        for (uint32_t i = 0; i < n; i++) {
            known.A[i * n + i] = 0;
            known.C[i] = cos(PI / 3 * i) + 0.3;
        }
        const finding found = specimen_search(&known, HC_L2_GAIN);
        assert_true(found.outcome == HC_LINEAR_CANDIDATE && found.result.tight);
        assert_near(found.result.frequency, PI / 3, 2e-2);
        assert_near(found.result.bound, n / 2.0, 2e-2);
    }
}

static void systems_with_nothing_in_them_are_certified(void **state) {
    (void)state;
    specimen_clear(&known, HC_DISCRETE_TIME, 0, 2, 1);
    known.D[0] = 3;
    known.D[1] = 4;
    assert_gain(5);
    assert_int_equal(specimen_search(&known, HC_STABILITY).outcome, HC_LINEAR_CANDIDATE);
    for (int unseen = 0; unseen < 2; unseen++) {
        first_order(HC_CONTINUOUS_TIME, -1, unseen, !unseen, 0);
        const finding found = specimen_search(&known, HC_L2_GAIN);
        assert_true(found.outcome == HC_LINEAR_CANDIDATE && found.result.bound < 1e-6);
    }
    known.m = known.p = 0;
    assert_int_equal(specimen_search(&known, HC_STABILITY).outcome, HC_LINEAR_CANDIDATE);
}

static void indices_are_the_least_real_parts(void **state) {
    (void)state;
    first_order(HC_CONTINUOUS_TIME, -1, 1, 1, 0.25);
    assert_bound(specimen_search(&known, HC_INPUT_PASSIVITY), 0.25, -1);
    assert_bound(specimen_search(&known, HC_OUTPUT_PASSIVITY), 0.8, -1);
    resonance(0.1);
    assert_bound(specimen_search(&known, HC_INPUT_PASSIVITY), -1 / (4 * 0.1 * 1.1), -1);
    assert_int_equal(specimen_search(&known, HC_OUTPUT_PASSIVITY).outcome,
                     HC_LINEAR_NO_FEEDTHROUGH);
    first_order(HC_CONTINUOUS_TIME, -1, 1, 1, 0);
    const finding found = specimen_search(&known, HC_INPUT_PASSIVITY);
    assert_true(found.outcome == HC_LINEAR_CANDIDATE && found.result.bound > -1e-6);
}

// (s + 2) / (s - 1) and its inverse.
static void an_output_index_needs_stable_zeros_and_no_stable_poles(void **state) {
    (void)state;
    first_order(HC_CONTINUOUS_TIME, 1, 1, 3, 1);
    assert_bound(specimen_search(&known, HC_OUTPUT_PASSIVITY), -0.5, -1);
    first_order(HC_CONTINUOUS_TIME, -2, 1, -3, 1);
    const finding found = specimen_search(&known, HC_OUTPUT_PASSIVITY);
    assert_int_equal(found.outcome, HC_LINEAR_UNSTABLE_ZERO);
    assert_near(found.result.pole.real, 1, 1e-9);
}

static void supply_rates_hold_up_to_their_edge(void **state) {
    (void)state;
    resonance(0.1);
    const double squared = 1 / (0.04 * 0.99);
    assert_int_equal(search_supply(1.00001 * squared, 0, -1).outcome, HC_LINEAR_CANDIDATE);
    const finding found = search_supply(0.99999 * squared, 0, -1);
    assert_int_equal(found.outcome, HC_LINEAR_VIOLATED);
    assert_near(found.result.frequency, 3 * sqrt(0.98), 1e-2);
    assert_int_equal(search_supply(0, 1, 0).outcome, HC_LINEAR_VIOLATED);
    first_order(HC_CONTINUOUS_TIME, -1, 1, 1, 0);
    assert_int_equal(search_supply(0, 1, 0).outcome, HC_LINEAR_NO_FEEDTHROUGH);
    first_order(HC_CONTINUOUS_TIME, 1, 1, 1, 0);
    assert_int_equal(search_supply(4, 0, -1).outcome, HC_LINEAR_UNSTABLE);
}

// For 1 / (s - 1), P > 0 obeys d^2 + 2 k d z + z^2 if 1 - 2 P > (k - P)^2: exactly if k > -1 and
// k < 1.
static void a_rate_that_rewards_z_may_hold_without_stability(void **state) {
    (void)state;
    first_order(HC_CONTINUOUS_TIME, 1, 1, 1, 0);
    assert_int_equal(search_supply(1, 0, 1).outcome, HC_LINEAR_CANDIDATE);
    assert_int_equal(search_supply(1, -0.99, 1).outcome, HC_LINEAR_CANDIDATE);
    assert_int_equal(search_supply(1, 0.99, 1).outcome, HC_LINEAR_CANDIDATE);
    assert_int_not_equal(search_supply(1, -1.01, 1).outcome, HC_LINEAR_CANDIDATE);
    assert_int_equal(search_supply(1, 1.01, 1).outcome, HC_LINEAR_VIOLATED);
    resonance(0.1);
    assert_int_equal(search_supply(1, 0, 1).outcome, HC_LINEAR_CANDIDATE);
    repeated_pole(4, 0.875);
    assert_int_equal(search_supply(1, 0.5, 1).outcome, HC_LINEAR_CANDIDATE);
    first_order(HC_CONTINUOUS_TIME, 0, 1, 1, 0);
    assert_int_equal(search_supply(1, 0, 1).outcome, HC_LINEAR_CANDIDATE);
}

static void tolerance_target_and_margin_are_kept(void **state) {
    (void)state;
    first_order(HC_CONTINUOUS_TIME, -1, 1, 1, 0);
    hc_linear_problem problem = {.property = HC_L2_GAIN, .tolerance = 1e-9};
    assert_near(specimen_search_past(&known, problem, 0).result.bound, 1, 1e-9);
    problem = (hc_linear_problem){.property = HC_L2_GAIN, .has_target = true, .target = 1.000001};
    finding found = specimen_search_past(&known, problem, 0);
    assert_true(found.outcome == HC_LINEAR_CANDIDATE && found.result.bound <= problem.target);
    problem.target = 0.999999;
    assert_int_equal(specimen_search_past(&known, problem, 0).outcome, HC_LINEAR_VIOLATED);
    problem = (hc_linear_problem){.property = HC_L2_GAIN, .margin = 0.5};
    found = specimen_search_past(&known, problem, 0);
    assert_true(found.outcome == HC_LINEAR_CANDIDATE && !found.result.tight);
    assert_near(found.result.bound, 2, 1e-3);
    assert_near(found.result.reached, 1, 1e-9);
    first_order(HC_DISCRETE_TIME, 0.5, 1, 1, 0);
    found = specimen_search_past(&known, problem, 0);
    assert_int_equal(found.outcome, HC_LINEAR_CANDIDATE);
    assert_near(found.result.bound, 1 / (0.5 - 0.5 * 0.375), 1e-3);
}

static void refusals_lead_to_other_candidates_and_then_to_an_end(void **state) {
    (void)state;
    resonance(0.1);
    const hc_linear_problem problem = {.property = HC_L2_GAIN};
    for (uint32_t spurned = 1; spurned < 6; spurned++) {
        const finding found = specimen_search_past(&known, problem, spurned);
        assert_bound(found, 1 / (0.2 * sqrt(0.99)), 1);
        assert_true(found.has_coordinates == (spurned > 2));
    }
    assert_int_equal(specimen_search_past(&known, problem, UINT32_MAX).outcome, HC_LINEAR_GAVE_UP);
}

static hc_linear_pole unstable_pole(hc_property property) {
    const finding found = specimen_search(&known, property);
    assert_int_equal(found.outcome, HC_LINEAR_UNSTABLE);
    return found.result.pole;
}

static void the_pole_that_is_not_stable_is_named(void **state) {
    (void)state;
    resonance(-0.6);
    hc_linear_pole pole = unstable_pole(HC_L2_GAIN);
    assert_near(pole.real, 1.8, 1e-9);
    assert_near(pole.imaginary, 2.4, 1e-9);
    assert_false(pole.marginal || pole.cancelled || pole.by_rounding);
    resonance(0);
    pole = unstable_pole(HC_STABILITY);
    assert_true(pole.marginal && !pole.cancelled && !pole.by_rounding);
    for (uint32_t n = 1; n < 4; n++) {
        double num[4] = {0};
        num[n] = 1;
        specimen_from_fraction(&known, HC_CONTINUOUS_TIME, n, num, (double[]){1, 0, 0, 0});
        pole = unstable_pole(HC_L2_GAIN);
        assert_true(pole.real == 0 && pole.marginal && !pole.cancelled);
    }
    first_order(HC_DISCRETE_TIME, -1, 1, 1, 0);
    pole = unstable_pole(HC_L2_GAIN);
    assert_true(pole.real == -1 && pole.marginal);
}

static void the_cause_of_a_pole_is_named(void **state) {
    (void)state;
    const double den[] = {1, 4, 1, -6}; // (s - 1)(s + 2)(s + 3)
    specimen_from_fraction(&known, HC_CONTINUOUS_TIME, 3, (double[]){0, 0, 1, -1}, den);
    assert_true(unstable_pole(HC_STABILITY).cancelled);
    specimen_from_fraction(&known, HC_CONTINUOUS_TIME, 3, (double[]){0, 0, 1, -1.001}, den);
    assert_false(unstable_pole(HC_L2_GAIN).cancelled);
    // (z - r)^8 = 2^-47, a change that is below the rounding of the largest coefficient.
    repeated_pole(8, 1 - 0x1p-6);
    known.A[7] += 0x1p-47;
    const hc_linear_pole pole = unstable_pole(HC_L2_GAIN);
    assert_near(pole.real, 1 - 0x1p-6 + pow(2, -47.0 / 8), 1e-7);
    assert_true(pole.by_rounding && !pole.marginal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resonances_have_their_peaks),
        cmocka_unit_test(peaks_at_the_ends_are_found),
        cmocka_unit_test(companion_forms_get_coordinates),
        cmocka_unit_test(cascades_need_no_coordinates),
        cmocka_unit_test(long_chains_have_their_static_gains),
        cmocka_unit_test(many_signals_have_the_gain_of_the_worst),
        cmocka_unit_test(few_inputs_need_no_doubling),
        cmocka_unit_test(a_peak_that_the_sweep_misses_is_found),
        cmocka_unit_test(systems_with_nothing_in_them_are_certified),
        cmocka_unit_test(indices_are_the_least_real_parts),
        cmocka_unit_test(an_output_index_needs_stable_zeros_and_no_stable_poles),
        cmocka_unit_test(supply_rates_hold_up_to_their_edge),
        cmocka_unit_test(a_rate_that_rewards_z_may_hold_without_stability),
        cmocka_unit_test(tolerance_target_and_margin_are_kept),
        cmocka_unit_test(refusals_lead_to_other_candidates_and_then_to_an_end),
        cmocka_unit_test(the_pole_that_is_not_stable_is_named),
        cmocka_unit_test(the_cause_of_a_pole_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
