// A mesh in tiles, against the exact split of the same inequalities.
#include "support/harness.h"
#include "support/shell.h"

#include <math.h>

static void tiles_lose_less_than_the_tolerance(void **state) {
    (void)state;
    shell_expect(0, "hycert generate --shape grid --subsystems 144 --states 2 --modes 2 -o g.json");
    shell_expect(0, "hycert certify g.json --proof separable --json");
    const double exact = shell_number("gain");
    shell_expect(0, "hycert certify g.json --verbose --json -o g.cert");
    assert_contains(shell_err(), "the core of the mesh");
    assert_true(fabs(shell_number("gain") / exact - 1) < 1e-3);
    assert_contains(shell_read("g.cert"), "hycert-certificate/1");
    shell_expect(0, "hycert verify g.json g.cert");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tiles_lose_less_than_the_tolerance)};
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
