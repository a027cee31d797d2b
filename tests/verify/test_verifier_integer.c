// The integer side, which is decided exactly.
#include "support/dice.h"
#include "support/harness.h"
#include "support/worked.h"
#include "verify/integer.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MOST = HC_EXACT_MAX_ORDER + 2
};

static worked w;

static void transitions_may_be_tight(void **state) {
    (void)state;
    worked_reset(&w);
    ASSERT_VERDICT(&w, w.certificate.property = HC_PROPERTY_NONE, NULL);
    ASSERT_VERDICT(&w, w.level[0][1] = 5e-324,
                   "\"a\", transition 1 from state \"shut\" to \"open\": the level rises");
    ASSERT_VERDICT(&w, w.level[1][1] = -5e-324, "\"b\", transition 2 from state 1 to 0");
    ASSERT_VERDICT(&w, w.R[1][3] = nextafter(-1, -2), "the level rises");
    w.level[0][0] = DBL_MAX;
    ASSERT_VERDICT(&w, w.level[0][1] = DBL_MAX, NULL);
}

// 2^1000 (u - p)^2 is 0 on every transition, and absorbs any double that is added to it.
static void no_term_is_lost_in_a_sum(void **state) {
    (void)state;
    worked_reset(&w);
    for (uint32_t i = 0; i < 4; i++) {
        w.R[0][i] = i % 3 ? -0x1p1000 : 0x1p1000;
    }
    ASSERT_VERDICT(&w, w.level[0][1] = 5e-324, "the level rises");
}

static void the_wiring_may_be_tight(void **state) {
    (void)state;
    worked_reset(&w);
    ASSERT_VERDICT(&w, w.certificate.discrete_gain = nextafter(1, 0), "the integer wiring");
    ASSERT_VERDICT(&w, w.certificate.discrete_gain = 0, "do not add up to the claim");
    ASSERT_VERDICT(&w, w.R[1][0] = nextafter(1, 2), "do not add up to the claim");
    w.R[1][1] = 5e-324;
    ASSERT_VERDICT(&w, w.R[1][2] = 5e-324, "the integer wiring");
    w.certificate.discrete_property = HC_DISCRETE_SUPPLY;
    ASSERT_VERDICT(&w, w.edit.discrete_supply[0] = 1, NULL);
    w.certificate.discrete_property = HC_DISCRETE_SUPPLY;
    ASSERT_VERDICT(&w, w.edit.discrete_supply[0] = nextafter(1, 0), "the integer wiring");
}

// One silent machine, and `order` outside inputs: the claim is just that `supply` is semidefinite.
static verdict verdict_on_supply(const double *supply, uint32_t order) {
    static const int32_t letter = 0;
    static const double zeros[1] = {0};
    static const hc_transition stay = {0, 0, NULL, 0};
    static const hc_machine machine = {
        .state_count = 1, .transition_count = 1, .transitions = &stay};
    static const hc_subsystem subsystem = {.machine = &machine};
    static const hc_machine_proof proof = {0, 1, zeros, 1, zeros};
    hc_alphabet alphabets[MOST];
    for (uint32_t i = 0; i < order; i++) {
        alphabets[i] = (hc_alphabet){1, &letter};
    }
    const hc_discrete discrete = {
        .inputs = order, .alphabets = alphabets, .wiring.cols = order + 1, .supply = supply};
    const hc_model model = {.subsystem_count = 1, .subsystems = &subsystem, .discrete = &discrete};
    const hc_certificate certificate = {
        .discrete_property = HC_DISCRETE_SUPPLY, .machine_count = 1, .machines = &proof};
    return verdict_on(&model, &certificate);
}

// G'G for a random whole G of `rank` rows, each of which sums to 0.
static void make_singular(double *matrix, uint32_t order, uint32_t rank, dice *random) {
    double G[MOST][MOST] = {{0}};
    for (uint32_t k = 0; k < rank; k++) {
        for (uint32_t i = 1; i < order; i++) {
            G[k][i] = dice_chance(random, 0.8) ? dice_integer(random, 0, 20000) - 10000.0 : 0;
            G[k][0] -= G[k][i];
        }
    }
    for (uint32_t ij = 0; ij < order * order; ij++) {
        matrix[ij] = 0;
        for (uint32_t k = 0; k < rank; k++) {
            matrix[ij] += G[k][ij / order] * G[k][ij % order] / 1024;
        }
    }
}

// The vector of ones is in the kernel, so lowering any diagonal entry makes the matrix indefinite.
static void semidefiniteness_is_decided_to_the_last_bit(void **state) {
    (void)state;
    dice random = {1};
    double matrix[MOST * MOST];
    for (uint32_t trial = 0; trial < 200; trial++) {
        const uint32_t order = 1 + trial % HC_EXACT_MAX_ORDER;
        make_singular(matrix, order, dice_integer(&random, 0, order), &random);
        assert_true(verdict_on_supply(matrix, order).certified);
        double *entry = &matrix[dice_integer(&random, 0, order - 1) * (order + 1)];
        *entry = nextafter(*entry, -1);
        assert_false(verdict_on_supply(matrix, order).certified);
    }
}

static void a_large_wiring_needs_a_margin(void **state) {
    (void)state;
    dice random = {2};
    double matrix[MOST * MOST];
    make_singular(matrix, MOST, MOST, &random);
    assert_non_null(strstr(verdict_on_supply(matrix, MOST).message, "too large to decide exactly"));
    matrix[0] += 1;
    assert_true(verdict_on_supply(matrix, MOST).certified);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transitions_may_be_tight),
        cmocka_unit_test(no_term_is_lost_in_a_sum),
        cmocka_unit_test(the_wiring_may_be_tight),
        cmocka_unit_test(semidefiniteness_is_decided_to_the_last_bit),
        cmocka_unit_test(a_large_wiring_needs_a_margin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
