// Repeated entries and connections add up to the double nearest to their exact sum.
#include "read/exact_sum.h"
#include "support/harness.h"
#include "support/reading.h"

#include <float.h>
#include <math.h>

static double sum_of(const double *terms, size_t count, size_t first) {
    hc_exact_sum sum = {{0}};
    for (size_t i = 0; i < count; i++) {
        hc_exact_add(&sum, terms[(first + i) % count]);
    }
    return hc_exact_round(&sum);
}

static void rounds_once(void **state) {
    (void)state;
    static const double cases[][4] = {{1e300, 1e-300, -1e300, 1e-300},
                                      {1, 0x1p-53, 0, 1},
                                      {1, 0x1p-53, 0x1p-1074, 1 + 0x1p-52},
                                      {-1 - 0x1p-52, -0x1p-53, 0, -1 - 0x1p-51},
                                      {-1 - 0x1p-52, -0x1p-53, 0x1p-900, -1 - 0x1p-52},
                                      {DBL_MAX, DBL_MAX, -DBL_MAX, DBL_MAX},
                                      {DBL_MAX, 0x1p970, -0x1p-1074, DBL_MAX},
                                      {DBL_MAX, 0x1p970, 0, HUGE_VAL},
                                      {DBL_MIN, -0x1p-1074, -0x1p-1023, 0x1p-1023 - 0x1p-1074},
                                      {0.1, -0.1, 0, 0}};
    for (size_t i = 0; i < 3 * COUNT_OF(cases); i++) {
        assert_true(sum_of(cases[i / 3], 3, i % 3) == cases[i / 3][3]);
    }
}

// The processor rounds the sum of two correctly, and the other two terms cancel.
static void agrees_with_the_processor(void **state) {
    (void)state;
    for (int i = 0; i < 20000; i++) {
        const int exponent = i % 2040 - 1080;
        const double a = ldexp(sin(i), exponent), b = ldexp(cos(3 * i), exponent + i % 61);
        const double other = ldexp(sin(7 * i), i % 1999 - 1000);
        const double terms[] = {a, other, b, -other};
        assert_true(sum_of(terms, 4, (size_t)i % 4) == a + b);
    }
}

#define GAIN(from, to, gain) "{'from': '" from "', 'to': '" to "', 'gain': " #gain "}"
#define TERMS(from, to) "[" GAIN(from, to, 0.1) "," GAIN(from, to, 0.2) "," GAIN(from, to, 0.3) "]"
#define ENTRIES "{'rows': 1, 'cols': 1, 'entries': [[0, 0, 0.1], [0, 0, 0.2], [0, 0, 0.3]]}"

// From left to right, these three give 0.6000000000000001.
static void adds_in_matrices_and_wirings(void **state) {
    (void)state;
    assert_true(model_from_text("{'D': " ENTRIES "}").subsystems[0].modes[0].D[0] == 0.6);
    hc_model model = model_from_text("{'format': 'hycert-model/1', 'subsystems': {'name': 'a', "
                                     "'D': 1}, 'connections': " TERMS("d", "a.w") "}");
    assert_true(model.wiring.values[0] == 0.6);
    model = model_from_text("{'D': 1, 'discrete': {'inputs': [[0, 1]], 'connections': [" GAIN(
        "mu", "zeta", 1e17) "," GAIN("mu", "zeta", 3) "," GAIN("mu", "zeta", -1e17) "]}}");
    assert_true(model.discrete->wiring.values[0] == 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(rounds_once),
                                       cmocka_unit_test(agrees_with_the_processor),
                                       cmocka_unit_test(adds_in_matrices_and_wirings)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
