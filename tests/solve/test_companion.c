// Transfer functions of order 12 as companion forms, whose coefficients span ten decades.
#include "support/harness.h"
#include "support/network_json.h"
#include "support/search.h"
#include "support/sweep.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    ORDER = 12,
    PAIRS = ORDER / 2
};

// The denominator is the product of s^2 + 2 damping frequency s + frequency^2.
typedef struct pole_pattern {
    const char *name;
    double frequency[PAIRS];
    double damping[PAIRS]; // above 1, two real poles
} pole_pattern;

static pole_pattern patterns[] = {
    {"repeated", {7, 7, 7, 7, 7, 7}, {1, 1, 1, 1, 1, 1}},
    {"clustered", {2, 4, 7, 10, 13, 15}, {1.06, 1.01, 1.004, 1.002, 1.001, 1.001}},
    {"spread", {0.3, 1, 3, 10, 40, 150}, {1.1, 1.1, 1.1, 1.1, 1.1, 1.1}},
    {"butterworth", {7, 7, 7, 7, 7, 7}, {0.1305, 0.3827, 0.6088, 0.7934, 0.9239, 0.9914}},
    {"slow", {0.14, 0.14, 0.14, 0.14, 0.14, 0.14}, {0.2, 0.35, 0.5, 0.65, 0.8, 0.95}},
    {"resonant", {2, 4, 6, 9, 13, 19}, {0.05, 0.03, 0.05, 0.02, 0.05, 0.04}},
    {"mixed", {0.5, 2, 5, 12, 30, 60}, {2, 0.1, 0.7, 0.02, 1.5, 0.3}},
};

// a[k] multiplies s^k.
static void expand(const pole_pattern *pattern, double a[ORDER + 1]) {
    memset(a, 0, (ORDER + 1) * sizeof *a);
    a[0] = 1;
    for (int pair = 0; pair < PAIRS; pair++) {
        double w = pattern->frequency[pair], linear = 2 * pattern->damping[pair] * w;
        for (int k = ORDER; k >= 0; k--) {
            a[k] = w * w * a[k] + (k >= 1 ? linear * a[k - 1] : 0) + (k >= 2 ? a[k - 2] : 0);
        }
    }
}

static double decades_spanned(const double a[ORDER + 1]) {
    double least = 1, most = 1;
    for (int k = 0; k < ORDER; k++) {
        least = fmin(least, a[k]);
        most = fmax(most, a[k]);
    }
    return log10(most / least);
}

// b / a, with the coefficients in the last row of A: the controllable form.
static network_mode controllable_form(const double *a, const double *b) {
    network_mode mode = {.B = {[ORDER - 1] = 1}};
    for (int k = 0; k < ORDER; k++) {
        if (k + 1 < ORDER) {
            mode.A[k * ORDER + k + 1] = 1;
        }
        mode.A[(ORDER - 1) * ORDER + k] = -a[k];
        mode.C[k] = b[k];
    }
    return mode;
}

// The same, with the coefficients in the first column: the observable form.
static network_mode observable_form(const double *a, const double *b) {
    network_mode mode = {.C = {1}};
    for (int k = 0; k < ORDER; k++) {
        if (k + 1 < ORDER) {
            mode.A[k * ORDER + k + 1] = 1;
        }
        mode.A[k * ORDER] = -a[ORDER - 1 - k];
        mode.B[k] = b[ORDER - 1 - k];
    }
    return mode;
}

static bool meets_the_sweep(network_mode mode, const char *pattern, const char *variant) {
    network net = {
        .part_count = 1,
        .parts = {{.states = ORDER, .inputs = 1, .outputs = 1, .mode_count = 1, .modes = {mode}}},
        .inputs = 1,
        .outputs = 1,
        .wiring = {{0, 1}, {1, 0}}};
    linear_system loop;
    close_loop(&net, &(switch_position){{0}, {0}}, &loop);
    outcome gain = search_for(network_model(&net), HC_L2_GAIN);
    outcome stability = search_for(network_model(&net), HC_STABILITY);
    bool tight = outcome_meets(&gain, sweep_gain(&loop, 1e-3, 1e4, 100), 1e-9);
    if (outcome_is(&stability, HC_CERTIFIED) && tight) {
        return true;
    }
    char label[64];
    snprintf(label, sizeof label, "companion-%s-%s", pattern, variant);
    network_keep_failure(&net, label);
    return false;
}

static void companion_forms_meet_the_sweep(void **state) {
    const pole_pattern *pattern = *state;
    double a[ORDER + 1], with_zeros[ORDER];
    expand(pattern, a);
    assert_true(decades_spanned(a) >= 10);
    const double all_pole[ORDER] = {a[0]};
    for (int k = 0; k < ORDER; k++) {
        with_zeros[k] = a[k] * cos(2.0 * k);
    }
    const char *name = pattern->name;
    int met = meets_the_sweep(controllable_form(a, all_pole), name, "controllable");
    met += meets_the_sweep(observable_form(a, all_pole), name, "observable");
    met += meets_the_sweep(controllable_form(a, with_zeros), name, "controllable-zeros");
    met += meets_the_sweep(observable_form(a, with_zeros), name, "observable-zeros");
    assert_int_equal(met, 4);
}

int main(void) {
    struct CMUnitTest tests[COUNT_OF(patterns)];
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        tests[i] = (struct CMUnitTest){.name = patterns[i].name,
                                       .test_func = companion_forms_meet_the_sweep,
                                       .initial_state = &patterns[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
