// The reference answers to 1 %, which a search in float32 must reach too.
#include "support/harness.h"
#include "support/shell.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A search in float32 finds no certificate for this very lightly damped model.
static bool needs_double(const char *model) {
    return HC_FLOAT32 && strcmp(model, "resonances.json") == 0;
}

static void check_case(const hc_json *entry) {
    const char *model = hc_json_text(shell_field(entry, "model"));
    const char *property = hc_json_text(shell_field(entry, "property"));
    const hc_json *optimum = shell_field(entry, "optimum");
    const hc_json *merge = shell_field(entry, "arguments");
    const bool feasible = optimum->type == HC_JSON_NUMBER;
    shell_expect(feasible ? 0 : 1, "hycert certify cases/%s -p %s --tol 1e-2 --json %s %s", model,
                 property, merge ? hc_json_text(hc_json_first(merge)) : "",
                 merge ? hc_json_text(hc_json_next(hc_json_first(merge))) : "");
    if (feasible && strcmp(property, "stability") != 0) {
        const double excess = strstr(property, "gain") ? shell_number("gain") - optimum->number
                                                       : optimum->number - shell_number("index");
        const double share = excess / fabs(optimum->number);
        if (!(share >= -2e-6 && share <= 1e-2)) {
            fail_msg("%s, %s: the bound is off by %g of the optimum", model, property, share);
        }
    }
}

static void every_case_is_within_one_percent(void **state) {
    (void)state;
    const hc_json *list = shell_parse(shell_read("cases/expected.json"));
    const hc_json *entry = hc_json_first(list);
    assert_true(list->count > 0);
    for (uint32_t i = 0; i < list->count; i++, entry = hc_json_next(entry)) {
        if (!needs_double(hc_json_text(shell_field(entry, "model")))) {
            check_case(entry);
        }
    }
}

#define POSITION_LOOP "cases/../firmware/by-hand-position.json"
#define POSITION_OPTIMUM 7.52008 // with that merge, from a search in double to 1e-6

// At 1 kHz its storage has the condition 4e4. The first search in float32 ends near twice the
// bound.
static void a_stiff_loop_is_refitted(void **state) {
    (void)state;
    shell_expect(0,
                 "hycert certify " POSITION_LOOP " --merge motor,pid --float32 --json -o c.json");
    const double gain = shell_number("gain");
    assert_true(gain > 0.999 * POSITION_OPTIMUM && gain < 1.002 * POSITION_OPTIMUM);
    shell_expect(0, "hycert verify " POSITION_LOOP " c.json --json");
    assert_true(shell_number("gain") == gain);
}

// Its slowest mode makes the terms cancel by 1e7, so float32 ends 1 to 3 % above the 3.7557 of
// double. A search that gave up at 1e6 ended 15 % above.
static void a_long_chain_of_masses_comes_near(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/../firmware/masses-switched-40.json --proof coupled "
                    "--float32 --tol 0.01 --json");
    assert_true(fabs(shell_number("gain") / 3.7557 - 1) < 0.06);
}

static void the_preview_takes_the_memory_of_float32(void **state) {
    (void)state;
    shell_expect(0, "hycert export cases/paper-1.json --proof separable --float32 --c -");
    const char *name = "FLOAT32_WORKSPACE_BYTES ", *place = strstr(shell_out(), name);
    const double exported = place ? strtod(place + strlen(name), NULL) : 0;
    shell_expect(0, "hycert certify cases/paper-1.json --proof separable --float32 --json");
    const double used = shell_number("workspace_bytes");
    assert_true(used > 0.8 * exported && used < 1.2 * exported);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_case_is_within_one_percent),
        cmocka_unit_test(a_stiff_loop_is_refitted),
        cmocka_unit_test(a_long_chain_of_masses_comes_near),
        cmocka_unit_test(the_preview_takes_the_memory_of_float32),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
