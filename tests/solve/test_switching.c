// What a machine or a dwell time adds to arbitrary switching.
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>

// x+ = 0.5 x + w when the task runs, and x+ = growth x + w for up to `misses` ticks in a row.
static const hc_model *task(double growth, unsigned misses) {
    char states[512] = "", steps[4096] = "";
    for (unsigned q = 0; q <= misses; q++) {
        hc_append(states, sizeof states, "'%u', ", q);
        hc_append(steps, sizeof steps, "{'from': '%u', 'input': 0, 'to': '0', 'output': 0}, ", q);
        if (q < misses) {
            hc_append(steps, sizeof steps, "{'from': '%u', 'input': 1, 'to': '%u', 'output': 1}, ",
                      q, q + 1);
        }
    }
    return typed_model("'time': 'discrete', 'machine': {'states': [%s], 'transitions': [%s]}, "
                       "'modes': [{" MODE(0.5, 1, 1) "}, {'A': %.17g, 'B': 1, 'C': 1}]",
                       states, steps, growth);
}

static void missed_deadlines_are_certified_up_to_the_edge(void **state) {
    (void)state;
    for (unsigned misses = 1; misses <= 12; misses++) {
        const double edge = pow(2, 1.0 / misses);
        const result search = result_for(task(0.999 * edge, misses), HC_STABILITY);
        assert_true(result_is_certified(search));
        assert_int_equal(search.certificate->parts[0].storage_count, misses + 1);
        assert_true(
            result_is_refused(result_for(task(1.001 * edge, misses), HC_STABILITY), "modes 0, 1"));
    }
}

// The input enters on even ticks and shows on odd ones, so z = 6 d, a tick later.
#define ALTERNATING                                                                                \
    "'time': 'discrete', 'modes': [{" MODE(0, 2, 5) "}, {" MODE(                                   \
        0, 0, 3) "}], 'machine': "                                                                 \
                 "{'states': ['a', 'b'], 'transitions': [" STEP(a, 0, b, 0) STEP(b, 0, a, 1) "]}"

static void a_machine_lowers_the_gain_to_that_of_its_sequence(void **state) {
    (void)state;
    assert_true(result_meets(result_for(typed_model(ALTERNATING), HC_L2_GAIN), 6));
    const hc_model *model = typed_model(ALTERNATING ", 'switching': 'arbitrary'");
    assert_true(result_meets(result_for(model, HC_L2_GAIN), 10));
}

static void merged_machines_get_a_storage_for_each_pair_of_states(void **state) {
    (void)state;
    hc_subsystem both[] = {task(1.2, 2)->subsystems[0], task(1.1, 3)->subsystems[0]};
    hc_model model = *typed_model(NETWORK(LAG(a, 0, 1, 1) LAG(b, 0, 1, 1),
                                          WIRE("d", "a.w", 1) WIRE("b.y", "z", 1)
                                              WIRE("a.y", "b.w", 1)) ", 'time': 'discrete'");
    model.subsystems = both;
    hc_options options = hc_default_options();
    const result apart = result_with(&model, &options);
    options.merge_count = 1;
    options.merges = &(hc_group){2, (const uint32_t[]){1, 0}};
    const result merged = result_with(&model, &options);
    assert_true(result_is_certified(apart) && result_is_certified(merged));
    assert_int_equal(merged.certificate->parts[0].storage_count, 12);
    assert_true(merged.found.bound <= 1.001 * apart.found.bound);
}

// Each has a double pole at -1, and shears the other's way. A period of 2 T multiplies the state
// by exp(-2 T) [1 k; 0 1] [1 0; k 1] with k = 6 T, which grows for T below 2.84 or so.
#define UPPER "{'A': [[-1, 6], [0, -1]], 'B': [0, 1], 'C': [1, 0], 'D': 40}, "
#define LOWER "{'A': [[-1, 0], [6, -1]], 'B': [0, 1], 'C': [1, 0], 'D': 40}, "
#define SHEARS "'dwell': %g, 'modes': [" UPPER LOWER "]"

static void a_dwell_time_is_certified_near_its_edge(void **state) {
    (void)state;
    assert_true(result_is_refused(result_for(typed_model(SHEARS, 2.8), HC_STABILITY), "segments"));
    const result search = result_for(typed_model(SHEARS, 2.95), HC_STABILITY);
    assert_true(result_is_certified(search));
    const hc_part_proof *proof = search.certificate->parts;
    assert_int_equal(proof->storage_count, 2 * (proof->segments + 1));
    hc_options options = options_for(HC_STABILITY);
    options.segment_limit = 2;
    assert_true(result_is_refused(result_with(typed_model(SHEARS, 2.95), &options), "2 segments"));
}

// Holding the first mode gives 40 + 6 / (s + 1)^2, whose real part runs from 39.25 to 46.
static void a_dwell_time_serves_every_property(void **state) {
    (void)state;
    static const struct {
        hc_property property;
        double least, most;
    } claims[] = {{HC_L2_GAIN, 46, 60},
                  {HC_INPUT_PASSIVITY, 25, 39.25},
                  {HC_OUTPUT_PASSIVITY, 1.0 / 60, 1.0 / 46},
                  {HC_SUPPLY, 0, 0}};
    const hc_model *model = typed_model(SHEARS ", 'supply': [[3600, 0], [0, -1]]", 6.0);
    for (size_t k = 0; k < COUNT_OF(claims); k++) {
        hc_options options = options_for(claims[k].property);
        options.segment_limit = 16;
        const result search = result_with(model, &options);
        assert_true(result_is_certified(search));
        assert_true(search.found.bound >= claims[k].least && search.found.bound <= claims[k].most);
    }
}

static void a_dwell_time_serves_in_a_network_and_in_a_merge(void **state) {
    (void)state;
    const hc_model *model = typed_model(
        NETWORK("{'name': 'p', " SHEARS "}, " LAG(k, -1, 1, 0.005), FEEDBACK(p, k)), 6.0);
    hc_options options = hc_default_options();
    options.segment_limit = 8;
    const result apart = result_with(model, &options);
    options.merge_count = 1;
    options.merges = &(hc_group){2, (const uint32_t[]){1, 0}};
    const result merged = result_with(model, &options);
    assert_true(result_is_certified(apart) && result_is_certified(merged));
    assert_int_equal(apart.certificate->parts[1].segments, 0);
    assert_int_equal(merged.certificate->parts[0].segments, 8);
    assert_true(merged.found.bound >= 40 && merged.found.bound <= 1.001 * apart.found.bound);
}

static void a_size_query_asks_for_more_scratch_until_it_has_enough(void **state) {
    (void)state;
    const hc_model *model = typed_model(SHEARS, 6.0);
    hc_options options = hc_default_options();
    options.segment_limit = 4096;
    hc_diagnostic diagnostic = {.needed_bytes = hc_scratch_bytes(model)};
    hc_error error = HC_ERROR_WORKSPACE;
    size_t bytes = 0, queries = 0;
    for (; error == HC_ERROR_WORKSPACE && queries < 10; queries++) {
        const size_t given = diagnostic.needed_bytes;
        void *scratch = test_malloc(given);
        error = hc_solver_size(model, &options, scratch, given, &bytes, &diagnostic);
        test_free(scratch);
    }
    assert_true(error == HC_OK && queries > 1);
    void *memory = test_malloc(bytes);
    search_create(model, &options, memory, bytes);
    test_free(memory);
}

// The third mode damps the state by exp(-10), and the machine may have to pass through it.
static const hc_model *with_damper(const char *shortcut) {
    return typed_model("'dwell': 1, 'modes': [" UPPER LOWER
                       "{'A': [[-10, 0], [0, -10]], 'B': [0, 1], 'C': [1, 0]}], "
                       "'machine': {'states': ['a', 'b', 'c'], 'transitions': [" STEP(c, 0, a, 0)
                           STEP(a, 0, b, 1) STEP(b, 0, c, 2) "%s]}",
                       shortcut);
}

static void only_the_changes_that_a_machine_allows_count(void **state) {
    (void)state;
    assert_true(result_is_certified(result_for(with_damper(""), HC_STABILITY)));
    assert_true(
        result_is_refused(result_for(with_damper(STEP(b, 1, a, 0)), HC_STABILITY), "dwell time"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(missed_deadlines_are_certified_up_to_the_edge),
        cmocka_unit_test(a_machine_lowers_the_gain_to_that_of_its_sequence),
        cmocka_unit_test(merged_machines_get_a_storage_for_each_pair_of_states),
        cmocka_unit_test(a_dwell_time_is_certified_near_its_edge),
        cmocka_unit_test(a_dwell_time_serves_every_property),
        cmocka_unit_test(a_dwell_time_serves_in_a_network_and_in_a_merge),
        cmocka_unit_test(a_size_query_asks_for_more_scratch_until_it_has_enough),
        cmocka_unit_test(only_the_changes_that_a_machine_allows_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
