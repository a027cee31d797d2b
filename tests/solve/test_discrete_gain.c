// The discrete gain of random machines, against their product written out in full.
#include "support/cycle_ratio.h"
#include "support/harness.h"
#include "support/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SEEDS = 150,
    TICKS = 200
};

// The sums below round; the certificate's inequalities are exact.
static const long double rounding = 1e-13L;

static long double supplied(const hc_machine_proof *proof, const hc_transition *transition,
                            long double *size) {
    long double signals[MACHINE_INPUTS_MOST + 1] = {0};
    for (uint32_t i = 0; i < proof->signals; i++) {
        signals[i] = i + 1 < proof->signals ? transition->input[i] : transition->output;
    }
    long double sum = 0;
    for (uint32_t i = 0; i < proof->signals; i++) {
        for (uint32_t j = 0; j < proof->signals; j++) {
            long double term =
                signals[i] * (long double)proof->R[i * proof->signals + j] * signals[j];
            sum += term;
            *size += fabsl(term);
        }
    }
    return sum;
}

static void check_step(const hc_certificate *certificate, const product_step *step) {
    long double gain = (long double)certificate->discrete_gain;
    long double allowed = gain * gain * step->input_energy - step->output_energy;
    long double size = fabsl(allowed) + step->output_energy;
    long double total = 0;
    for (uint32_t k = 0; k < certificate->machine_count; k++) {
        const hc_machine_proof *proof = &certificate->machines[k];
        const hc_transition *transition = step->taken[proof->subsystem];
        long double rise =
            (long double)proof->level[transition->to] - (long double)proof->level[transition->from];
        long double supply = supplied(proof, transition, &size);
        assert_true(rise <= supply + rounding * size);
        total += supply;
    }
    assert_true(total <= allowed + rounding * size);
}

static void simulate(const hc_certificate *certificate, const product_machine *product,
                     dice *random) {
    uint32_t at = product->initial;
    for (uint32_t tick = 0; tick < TICKS; tick++) {
        const product_step *step = NULL;
        do {
            step = &product->steps[dice_integer(random, 0, (uint32_t)product->count - 1)];
        } while (step->from != at);
        check_step(certificate, step);
        at = step->to;
    }
}

// Returns whether a gain was certified.
static bool check_machines(uint32_t seed, uint32_t count, bool settling) {
    static wired_machines wired;
    dice random = {seed};
    random_machines(&wired, &random, count, settling);
    product_machine product = product_of(&wired);
    energy_ratio exact = greatest_cycle_ratio(&product);

    hc_options options = hc_default_options();
    options.property = HC_PROPERTY_NONE;
    options.discrete_property = HC_DISCRETE_GAIN;
    size_t bytes = search_bytes(&wired.model, &options);
    void *memory = malloc(bytes);
    hc_solver *solver = search_create(&wired.model, &options, memory, bytes);
    bool certified = hc_solver_solve(solver) == HC_CERTIFIED;
    if (certified) {
        const hc_certificate *certificate = hc_solver_certificate(solver);
        long double gain = (long double)certificate->discrete_gain;
        if (exact.input == 0 || gain * gain * exact.input < exact.output) {
            fail_msg("seed %u: the gain %Lg is below the root of %g / %g", seed, gain,
                     (double)exact.output, (double)exact.input);
        }
        assert_int_equal(certificate->machine_count, count);
        simulate(certificate, &product, &random);
    } else if (exact.input > 0) {
        assert_null(strstr(hc_solver_message(solver), "is infinite"));
    }
    free(memory);
    free(product.steps);
    return certified;
}

// A machine that falls silent has a finite gain, and so has any wiring of them without feedback.
static void certifies_every_settling_network(void **state) {
    (void)state;
    uint32_t missed = 0;
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        if (!check_machines(seed, 1 + seed % MACHINES_MOST, true)) {
            print_error("seed %u has no certificate\n", seed);
            missed++;
        }
    }
    assert_int_equal(missed, 0);
}

static void never_undercuts_the_exact_gain(void **state) {
    (void)state;
    uint32_t certified = 0;
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        certified += check_machines(seed, 1 + seed % MACHINES_MOST, false);
    }
    assert_true(certified >= SEEDS / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(certifies_every_settling_network),
                                       cmocka_unit_test(never_undercuts_the_exact_gain)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
