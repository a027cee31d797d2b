// hycert export --c, as a user runs it. tests/export/test_c_source.c checks what the file defines.
#include "support/harness.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>

static double macro_value(const char *text, const char *name) {
    assert_contains(text, name);
    const char *place = strstr(text, name);
    return place ? strtod(place + strlen(name), NULL) : 0;
}

static void sizes_follow_the_precision(void **state) {
    (void)state;
    shell_expect(0, "hycert export cases/paper-1.json --proof separable --c pump.c");
    const char *text = shell_read("pump.c");
    const double wide = macro_value(text, "PUMP_DOUBLE_WORKSPACE_BYTES");
    const double narrow = macro_value(text, "PUMP_FLOAT32_WORKSPACE_BYTES");
    assert_true(narrow > 0.4 * wide && narrow < 0.7 * wide);
    assert_null(strstr(text, "PUMP_VERIFIER_BYTES"));
    shell_expect(0, "hycert export cases/paper-1.json --c -");
    assert_contains(shell_out(), "const hc_model plant_model = {");
}

static void a_search_is_compact_where_that_loses_nothing(void **state) {
    (void)state;
    shell_expect(0, "hycert export cases/paper-1.json --c -");
    assert_contains(shell_out(), HC_FLOAT32 ? "compact = false" : "compact = true");
    shell_expect(0, "hycert export cases/paper-1.json --proof separable --c -");
    assert_contains(shell_out(), "compact = false");
    shell_expect(0, "hycert export cases/resonances.json --c -");
    assert_contains(shell_out(), "compact = false");
}

// The machine has 11 states, and only a graph of 3 nodes fits.
static void a_search_shrinks_to_the_memory_given(void **state) {
    (void)state;
    const char *const line = "hycert export cases/../firmware/by-hand-speed.json --c loop.c";
    shell_expect(0, "%s --memory 1M", line);
    assert_string_equal(shell_err(), "");
    shell_expect(0, "%s --memory 48K", line);
    assert_contains(shell_err(), "its bound is about 24");
    const char *text = shell_read("loop.c");
    assert_contains(text, "&hc_recast_graphs");
    assert_true(macro_value(text, HC_FLOAT32 ? "FLOAT32_WORKSPACE_BYTES"
                                             : "DOUBLE_WORKSPACE_BYTES") <= 48 << 10);
    shell_expect(2, "%s --memory 10K", line);
    assert_contains(shell_err(), "no smaller one that fits --memory");
    assert_string_equal(shell_read("loop.c"), text);
    shell_expect(0, "hycert export cases/paper-1.json --memory 1M --sdpa p.dat-s");
    assert_contains(shell_err(), "ignoring --memory");
}

static void a_certificate_brings_its_problem(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/unstable-plant-loop.json -p stability "
                    "--merge plant,controller -o loop.json");
    shell_expect(0, "hycert verify cases/unstable-plant-loop.json loop.json --json");
    const double bytes = shell_number("workspace_bytes");
    shell_expect(0, "hycert export cases/unstable-plant-loop.json --certificate loop.json --c l.c");
    const char *text = shell_read("l.c");
    assert_contains(text, "options->property = HC_STABILITY;");
    assert_contains(text, "options->merge_count = 1;");
    assert_true(macro_value(text, "L_VERIFIER_BYTES") == bytes);
}

static void a_wrong_certificate_writes_nothing(void **state) {
    (void)state;
    shell_write("old.c", "old");
    shell_expect(0, "hycert certify cases/paper-1.json --tol 0.1 -o first.json");
    shell_expect(1, "hycert export cases/paper-2.json --certificate first.json --c old.c");
    assert_contains(shell_out(), "not certified: subsystem");
    shell_expect(1, "hycert export cases/dwell-3.0.json --certificate first.json --c old.c --json");
    assert_string_equal(shell_text("status"), "not-certified");
    shell_expect(2, "hycert export cases/paper-1.json --certificate absent.json --c old.c");
    shell_expect(2, "hycert export cases/paper-1.json -p supply --c old.c");
    assert_string_equal(shell_read("old.c"), "old");
    shell_expect(2, "hycert export cases/paper-1.json --certificate first.json --c first.json");
    assert_contains(shell_err(), "would replace the input");
    shell_expect(2, "hycert export cases/paper-1.json --certificate first.json --sdpa old.c");
    assert_contains(shell_err(), "--certificate needs --c");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_follow_the_precision),
        cmocka_unit_test(a_search_is_compact_where_that_loses_nothing),
        cmocka_unit_test(a_search_shrinks_to_the_memory_given),
        cmocka_unit_test(a_certificate_brings_its_problem),
        cmocka_unit_test(a_wrong_certificate_writes_nothing),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
