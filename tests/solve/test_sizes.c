// A workspace that version 0.2.0 asked for must stay enough, and a refusal must help.
#include "support/harness.h"
#include "support/typed.h"

#include <string.h>

static _Alignas(HC_ALIGNMENT) unsigned char scratch[1 << 20];

// What that version's command took on a 64-bit host, with `anytime` off.
static const struct {
    const char *name;
    hc_property property;
    hc_discrete_property discrete_property;
    hc_method method;
    size_t bytes;
} released[] = {
    {"paper-2", HC_L2_GAIN, HC_DISCRETE_NONE, HC_METHOD_FUSED, 247136},
    {"paper-2", HC_STABILITY, HC_DISCRETE_NONE, HC_METHOD_FUSED, 241256},
    {"paper-2", HC_L2_GAIN, HC_DISCRETE_NONE, HC_METHOD_CONSENSUS, 185192},
    {"chain-24", HC_L2_GAIN, HC_DISCRETE_NONE, HC_METHOD_FUSED, 1057624},
    {"deadline-2", HC_L2_GAIN, HC_DISCRETE_NONE, HC_METHOD_FUSED, 10040},
    {"dwell-3.0", HC_STABILITY, HC_DISCRETE_NONE, HC_METHOD_FUSED, 472200},
    {"sector-loop", HC_L2_GAIN, HC_DISCRETE_NONE, HC_METHOD_FUSED, 9240},
    {"fast-poles", HC_L2_GAIN, HC_DISCRETE_NONE, HC_METHOD_FUSED, 6968},
    {"passive-third-order", HC_INPUT_PASSIVITY, HC_DISCRETE_NONE, HC_METHOD_FUSED, 8032},
    {"stretchers", HC_PROPERTY_NONE, HC_DISCRETE_GAIN, HC_METHOD_FUSED, 11552},
    {"stretchers", HC_PROPERTY_NONE, HC_DISCRETE_GAIN, HC_METHOD_CONSENSUS, 17680},
};

static void no_released_size_has_grown(void **state) {
    (void)state;
    for (size_t k = 0; k < 2 * COUNT_OF(released); k++) {
        hc_options options = options_for(released[k / 2].property);
        options.discrete_property = released[k / 2].discrete_property;
        options.method = released[k / 2].method;
        options.anytime = false;
        options.proof = k % 2 ? &hc_proof_any : NULL;
        const size_t bytes = search_bytes(typed_case(released[k / 2].name), &options);
        if (bytes > released[k / 2].bytes) {
            fail_msg("row %zu takes %zu bytes, and took %zu", k / 2, bytes, released[k / 2].bytes);
        }
    }
}

static void expect_advice(const char *name, size_t bytes, const char *const *words) {
    const hc_options options = hc_default_options();
    hc_solver *solver = NULL;
    hc_diagnostic diagnostic;
    assert_int_equal(
        hc_solver_create(&solver, typed_case(name), &options, scratch, bytes, &diagnostic),
        HC_ERROR_WORKSPACE);
    for (; *words; words++) {
        if (!strstr(diagnostic.message, *words)) {
            fail_msg("\"%s\" lacks \"%s\"", diagnostic.message, *words);
        }
    }
}

static void a_refusal_names_what_takes_the_memory(void **state) {
    (void)state;
    expect_advice(
        "dwell-3.0", 256 << 10,
        (const char *[]){"has 256.0 KiB", "subsystem \"system\"", "fewer segments", NULL});
    expect_advice("chain-24", 512 << 10, (const char *[]){"network as a whole", NULL});
    expect_advice("chain-24", 1024, (const char *[]){"has 1024 bytes, and at least", NULL});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_released_size_has_grown),
        cmocka_unit_test(a_refusal_names_what_takes_the_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
