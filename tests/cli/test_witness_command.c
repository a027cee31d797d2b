// `hycert certify --witness`, on the reference cases.
#define _XOPEN_SOURCE 700

#include "support/harness.h"
#include "support/shell.h"

#include <string.h>
#include <unistd.h>

static const hc_json *witness_field(const char *key) {
    const hc_json *witness = shell_field(shell_parse(shell_out()), "witness");
    assert_non_null(witness);
    const hc_json *field = shell_field(witness, key);
    assert_non_null(field);
    return field;
}

static void expect_bounds_to_meet(const char *folder, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        shell_expect(0, "hycert certify %s/%s.json --witness --json", folder, names[i]);
        const double lower = witness_field("lower_bound")->number, upper = shell_number("gain");
        if (!(lower <= upper && upper <= 1.002 * lower)) {
            fail_msg("%s: from %.9g to %.9g", names[i], lower, upper);
        }
    }
}

static void test_bounds_meet_for_one_linear_system(void **state) {
    (void)state;
    const char *names[] = {"resonances", "sampled-narrow-peak", "fast-poles",
                           "passive-third-order"};
    expect_bounds_to_meet("cases", names, COUNT_OF(names));
}

static void test_bounds_meet_for_the_public_systems(void **state) {
    (void)state;
    if (access("public/expected.json", R_OK) != 0) {
        skip();
    }
    const char *names[] = {"l1011-aircraft", "distillation-column", "ammonia-reactor",
                           "j100-jet-engine"};
    expect_bounds_to_meet("public", names, COUNT_OF(names));
}

static void test_growth_is_called_unstable(void **state) {
    (void)state;
    const char *names[] = {"switching-destabilises", "deadline-8", "dwell-2.6", "unstable-loop",
                           "deadline-arbitrary"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        shell_expect(1, "hycert certify cases/%s.json -p stability --witness --json", names[i]);
        assert_string_equal(shell_text("status"), "not-certified");
        assert_string_equal(hc_json_text(witness_field("kind")), "unstable");
        assert_true(witness_field("growth_rate")->number > 0);
        assert_true(witness_field("sequence")->count > 0);
    }
    shell_expect(1, "hycert certify cases/deadline-8.json --witness");
    assert_contains(shell_out(), "(numerical, not verified): unstable");
    assert_contains(shell_out(), "mode 1 for 8 ticks");
}

static void test_no_certificate_is_not_called_unstable(void **state) {
    (void)state;
    shell_expect(1, "hycert certify cases/unstable-plant-loop.json --proof separable --witness");
    assert_contains(shell_out(), ": 0.499999 ≤ gain\n");
    shell_expect(0, "hycert certify cases/deadline-2.json -p stability --witness");
    assert_contains(shell_out(), "none found");
}

// The loop's gain is 1/8 where its phase is half a turn, so it is unstable only above 8.
static void test_growth_through_a_contract_names_its_gain(void **state) {
    (void)state;
    shell_expect(1, "hycert certify cases/sector-loop-too-wide.json");
    assert_contains(shell_out(), " w in \"saturation\", which its contract allows");
    shell_expect(1, "hycert certify cases/sector-loop-too-wide.json --json");
    assert_true(shell_field(witness_field("contract_gains"), "saturation")->number > 8);
}

static void test_the_report_shows_the_witness_and_names_stay_text(void **state) {
    (void)state;
    shell_write("named.json", "{\"format\": \"hycert-model/1\", \"subsystems\": [{\"name\": "
                              "\"<b>\\\"\\n\", \"modes\": [{\"D\": 1}, {\"D\": 3}]},"
                              "{\"name\": \"lag\", \"A\": -2, \"B\": 1, \"C\": 1}], \"inputs\": 1, "
                              "\"outputs\": 1, \"M\": [[0, 0, 1], [1, 0, 0], [0, 1, 0]]}");
    shell_expect(0, "hycert certify named.json --witness --json --report page.html");
    const hc_json *modes = shell_field(hc_json_first(witness_field("sequence")), "modes");
    assert_true(shell_field(modes, "<b>\"\n")->number == 1);
    const char *page = shell_read("page.html");
    assert_contains(page, "1.49999 ≤ gain ≤ 1.50");
    assert_contains(page, "Held: mode 1 of ");
    assert_null(strstr(page, "<b>\""));
    shell_expect(0, "hycert certify named.json --witness");
    assert_contains(shell_out(), "Held: mode 1 of \"<b>\"?\".\n");
}

static void test_the_verdict_stands_without_memory_for_a_witness(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/deadline-2.json --witness --memory 40K --json");
    assert_string_equal(hc_json_text(witness_field("kind")), "none");
    assert_contains(hc_json_text(witness_field("note")), "are needed");
}

static void test_misuse_is_refused(void **state) {
    (void)state;
    shell_expect(2, "hycert certify cases/stretcher.json -p discrete-gain --witness");
    assert_contains(shell_err(), "--witness needs");
    shell_expect(2, "hycert certify cases/deadline-2.json --witness-effort 0");
    assert_contains(shell_err(), "--witness-effort");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_bounds_meet_for_one_linear_system),
        cmocka_unit_test(test_bounds_meet_for_the_public_systems),
        cmocka_unit_test(test_growth_is_called_unstable),
        cmocka_unit_test(test_no_certificate_is_not_called_unstable),
        cmocka_unit_test(test_growth_through_a_contract_names_its_gain),
        cmocka_unit_test(test_the_report_shows_the_witness_and_names_stay_text),
        cmocka_unit_test(test_the_verdict_stands_without_memory_for_a_witness),
        cmocka_unit_test(test_misuse_is_refused),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
