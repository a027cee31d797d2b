// The ends of double's range, flush-to-zero, and matrices that are singular in exact arithmetic.
#include "support/dice.h"
#include "support/harness.h"
#include "support/worked.h"
#include "verify/form.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

enum {
    ORDER = 24
};

static worked w;

static int stop_flushing(void **state) {
    (void)state;
    return flush_to_zero(false) ? 0 : -1;
}

static bool passes_as_definite(const double *matrix, uint32_t order) {
    hc_tracked entries[ORDER * (ORDER + 1) / 2], sum[ORDER];
    double scale[ORDER], margin[ORDER];
    hc_form form = {.entries = entries, .sum = sum, .scale = scale, .margin = margin};
    hc_form_begin(&form, order);
    hc_form_add_leading(&form, 1.0, matrix, order);
    return hc_form_is_definite(&form);
}

// G'G + lift I for whole G with one row too few, in units that are powers of two. All is exact.
static void make_gram(double *matrix, uint32_t order, double lift, uint32_t spread, dice random) {
    double G[ORDER][ORDER];
    int unit[ORDER];
    for (uint32_t i = 0; i < order; i++) {
        unit[i] = (int)dice_integer(&random, 0, 2 * spread) - (int)spread;
        for (uint32_t k = 0; k < order; k++) {
            G[k][i] = dice_integer(&random, 0, 2000) - 1000.0;
        }
    }
    for (uint32_t ij = 0; ij < order * order; ij++) {
        double entry = ij / order == ij % order ? lift : 0;
        for (uint32_t k = 1; k < order; k++) {
            entry += G[k][ij / order] * G[k][ij % order];
        }
        matrix[ij] = ldexp(entry, unit[ij / order] + unit[ij % order]);
    }
}

// A plain Cholesky factorisation finishes on many of these.
static void singular_matrices_are_refused(void **state) {
    (void)state;
    double matrix[ORDER * ORDER];
    for (uint32_t seed = 0; seed < 3000; seed++) {
        const uint32_t order = 1 + seed % ORDER, spread = 200 * (seed / ORDER % 3);
        make_gram(matrix, order, 0, spread, (dice){seed});
        assert_false(passes_as_definite(matrix, order));
        make_gram(matrix, order, 0x1p-16, spread, (dice){seed});
        assert_true(passes_as_definite(matrix, order));
    }
}

// Scaling P, S and W alike changes no inequality, until the numbers leave the range.
static bool holds_when_scaled(int exponent, double input_weight) {
    worked_reset(&w);
    w.certificate.property = HC_SUPPLY;
    w.S[0][0] = input_weight;
    w.edit.supply[0] = 6;
    double *const numbers[] = {&w.P[0],           &w.P[1],           &w.S[0][0],
                               &w.S[0][3],        &w.S[1][0],        &w.S[1][3],
                               &w.parts[2].scale, &w.edit.supply[0], &w.edit.supply[3]};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        *numbers[i] = ldexp(*numbers[i], exponent);
    }
    return verdict_on(&w.edit.model, &w.certificate).certified;
}

static void no_scale_hides_a_flaw(void **state) {
    (void)state;
    for (int flush = 0; flush < 2 && flush_to_zero(flush); flush++) {
        for (int exponent = -1074; exponent <= 1021; exponent++) {
            assert_false(holds_when_scaled(exponent, 4)); // singular in the first lag
            assert_false(holds_when_scaled(exponent, 6)); // singular in the wiring
            assert_true(holds_when_scaled(exponent, 5) || exponent < -960 || exponent > 1016);
        }
    }
}

static void overflow_is_a_refusal(void **state) {
    (void)state;
    worked_reset(&w);
    ASSERT_VERDICT(&w, w.certificate.bound = 1e150, NULL);
    ASSERT_VERDICT(&w, w.certificate.bound = 1e155, "too close to tell");
    ASSERT_VERDICT(&w, w.edit.numbers[0][2] = DBL_MAX, "the dissipation inequality fails");
    ASSERT_VERDICT(&w, w.edit.values[1] = DBL_MAX, "the wiring");
}

// w = m y for a subnormal m, and a contract that turns m into a term of size 1/4.
static void a_subnormal_wire_counts(void **state) {
    (void)state;
    const double wire = 0x1p-1025;
    const double supply[] = {0, 0x1p1022, 0x1p1022, -0.125};
    const hc_subsystem box = {.inputs = 1, .outputs = 1, .contract = supply};
    const hc_model model = {.subsystem_count = 1,
                            .subsystems = &box,
                            .wiring = {.rows = 1, .cols = 1, .values = &wire}};
    const uint32_t member = 0;
    const hc_part_proof part = {.group = {1, &member}, .scale = 1};
    const hc_certificate proof = {.property = HC_STABILITY, .part_count = 1, .parts = &part};
    for (int flush = 0; flush < 2 && flush_to_zero(flush); flush++) {
        assert_true(is_refused(&model, &proof, "the wiring"));
    }
}

static void model_checks_see_subnormal_numbers(void **state) {
    (void)state;
    worked_reset(&w);
    for (int flush = 0; flush < 2 && flush_to_zero(flush); flush++) {
        ASSERT_REFUSED(&w.edit, w.edit.supply[1] = 5e-324, "not symmetric");
        ASSERT_REFUSED(&w.edit, w.edit.integer_wiring[0][0] = 5e-324, "not a whole number");
        ASSERT_VERDICT(&w, w.S[0][1] = 5e-324, "not symmetric");
        ASSERT_VERDICT(&w, w.level[0][0] = 5e-324, "the level rises");
    }
}

static void other_rounding_modes_are_refused(void **state) {
    (void)state;
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    worked_reset(&w);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        assert_int_equal(fesetround(modes[i]), 0);
        const bool refused = is_refused(&w.edit.model, &w.certificate, "rounding mode");
        fesetround(FE_TONEAREST);
        assert_true(refused);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(singular_matrices_are_refused),
        cmocka_unit_test_teardown(no_scale_hides_a_flaw, stop_flushing),
        cmocka_unit_test(overflow_is_a_refusal),
        cmocka_unit_test_teardown(a_subnormal_wire_counts, stop_flushing),
        cmocka_unit_test_teardown(model_checks_see_subnormal_numbers, stop_flushing),
        cmocka_unit_test(other_rounding_modes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
