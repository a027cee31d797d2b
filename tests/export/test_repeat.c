// The shape of whatever the climb finds must find it again, in exactly the workspace of that shape.
#define _POSIX_C_SOURCE 200809L

#include "export/shape.h"
#include "support/harness.h"
#include "support/reading.h"

#include <math.h>
#include <stdlib.h>

enum {
    CLIMB_BYTES = 64 << 20
};

static void assert_repeats(const char *path, hc_property property, bool tighten) {
    static _Alignas(HC_ALIGNMENT) unsigned char first[CLIMB_BYTES], scratch[CLIMB_BYTES];
    reading_reset(NULL);
    const hc_model model = model_from_file(path);
    hc_options options = hc_default_options(), shaped;
    hc_solver *solver = NULL;
    hc_diagnostic diagnostic = {0};
    options.property = property;
    options.tolerance = 0.01;
    shaped = options;
    options.proof = &hc_proof_any;
    options.tighten = tighten;
    assert_int_equal(hc_solver_create(&solver, &model, &options, first, sizeof first, NULL), HC_OK);
    if (hc_solver_solve(solver) != HC_CERTIFIED) {
        fail_msg("%s: %s", path, hc_solver_message(solver));
    }
    const hc_certificate *found = hc_solver_certificate(solver);
    hc_arena arena;
    hc_arena_open(&arena, scratch, sizeof scratch, NULL);
    assert_true(hc_take_shape(&shaped, &model, found, &arena));
    size_t bytes = 0;
    if (hc_solver_size(&model, &shaped, scratch + arena.used, sizeof scratch - arena.used, &bytes,
                       &diagnostic) != HC_OK) {
        fail_msg("%s: %s", path, diagnostic.message);
    }
    void *memory = malloc(bytes);
    assert_int_equal(hc_solver_create(&solver, &model, &shaped, memory, bytes - 1, NULL),
                     HC_ERROR_WORKSPACE);
    assert_int_equal(hc_solver_create(&solver, &model, &shaped, memory, bytes, NULL), HC_OK);
    if (hc_solver_solve(solver) != HC_CERTIFIED ||
        fabs(hc_solver_certificate(solver)->bound - found->bound) > 0.02 * fabs(found->bound)) {
        fail_msg("%s was not found again: %s", path, hc_solver_message(solver));
    }
    free(memory);
}

static void every_proof_is_found_again(void **state) {
    (void)state;
    static const struct {
        const char *path;
        hc_property property;
        bool tighten;
    } cases[] = {
        {"tests/cases/sector-loop.json", HC_L2_GAIN, false},
        {"tests/cases/deadline-2.json", HC_L2_GAIN, false},
        {"tests/cases/dwell-3.0.json", HC_STABILITY, false},
        {"tests/cases/resonances.json", HC_L2_GAIN, false},
        {"tests/export/tf-rounding.json", HC_L2_GAIN, false},
        {"tests/cases/passive-third-order.json", HC_INPUT_PASSIVITY, false},
        {"tests/cases/unstable-plant-loop.json", HC_L2_GAIN, false},
        {"tests/cases/unstable-plant-loop.json", HC_L2_GAIN, true},
        {"tests/firmware/masses-switched-40.json", HC_STABILITY, false},
        {"tests/firmware/motor-speed.json", HC_L2_GAIN, false},
        {"tests/firmware/motor-speed.json", HC_DECAY, false},
        {"tests/cases/deadline-2.json", HC_DECAY, true},
        {"tests/export/no-feedthrough.json", HC_INPUT_PASSIVITY, false},
        {"tests/export/lag.json", HC_INPUT_PASSIVITY, false}, // its inverse has no states
        {"tests/export/no-feedthrough.json", HC_OUTPUT_PASSIVITY, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_repeats(cases[i].path, cases[i].property, cases[i].tighten);
    }
}

// Any files that are named are tried too, for their gain.
int main(int count, char **paths) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_proof_is_found_again)};
    for (int i = 1; i < count; i++) {
        assert_repeats(paths[i], HC_L2_GAIN, false);
    }
    return count > 1 ? 0 : cmocka_run_group_tests(tests, NULL, NULL);
}
