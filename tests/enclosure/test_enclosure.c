// Enclosure arithmetic, judged in exact integers, with and without flush-to-zero.
#include "enclosure/enclosure.h"
#include "support/dice.h"
#include "support/harness.h"
#include "support/verdict.h"
#include "verify/wide.h"

#include <float.h>

enum {
    TRIALS = 4000
};

typedef struct exact {
    uint32_t words[HC_SUM_WORDS];
} exact;

// One of the numbers that an enclosure was made from: high + low + side radius.
typedef struct corner {
    double terms[3];
} corner;

static double draw_double(dice *random, int most_exponent) {
    if (dice_chance(random, 0.1)) {
        return dice_integer(random, 0, 2);
    }
    const int exponent = (int)dice_integer(random, 0, 2 * (uint32_t)most_exponent) - most_exponent;
    return ldexp(dice_real(random, -1, 1), dice_chance(random, 0.05) ? -1050 : exponent);
}

static corner draw_corner(dice *random, int most_exponent) {
    const double high = draw_double(random, most_exponent);
    const double low = dice_chance(random, 0.5) ? high * 0x1p-53 * dice_real(random, -1, 1) : 0;
    const double radius =
        dice_chance(random, 0.3) ? ldexp(fabs(high), -(int)dice_integer(random, 4, 110)) : 0;
    return (corner){.terms = {high, low, dice_chance(random, 0.5) ? radius : -radius}};
}

static hc_enclosure enclose(const corner *own) {
    return hc_enclose_around(own->terms[0], own->terms[1], own->terms[2]);
}

static void add_product(exact *sum, const double *a, const double *b, double sign) {
    for (size_t k = 0; k < 9; k++) {
        hc_sum_add(sum->words, a[k / 3], b[k % 3], sign, 1);
    }
}

// Whether value / scale is in the enclosure: value - scale (middle -+ radius) must not have one
// sign.
static bool encloses(hc_enclosure result, const exact *value, const double *scale) {
    int signs = 1;
    for (int side = -1; side <= 1; side += 2) {
        exact rest = *value;
        add_product(&rest, (const double[]){result.high, result.low, side * result.radius}, scale,
                    -1);
        signs *= hc_wide_sign(rest.words, HC_SUM_WORDS);
    }
    return signs <= 0;
}

static const double one[3] = {1, 0, 0};

static void try_operations(int most_exponent, bool flush) {
    dice random = {(uint64_t)most_exponent};
    for (int trial = 0; trial < TRIALS; trial++) {
        corner sum = draw_corner(&random, most_exponent);
        const corner a = draw_corner(&random, most_exponent),
                     b = draw_corner(&random, most_exponent);
        if (trial % 3 == 0) { // all the leading digits cancel
            sum = (corner){.terms = {-a.terms[0] * b.terms[0], 0, 0}};
        }
        flush_to_zero(flush);
        const hc_enclosure total = hc_enclose_add_product(enclose(&sum), enclose(&a), enclose(&b));
        const hc_enclosure quotient = hc_enclose_quotient(enclose(&a), enclose(&b));
        flush_to_zero(false);
        exact value = {{0}};
        add_product(&value, a.terms, one, 1);
        assert_true(!hc_enclosure_is_finite(quotient) ||
                    (b.terms[0] != 0 && encloses(quotient, &value, b.terms)));
        value = (exact){{0}};
        add_product(&value, sum.terms, one, 1);
        add_product(&value, a.terms, b.terms, 1);
        assert_true(hc_enclosure_is_finite(total) && encloses(total, &value, one));
    }
}

static void results_enclose_the_exact_ones(void **state) {
    (void)state;
    for (int flush = 0; flush < 2; flush++) {
        try_operations(2, flush);
        try_operations(60, flush);
        try_operations(500, flush);
    }
}

static void the_precision_is_twice_a_doubles(void **state) {
    (void)state;
    const hc_enclosure third = hc_enclose_quotient(hc_enclose(1), hc_enclose(3));
    const hc_enclosure rest = hc_enclose_add_product(hc_enclose(-1), third, hc_enclose(3));
    assert_true(third.radius > 0 && fabs(rest.high) + rest.radius < 1e-29);
}

static void exact_results_stay_exact(void **state) {
    (void)state;
    const hc_enclosure copy =
        hc_enclose_add_product(hc_enclose(0), hc_enclose(0.1), hc_enclose(-1));
    assert_true(copy.high == -0.1 && copy.low == 0 && copy.radius == 0);
    assert_true(hc_enclosure_is_zero(hc_enclose_add_product(copy, hc_enclose(1), hc_enclose(0.1))));
    assert_true(hc_enclose_quotient(copy, hc_enclose(4)).radius == 0);
    assert_false(hc_enclosure_is_zero(hc_enclose(DBL_TRUE_MIN)));
}

static void overflow_and_division_by_zero_are_not_finite(void **state) {
    (void)state;
    const hc_enclosure huge = hc_enclose(DBL_MAX), doubtful = hc_enclose_around(1, 0, 1);
    assert_false(hc_enclosure_is_finite(hc_enclose_add_product(huge, huge, hc_enclose(1))));
    assert_false(hc_enclosure_is_finite(hc_enclose_quotient(huge, hc_enclose(0.25))));
    assert_false(hc_enclosure_is_finite(hc_enclose_quotient(hc_enclose(1), doubtful)));
}

// The inverse of [2 1; 1 2] has 2/3 and -1/3, and [1 2; 2 4] has none.
static void elimination_solves_or_says_that_it_cannot(void **state) {
    (void)state;
    const double entries[2][6] = {{2, 1, 1, 1, 2, 0}, {1, 2, 1, 2, 4, 0}};
    hc_enclosure matrices[2][6];
    for (size_t k = 0; k < 12; k++) {
        matrices[k / 6][k % 6] = hc_enclose(entries[k / 6][k % 6]);
    }
    assert_true(hc_enclose_eliminate(matrices[0], 2, 3, 0) &&
                hc_enclose_eliminate(matrices[0], 2, 3, 1));
    for (size_t row = 0; row < 2; row++) {
        exact value = {{0}};
        hc_sum_add(value.words, row == 0 ? 2 : -1, 1, 1, 1);
        assert_true(encloses(matrices[0][3 * row + 2], &value, (const double[]){3, 0, 0}));
        assert_true(matrices[0][3 * row + 2].radius < 1e-28);
    }
    assert_true(hc_enclose_eliminate(matrices[1], 2, 3, 0));
    assert_false(hc_enclose_eliminate(matrices[1], 2, 3, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_enclose_the_exact_ones),
        cmocka_unit_test(the_precision_is_twice_a_doubles),
        cmocka_unit_test(exact_results_stay_exact),
        cmocka_unit_test(overflow_and_division_by_zero_are_not_finite),
        cmocka_unit_test(elimination_solves_or_says_that_it_cannot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
