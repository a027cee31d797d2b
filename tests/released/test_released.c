// Files that version 0.1.0 wrote, which every later one must take as they are. Never write them
// again. The two .inc files are its exported C.
#include "certificate/file.h"
#include "read/model_file.h"
#include "support/harness.h"
#include "support/verdict.h"

#include "machines.inc"
#include "plant.inc"

#include <stdlib.h>

static void its_certificates_verify(void **state) {
    (void)state;
    static const char *const files[][2] = {{"released/every-kind", "every-kind.l2-gain"},
                                           {"released/every-kind", "every-kind.stability"},
                                           {"released/every-kind", "every-kind.input-passivity"},
                                           {"released/every-kind", "every-kind.output-passivity"},
                                           {"released/every-kind", "every-kind.supply"},
                                           {"cases/deadline-2", "deadline-2.l2-gain"},
                                           {"cases/stretchers", "stretchers.discrete-gain"}};
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 20];
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        char path[80];
        hc_arena arena;
        hc_model model;
        hc_certificate_file file;
        hc_arena_open(&arena, memory, sizeof memory, NULL);
        snprintf(path, sizeof path, "tests/%s.json", files[k][0]);
        assert_int_equal(hc_read_model(path, &arena, &model, NULL), HC_OK);
        snprintf(path, sizeof path, "tests/released/%s.json", files[k][1]);
        assert_int_equal(hc_read_certificate(path, &model, &arena, &file, NULL), HC_OK);
        assert_true(is_accepted(&model, &file.certificate));
    }
}

// The bound of a new search in the exported workspace.
static double search_in(size_t bytes, const hc_model *model, void (*set_options)(hc_options *)) {
    hc_options options = hc_default_options();
    hc_solver *solver = NULL;
    void *memory = malloc(bytes);
    set_options(&options);
    assert_int_equal(hc_solver_create(&solver, model, &options, memory, bytes, NULL), HC_OK);
    assert_int_equal(hc_solver_solve(solver), HC_CERTIFIED);
    const hc_certificate *found = hc_solver_certificate(solver);
    const double bound = found->property == HC_PROPERTY_NONE ? found->discrete_gain : found->bound;
    free(memory);
    return bound;
}

static void its_exports_work_in_their_own_sizes(void **state) {
    (void)state;
    assert_true(is_accepted(&plant_model, &plant_certificate));
    assert_true(is_accepted(&machines_model, &machines_certificate));
    assert_true(verdict_bytes(&plant_model, &plant_certificate) <= PLANT_VERIFIER_BYTES);
    assert_true(verdict_bytes(&machines_model, &machines_certificate) <= MACHINES_VERIFIER_BYTES);
    assert_true(search_in(PLANT_WORKSPACE_BYTES, &plant_model, plant_set_options) <=
                1.001 * plant_certificate.bound);
    assert_true(search_in(MACHINES_WORKSPACE_BYTES, &machines_model, machines_set_options) <=
                1.001 * machines_certificate.discrete_gain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_certificates_verify),
        cmocka_unit_test(its_exports_work_in_their_own_sizes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
