// A witness uses only what the machines, their wiring and the dwell times allow. Each test has a
// pair of models that differ in whether the harm is allowed.
#include "support/harness.h"
#include "support/witnessed.h"

#include <math.h>
#include <string.h>

#define STEP(from, input, to, output)                                                              \
    "{'from': '" #from "', 'input': " #input ", 'to': '" #to "', 'output': " #output "}"
#define MACHINE(transitions)                                                                       \
    "'machine': {'states': ['a', 'b'], 'initial': 'a', 'transitions': [" transitions "]}"

// Outputs its input; or the opposite; or its last input.
#define COPY MACHINE(STEP(a, 0, a, 0) STEP(a, 1, a, 1) STEP(b, 0, a, 0) STEP(b, 1, a, 1))
#define NEGATE MACHINE(STEP(a, 0, a, 1) STEP(a, 1, a, 0) STEP(b, 0, a, 1) STEP(b, 1, a, 0))
#define DELAY MACHINE(STEP(a, 0, a, 0) STEP(a, 1, b, 0) STEP(b, 0, a, 1) STEP(b, 1, b, 1))
// Ignores its input, and outputs 0, 1, 0, ... or 1, 0, 1, ...
#define EVEN MACHINE(STEP(a, 0, b, 0) STEP(b, 0, a, 1))
#define ODD MACHINE(STEP(a, 0, b, 1) STEP(b, 0, a, 0))
// The continuous state decides the output on input 1.
#define GUARDED                                                                                    \
    MACHINE(STEP(a, 0, a, 0) STEP(a, 1, a, 0) STEP(a, 1, a, 1) STEP(b, 0, a, 0) STEP(b, 1, a, 0))

// Writes a machine, with the commas between its transitions.
static void write_machine(const char *machine) {
    for (; *machine; machine++) {
        witnessed_write("%c%s", *machine, strncmp(machine, "}{", 2) == 0 ? ", " : "");
    }
}

// In discrete time, x+ = a x + d with a = `first` or `second`.
static const hc_model *one_system(double first, double second, const char *machine) {
    witnessed_write("{'time': 'discrete', 'modes': [{'A': %g, 'B': 1, 'C': 1}, "
                    "{'A': %g, 'B': 1, 'C': 1}], ",
                    first, second);
    write_machine(machine);
    witnessed_write("}");
    return witnessed_model();
}

// Two static gains of 1 or 3 in a row: the gain is 9 only if both can be in mode 1 at once.
static double gain_of_pair(const char *first, const char *second, const char *integer_wiring) {
    witnessed_write(MODEL_HEAD "'time': 'discrete', 'subsystems': [");
    for (int i = 0; i < 2; i++) {
        witnessed_write("{'name': 'p%d', 'modes': [{'D': 1}, {'D': 3}], ", i);
        write_machine(i == 0 ? first : second);
        witnessed_write("}, ");
    }
    witnessed_write("], 'inputs': 1, 'outputs': 1, 'M': [[0, 0, 1], [1, 0, 0], [0, 1, 0]]");
    if (integer_wiring) {
        witnessed_write(", 'discrete': {'outputs': 0, %s}", integer_wiring);
    }
    witnessed_write("}");
    return witnessed(witnessed_model(), HC_WITNESS_GAIN)->gain;
}

static void test_a_mode_that_cannot_be_held_is_not(void **state) {
    (void)state;
    witnessed(one_system(0.4, 2, COPY), HC_WITNESS_GROWTH);
    witnessed(one_system(0.4, 2, EVEN), HC_WITNESS_GAIN);
    const hc_witness *found = witnessed(one_system(0.6, 2, EVEN), HC_WITNESS_GROWTH);
    assert_float_equal(found->growth_rate, (log(1.2) / 2), 1e-6);
}

static void test_only_reachable_states_count(void **state) {
    (void)state;
    const char *apart = MACHINE(STEP(a, 0, a, 0) STEP(b, 0, b, 1));
    const char *joined = MACHINE(STEP(a, 0, a, 0) STEP(a, 1, b, 0) STEP(b, 0, b, 1));
    assert_just_below(witnessed(one_system(0.5, 2, apart), HC_WITNESS_GAIN)->gain, 2, 1e-6);
    witnessed(one_system(0.5, 2, joined), HC_WITNESS_GROWTH);
}

static void test_what_the_continuous_state_decides_is_not_chosen(void **state) {
    (void)state;
    const hc_witness *found = witnessed(one_system(0.5, 2, GUARDED), HC_WITNESS_GAIN);
    assert_just_below(found->gain, 2, 1e-6);
    assert_non_null(strstr(found->note, "continuous state"));
    const char *always = MACHINE(STEP(a, 0, a, 0) STEP(a, 0, b, 1) STEP(b, 0, b, 1));
    found = witnessed(one_system(0.5, 2, always), HC_WITNESS_NONE);
    assert_non_null(strstr(found->note, "continuous state"));
}

static void test_machines_tick_together(void **state) {
    (void)state;
    assert_just_below(gain_of_pair(EVEN, EVEN, NULL), 9, 1e-4);
    assert_just_below(gain_of_pair(EVEN, ODD, NULL), 3, 1e-4);
}

static void test_the_integer_wiring_ties_modes_together(void **state) {
    (void)state;
    const char *forwards = "'inputs': [[0, 1]], 'M': [[0, 0, 1], [1, 0, 0]]";
    const char *backwards = "'inputs': [[0, 1]], 'M': [[0, 1, 0], [0, 0, 1]]";
    const char *silent = "'inputs': [[0]], 'M': [[0, 0, 1], [1, 0, 0]]";
    const char *ring = "'inputs': [], 'M': [[0, 1], [1, 0]]";
    assert_just_below(gain_of_pair(COPY, NEGATE, NULL), 9, 1e-4);
    assert_just_below(gain_of_pair(COPY, NEGATE, forwards), 3, 1e-4);
    assert_just_below(gain_of_pair(NEGATE, COPY, backwards), 3, 1e-4);
    assert_just_below(gain_of_pair(COPY, DELAY, backwards), 9, 1e-4);
    assert_just_below(gain_of_pair(COPY, COPY, silent), 1, 1e-4);
    assert_just_below(gain_of_pair(NEGATE, DELAY, ring), 3, 1e-4);
    assert_just_below(gain_of_pair(COPY, GUARDED, forwards), 1, 1e-4);
}

static void test_dwell_times_are_kept(void **state) {
    (void)state;
    const char *paths[] = {"tests/cases/dwell-2.6.json", "tests/cases/dwell-3.0.json"};
    for (int i = 0; i < 2; i++) {
        const hc_model *model = witnessed_file(paths[i]);
        const hc_witness *found = witnessed(model, i == 0 ? HC_WITNESS_GROWTH : HC_WITNESS_GAIN);
        assert_true(found->step_count > 1);
        for (uint32_t k = 0; k < found->step_count; k++) {
            assert_true(found->steps[k].duration >= model->subsystems[0].dwell);
        }
    }
}

// A plant, and a contract that reads it. Row 0 says whether the contract feeds the plant.
static const hc_model *with_contract(double pole, double feedback) {
    witnessed_write(
        MODEL_HEAD "'subsystems': [{'name': 'plant', 'A': %g, 'B': 1, 'C': 1}, {'name': 'box', "
                   "'contract': {'inputs': 1, 'outputs': 1, 'supply': [[0, 1], [1, 0]]}}], "
                   "'inputs': 1, 'outputs': 2, 'M': [[0, %g, 1], [1, 0, 0], [1, 0, 0], [5, 1, 0]]}",
        pole, feedback);
    return witnessed_model();
}

static void test_a_contract_is_not_a_known_system(void **state) {
    (void)state;
    assert_non_null(strstr(witnessed(with_contract(1, -1), HC_WITNESS_NONE)->note, "contract"));
    witnessed(with_contract(1, 0), HC_WITNESS_GROWTH);
    // The contract could cancel the second output.
    const hc_witness *found = witnessed(with_contract(-2, 0), HC_WITNESS_GAIN);
    assert_just_below(found->gain, 0.5, 1e-6);
    assert_int_equal(found->steps[0].modes[1], HC_NO_MODE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_mode_that_cannot_be_held_is_not),
        cmocka_unit_test(test_only_reachable_states_count),
        cmocka_unit_test(test_what_the_continuous_state_decides_is_not_chosen),
        cmocka_unit_test(test_machines_tick_together),
        cmocka_unit_test(test_the_integer_wiring_ties_modes_together),
        cmocka_unit_test(test_dwell_times_are_kept),
        cmocka_unit_test(test_a_contract_is_not_a_known_system),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
