// The witness's numbers, against closed forms and independent sweeps, and its interface.
#include "support/harness.h"
#include "support/random_network.h"
#include "support/sweep.h"
#include "support/witnessed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

// k / (s^2 + 2 z w s + w^2) peaks at k / (2 z w^2 sqrt(1 - z^2)).
static void test_peaks_of_any_width_and_place_are_found(void **state) {
    (void)state;
    for (int decade = -9; decade <= 9; decade += 3) {
        for (int narrowness = 0; narrowness <= 8; narrowness++) {
            const double w = pow(10, decade), z = 0.5 * pow(10, -narrowness);
            witnessed_write("{'A': [[0, 1], [%.17g, %.17g]], 'B': [[0], [3]], 'C': [[1, 0]]}",
                            -w * w, -2 * z * w);
            const hc_witness *found = witnessed(witnessed_model(), HC_WITNESS_GAIN);
            assert_just_below(found->gain, 3 / (2 * z * w * w * sqrt(1 - z * z)), 1e-4);
            assert_true(fabs(found->frequency / w - sqrt(1 - 2 * z * z)) < 0.01 * z);
        }
    }
}

static void test_peaks_at_either_end_are_found(void **state) {
    (void)state;
    witnessed_write("{'A': -1, 'B': 1, 'C': -1, 'D': 2}");
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 2, 1e-6);
    witnessed_write("{'D': [[3, 4]]}");
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 5, 1e-6);
    witnessed_write("{'time': 'discrete', 'A': -0.9, 'B': 1, 'C': 1}");
    const hc_witness *found = witnessed(witnessed_model(), HC_WITNESS_GAIN);
    assert_just_below(found->gain, 10, 1e-6);
    assert_just_below(found->frequency, PI, 1e-4);
}

// Two tanks that level out: their sum is an integrator, which z cannot see. G = 1 / (s + 0.6).
static void test_a_hidden_integrator_is_neither_growth_nor_gain(void **state) {
    (void)state;
    witnessed_write("{'A': [[-0.3, 0.3], [0.3, -0.3]], 'B': [[1], [0]], 'C': [[1, -1]]}");
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 1 / 0.6, 1e-3);
}

static void test_slow_and_repeated_poles_grow(void **state) {
    (void)state;
    witnessed_write("{'A': [[-1e6, 1], [0, 1e-3]], 'B': [[1], [1]], 'C': [[1, 1]]}");
    assert_float_equal(witnessed(witnessed_model(), HC_WITNESS_GROWTH)->growth_rate, 1e-3, 1e-8);
    witnessed_write("{'num': [1], 'den': [1, -3, 3, -1]}");
    assert_float_equal(witnessed(witnessed_model(), HC_WITNESS_GROWTH)->growth_rate, 1, 1e-3);
    witnessed_write("{'time': 'discrete', 'A': -2, 'B': 1, 'C': 1}");
    const hc_witness *found = witnessed(witnessed_model(), HC_WITNESS_GROWTH);
    assert_float_equal(found->growth_rate, log(2), 1e-6);
    assert_float_equal(found->frequency, PI, 1e-6);
}

// One mode stores the input, and the other reads it out ten times as large; neither alone has any
// gain. In turns, z = 10 d one tick later.
static void test_switching_can_have_gain_that_no_mode_has(void **state) {
    (void)state;
    witnessed_write("{'time': 'discrete', 'modes': [{'A': 0, 'B': 1, 'C': 0}, "
                    "{'A': 0, 'B': 0, 'C': 10}]}");
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 10, 1e-4);
    // With x' = d - x for 1 and z = x for 1, the gain is (1 - e^-2) / 2 over 1 - e^-2.
    witnessed_write(
        "{'dwell': 1, 'modes': [{'A': -1, 'B': 1, 'C': 0}, {'A': -1, 'B': 0, 'C': 1}]}");
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 0.5, 0.01);
}

// Less the damping, a period has determinant 1 and this trace.
static void test_the_rate_of_periodic_growth(void **state) {
    (void)state;
    witnessed_write("{" TWISTING_MODES "}");
    const hc_witness *found = witnessed(witnessed_model(), HC_WITNESS_GROWTH);
    assert_int_equal(found->step_count, 2);
    const double w = sqrt(10), a = found->steps[0].duration, b = found->steps[1].duration;
    const double trace = 2 * cos(w * a) * cos(w * b) - 10.1 * sin(w * a) * sin(w * b);
    const double radius = fabs(trace) / 2 + sqrt(trace * trace / 4 - 1);
    assert_float_equal(found->growth_rate, (log(radius) / (a + b) - 0.1), 1e-3);
}

static void test_random_networks_agree_with_a_sweep_in_any_units(void **state) {
    (void)state;
    static network net;
    static linear_system loop;
    const network_recipe recipe = {1, NETWORK_PARTS, 4, 1, 0.9};
    for (uint64_t seed = 0; seed < 40; seed++) {
        dice random = {seed};
        random_network(&net, &recipe, &random);
        close_loop(&net, &(switch_position){0}, &loop);
        const double truth = sweep_gain(&loop, 1e-2, 1e3, 20);
        for (uint32_t i = 0; i < net.part_count; i++) {
            for (uint32_t k = 0; k < net.parts[i].states; k++) {
                network_scale_state(&net.parts[i], k, dice_factor(&random, 24));
            }
        }
        network_scale_time(&net, dice_factor(&random, 24));
        const double gain = witnessed(network_model(&net), HC_WITNESS_GAIN)->gain;
        assert_just_below(gain, truth * (1 + 1e-6), 1e-5);
    }
}

// The modes are T diag(-1, -2) T^-1 and T diag(-1, -3) T^-1 exactly, for T = [1 1; 1 1 + 2^-20].
// They commute, and the gain is 1.5 under any switching.
static void test_bad_coordinates_give_no_false_witness(void **state) {
    (void)state;
    const char *ports = "'B': [2, 2.00000095367431640625], 'C': [1, 0]";
    witnessed_write("{'modes': [{'A': [[1048575, -1048576], [1048577, -1048578]], %s}, "
                    "{'A': [[2097151, -2097152], [2097154, -2097155]], %s}]}",
                    ports, ports);
    assert_just_below(witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain, 1.5, 0.05);
}

static void test_bad_arguments_are_refused(void **state) {
    (void)state;
    const hc_model *model = witnessed_file("tests/cases/deadline-2.json");
    const size_t bytes = witnessed_bytes(model, NULL);
    char *memory = test_malloc(bytes + 1);
    const hc_witness *found = NULL;
    hc_diagnostic why;
    assert_int_equal(hc_witness_find(&found, model, NULL, memory, bytes - 1, &why),
                     HC_ERROR_WORKSPACE);
    assert_int_equal(why.needed_bytes, bytes);
    for (size_t few = 0; few < 4096; few += 8) {
        assert_int_equal(hc_witness_find(&found, model, NULL, memory, few, &why),
                         HC_ERROR_WORKSPACE);
        assert_true(why.needed_bytes > few);
    }
    assert_int_equal(hc_witness_find(&found, model, NULL, memory + 1, bytes, &why),
                     HC_ERROR_ALIGNMENT);
    assert_int_equal(hc_witness_find(NULL, model, NULL, memory, bytes, &why), HC_ERROR_ARGUMENT);
    assert_int_equal(hc_witness_find(&found, NULL, NULL, memory, bytes, &why), HC_ERROR_ARGUMENT);
    const hc_witness_options wild = {.effort = (double)NAN};
    assert_int_equal(hc_witness_find(&found, model, &wild, memory, bytes, &why), HC_ERROR_ARGUMENT);
    assert_null(found);
    test_free(memory);
}

static void test_the_result_depends_on_the_options_alone(void **state) {
    (void)state;
    const hc_model *model = witnessed_file("tests/cases/dwell-3.0.json");
    const double gain = witnessed(model, HC_WITNESS_GAIN)->gain;
    const size_t bytes = 2 * witnessed_bytes(model, NULL);
    void *memory = memset(test_malloc(bytes), 0xff, bytes);
    const hc_witness *found = NULL;
    assert_int_equal(hc_witness_find(&found, model, NULL, memory, bytes, NULL), HC_OK);
    assert_true(found->gain == gain);
    const hc_witness_options options = {.growth_only = true};
    assert_int_equal(hc_witness_find(&found, model, &options, memory, bytes, NULL), HC_OK);
    assert_int_equal(found->kind, HC_WITNESS_NONE);
    test_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_peaks_of_any_width_and_place_are_found),
        cmocka_unit_test(test_peaks_at_either_end_are_found),
        cmocka_unit_test(test_a_hidden_integrator_is_neither_growth_nor_gain),
        cmocka_unit_test(test_slow_and_repeated_poles_grow),
        cmocka_unit_test(test_switching_can_have_gain_that_no_mode_has),
        cmocka_unit_test(test_the_rate_of_periodic_growth),
        cmocka_unit_test(test_random_networks_agree_with_a_sweep_in_any_units),
        cmocka_unit_test(test_bad_coordinates_give_no_false_witness),
        cmocka_unit_test(test_bad_arguments_are_refused),
        cmocka_unit_test(test_the_result_depends_on_the_options_alone),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
