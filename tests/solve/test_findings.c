// Models of the kinds on which the soundness campaign has found a shortfall.
#include "support/harness.h"
#include "support/shell.h"

// Its separable search settles the same directions again and again, and has no feasible point.
static void a_search_that_goes_in_a_circle_gives_way(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/../solve/swinging-dwell.json --max-iterations 10000");
}

// Sampling has left 1 - 1e-16 on the diagonal of two integrators.
static void a_rounded_integrator_sets_no_time_scale(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/../solve/rounded-integrators.json -p stability "
                    "--proof coupled --reach 2");
}

// |(2 s + 1) / (s + 1)|^2 = (4 w^2 + 1) / (w^2 + 1) rises towards 4.
static void a_peak_at_infinity_has_a_real_frequency(void **state) {
    (void)state;
    shell_write("lead.json", "{\"format\": \"hycert-model/1\", \"subsystems\": "
                             "[{\"name\": \"lead\", \"num\": [2, 1], \"den\": [1, 1]}], "
                             "\"inputs\": 1, \"outputs\": 1, \"M\": [[0, 1], [1, 0]]}");
    shell_expect(0, "hycert certify lead.json --proof whole-loop --witness --json");
    const hc_json *witness = shell_field(shell_parse(shell_out()), "witness");
    const double w = shell_field(witness, "frequency")->number;
    const double lower = shell_field(witness, "lower_bound")->number;
    assert_true(lower > 1.999 && lower * lower <= (4 * w * w + 1) / (w * w + 1) + 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_search_that_goes_in_a_circle_gives_way),
                                       cmocka_unit_test(a_rounded_integrator_sets_no_time_scale),
                                       cmocka_unit_test(a_peak_at_infinity_has_a_real_frequency)};
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
