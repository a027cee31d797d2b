// Transfer functions and E, against closed forms.
#include "support/dice.h"
#include "support/harness.h"
#include "support/reading.h"

#include <math.h>
#include <stdio.h>

enum {
    TEXT_BYTES = 4096,
    MOST = 12 // states and signals
};

static void assert_same(const char *form, const char *clean) {
    assert_models_equal(model_from_text(form), model_from_text(clean));
}

static double entry_of(const hc_subsystem *system, size_t row, size_t col) {
    const hc_mode *mode = system->modes;
    const size_t n = system->states, m = system->inputs;
    if (row < n) {
        return col < n ? mode->A[row * n + col] : mode->B[row * m + col - n];
    }
    if (col < n) {
        return mode->C[(row - n) * n + col];
    }
    return mode->D ? mode->D[(row - n) * m + col - n] : 0;
}

// For whole numbers. fma gives what the quotient leaves out exactly, and again for the low part.
static void assert_encloses(const hc_subsystem *system, size_t row, size_t col, double above,
                            double below) {
    const hc_remainder *rest = system->modes->remainder;
    const size_t at = row * (system->states + system->inputs) + col;
    const hc_remainder own = rest ? rest[at] : (hc_remainder){0};
    const double value = entry_of(system, row, col);
    assert_true(value == above / below);
    assert_true(fabs(fma(-own.low, below, fma(-value, below, above))) <= own.radius * fabs(below));
    assert_true(own.radius <= 1e-24 * fmax(1, fabs(value)));
}

static void encloses_a_transfer_function(void **state) {
    (void)state;
    dice random = {1};
    char text[TEXT_BYTES];
    for (int trial = 0; trial < 200; trial++) {
        double b[3], a[3];
        for (size_t i = 0; i < 3; i++) {
            b[i] = dice_integer(&random, 0, 40) - 20.0;
            a[i] = 2.0 * dice_integer(&random, 0, 40) - 41;
        }
        snprintf(text, sizeof text, "{'num': [%g, %g, %g], 'den': [%g, %g, %g]}", b[0], b[1], b[2],
                 a[0], a[1], a[2]);
        const hc_subsystem *system = model_from_text(text).subsystems;
        assert_encloses(system, 2, 2, b[0], a[0]);
        for (size_t i = 1; i < 3; i++) {
            assert_encloses(system, 0, i - 1, -a[i], a[0]);
            assert_encloses(system, 2, i - 1, b[i] * a[0] - b[0] * a[i], a[0] * a[0]);
        }
    }
}

// By Cramer's rule. The rows are scaled far apart, which changes nothing.
static void encloses_the_inverse_of_E(void **state) {
    (void)state;
    dice random = {2};
    char text[TEXT_BYTES];
    for (int trial = 0; trial < 400; trial++) {
        double r[2][5], scaled[2][5];
        for (size_t i = 0; i < 10; i++) {
            r[i / 5][i % 5] = dice_integer(&random, 0, 8) - 4.0;
            scaled[i / 5][i % 5] = ldexp(r[i / 5][i % 5], i < 5 ? -500 : trial);
        }
        const double *u = scaled[0], *v = scaled[1], det = r[0][0] * r[1][1] - r[0][1] * r[1][0];
        snprintf(text, sizeof text,
                 "{'E': [[%.17g, %.17g], [%.17g, %.17g]], 'A': [[%.17g, %.17g], [%.17g, %.17g]], "
                 "'B': [%.17g, %.17g], 'C': [0.1, 1e-300], 'D': 3}",
                 u[0], u[1], v[0], v[1], u[2], u[3], v[2], v[3], u[4], v[4]);
        if (det == 0) {
            assert_text_refused(text, HC_ERROR_MODEL, "E: E is singular");
            continue;
        }
        const hc_subsystem *system = model_from_text(text).subsystems;
        for (size_t j = 0; j < 3; j++) {
            assert_encloses(system, 0, j, r[1][1] * r[0][2 + j] - r[0][1] * r[1][2 + j], det);
            assert_encloses(system, 1, j, r[0][0] * r[1][2 + j] - r[1][0] * r[0][2 + j], det);
        }
        assert_true(system->modes->C[1] == 1e-300 && system->modes->D[0] == 3);
    }
}

static void has_no_remainder_where_all_is_exact(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{'num': 1e-200, 'den': [1, 0.1, 1e-250]}",
         "{'A': [[-0.1, -1e-250], [1, 0]], 'B': [1, 0], 'C': [0, 1e-200]}"},
        {"{'num': [6, 3], 'den': [-3, 9]}", "{'A': 3, 'B': 1, 'C': -7, 'D': -2}"},
        {"{'E': [[1, 0], [0, 1]], 'A': [[0.1, 1], [1e-200, 2]]}", "{'A': [[0.1, 1], [1e-200, 2]]}"},
        {"{'E': [[3, 0], [0, -2]], 'A': [[6, 3], [0.1, 0]]}", "{'A': [[2, 1], [-0.05, 0]]}"},
        {"{'E': [[0, 2], [1, 0]], 'A': [[6, 3], [5, 0]]}", "{'A': [[5, 0], [3, 1.5]]}"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_same(cases[i][0], cases[i][1]);
        assert_null(model_from_text(cases[i][0]).subsystems->modes->remainder);
    }
    const hc_mode *tiny = model_from_text("{'num': 1e-200, 'den': 3}").subsystems->modes;
    assert_true(tiny->D && tiny->remainder->radius >= 1e-200);
}

// C (s - A)^-1 B + D, by eliminating the states from [A - s, B; C, D].
static void assert_response(const hc_subsystem *system, double s, const double *expected) {
    const size_t n = system->states, rows = n + system->outputs, cols = n + system->inputs;
    double table[MOST][MOST] = {{0}};
    for (size_t i = 0; i < rows * cols; i++) {
        const size_t row = i / cols, col = i % cols;
        table[row][col] = entry_of(system, row, col) - (row == col && row < n ? s : 0);
    }
    for (size_t k = 0; k < n; k++) {
        for (size_t i = k + 1; i < rows; i++) {
            for (size_t j = k + 1; j < cols; j++) {
                table[i][j] -= table[i][k] * table[k][j] / table[k][k];
            }
        }
    }
    for (size_t i = n; i < rows; i++) {
        for (size_t j = n; j < cols; j++) {
            assert_true(fabs(table[i][j] - *expected++) < 1e-13);
        }
    }
}

// Each count of states is the McMillan degree, and each response is at s = 2.
static void shares_poles_between_entries(void **state) {
    (void)state;
    static const struct {
        const char *num, *den;
        uint32_t states, outputs;
        double response[6];
    } cases[] = {
        {"[[[1], [2, 1]]]", "[[[1, 0], [3, 0]]]", 1, 1, {0.5, 5.0 / 6}},
        {"[[[1]], [[1, 3]]]", "[1, 0, -1]", 2, 2, {1.0 / 3, 5.0 / 3}},
        {"[[1, 2], [3, 4]]", "[[[1, 0], [1, 0]], [[1, 0], [1, 0]]]", 2, 2, {0.5, 1, 1.5, 2}},
        {"[[[0.1], [0.2]], [[0.3], [0.6]]]", "[1, 0]", 1, 2, {0.05, 0.1, 0.15, 0.3}},
        {"[[[1, 0], 1], [[3, 0], 3]]", "[1, 0, 1]", 2, 2, {0.4, 0.2, 1.2, 0.6}},
        {"[[[1, 1], [2, 2]], [[5, 3], [6]]]", "[1, 0]", 1, 2, {1.5, 3, 6.5, 3}},
        {"[[[1], 2, 0], [3, 0, 4]]", "[1, -1]", 2, 2, {1, 2, 0, 3, 0, 4}},
        {"[[[1]], [[1]]]", "[[[1, 0]], [[1, 0, 0]]]", 2, 2, {0.5, 0.25}},
        {"[[[1], 1, [1, 0]]]",
         "[[[3, 0], [10, 1, 0], [10, 1]]]",
         2,
         1,
         {1.0 / 6, 1.0 / 42, 2.0 / 21}},
        {"[[[1], 0], [7, 1]]", "[[[1, 1], [1, -5]], [2, [1, 3]]]", 2, 2, {1.0 / 3, 0, 3.5, 0.2}}};
    char text[TEXT_BYTES];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        snprintf(text, sizeof text, "{'num': %s, 'den': %s}", cases[i].num, cases[i].den);
        const hc_subsystem *system = model_from_text(text).subsystems;
        assert_int_equal(system->states, cases[i].states);
        assert_int_equal(system->outputs, cases[i].outputs);
        assert_response(system, 2, cases[i].response);
    }
}

// Each pair of products rounds to one double, and is not equal.
static void shares_nothing_that_only_rounding_has_in_common(void **state) {
    (void)state;
    static const char *const texts[] = {
        "{'num': [[[1], [1]]], 'den': [[[3, 1], [1, 0.3333333333333333]]]}",
        "{'num': [[[3], [1]], [[1], [0.3333333333333333]]], 'den': [1, 0]}"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_int_equal(model_from_text(texts[i]).subsystems->states, 2);
    }
}

static void refuses_what_is_unclear(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{'E': [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]], 'A': {'rows': 3, 'cols': 3, "
         "'entries': []}}",
         "E is singular, or within rounding of it"},
        {"{'E': 1e-300, 'A': 1e300}", "E: the matrices that this stands for overflow"},
        {"{'E': 2, 'A': [[1, 0], [0, 1]]}", "E: expected a 2 x 2 matrix"},
        {"{'E': 2, 'D': 1}", "the key \"A\" is missing"},
        {"{'E': 2, 'num': 1, 'den': [1, 1]}", "found both"},
        {"{'num': [[1, 2], [3, 4]], 'den': [1, 1]}", "num: this is ambiguous"},
        {"{'num': [[[1], [2]]], 'den': [[1, 2]]}", "den: this is ambiguous"},
        {"{'num': [[[1], [2]], [[1]]], 'den': 1}", "num[1]: expected a row of polynomials as long"},
        {"{'num': [[[1], [2]]], 'den': [[[1]], [[2]]]}", "or 1 x 2 like the numerators"},
        {"{'num': [[[1], [2, 0]]], 'den': 1}", "proper transfer function in row 0, column 1"},
        {"{'modes': [{'num': [[[1], 0]], 'den': [1, 1]}, {'num': [[0, [1]]], 'den': [1, 1]}]}",
         "modes[1]: these entries share their states otherwise"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_text_refused(cases[i][0], HC_ERROR_MODEL, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encloses_a_transfer_function),
        cmocka_unit_test(encloses_the_inverse_of_E),
        cmocka_unit_test(has_no_remainder_where_all_is_exact),
        cmocka_unit_test(shares_poles_between_entries),
        cmocka_unit_test(shares_nothing_that_only_rounding_has_in_common),
        cmocka_unit_test(refuses_what_is_unclear)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
