// Witnesses for digital tasks, for decay and for sectors, against closed forms.
#include "support/harness.h"
#include "support/witnessed.h"

#include <math.h>

#define WIRE(from, to, gain) "{'from': '" from "', 'to': '" to "', 'gain': " #gain "}"

static const hc_witness_options decay = {.decay = true};

// x' = d - y, where a task with these keys makes y from x.
static const hc_model *integrator_with(const char *task) {
    witnessed_write(MODEL_HEAD "'subsystems': [{'name': 'p', 'A': 0, 'B': 1, 'C': 1}, "
                               "{'name': 't', %s}], 'connections': [%s, %s, %s, %s]}",
                    task, WIRE("d", "p.w", 1), WIRE("t.y", "p.w", -1), WIRE("p.y", "t.w", 1),
                    WIRE("p.y", "z", 1));
    return witnessed_model();
}

// A gain of k every T multiplies x by 1 - k T.
static void test_a_slow_task_grows(void **state) {
    (void)state;
    const hc_witness *found =
        witnessed(integrator_with("'D': 5, 'Ts': [0.1, 0.5]"), HC_WITNESS_GROWTH);
    assert_just_below(found->growth_rate, log(1.5) / 0.5 * (1 + 1e-3), 2e-3);
    assert_true(found->step_count == 1 && found->steps[0].tick == 0.5);
    witnessed(integrator_with("'D': 5, 'Ts': [0.1, 0.39]"), HC_WITNESS_GAIN);
}

// Three misses in a row hold y for 4 T.
static void test_misses_have_their_schedule(void **state) {
    (void)state;
    const hc_witness *found = witnessed(
        integrator_with("'D': 6, 'Ts': 0.1, 'misses': {'in_a_row': 3}"), HC_WITNESS_GROWTH);
    assert_just_below(found->growth_rate, log(1.4) / 0.4 * (1 + 1e-3), 2e-3);
    assert_int_equal(found->step_count, 2);
    for (uint32_t k = 0; k < 2; k++) {
        assert_true(round(found->steps[k].duration / 0.1) ==
                    (found->steps[k].modes[1] == 1 ? 3 : 1));
    }
    witnessed(integrator_with("'D': 6, 'Ts': 0.1, 'misses': {'in_a_row': 2}"), HC_WITNESS_GAIN);
}

// The task reads nothing but zero, so the gain is the resonance's, far above the clock's rate.
static void test_gain_between_the_samples_counts(void **state) {
    (void)state;
    witnessed_write(
        MODEL_HEAD "'subsystems': [{'name': 'p', 'num': [100], 'den': [1, 2, 100]}, "
                   "{'name': 't', 'D': 0, 'Ts': 0.7}], 'connections': [%s, %s, %s, %s]}",
        WIRE("d", "p.w", 1), WIRE("t.y", "p.w", 1), WIRE("p.y", "t.w", 1), WIRE("p.y", "z", 1));
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 5 / sqrt(0.99), 5e-3);
    assert_just_below(witnessed(integrator_with("'D': 4, 'Ts': 0.001"), HC_WITNESS_GAIN)->gain,
                      0.25, 1e-4);
}

// `count` loops of an integrator, a task, a gain of 1 with these keys, and another task.
static const hc_model *tasks_in_series(int count, const char *between) {
    witnessed_write(MODEL_HEAD "'subsystems': [");
    for (int i = 0; i < count; i++) {
        witnessed_write(
            "{'name': 'p%d', 'A': 0, 'B': 1, 'C': 1}, {'name': 'c%d', 'D': 1.5, 'Ts': 1}, "
            "{'name': 'b%d', %s}, {'name': 'a%d', 'D': 1, 'Ts': 1}, ",
            i, i, i, between, i);
    }
    witnessed_write("], 'connections': [");
    for (int i = 0; i < count; i++) {
        witnessed_write(WIRE("p%d.y", "a%d.w", 1) ", " WIRE("a%d.y", "b%d.w", 1) ", " WIRE(
                            "b%d.y", "c%d.w", 1) ", " WIRE("c%d.y", "p%d.w", -1) ", ",
                        i, i, i, i, i, i, i, i);
    }
    witnessed_write("]}");
    return witnessed_model();
}

// Tasks in series act within one tick, with a pole at -0.5. A continuous gain between them is read
// as it was before the tick, and then z^2 - z + 1.5 = 0. Forty loops are simulated, and not built.
static void test_tasks_in_series_act_in_one_tick(void **state) {
    (void)state;
    for (int count = 1; count <= 40; count += 39) {
        witnessed(tasks_in_series(count, "'D': 1, 'Ts': 1"), HC_WITNESS_NONE);
        const double rate =
            witnessed(tasks_in_series(count, "'D': 1"), HC_WITNESS_GROWTH)->growth_rate;
        assert_float_equal(rate, (log(1.5) / 2), 0.01);
    }
    const hc_model *model = tasks_in_series(1, "'D': 1, 'Ts': 1");
    assert_float_equal(witnessed_with(model, &decay, HC_WITNESS_DECAY)->growth_rate, log(0.5),
                       1e-6);
}

// The joint spectral radius of these shears is 0.5 times the golden ratio, reached in turns.
static void test_the_slowest_decay_is_found(void **state) {
    (void)state;
    witnessed_write("{'time': 'discrete', 'modes': [{'A': [[0.5, 0.5], [0, 0.5]]}, {'A': [[0.5, "
                    "0], [0.5, 0.5]]}]}");
    const hc_witness *found = witnessed_with(witnessed_model(), &decay, HC_WITNESS_DECAY);
    assert_just_below(exp(found->growth_rate), (1 + sqrt(5)) / 4, 1e-6);
    witnessed_write("{'A': [[-3, 1], [0, -0.25]]}");
    assert_float_equal(witnessed_with(witnessed_model(), &decay, HC_WITNESS_DECAY)->growth_rate,
                       -0.25, 1e-7);
    // Long stays fall below the rounding error of an exponential.
    witnessed_write(
        "{'dwell': 1000, 'modes': [{'A': [[-3, 1], [0, -0.25]]}, {'A': [[-1, 0], [0, -2]]}]}");
    assert_float_equal(witnessed_with(witnessed_model(), &decay, HC_WITNESS_DECAY)->growth_rate,
                       -0.25, 1e-7);
    witnessed_write("{'A': [[-3, 1], [0, 0.25]]}");
    witnessed_with(witnessed_model(), &decay, HC_WITNESS_GROWTH);
}

// 1 / (s + 1)^3 under a gain of k is stable below k = 8.
static const hc_model *lags_with(const char *contract) {
    witnessed_write(MODEL_HEAD
                    "'subsystems': [{'name': 'p', 'num': [1], 'den': [1, 3, 3, 1]}, "
                    "{'name': 'phi', 'contract': {%s}}], 'connections': [%s, %s, %s, %s]}",
                    contract, WIRE("d", "p.w", 1), WIRE("phi.y", "p.w", -1),
                    WIRE("p.y", "phi.w", 1), WIRE("p.y", "z", 1));
    return witnessed_model();
}

static void test_a_gain_in_a_sector_is_a_witness(void **state) {
    (void)state;
    const hc_witness *found = witnessed(lags_with("'slope': [0, 27]"), HC_WITNESS_GROWTH);
    assert_float_equal(found->growth_rate, 0.5, 1e-6);
    assert_true(isnan(found->contract_gains[0]) && found->contract_gains[1] == 27);
    assert_int_equal(found->steps[0].modes[1], HC_NO_MODE);
    witnessed(lags_with("'sector': [0, 8.1]"), HC_WITNESS_GROWTH);
    witnessed(lags_with("'sector': [0, 7.9]"), HC_WITNESS_GAIN);
    found = witnessed(lags_with("'sector': [-0.75, 1]"), HC_WITNESS_GAIN);
    assert_just_below(found->gain, 4, 1e-6);
    assert_float_equal(found->contract_gains[1], -0.75, 1e-7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_slow_task_grows),
        cmocka_unit_test(test_misses_have_their_schedule),
        cmocka_unit_test(test_gain_between_the_samples_counts),
        cmocka_unit_test(test_tasks_in_series_act_in_one_tick),
        cmocka_unit_test(test_the_slowest_decay_is_found),
        cmocka_unit_test(test_a_gain_in_a_sector_is_a_witness),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
