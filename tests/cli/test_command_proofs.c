// The choice of a proof, through every command; and the options that have no effect.
#include "support/harness.h"
#include "support/shell.h"

#include <string.h>

#define MASSES "docs/examples/masses.json"
// Its gain is 1/2, and only its controller holds the plant.
#define LOOP "cases/unstable-plant-loop.json"

static bool is_true(const char *key) {
    const hc_json *value = shell_field(shell_parse(shell_out()), key);
    assert_non_null(value);
    return value->type == HC_JSON_TRUE;
}

static void test_certify_goes_on_by_itself(void **state) {
    (void)state;
    shell_expect(1, "hycert certify " LOOP " --proof separable");
    assert_null(strstr(shell_out(), "unstable"));
    shell_expect(0, "hycert certify " LOOP " --json");
    assert_string_equal(shell_text("proof"), "whole-loop");
    assert_true(is_true("tight"));
    assert_true(shell_number("lower_bound") <= 0.5 + 1e-12 && shell_number("lower_bound") > 0.499);
    assert_true(shell_number("gain") >= 0.5 && shell_number("gain") <= 0.5005);
    assert_null(shell_field(shell_parse(shell_out()), "merged"));
}

static void test_one_line_names_tighten_and_that_prints_both_bounds(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/oscillators.json | grep -c -e --tighten");
    assert_string_equal(shell_out(), "1\n");
    shell_expect(0, "hycert certify cases/oscillators.json --json");
    const double first = shell_number("gain");
    assert_false(is_true("tight"));
    shell_expect(0, "hycert certify cases/oscillators.json --tighten --json");
    assert_true(shell_number("lower_bound") <= shell_number("gain") &&
                shell_number("gain") < first);
    shell_expect(0, "hycert certify cases/oscillators.json --tighten");
    assert_contains(shell_out(), "lower bound (numerical, not verified): gain >= ");
    assert_null(strstr(shell_out(), "--tighten"));
}

static void test_unstable_comes_with_its_witness(void **state) {
    (void)state;
    shell_expect(1, "hycert certify cases/unstable-loop.json --report page.html");
    assert_contains(shell_out(), "not certified: unstable");
    assert_contains(shell_out(), "\nwitness (numerical, not verified): unstable");
    assert_contains(shell_read("page.html"), "not verified): unstable");
    assert_null(strstr(shell_read("page.html"), "does not show that"));
    shell_expect(1, "hycert certify cases/unstable-loop.json --json");
    assert_contains(shell_out(), "\"witness\": {\"kind\": \"unstable\"");
}

static void test_a_richer_certificate_serves_every_command(void **state) {
    (void)state;
    static const char *const cases[][3] = {{LOOP, "whole-loop", "<b>Whole loop.</b>"},
                                           {MASSES, "coupled", "cross terms for 5 pairs"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = cases[i][0], *proof = cases[i][1];
        shell_expect(0, "hycert info %s --json", model);
        const hc_json *sizes = shell_field(shell_field(shell_parse(shell_out()), "proofs"), proof);
        shell_expect(0, "hycert certify %s --proof %s --memory %.0f -o c.json --json", model, proof,
                     shell_field(sizes, "float64")->number);
        const double gain = shell_number("gain");
        assert_contains(shell_read("c.json"), "hycert-certificate/2");
        shell_expect(0, "hycert verify %s c.json --json --report page.html", model);
        assert_true(shell_number("gain") == gain);
        assert_string_equal(shell_text("proof"), proof);
        assert_contains(shell_read("page.html"), cases[i][2]);
        assert_null(strstr(shell_read("page.html"), "class='bar'"));
        shell_expect(0, "hycert certify %s --previous c.json --json", model);
        assert_string_equal(shell_text("reuse"), "whole");
        assert_string_equal(shell_text("proof"), proof);
    }
}

static void test_a_richer_certificate_that_fails_is_not_called_reused(void **state) {
    (void)state;
    shell_expect(0, "hycert certify " MASSES " -o c.json; sed 's/\"gain\": 0.7/\"gain\": 0.1/' "
                    "c.json | hycert certify " MASSES " --previous -");
    assert_contains(shell_err(), "only its kind of proof was tried again");
    assert_null(strstr(shell_out(), "previous"));
}

static void test_info_says_why_a_proof_does_not_apply(void **state) {
    (void)state;
    shell_expect(0, "hycert info cases/sector-loop.json | grep whole-loop");
    assert_contains(shell_out(), "none: ");
    assert_contains(shell_out(), "contract");
    shell_expect(2, "hycert certify cases/sector-loop.json --proof whole-loop");
    shell_expect(0, "hycert info cases/chain-1000.json | grep coupled");
    assert_contains(shell_out(), "large; `info --proof coupled`");
}

static void test_an_option_without_effect_is_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"certify cases/deadline-2.json --max-segments 4", "--max-segments"},
        {"certify cases/deadline-2.json -p stability --tol 0.1", "--tol"},
        {"certify cases/deadline-2.json -p stability --tighten", "--tighten"},
        {"certify cases/deadline-2.json --proof separable --tighten", "--tighten"},
        {"certify cases/deadline-2.json --proof separable --reach 2", "--reach"},
        {"certify cases/deadline-2.json --method consensus --tighten", "--tighten"},
        {"certify cases/deadline-2.json --tol 0.1 --tol 0.2", "--tol"},
        {"certify cases/deadline-2.json -o a.json -o b.json", "--output"},
        {"certify cases/stretcher.json -p discrete-gain --margin 0.1", "--margin"},
        {"certify " LOOP " --proof whole-loop --merge plant,controller", "--merge"},
        {"certify " LOOP " --proof whole-loop --acceleration none", "--acceleration"},
        {"certify cases/deadline-2.json --reach 2", "--reach"},
        {"certify " LOOP " -p decay --merge plant,controller", "--merge"},
        {"info cases/deadline-2.json --max-segments 4", "--max-segments"},
        {"generate --subsystems 1 --coupling 2 -o a.json", "--coupling"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell_expect(0, "hycert %s --json", cases[i][0]);
        const hc_json *ignored = shell_field(shell_parse(shell_out()), "ignored");
        assert_non_null(ignored);
        assert_int_equal(ignored->count, 1);
        assert_string_equal(hc_json_text(hc_json_first(ignored)), cases[i][1]);
        assert_contains(shell_err(), "hycert: ignoring --");
    }
    shell_expect(0, "hycert certify " MASSES " --proof coupled --reach 1 --tol 0.1 --tol 0.1 "
                    "--margin 0.01 --acceleration restart-on-growth -p l2-gain -p l2-gain");
    assert_string_equal(shell_err(), "");
}

static void test_an_ignored_option_changes_nothing(void **state) {
    (void)state;
    shell_expect(0, "run='hycert certify cases/dwell-3.0.json -p decay --proof coupled --tol 0.1';"
                    "$run -o a.json && $run --tighten -o b.json && cmp a.json b.json");
    assert_contains(shell_err(), "ignoring --tighten");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_certify_goes_on_by_itself),
        cmocka_unit_test(test_one_line_names_tighten_and_that_prints_both_bounds),
        cmocka_unit_test(test_unstable_comes_with_its_witness),
        cmocka_unit_test(test_a_richer_certificate_serves_every_command),
        cmocka_unit_test(test_a_richer_certificate_that_fails_is_not_called_reused),
        cmocka_unit_test(test_info_says_why_a_proof_does_not_apply),
        cmocka_unit_test(test_an_option_without_effect_is_named),
        cmocka_unit_test(test_an_ignored_option_changes_nothing),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
