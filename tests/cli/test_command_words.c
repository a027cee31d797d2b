// The verdict and the report say what was proved, what it assumes, and no more.
#include "support/harness.h"
#include "support/shell.h"

#include <string.h>

#define UNSTABLE "A: 1, B: 1, "
#define TWO_LAGS "A: [[-1, 0], [0, -1]], B: [1, 1], C: [[1, 0], [0, 1]], "
#define LOOP(contract)                                                                             \
    "format: 'hycert-model/1', subsystems: [{name: 'part', contract: {" contract "}},"             \
    "{name: 'lag', A: -9, B: 1, C: 1, D: 0.01}], inputs: 1, outputs: 1,"                           \
    "M: [[0, 1, 0], [-1, 0, 1], [0, 1, 0]]"

// Returns the verdict's text, and sets `page` to the report.
static const char *certify(const char *model, const char *property, const char **page) {
    char text[1024] = "";
    hc_append(text, sizeof text, "{%s}", model);
    shell_write("model.json", text);
    shell_expect(0, "hycert certify model.json -p %s --report page.html", property);
    *page = shell_read("page.html");
    return shell_out();
}

static void test_decay_is_claimed_only_where_it_is_proved(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {UNSTABLE "C: 2, D: 1", "output-passivity", "not-proved"},
        {UNSTABLE "C: 1, supply: [[10, 0], [0, 10]]", "supply", "not-proved"},
        // The diagonal on z is negative, and z = (1, 1) is still rewarded.
        {"A: 1, B: 1, C: [[1], [1]], supply: [[10, 0, 0], [0, -1, 9], [0, 9, -1]]", "supply",
         "not-proved"},
        {TWO_LAGS "supply: [[9, 0, 0], [0, -1, 0.5], [0, 0.5, -1]]", "supply", "exponential"},
        {TWO_LAGS "supply: [[9, 0, 0], [0, 0, 0], [0, 0, -1]]", "supply", "exponential"},
        {"A: -1, B: 1, C: 1, D: 1", "output-passivity", "exponential"},
        {"A: -1, B: 1, C: 1, D: -3", "input-passivity", "exponential"},
        {LOOP("gain: 2"), "stability", "asymptotic"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *page = NULL;
        const char *text = certify(cases[i][0], cases[i][1], &page);
        const char *const both[] = {text, page};
        for (size_t k = 0; k < COUNT_OF(both); k++) {
            assert_int_equal(strstr(both[k], "decay") != NULL, *cases[i][2] == 'e');
            assert_int_equal(strstr(both[k], "tend to zero") != NULL, *cases[i][2] == 'a');
            assert_int_equal(strstr(both[k], "not prove stability") != NULL, *cases[i][2] == 'n');
        }
        shell_expect(0, "hycert certify model.json -p %s --json", cases[i][1]);
        assert_string_equal(shell_text("stability"), cases[i][2]);
    }
}

static void test_a_contract_shows_its_numbers(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {LOOP("sector: [0.1, 0.7]"), "sector [0.1, 0.7], the supply rate -0.07 w"},
        {LOOP("sector: [-3, 0]"), "sector [-3, 0], the supply rate -3 w"},
        {LOOP("gain: 2.5"), "gain 2.5, the supply rate 6.25 w"},
        {LOOP("passive: {output_index: 0.25}"), "input index 0 and output index 0.25, "},
        {LOOP("supply: [[3, 1], [1, -2]]"), "the supply rate 3 w"},
        {"format: 'hycert-model/1', subsystems: [{contract: {inputs: 1, outputs: 2, supply: "
         "[[1, 0, 0], [0, -2, 0], [0, 0, -3]]}}], inputs: 1, outputs: 1, M: [[0, 0, 1], [1, 1, 0]]",
         "[1, 0, 0; 0, -2, 0; 0, 0, -3] on (w, y)"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *page = NULL;
        assert_contains(certify(cases[i][0], "l2-gain", &page), cases[i][1]);
        assert_contains(page, cases[i][1]);
        assert_contains(page, "does not say that there is one, or only one");
    }
}

static void test_the_kind_of_time_follows_the_first_line(void **state) {
    (void)state;
    const char *page = NULL;
    assert_contains(certify("A: -0.5, B: 1, C: 1", "l2-gain", &page),
                    "\n  in continuous time (the model does not say);");
    assert_contains(certify("A: -0.5, B: 1, C: 1, Ts: 0.1", "l2-gain", &page),
                    "\n  in discrete time;");
    assert_contains(page, "Time is discrete");
    shell_expect(1, "echo '{A: 0.5, B: 1, C: 1}' | hycert certify -");
    assert_contains(shell_out(), "\n  in continuous time (the model does not say)\n");
}

static void test_promises_about_machines_are_named(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/stretchers.json -p discrete-gain --report page.html");
    assert_contains(shell_out(), "all machines tick together");
    assert_contains(shell_read("page.html"), "all machines tick together");
    shell_expect(0, "hycert certify cases/paper-machine.json --report page.html");
    assert_null(strstr(shell_out(), "tick together"));
    assert_contains(shell_out(), "first transition is at time 0");
    assert_contains(shell_read("page.html"), "first transition is at time 0");
}

static void test_the_warnings_of_the_reader_are_shown(void **state) {
    (void)state;
    const char *page = NULL;
    certify("A: -1, B: 1, C: 1, dwell: 2", "l2-gain", &page);
    assert_contains(shell_err(), "hycert: warning: model.json:1:");
    assert_contains(page, "Warning:</b> model.json:1:");
    shell_expect(0, "hycert info model.json --json");
    assert_int_equal(shell_field(shell_parse(shell_out()), "warnings")->count, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_decay_is_claimed_only_where_it_is_proved),
        cmocka_unit_test(test_a_contract_shows_its_numbers),
        cmocka_unit_test(test_the_kind_of_time_follows_the_first_line),
        cmocka_unit_test(test_promises_about_machines_are_named),
        cmocka_unit_test(test_the_warnings_of_the_reader_are_shown),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
