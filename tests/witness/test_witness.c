// The witness's numbers, against closed forms and independent sweeps, and its interface.
#include "support/harness.h"
#include "support/random_network.h"
#include "support/sweep.h"
#include "support/witnessed.h"
#include "witness/hunt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

// Each is stable, and they grow when they take turns for a quarter of a cycle.
#define TWISTING_MODES                                                                             \
    "'modes': [{'A': [[-0.1, 1], [-10, -0.1]], 'B': [[1], [0]], 'C': [[1, 0]]},"                   \
    "          {'A': [[-0.1, 10], [-1, -0.1]], 'B': [[1], [0]], 'C': [[1, 0]]}]"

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

// `count` parts in a row, each feeding the next with `forward` and the last with `back`.
static const hc_model *row_of(uint32_t count, const char *part, double forward, double back) {
    witnessed_write(MODEL_HEAD "'subsystems': [{'name': 'p0', %s}", part);
    for (uint32_t i = 1; i < count; i++) {
        witnessed_write(", {'name': 'p%u', 'like': 'p0'}", i);
    }
    witnessed_write("], 'inputs': 1, 'outputs': 1, 'M': {'rows': %u, 'cols': %u, 'entries': [",
                    count + 1, count + 1);
    for (uint32_t i = 1; i < count; i++) {
        witnessed_write("[%u, %u, %g], [%u, %u, %g], ", i, i - 1, forward, i - 1, i, back);
    }
    witnessed_write("[0, %u, 1], [%u, %u, 1]]}}", count, count, count - 1);
    return witnessed_model();
}

// Computed eigenvalues of these are far into the right half plane, and simulations swell.
static void test_a_long_amplifying_cascade_is_stable(void **state) {
    (void)state;
    const char *switched = "'modes': [{'A': -1, 'B': 1, 'C': 1}, {'A': -2, 'B': 1, 'C': 1}]";
    for (uint32_t count = 80; count <= 320; count *= 2) {
        const hc_witness *found = witnessed(row_of(count, switched, 2, 0), HC_WITNESS_GAIN);
        assert_just_below(found->gain, pow(2, count - 1), 1e-4);
    }
}

// The poles are -1 + 2 k cos(j pi / (count + 1)).
static void test_a_long_row_grows_just_past_its_edge(void **state) {
    (void)state;
    const char *lag = "'A': -1, 'B': 1, 'C': 1";
    witnessed(row_of(1000, lag, 0.499, 0.499), HC_WITNESS_GAIN);
    const hc_witness *found = witnessed(row_of(1000, lag, 0.501, 0.501), HC_WITNESS_GROWTH);
    assert_just_below(found->growth_rate, 1.002 * cos(PI / 1001) - 1 + 1e-6, 0.5);
}

static void test_switching_is_found_in_a_long_row(void **state) {
    (void)state;
    const hc_model *model = row_of(300, TWISTING_MODES, 0.01, 0.01);
    assert_true(witnessed(model, HC_WITNESS_GROWTH)->step_count > 1);
}

// 500 unwired oscillators that all differ, with `odd` in place of one.
static const hc_model *crowd_with(const char *odd) {
    witnessed_write(MODEL_HEAD "'subsystems': [");
    for (int i = 0; i < 500; i++) {
        if (i == 400) {
            witnessed_write("{'name': 'odd', %s}, ", odd);
        }
        witnessed_write("{'name': 'p%d', 'modes': [", i);
        for (int mode = 1; mode <= 2; mode++) {
            witnessed_write("{'A': [[0, 1], [%g, %g]], 'B': [[0], [1]], 'C': [[1, 0]]}, ",
                            -1 - i / 100.0, -0.05 * mode);
        }
        witnessed_write("]}, ");
    }
    witnessed_write("], 'M': {'rows': 501, 'cols': 501, 'entries': []}}");
    return witnessed_model();
}

static void test_one_part_in_a_crowd_is_found(void **state) {
    (void)state;
    const char *swelling = "'A': [[0, 1], [-3, 0.01]], 'B': [[0], [1]], 'C': [[1, 0]]";
    assert_float_equal(witnessed(crowd_with(swelling), HC_WITNESS_GROWTH)->growth_rate, 5e-3, 1e-8);
    assert_true(witnessed(crowd_with(TWISTING_MODES), HC_WITNESS_GROWTH)->step_count > 1);
}

static hc_witness_search *search_for(const hc_model *model, const hc_witness_options *options) {
    const size_t bytes = witnessed_bytes(model, options);
    hc_witness_search *search = NULL;
    assert_int_equal(hc_witness_create(&search, model, options, test_malloc(bytes), bytes, NULL),
                     HC_OK);
    return search; // at the start of its memory
}

// Steps a search to its end, and returns the most work that a step took.
static double longest_step(hc_witness_search *search) {
    double longest = 0, gain = 0;
    for (bool goes_on = true; goes_on;) {
        const double before = hc_witness_work(search);
        goes_on = hc_witness_advance(search);
        longest = fmax(longest, hc_witness_work(search) - before);
        const hc_witness *found = hc_witness_result(search);
        assert_true(found->gain >= gain || found->kind == HC_WITNESS_GROWTH);
        gain = found->gain;
    }
    return longest;
}

static void test_a_quick_search_finds_one_part_in_a_crowd(void **state) {
    (void)state;
    const hc_witness_options quick = {.growth_only = true, .quick = true};
    hc_witness_search *search = search_for(crowd_with(TWISTING_MODES), &quick);
    assert_true(longest_step(search) < 1e7);
    assert_int_equal(hc_witness_result(search)->kind, HC_WITNESS_GROWTH);
    test_free(search);
}

// One dense subsystem, whose poles are -1 and, `states` - 1 times, -2. G = states / (s + 1).
static void test_a_large_subsystem_is_searched_in_short_steps(void **state) {
    (void)state;
    enum {
        STATES = 160
    };
    static double A[STATES * STATES], ones[STATES];
    for (int k = 0; k < STATES * STATES; k++) {
        A[k] = 1.0 / STATES - (k % (STATES + 1) == 0 ? 2 : 0);
        ones[k % STATES] = 1;
    }
    const hc_mode mode = {.A = A, .B = ones, .C = ones};
    const hc_subsystem large = {
        .states = STATES, .inputs = 1, .outputs = 1, .mode_count = 1, .modes = &mode};
    const hc_model model = {
        .subsystem_count = 1,
        .subsystems = &large,
        .inputs = 1,
        .outputs = 1,
        .wiring = {.rows = 2, .cols = 2, .values = (const double[]){0, 1, 1, 0}}};
    hc_witness_search *search = search_for(&model, NULL);
    assert_true(longest_step(search) < 2e6); // its LU factors alone take 5e6
    assert_just_below(hc_witness_result(search)->gain, STATES, 1e-6);
    assert_false(hc_witness_advance(search));
    test_free(search);
}

// A search that pauses wherever it can must lose nothing at any of those places.
static void assert_pauses_change_nothing(const hc_model *model) {
    const hc_witness_options options = {.effort = 0.03};
    hc_witness_search *halting = search_for(model, &options), *whole = search_for(model, &options);
    halting->step_work = 1;
    whole->step_work = HUGE_VAL;
    longest_step(halting);
    assert_false(hc_witness_advance(whole));
    assert_true(hc_witness_work(halting) == hc_witness_work(whole));
    assert_true(hc_witness_result(halting)->gain == hc_witness_result(whole)->gain);
    assert_true(hc_witness_result(halting)->growth_rate == hc_witness_result(whole)->growth_rate);
    test_free(halting);
    test_free(whole);
}

static void test_pauses_change_nothing(void **state) {
    (void)state;
    const char *paths[] = {"tests/cases/paper-1.json",       "tests/cases/deadline-3.json",
                           "tests/cases/dwell-2.6.json",     "tests/cases/stretchers.json",
                           "tests/cases/unstable-loop.json", "tests/cases/paper-machine.json"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        assert_pauses_change_nothing(witnessed_file(paths[i]));
    }
    assert_pauses_change_nothing(row_of(70, TWISTING_MODES, 0.01, 0.01));
}

static void test_memory_is_linear_in_a_row(void **state) {
    (void)state;
    const size_t small = witnessed_bytes(row_of(1000, TWISTING_MODES, 0.1, 0.1), NULL);
    const size_t large = witnessed_bytes(row_of(4000, TWISTING_MODES, 0.1, 0.1), NULL);
    assert_in_range(large, small, 4 * small);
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
        cmocka_unit_test(test_a_long_amplifying_cascade_is_stable),
        cmocka_unit_test(test_a_long_row_grows_just_past_its_edge),
        cmocka_unit_test(test_switching_is_found_in_a_long_row),
        cmocka_unit_test(test_one_part_in_a_crowd_is_found),
        cmocka_unit_test(test_a_quick_search_finds_one_part_in_a_crowd),
        cmocka_unit_test(test_a_large_subsystem_is_searched_in_short_steps),
        cmocka_unit_test(test_pauses_change_nothing),
        cmocka_unit_test(test_memory_is_linear_in_a_row),
        cmocka_unit_test(test_bad_arguments_are_refused),
        cmocka_unit_test(test_the_result_depends_on_the_options_alone),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
