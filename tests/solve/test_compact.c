// The compact search, against the reference optima.
#include "hycert/solver.h"
#include "support/harness.h"
#include "support/reading.h"

#include <stdlib.h>

static size_t size_of(const hc_model *model, const hc_options *options) {
    static _Alignas(HC_ALIGNMENT) unsigned char scratch[1 << 20];
    size_t bytes = 0;
    assert_int_equal(hc_solver_size(model, options, scratch, sizeof scratch, &bytes, NULL), HC_OK);
    return bytes;
}

static void it_reaches_the_optimum_in_less_memory(void **state) {
    (void)state;
    static const struct {
        const char *path;
        double optimum, share;
    } cases[] = {{"tests/cases/paper-1.json", 0.1679047, 0.7},
                 {"tests/cases/paper-3.json", 0.09974851, 0.7},
                 {"tests/cases/oscillators-mixed-units.json", 5.764085, 0.8},
                 {"tests/cases/sector-loop.json", 1.207107, 1},
                 {"tests/cases/deadline-3.json", 5.456138, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        reading_reset(NULL);
        const hc_model model = model_from_file(cases[i].path);
        hc_options options = hc_default_options();
        const size_t full = size_of(&model, &options);
        options.compact = true;
        const size_t bytes = size_of(&model, &options);
        assert_true((double)bytes < cases[i].share * (double)full);
        void *memory = malloc(bytes);
        hc_solver *solver = NULL;
        assert_int_equal(hc_solver_create(&solver, &model, &options, memory, bytes, NULL), HC_OK);
        assert_int_equal(hc_solver_solve(solver), HC_CERTIFIED);
        const double ratio = hc_solver_certificate(solver)->bound / cases[i].optimum;
        assert_true(ratio > 1 - 1e-6 && ratio < 1 + options.tolerance);
        free(memory);
    }
}

static void the_consensus_method_refuses_it(void **state) {
    (void)state;
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    reading_reset(NULL);
    const hc_model model = model_from_file("tests/cases/sector-loop.json");
    hc_options options = hc_default_options();
    options.compact = true;
    options.method = HC_METHOD_CONSENSUS;
    hc_solver *solver = NULL;
    assert_int_equal(hc_solver_create(&solver, &model, &options, memory, sizeof memory, NULL),
                     HC_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_reaches_the_optimum_in_less_memory),
                                       cmocka_unit_test(the_consensus_method_refuses_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
