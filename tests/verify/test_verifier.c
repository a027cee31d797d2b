// What a certificate must look like, what each property claims, and the verifier's interface.
#include "support/harness.h"
#include "support/worked.h"
#include "verify/verify.h"

#include <math.h>
#include <string.h>

#define WIRING_FAILS "the supply rates do not add up to the claim"

static worked w;

static int reset(void **state) {
    (void)state;
    worked_reset(&w);
    return 0;
}

static void every_subsystem_is_covered_once(void **state) {
    (void)state;
    ASSERT_VERDICT(&w, w.certificate.part_count = 2, "subsystem 2: the certificate does not cover");
    ASSERT_VERDICT(&w, w.certificate.parts = NULL, "\"a\": the certificate does not cover it");
    ASSERT_VERDICT(&w, w.members[1] = 0, "\"a\": the certificate covers it twice");
    ASSERT_VERDICT(&w, w.parts[0].group.count = 2, "\"b\": the certificate covers it twice");
    ASSERT_VERDICT(&w, w.members[1] = 3, "subsystem 3: it is in the certificate, and not in");
    ASSERT_VERDICT(&w, w.parts[1].group.count = 0, "an entry for no subsystem");
    ASSERT_VERDICT(&w, w.parts[1].group.members = NULL, "an entry for no subsystem");
    ASSERT_VERDICT(&w, w.parts[1].group.count = 2, "a contract cannot be merged");
    ASSERT_VERDICT(&w, w.certificate.machine_count = 1,
                   "\"b\": the certificate does not cover its");
    ASSERT_VERDICT(&w, w.machines[1].subsystem = 0, "covers it twice");
    ASSERT_VERDICT(&w, w.machines[1].subsystem = 2, "it has no machine");
}

static void parts_come_in_any_order(void **state) {
    (void)state;
    const hc_part_proof first = w.parts[0];
    w.parts[0] = w.parts[2];
    ASSERT_VERDICT(&w, w.parts[2] = first, NULL);
    w.members[0] = 1;
    ASSERT_VERDICT(&w, w.members[1] = 0, WIRING_FAILS);
}

static void shapes_must_fit(void **state) {
    (void)state;
    ASSERT_VERDICT(&w, w.parts[0].states = 2, "the order of P is 2 in the certificate, and must");
    ASSERT_VERDICT(&w, w.parts[1].signals = 1, "\"b\": the order of S is 1");
    ASSERT_VERDICT(&w, w.parts[0].storage_count = 0, "the number of matrices P is 0");
    ASSERT_VERDICT(&w, w.parts[0].storage_count = 2, "the number of matrices P is 2");
    ASSERT_VERDICT(&w, w.parts[2].signals = 2, "subsystem 2: the order of S is 2");
    ASSERT_VERDICT(&w, w.parts[0].P = NULL, "P is missing");
    ASSERT_VERDICT(&w, w.parts[0].S = NULL, "S is missing");
    ASSERT_VERDICT(&w, w.parts[0].segments = 1, "segments need exactly one subsystem");
    ASSERT_VERDICT(&w, w.parts[2].segments = 1, "segments need exactly one subsystem");
    w.edit.subsystems[0].dwell = 1;
    ASSERT_VERDICT(&w, w.parts[0].segments = UINT32_MAX, "2^20 segments in all");
    ASSERT_VERDICT(&w, w.machines[0].level_count = 1, "the number of levels is 1");
    ASSERT_VERDICT(&w, w.machines[0].signals = 3, "the order of R is 3");
    ASSERT_VERDICT(&w, w.machines[0].level = NULL, "level 0 is missing");
    ASSERT_VERDICT(&w, w.machines[0].R = NULL, "R is missing");
}

static void numbers_must_be_finite_and_symmetric(void **state) {
    (void)state;
    const double bad[] = {(double)NAN, HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ASSERT_VERDICT(&w, w.P[1] = bad[i], "\"b\": P is not finite at (0, 0)");
        ASSERT_VERDICT(&w, w.S[0][1] = bad[i], "\"a\": S is not finite at (1, 0)");
        ASSERT_VERDICT(&w, w.parts[2].scale = bad[i], "scale must be finite and positive");
        ASSERT_VERDICT(&w, w.certificate.bound = bad[i], "the gain must be finite");
        w.certificate.property = HC_INPUT_PASSIVITY;
        ASSERT_VERDICT(&w, w.certificate.bound = bad[i], "the index must be finite");
        ASSERT_VERDICT(&w, w.level[1][1] = bad[i], "level 1 is missing or not finite");
        ASSERT_VERDICT(&w, w.R[1][3] = bad[i], "R is not finite");
        ASSERT_VERDICT(&w, w.certificate.discrete_gain = bad[i], "the gain must be finite");
    }
    ASSERT_VERDICT(&w, w.S[1][2] = 5e-324, "\"b\": S is not symmetric at (1, 0)");
    ASSERT_VERDICT(&w, w.R[0][1] = 5e-324, "R is not symmetric");
    ASSERT_VERDICT(&w, w.S[1][2] = -0.0, NULL);
    ASSERT_VERDICT(&w, w.certificate.bound = -2.25, "not negative");
    ASSERT_VERDICT(&w, w.certificate.discrete_gain = -1, "not negative");
    ASSERT_VERDICT(&w, w.parts[2].scale = 0, "finite and positive");
    ASSERT_VERDICT(&w, w.parts[2].scale = -2, "finite and positive");
}

static void each_inequality_is_strict(void **state) {
    (void)state;
    ASSERT_VERDICT(&w, w.P[0] = 0, "\"a\": P is not positive definite");
    ASSERT_VERDICT(&w, w.S[0][0] = 4, "\"a\", mode 0: the dissipation inequality fails");
    ASSERT_VERDICT(&w, w.S[0][0] = 4 + 1e-12, NULL);
    ASSERT_VERDICT(&w, w.edit.numbers[1][0] = -0.5, "\"a\", mode 1: the dissipation");
    ASSERT_VERDICT(&w, w.certificate.bound = nextafter(sqrt(5), 0), WIRING_FAILS);
    ASSERT_VERDICT(&w, w.certificate.bound = sqrt(5) + 1e-12, NULL);
    ASSERT_VERDICT(&w, w.parts[2].scale = 1, WIRING_FAILS);
}

static void only_modes_that_occur_count(void **state) {
    (void)state;
    for (hc_switching how = HC_SWITCHING_BY_MACHINE; how <= HC_SWITCHING_ARBITRARY; how++) {
        for (uint32_t t = 0; t < 8; t++) {
            w.edit.transitions[t / 4][t % 4].output = 0;
        }
        w.edit.numbers[1][0] = 1;
        w.edit.subsystems[1].switching = how;
        worked_expect(&w, how == HC_SWITCHING_ARBITRARY ? "\"b\", mode 1" : NULL);
    }
}

// What is left after the outputs of the lags are eliminated is 5 d^2 - 3/2 z^2 < W(d, z).
static void each_property_has_its_claim(void **state) {
    (void)state;
    const struct {
        hc_property property;
        double edge;
    } claims[] = {{HC_INPUT_PASSIVITY, -5 - 1.0 / 6}, {HC_SUPPLY, -5}};
    for (size_t i = 0; i < 2 * COUNT_OF(claims); i++) {
        w.certificate.property = claims[i / 2].property;
        w.certificate.bound = claims[i / 2].edge + (i % 2 ? 1e-12 : -1e-12);
        w.edit.supply[0] = -w.certificate.bound;
        worked_expect(&w, i % 2 ? WIRING_FAILS : NULL);
    }
    w.certificate.bound = -1e9;
    ASSERT_VERDICT(&w, w.certificate.property = HC_OUTPUT_PASSIVITY, WIRING_FAILS);
    w.certificate.bound = 0;
    ASSERT_VERDICT(&w, w.certificate.property = HC_STABILITY, NULL);
    ASSERT_VERDICT(&w, w.certificate.property = (hc_property)99, "unknown property");
    w.certificate.discrete_property = HC_DISCRETE_NONE;
    ASSERT_VERDICT(&w, w.certificate.property = HC_PROPERTY_NONE, "no property is asked for");
    w.edit.model.supply = NULL;
    ASSERT_VERDICT(&w, w.certificate.property = HC_SUPPLY, "supply needs the model's");
    ASSERT_VERDICT(&w, w.edit.model.discrete = NULL, "needs a \"discrete\" section");
}

// The group (b, a) stacks b first, in P and in S, and must hold in each pair of modes.
static void a_group_stacks_its_members(void **state) {
    (void)state;
    static const uint32_t members[] = {1, 0};
    static const double P[] = {2, 0, 0, 4};
    static const double S[16] = {[0] = 2.5, [5] = 5, [10] = -2, [15] = -4};
    for (int broken = 0; broken < 2; broken++) {
        w.parts[1] = (hc_part_proof){
            .group = {2, members}, .states = 2, .storage_count = 1, .P = P, .signals = 4, .S = S};
        w.certificate.parts = &w.parts[1];
        w.certificate.part_count = 2;
        w.edit.numbers[1][0] = broken ? -0.5 : -3;
        worked_expect(&w, broken ? "subsystems \"b\" + \"a\", modes 0 + 1" : NULL);
    }
}

static void a_part_can_be_checked_alone(void **state) {
    (void)state;
    hc_verifier *verifier = verdict_start(&w.edit.model, &w.certificate);
    w.P[1] = 9;
    assert_true(hc_verifier_check_part(verifier, 0));
    assert_false(hc_verifier_check_part(verifier, 1));
    assert_false(hc_verifier_check_part(verifier, 3));
    assert_string_equal(hc_verifier_message(verifier), "");
    assert_int_equal(hc_verifier_run(verifier), HC_NOT_CERTIFIED);
    assert_int_equal(hc_verifier_failed_part(verifier), 1);
}

static void bad_arguments_are_errors(void **state) {
    (void)state;
    static double memory[2048];
    const hc_model *model = &w.edit.model;
    hc_verifier *verifier = NULL;
    assert_int_equal(hc_verifier_create(NULL, model, &w.certificate, memory, sizeof memory, NULL),
                     HC_ERROR_ARGUMENT);
    assert_int_equal(hc_verifier_create(&verifier, model, NULL, memory, sizeof memory, NULL),
                     HC_ERROR_ARGUMENT);
    assert_int_equal(hc_verifier_size(model, &w.certificate, memory, sizeof memory, NULL, NULL),
                     HC_ERROR_ARGUMENT);
    assert_int_equal(
        hc_verifier_create(&verifier, model, &w.certificate, (char *)memory + 4, 8192, NULL),
        HC_ERROR_ALIGNMENT);
    w.edit.numbers[0][0] = (double)NAN;
    assert_int_equal(hc_verifier_create(&verifier, model, &w.certificate, memory, 8192, NULL),
                     HC_ERROR_MODEL);
    assert_int_equal(hc_verifier_run(verifier), HC_NOT_CERTIFIED);
}

// cmocka guards the ends of what test_malloc gives.
static void every_smaller_workspace_is_refused(void **state) {
    (void)state;
    const size_t needed = verdict_bytes(&w.edit.model, &w.certificate);
    for (size_t bytes = 1; bytes < needed; bytes++) {
        void *memory = test_malloc(bytes);
        hc_verifier *verifier = NULL;
        hc_diagnostic diagnostic;
        const hc_error error = hc_verifier_create(&verifier, &w.edit.model, &w.certificate, memory,
                                                  bytes, &diagnostic);
        test_free(memory);
        assert_int_equal(error, HC_ERROR_WORKSPACE);
        assert_null(verifier);
        assert_true(bytes + 1 < needed ? diagnostic.needed_bytes >= needed
                                       : diagnostic.needed_bytes == needed);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(every_subsystem_is_covered_once, reset),
        cmocka_unit_test_setup(parts_come_in_any_order, reset),
        cmocka_unit_test_setup(shapes_must_fit, reset),
        cmocka_unit_test_setup(numbers_must_be_finite_and_symmetric, reset),
        cmocka_unit_test_setup(each_inequality_is_strict, reset),
        cmocka_unit_test_setup(only_modes_that_occur_count, reset),
        cmocka_unit_test_setup(each_property_has_its_claim, reset),
        cmocka_unit_test_setup(a_group_stacks_its_members, reset),
        cmocka_unit_test_setup(a_part_can_be_checked_alone, reset),
        cmocka_unit_test_setup(bad_arguments_are_errors, reset),
        cmocka_unit_test_setup(every_smaller_workspace_is_refused, reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
