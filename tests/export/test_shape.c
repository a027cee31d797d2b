// `export --c` records the proof that succeeds, with the workspace that this proof takes.
#include "support/harness.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>

// Returns the file's text.
static const char *export_c(const char *arguments) {
    shell_expect(0, "hycert export %s --c plant.c", arguments);
    return shell_read("plant.c");
}

static double workspace_of(const char *text) {
    const char *name = HC_FLOAT32 ? "FLOAT32_WORKSPACE_BYTES " : "DOUBLE_WORKSPACE_BYTES ";
    const char *place = strstr(text, name);
    assert_non_null(place);
    return place ? strtod(place + strlen(name), NULL) : 0;
}

// A target makes the search `anytime`, as the exported one is.
static void assert_exactly_enough(const char *text, const char *arguments) {
    const double bytes = workspace_of(text);
    shell_expect(0, "hycert certify %s --target 1e9 --memory %.0f", arguments, bytes);
    shell_expect(3, "hycert certify %s --target 1e9 --memory %.0f", arguments, bytes - 8);
}

static void automatic_merges_are_written_out(void **state) {
    (void)state;
    const char *text = export_c("cases/unstable-plant-loop.json --proof separable --merge auto");
    assert_contains(text, "options->merge_count = 1;");
    assert_contains(text, "options->merge_automatically = false;");
    assert_exactly_enough(
        text, "cases/unstable-plant-loop.json --proof separable --merge plant,controller");
}

// Springs between masses whose dampers switch have only a coupled proof.
static void the_search_and_its_certificate_give_one_shape(void **state) {
    (void)state;
    const char *text = export_c("cases/../firmware/masses-switched-40.json");
    assert_contains(text, "options->proof = &hc_proof_coupled;");
    assert_null(strstr(text, "hc_proof_any"));
    assert_exactly_enough(text, "cases/../firmware/masses-switched-40.json --proof coupled");
    shell_expect(0, "hycert certify cases/../firmware/masses-switched-40.json --tol 0.5 -o a.json");
    const char *again = export_c("cases/../firmware/masses-switched-40.json --certificate a.json");
    assert_true(workspace_of(again) == workspace_of(text));
    assert_contains(again, "&hc_recast_coupled");
}

static void a_sampled_loop_needs_no_choice_of_a_chain(void **state) {
    (void)state;
    assert_contains(export_c("cases/../firmware/motor-speed.json"), "&hc_proof_sampled_recast;");
    assert_contains(export_c("cases/../firmware/motor-speed.json --proof sampled"),
                    "&hc_proof_sampled;");
}

static void a_dwell_time_gets_the_segments_that_it_needs(void **state) {
    (void)state;
    shell_expect(0, "sed 's/\"dwell\":3.0/\"dwell\":5/' cases/dwell-3.0.json > dwell.json");
    const double found = workspace_of(export_c("dwell.json -p stability"));
    const char *text = export_c("dwell.json -p stability --max-segments 128");
    assert_contains(text, "options->segment_limit = 128;");
    assert_true(found < workspace_of(text) / 4);
}

static void a_model_with_no_certificate_gets_a_warning(void **state) {
    (void)state;
    assert_contains(export_c("cases/unstable-loop.json"), "options->proof = NULL;");
    assert_contains(shell_err(), "finds no certificate");
    assert_contains(export_c("cases/unstable-loop.json --proof coupled --reach 2"), "reach = 2;");
    assert_string_equal(shell_err(), "");
    shell_expect(2, "hycert export cases/unstable-loop.json -p decay --c plant.c");
    assert_contains(shell_err(), "none was found");
}

static void a_stiff_loop_gets_other_terms_in_float32(void **state) {
    (void)state;
    const char *text = export_c("cases/../firmware/by-hand-position.json --merge motor,pid");
    assert_contains(text, "options->merge_count = 1;");
    assert_contains(text, "&hc_recast_groups");
    assert_null(strstr(export_c("cases/paper-3.json"), "hc_recast"));
}

// The targets are written in hexadecimal, and float32's comes last.
static void float32_is_asked_for_a_slower_decay(void **state) {
    (void)state;
    const char *name = "options->target = ";
    const char *first = strstr(export_c("cases/../export/lag.json -p decay"), name);
    const char *second = first ? strstr(first + 1, name) : NULL;
    const double rate = second ? strtod(second + strlen(name), NULL) : 0;
    assert_true(rate > 0.985 && rate < 0.99); // the pole is at -1
}

static void each_precision_sizes_the_other(void **state) {
    (void)state;
    const char *const proofs[] = {"separable", "coupled", "whole-loop"};
    for (size_t i = 0; i < COUNT_OF(proofs); i++) {
        shell_expect(0, "hycert export cases/passive-third-order.json --proof %s --c plant.c",
                     proofs[i]);
        const double own = workspace_of(shell_read("plant.c"));
        shell_expect(
            0, "hycert export cases/passive-third-order.json --proof %s --c plant.c --float32",
            proofs[i]);
        const double other = workspace_of(shell_read("plant.c"));
        assert_true(other >= own && other <= 2 * own);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(automatic_merges_are_written_out),
        cmocka_unit_test(the_search_and_its_certificate_give_one_shape),
        cmocka_unit_test(a_sampled_loop_needs_no_choice_of_a_chain),
        cmocka_unit_test(a_dwell_time_gets_the_segments_that_it_needs),
        cmocka_unit_test(a_stiff_loop_gets_other_terms_in_float32),
        cmocka_unit_test(float32_is_asked_for_a_slower_decay),
        cmocka_unit_test(each_precision_sizes_the_other),
        cmocka_unit_test(a_model_with_no_certificate_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
