// The command as a user runs it: its words, its exit codes and its JSON.
#include "support/harness.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>

// 2 / (s + 3) + 1/4: its gain is 11/12, and its input passivity index 1/4.
static const char lag[] = "{\"name\": \"lag\", \"A\": [[-3]], \"B\": [[1]], \"C\": [[2]], "
                          "\"D\": [[0.25]]}";
#define LAG_GAIN (11.0 / 12)

static int enter(void **state) {
    if (shell_enter(state) != 0) {
        return 1;
    }
    shell_write("lag.json", lag);
    return 0;
}

static void assert_between(double value, double least, double most) {
    if (!(value >= least && value <= most)) {
        fail_msg("%.17g is not between %.17g and %.17g", value, least, most);
    }
}

static double number_after(const char *lead) {
    assert_contains(shell_out(), lead);
    return strtod(strstr(shell_out(), lead) + strlen(lead), NULL);
}

static void test_help_and_version(void **state) {
    (void)state;
    shell_expect(0, "hycert --version");
    assert_string_equal(shell_out(), "hycert " HC_VERSION "\n");
    shell_expect(0, "hycert --version --json");
    assert_string_equal(shell_text("version"), HC_VERSION);
    shell_expect(0, "hycert --help");
    assert_contains(shell_out(), "Examples:\n  hycert certify ");
    shell_expect(0, "hycert help verify > a; hycert verify x --bad -h > b; cmp a b && cat a");
    assert_contains(shell_out(), "Usage: hycert verify MODEL CERT");
}

static void test_manuals_have_every_command_and_flag(void **state) {
    (void)state;
    shell_expect(0,
                 "hycert --help | sed -n '/^Commands/,/^$/s/^  \\([a-z]*\\) .*/\\1/p' > names;"
                 "for c in $(cat names); do echo $c; hycert $c --help | grep -o -e '--[a-z0-9-]*';"
                 "done | sort -u > words; sed 's/\\\\-/-/g' docs/hycert.1 > page;"
                 "for w in $(cat words); do for f in page docs/command.md; do "
                 "grep -qw -e $w $f || echo $f lacks $w; done; done");
    assert_string_equal(shell_out(), "");
    assert_contains(shell_read("words"), "--tol\n");
}

static void test_mistakes_are_named(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"", "no command"},
        {"certfy lag.json", "did you mean \"certify\"?"},
        {"certify", "needs MODEL"},
        {"verify lag.json", "needs CERT"},
        {"export lag.json", "needs --sdpa FILE"},
        {"certify lag.json extra", "unexpected argument \"extra\""},
        {"certify lag.json --tool 1", "did you mean \"--tol\"?"},
        {"verify lag.json lag.json --tol 1", "verify has no option --tol"},
        {"certify lag.json --tol", "--tol needs a value"},
        {"certify lag.json --verbose=1", "takes no value"},
        {"certify lag.json --tol 0", "above 0"},
        {"certify lag.json --tol nan", "found \"nan\""},
        {"certify lag.json --tol 1e-3x", "found \"1e-3x\""},
        {"certify lag.json --tol=", "found \"\""},
        {"certify lag.json --threads 0", "at least 1"},
        {"certify lag.json --max-iterations 1.5", "whole number"},
        {"certify lag.json --max-iterations 4294967296", "at most 4294967295"},
        {"certify lag.json --time-limit -1", "above 0"},
        {"certify lag.json --margin 0.6", "at most 0.5"},
        {"certify lag.json --memory 12Q", "such as"},
        {"certify lag.json --property l2gain", "did you mean \"l2-gain\"?"},
        {"certify lag.json -p l2-gain -p stability", "at most one property"},
        {"certify lag.json -p stability --target 1", "needs a gain or an index"},
        {"certify lag.json -p discrete-gain", "lag.json: discrete-gain needs"},
        {"certify lag.json --penalty 1", "--method consensus"},
        {"certify lag.json --acceleration none --restart-period 5", "does not go with"},
        {"certify lag.json --merge lag", "two or more"},
        {"certify lag.json --merge lag,lead", "no subsystem is named \"lead\""},
        {"certify absent.json", "absent.json: No such file"},
        {"certify lag.json --previous absent.json", "absent.json: No such file"},
        {"certify /dev/null", "/dev/null:"},
        {"verify lag.json lag.json", "lag.json:1:"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        shell_expect(2, "hycert %s", mistakes[i][0]);
        assert_string_equal(shell_out(), "");
        assert_contains(shell_err(), mistakes[i][1]);
        shell_expect(2, "hycert %s --json", mistakes[i][0]);
        assert_string_equal(shell_text("status"), "error");
        assert_contains(shell_text("message"), mistakes[i][1]);
    }
}

static void test_json_has_the_fixed_keys(void **state) {
    (void)state;
    shell_expect(0, "hycert certify lag.json --json --threads 1 --tol=1e-3");
    assert_string_equal(shell_text("status"), "certified");
    assert_string_equal(shell_text("property"), "l2-gain");
    assert_between(shell_number("gain"), LAG_GAIN, 1.001 * LAG_GAIN);
    assert_true(shell_number("iterations") > 0 && shell_number("seconds") > 0);
    assert_true(shell_number("workspace_bytes") > 0);
    assert_string_equal(shell_err(), "");
    shell_expect(0, "hycert certify - --json --verbose < lag.json");
    assert_string_equal(shell_text("status"), "certified");
    assert_contains(shell_err(), "verifying");
}

static void test_printed_bounds_are_on_the_safe_side(void **state) {
    (void)state;
    shell_expect(0, "hycert certify lag.json --json --tol 1e-6");
    const double gain = shell_number("gain");
    assert_between(gain, LAG_GAIN, (1 + 1e-6) * LAG_GAIN);
    shell_expect(0, "hycert certify lag.json --tol 1e-6");
    assert_between(number_after("certified: l2-gain <= "), gain, gain + 1e-8);
    shell_expect(0, "hycert certify lag.json -p input-passivity --json");
    const double index = shell_number("index");
    assert_between(index, 0.999 * 0.25, 0.25);
    shell_expect(0, "hycert certify lag.json -p input-passivity");
    assert_between(number_after("index >= "), index - 1e-6, index);
    assert_contains(shell_out(), "(passive)");
}

static void test_an_index_just_below_zero_is_explained(void **state) {
    (void)state;
    shell_expect(0, "sed s/0.25/0/ lag.json | hycert certify - -p input-passivity");
    assert_contains(shell_out(), "index >= 0 (passive)");
    shell_expect(0, "sed s/0.25/0/ lag.json | hycert certify - -p input-passivity "
                    "--proof separable");
    assert_between(number_after("index >= "), -1e-3, 0);
    assert_contains(shell_out(), "does not prove passivity");
    assert_contains(shell_out(), "feedthrough");
}

static void test_a_failed_loop_suggests_the_merge(void **state) {
    (void)state;
    shell_expect(1, "hycert certify cases/unstable-plant-loop.json --proof separable");
    assert_contains(shell_out(), "not certified: ");
    assert_contains(shell_out(), "merge");
    shell_expect(
        0, "hycert certify cases/unstable-plant-loop.json --proof separable --merge auto --json");
    assert_between(shell_number("gain"), 0.5, 0.5005);
    assert_contains(shell_out(), "\"merged\": [[\"plant\", \"controller\"]]");
    shell_expect(2, "hycert certify cases/paper-1.json --merge g0,g1 --merge g1,g2");
    assert_contains(shell_err(), "g1");
}

static void test_both_sides_share_one_certificate(void **state) {
    (void)state;
    // A machine that passes its input on has the gain 1.
    shell_write("both.json",
                "{\"A\": [[-2]], \"B\": [[1]], \"C\": [[1]], \"machine\": {\"states\": [\"s\"],"
                "\"initial\": \"s\", \"transitions\": ["
                "{\"from\": \"s\", \"input\": 0, \"to\": \"s\", \"output\": 0},"
                "{\"from\": \"s\", \"input\": 1, \"to\": \"s\", \"output\": 1}]},"
                "\"discrete\": {\"inputs\": [[0, 1]], \"outputs\": 1, \"M\": [[0, 1], [1, 0]]}}");
    shell_expect(0, "hycert certify both.json -p discrete-gain -p l2-gain -o both.cert.json");
    assert_between(number_after("certified: discrete-gain <= "), 1, 1.00101);
    shell_expect(0, "hycert verify both.json both.cert.json --json");
    assert_between(shell_number("gain"), 0.5, 0.5005);
    assert_between(shell_number("discrete_gain"), 1, 1.001);
}

static void test_a_wrong_certificate_is_refused(void **state) {
    (void)state;
    shell_expect(0, "hycert certify lag.json -o lag.cert.json");
    shell_expect(1, "sed 's/\"gain\": [0-9.]*/\"gain\": 0.9166/' lag.cert.json |"
                    "hycert verify lag.json - --json");
    assert_string_equal(shell_text("status"), "not-certified");
    assert_null(shell_field(shell_parse(shell_out()), "gain"));
    shell_expect(1, "sed s/-3/-2.9/ lag.json | hycert verify - lag.cert.json");
    assert_contains(shell_out(), "subsystem \"lag\"");
    shell_expect(1, "hycert verify cases/paper-1.json lag.cert.json");
    assert_contains(shell_out(), "no subsystem is named \"lag\"");
}

static void test_limits_end_with_exit_3(void **state) {
    (void)state;
    static const char *const limits[] = {"--max-iterations 1", "--time-limit 1e-9", "--memory 1K"};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        shell_expect(3, "hycert certify cases/oscillators.json --json %s", limits[i]);
        assert_string_equal(shell_text("status"), "limit");
        assert_true(*shell_text("message"));
    }
}

static void test_info_names_enough_memory(void **state) {
    (void)state;
    shell_expect(0, "hycert info cases/chain-24.json --json");
    assert_true(shell_number("subsystems") == 24 && shell_number("states") == 240);
    assert_contains(shell_out(), "\"shape\": \"a banded chain\"");
    const hc_json *fused =
        shell_field(shell_field(shell_parse(shell_out()), "workspaces"), "fused");
    const double bytes = shell_field(fused, "float64")->number;
    assert_between(shell_field(fused, "float32")->number, bytes / 2, bytes - 1);
    shell_expect(0, "hycert certify cases/chain-24.json --json --memory %.0f", bytes);
    assert_true(shell_number("workspace_bytes") == bytes);
    shell_expect(3, "hycert certify cases/chain-24.json --json --memory 1K");
    assert_true(shell_number("workspace_bytes") == bytes);
    shell_expect(0, "hycert info cases/stretcher.json");
    assert_contains(shell_out(), "workspace for discrete-gain");
}

static void test_a_target_is_a_question(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/oscillators.json --json");
    const double iterations = shell_number("iterations");
    shell_expect(0, "hycert certify cases/oscillators.json --json --target 2");
    assert_between(shell_number("gain"), 1.3685, 2);
    assert_true(shell_number("iterations") < iterations);
    shell_expect(1, "hycert certify cases/paper-2.json --json --target 0.2 --proof separable");
    assert_string_equal(shell_text("status"), "not-certified");
    shell_expect(0, "hycert certify lag.json -p input-passivity --target 0.2");
    shell_expect(1, "hycert certify lag.json -p input-passivity --target 0.3");
}

static void test_a_certificate_with_a_margin_is_reused(void **state) {
    (void)state;
    shell_expect(0, "hycert certify lag.json --margin 0.1 -o old.json");
    shell_expect(0, "sed s/-3/-2.99/ lag.json | hycert certify - --previous old.json --json");
    assert_string_equal(shell_text("reuse"), "whole");
    shell_expect(0, "hycert certify cases/paper-1.json --previous old.json -o old.json");
    assert_contains(shell_err(), "ignoring --previous");
}

static void test_residuals_have_a_line_an_iteration(void **state) {
    (void)state;
    static const char *const variants[] = {"", "--acceleration none", "--restart-period 10",
                                           "--method consensus --smoothing 0.1 --penalty 0.1"};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        shell_expect(0, "hycert certify cases/sector-loop.json --json --residuals %zu.csv %s", i,
                     variants[i]);
        const double iterations = shell_number("iterations");
        shell_expect(0,
                     "awk -F, 'NR > 1 && $1 == NR - 1 && $2 >= 0 && $3 >= 0 && NF == 3 { n++ }"
                     "$3 + 0 > 0 { dual = 1 } END { print \"lines\", n * dual }' %zu.csv",
                     i);
        assert_true(number_after("lines") == iterations);
    }
    assert_contains(shell_read("0.csv"), "iteration,primal_residual,dual_residual\n1,");
    shell_expect(1, "cmp 0.csv 1.csv");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_help_and_version),
        cmocka_unit_test(test_manuals_have_every_command_and_flag),
        cmocka_unit_test(test_mistakes_are_named),
        cmocka_unit_test(test_json_has_the_fixed_keys),
        cmocka_unit_test(test_printed_bounds_are_on_the_safe_side),
        cmocka_unit_test(test_an_index_just_below_zero_is_explained),
        cmocka_unit_test(test_a_failed_loop_suggests_the_merge),
        cmocka_unit_test(test_both_sides_share_one_certificate),
        cmocka_unit_test(test_a_wrong_certificate_is_refused),
        cmocka_unit_test(test_limits_end_with_exit_3),
        cmocka_unit_test(test_info_names_enough_memory),
        cmocka_unit_test(test_a_target_is_a_question),
        cmocka_unit_test(test_a_certificate_with_a_margin_is_reused),
        cmocka_unit_test(test_residuals_have_a_line_an_iteration),
    };
    return cmocka_run_group_tests(tests, enter, shell_leave);
}
