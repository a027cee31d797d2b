// An inequality so large that it takes several steps, with its one flaw in each of them in turn.
#include "support/harness.h"
#include "support/verdict.h"

enum {
    N = 480
};

static double A[N * N], P[N * N];
static const hc_mode mode = {.A = A};
static const hc_subsystem subsystem = {.states = N, .mode_count = 1, .modes = &mode};
static const hc_model model = {.subsystem_count = 1, .subsystems = &subsystem};
static const uint32_t member = 0;
static const hc_part_proof part = {.group = {1, &member}, .states = N, .storage_count = 1, .P = P};
static const hc_certificate certificate = {
    .property = HC_STABILITY, .part_count = 1, .parts = &part};

// A = -I and P = I, but that A joins the states k and k + 1 by `link`. That is stable below 1.
static hc_status run_with(size_t k, double link, uint32_t *steps) {
    for (size_t i = 0; i < N; i++) {
        A[i * N + i] = -1;
        P[i * N + i] = 1;
    }
    A[k * N + k + 1] = A[(k + 1) * N + k] = link;
    hc_verifier *verifier = verdict_start(&model, &certificate);
    for (*steps = 1; hc_verifier_step(verifier) == HC_RUNNING; ++*steps) {
        assert_string_equal(hc_verifier_message(verifier), "");
    }
    A[k * N + k + 1] = A[(k + 1) * N + k] = 0;
    return hc_verifier_step(verifier);
}

static void every_slice_counts_once(void **state) {
    (void)state;
    // A slice has 583 operations: the first ends with state 290, and the second with row 203.
    static const size_t places[] = {0, 203, 290, N - 2};
    for (size_t k = 0; k < COUNT_OF(places); k++) {
        uint32_t steps = 0;
        assert_int_equal(run_with(places[k], 1.0000001, &steps), HC_NOT_CERTIFIED);
        assert_int_equal(run_with(places[k], 0.9999999, &steps), HC_CERTIFIED);
        assert_true(steps >= 10); // it has 8 stages and inequalities
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_slice_counts_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
