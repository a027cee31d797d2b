// Faults in a model's shapes and numbers, and properties that it cannot have.
#include "model/check.h"
#include "support/editable.h"
#include "support/harness.h"

#include <math.h>
#include <string.h>

#define ASSERT_TOO_LARGE(edit, change, words)                                                      \
    ((change), editable_expect(edit, HC_ERROR_TOO_LARGE, words))

static void test_malformed_subsystems(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    editable_expect(&m, HC_OK, "");
    assert_int_equal(hc_model_check(NULL, NULL, 0, NULL), HC_ERROR_ARGUMENT);
    ASSERT_REFUSED(&m, m.model.time = (hc_time)2, "unknown kind of time");
    ASSERT_REFUSED(&m, m.model.subsystem_count = 0, "the model has no subsystems");
    ASSERT_REFUSED(&m, m.model.subsystems = NULL, "the subsystems are NULL");
    ASSERT_REFUSED(&m, m.subsystems[1].modes = NULL, "subsystem \"b\": the modes are NULL");
    ASSERT_REFUSED(&m, m.subsystems[0].switching = (hc_switching)2, "unknown kind of switching");
    ASSERT_REFUSED(&m, m.subsystems[0].contract = m.contract, "both modes and a contract");
    ASSERT_REFUSED(&m, m.subsystems[2].states = 1, "subsystem 2: it has states but no modes");
    ASSERT_REFUSED(&m, m.subsystems[2].contract = NULL, "it needs modes or a contract");
    ASSERT_REFUSED(&m, m.modes[1].B = NULL, "subsystem \"a\": B of mode 1 is NULL");
    m.modes[1].D = NULL;
    editable_expect(&m, HC_OK, "");
}

static void test_remainders(void **state) {
    (void)state;
    static const hc_remainder faults[] = {{(double)NAN, 0}, {0, HUGE_VAL}, {0, -0x1p-1074}};
    hc_remainder remainder[4] = {{-1e-17, 1e-33}};
    editable m;
    editable_reset(&m);
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        remainder[3] = faults[i];
        ASSERT_REFUSED(&m, m.modes[1].remainder = remainder, "remainder 3 of mode 1 must be");
    }
    remainder[3] = (hc_remainder){0, 1};
    m.modes[1].remainder = remainder;
    editable_expect(&m, HC_OK, "");
    m.modes[1].D = NULL;
    ASSERT_REFUSED(&m, m.modes[1].remainder = remainder, "0 where D is NULL");
}

static void test_clocks_and_slopes(void **state) {
    (void)state;
    static const hc_tick faults[] = {{0, 0}, {0, 1}, {2, 1}, {1, HUGE_VAL}, {(double)NAN, 1}};
    static const hc_slope slope = {0, 1, false}, reversed = {1, 0, false};
    editable m;
    editable_reset(&m);
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        m.subsystems[0].is_digital = true;
        ASSERT_REFUSED(&m, m.model.tick = faults[i], "the tick must be");
    }
    ASSERT_REFUSED(&m, m.model.tick.most = 1, "the tick must be");
    ASSERT_REFUSED(&m, m.subsystems[2].is_digital = true, "a digital subsystem needs modes");
    m.model.time = HC_DISCRETE_TIME;
    ASSERT_REFUSED(&m, m.subsystems[0].is_digital = true, "a model in continuous time");
    m.subsystems[0].dwell = 1;
    ASSERT_REFUSED(&m, m.subsystems[0].is_digital = true, "a dwell time needs continuous time");
    ASSERT_REFUSED(&m, m.subsystems[0].slope = &slope, "slopes need a contract");
    ASSERT_REFUSED(&m, m.subsystems[2].slope = &reversed, "a finite range");
    m.subsystems[0].is_digital = true;
    m.subsystems[2].slope = &slope;
    m.model.tick = (hc_tick){1, 1};
    editable_expect(&m, HC_OK, "");
}

static void test_malformed_wiring(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_REFUSED(&m, m.model.inputs = 2, "the wiring is 4 x 4, and must be 4 x 5 for [w; z]");
    ASSERT_REFUSED(&m, m.discrete.outputs = 0, "integer wiring is 3 x 3, and must be 2 x 3");
    ASSERT_REFUSED(&m, m.model.wiring.values = NULL, "the wiring entries are NULL");
    ASSERT_REFUSED(&m, m.model.wiring.columns = NULL, "the wiring columns are NULL");
    ASSERT_REFUSED(&m, m.row_start[0] = 1, "row_start must begin at 0");
    ASSERT_REFUSED(&m, m.row_start[2] = 0, "row 1 of the wiring: row_start must not fall");
    ASSERT_REFUSED(&m, m.row_start[2] = 9, "row 1 of the wiring");
    ASSERT_REFUSED(&m, m.row_start[1] = 2, "row 0 of the wiring");
    ASSERT_REFUSED(&m, m.columns[3] = 4, "must rise and stay below 4");
}

static void test_sizes_past_the_limits(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_TOO_LARGE(&m, m.subsystems[0].states = 4097, "4097 states, and the limit is 4096");
    ASSERT_TOO_LARGE(&m, m.subsystems[0].inputs = UINT32_MAX, "4294967295 inputs");
    ASSERT_TOO_LARGE(&m, m.subsystems[0].outputs = UINT32_MAX, "4294967295 outputs");
    ASSERT_TOO_LARGE(&m, m.subsystems[0].mode_count = UINT32_MAX, "modes");
    ASSERT_TOO_LARGE(&m, m.machines[0].state_count = UINT32_MAX, "machine states");
    ASSERT_TOO_LARGE(&m, m.machines[0].inputs = UINT32_MAX, "machine inputs");
    ASSERT_TOO_LARGE(&m, m.machines[0].transition_count = UINT32_MAX, "transitions");
    ASSERT_TOO_LARGE(&m, m.model.subsystem_count = UINT32_MAX, "subsystems");
    ASSERT_TOO_LARGE(&m, m.model.inputs = UINT32_MAX, "outside inputs");
    ASSERT_TOO_LARGE(&m, m.discrete.outputs = UINT32_MAX, "outside outputs");
    ASSERT_TOO_LARGE(&m, m.row_start[4] = UINT32_MAX, "wiring entries");
    ASSERT_TOO_LARGE(&m, m.alphabet.count = UINT32_MAX, "letters in an alphabet");
    m.model.supply = NULL;
    ASSERT_TOO_LARGE(&m, m.model.inputs = HC_MAX_TOTAL, "wired signals");
}

static void test_numbers_must_be_finite(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    const double faults[] = {(double)NAN, HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        double bad = faults[i];
        ASSERT_REFUSED(&m, m.numbers[0][0] = bad, "A of mode 0 is NaN or infinite at row 0");
        ASSERT_REFUSED(&m, m.numbers[1][1] = bad, "B of mode 1 is NaN");
        ASSERT_REFUSED(&m, m.numbers[0][2] = bad, "C of mode 0 is NaN");
        ASSERT_REFUSED(&m, m.numbers[1][3] = bad, "D of mode 1 is NaN");
        ASSERT_REFUSED(&m, m.values[2] = bad, "the wiring is NaN or infinite at row 2, column 1");
        ASSERT_REFUSED(&m, m.contract[3] = bad, "subsystem 2: the contract is NaN");
        ASSERT_REFUSED(&m, m.supply[0] = bad, "the supply rate is NaN");
        ASSERT_REFUSED(&m, m.discrete_supply[0] = bad, "the discrete supply rate is NaN");
        ASSERT_REFUSED(&m, m.subsystems[1].dwell = bad, "\"b\": the dwell time must be finite");
        ASSERT_REFUSED(&m, m.integer_wiring[1][2] = bad, "not a whole number");
    }
}

static void test_supply_rates_and_dwell_times(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_REFUSED(&m, m.contract[1] = 1, "the contract is not symmetric at row 0, column 1");
    ASSERT_REFUSED(&m, m.supply[2] = 1, "the supply rate is not symmetric");
    ASSERT_REFUSED(&m, m.subsystems[0].dwell = -1, "at least 0");
    m.model.time = HC_DISCRETE_TIME;
    ASSERT_REFUSED(&m, m.subsystems[0].dwell = 1, "a dwell time needs continuous time");
}

static void test_short_scratch_is_reported(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    hc_diagnostic diagnostic;
    hc_error error = HC_ERROR_WORKSPACE;
    for (size_t bytes = 1; error; bytes++) {
        void *scratch = test_malloc(bytes);
        error = hc_model_check(&m.model, scratch, bytes, &diagnostic);
        test_free(scratch);
        assert_true(error == HC_OK || error == HC_ERROR_WORKSPACE);
        assert_int_equal(diagnostic.needed_bytes, hc_scratch_bytes(&m.model));
    }
}

static void assert_lacks(editable *m, hc_property property, hc_discrete_property discrete,
                         const char *message) {
    hc_diagnostic diagnostic;
    assert_int_equal(hc_check_properties(&m->model, property, discrete, &diagnostic),
                     HC_ERROR_MODEL);
    assert_string_equal(diagnostic.message, message);
    editable_reset(m);
}

static void test_what_properties_need(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    assert_int_equal(hc_check_properties(&m.model, HC_SUPPLY, HC_DISCRETE_SUPPLY, NULL), HC_OK);
    assert_int_equal(hc_check_properties(&m.model, HC_PROPERTY_NONE, HC_DISCRETE_NONE, NULL),
                     HC_ERROR_ARGUMENT);
    assert_int_equal(hc_check_properties(&m.model, (hc_property)99, HC_DISCRETE_GAIN, NULL),
                     HC_ERROR_ARGUMENT);
    m.model.inputs = 0;
    assert_int_equal(hc_check_properties(&m.model, HC_STABILITY, HC_DISCRETE_NONE, NULL), HC_OK);
    assert_lacks(&m, HC_L2_GAIN, HC_DISCRETE_NONE,
                 "l2-gain needs an outside input and an outside output");
    m.model.inputs = 2;
    assert_lacks(&m, HC_INPUT_PASSIVITY, HC_DISCRETE_NONE,
                 "input-passivity needs as many outside inputs as outputs");
    m.model.supply = NULL;
    assert_lacks(&m, HC_SUPPLY, HC_DISCRETE_NONE, "supply needs the model's \"supply\"");
    m.model.subsystem_count = 1;
    m.subsystems[0] = (hc_subsystem){.machine = m.machines};
    assert_lacks(&m, HC_STABILITY, HC_DISCRETE_NONE,
                 "stability needs a subsystem with modes or a contract");
    m.model.discrete = NULL;
    assert_lacks(&m, HC_L2_GAIN, HC_DISCRETE_GAIN, "discrete-gain needs a \"discrete\" section");
    m.discrete.wiring.cols = m.discrete.inputs;
    assert_lacks(&m, HC_PROPERTY_NONE, HC_DISCRETE_GAIN, "discrete-gain needs a machine");
    m.discrete.outputs = 0;
    assert_lacks(&m, HC_PROPERTY_NONE, HC_DISCRETE_GAIN,
                 "discrete-gain needs an outside input and an outside output");
    m.discrete.supply = NULL;
    assert_lacks(&m, HC_PROPERTY_NONE, HC_DISCRETE_SUPPLY,
                 "discrete-supply needs a \"supply\" in \"discrete\"");
}

static void test_names_stay_short_and_on_one_line(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    char text[HC_MESSAGE_BYTES] = "";
    m.subsystems[1].name = "two\nlines";
    hc_append_group(text, sizeof text, &m.model, (hc_group){5, (uint32_t[]){0, 1, 2, 0, 1}});
    assert_string_equal(text, "subsystems \"a\" + \"two?lines\" + 2 + 2 more");
    char name[1000] = "";
    m.subsystems[0].name = memset(name, 'x', sizeof name - 1);
    ASSERT_REFUSED(&m, m.subsystems[0].modes = NULL, "xxx...\": the modes are NULL");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_malformed_subsystems),
        cmocka_unit_test(test_remainders),
        cmocka_unit_test(test_clocks_and_slopes),
        cmocka_unit_test(test_malformed_wiring),
        cmocka_unit_test(test_sizes_past_the_limits),
        cmocka_unit_test(test_numbers_must_be_finite),
        cmocka_unit_test(test_supply_rates_and_dwell_times),
        cmocka_unit_test(test_short_scratch_is_reported),
        cmocka_unit_test(test_what_properties_need),
        cmocka_unit_test(test_names_stay_short_and_on_one_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
