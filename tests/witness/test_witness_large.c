// The witness in large networks, and its steps.
#include "support/harness.h"
#include "support/witnessed.h"
#include "witness/hunt.h"

#include <math.h>

#define PI 3.14159265358979323846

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

// Each has a pole at -1 alone, of high multiplicity. Any slower decay would be a rounding error.
static void test_a_cascade_decays_no_slower_than_its_parts(void **state) {
    (void)state;
    const hc_witness_options options = {.decay = true, .effort = 0.1};
    for (uint32_t count = 5; count <= 320; count *= 4) {
        const hc_model *model =
            row_of(count, "'modes': [{'A': -1, 'B': 1, 'C': 1}, {'A': -2, 'B': 1, 'C': 1}]", 2, 0);
        const hc_witness *found = witnessed_any(model, &options);
        assert_true(found->kind == HC_WITNESS_NONE || found->growth_rate < -1 + 1e-4);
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
    witnessed_write(MODEL_HEAD "'subsystems': [{'name': 'p', 'A': -1, 'B': 1, 'C': 1}, {'name': "
                               "'t', 'D': 1, 'Ts': [0.1, 0.2], "
                               "'misses': {'in_a_row': 2}}], 'inputs': 1, 'outputs': 1, 'M': [[0, "
                               "-1, 1], [1, 0, 0], [1, 0, 0]]}");
    assert_pauses_change_nothing(witnessed_model());
    assert_pauses_change_nothing(row_of(70, TWISTING_MODES, 0.01, 0.01));
}

static void test_memory_is_linear_in_a_row(void **state) {
    (void)state;
    const size_t small = witnessed_bytes(row_of(1000, TWISTING_MODES, 0.1, 0.1), NULL);
    const size_t large = witnessed_bytes(row_of(4000, TWISTING_MODES, 0.1, 0.1), NULL);
    assert_in_range(large, small, 4 * small);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_long_amplifying_cascade_is_stable),
        cmocka_unit_test(test_a_cascade_decays_no_slower_than_its_parts),
        cmocka_unit_test(test_a_long_row_grows_just_past_its_edge),
        cmocka_unit_test(test_switching_is_found_in_a_long_row),
        cmocka_unit_test(test_one_part_in_a_crowd_is_found),
        cmocka_unit_test(test_a_quick_search_finds_one_part_in_a_crowd),
        cmocka_unit_test(test_a_large_subsystem_is_searched_in_short_steps),
        cmocka_unit_test(test_pauses_change_nothing),
        cmocka_unit_test(test_memory_is_linear_in_a_row),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
