// Generated networks have their shape, the same bytes everywhere, and a certificate.
#define _POSIX_C_SOURCE 200809L

#include "generate/generate.h"
#include "support/harness.h"
#include "support/reading.h"
#include "support/search.h"

#include <math.h>
#include <stdlib.h>

static const hc_recipe paper = {.seed = 1,
                                .subsystems = 6,
                                .distinct = 6,
                                .neighbours = 3,
                                .states = 10,
                                .signals = 2,
                                .modes = 3,
                                .coupling = 1};

// `hash` becomes the text's FNV-1a.
static hc_model generated(const hc_recipe *recipe, uint32_t *hash) {
    static uint64_t memory[1 << 12];
    hc_arena arena;
    char *text = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&text, &length);
    assert_int_equal(hc_arena_open(&arena, memory, sizeof memory, NULL), HC_OK);
    assert_true(hc_generate(file, recipe, &arena));
    assert_int_equal(fclose(file), 0);
    *hash = 2166136261U;
    for (size_t i = 0; i < length; i++) {
        *hash = (*hash ^ (unsigned char)text[i]) * 16777619U;
    }
    const hc_model model = model_from_bytes(text, length);
    free(text);
    return model;
}

// Users name a benchmark by its seed, so the bytes must not change, with the platform or with time.
static void a_seed_fixes_the_bytes(void **state) {
    (void)state;
    hc_recipe recipe = paper;
    uint32_t hashes[2];
    generated(&recipe, &hashes[0]);
    recipe.seed++;
    generated(&recipe, &hashes[1]);
    assert_int_equal(hashes[0], 0x31359DB4U);
    assert_int_not_equal(hashes[0], hashes[1]);
}

static void the_rightmost_eigenvalue_is_at_minus_two(void **state) {
    (void)state;
    hc_recipe recipe = paper;
    recipe.states = 2;
    recipe.modes = HC_RECIPE_MAX_MODES;
    uint32_t hash = 0;
    const hc_model model = generated(&recipe, &hash);
    for (uint32_t p = 0; p < recipe.modes; p++) {
        const double *A = model.subsystems->modes[p].A;
        const double discriminant = (A[0] - A[3]) * (A[0] - A[3]) + 4 * A[1] * A[2];
        assert_true(fabs((A[0] + A[3] + sqrt(fmax(discriminant, 0))) / 2 + 2) < 1e-4);
    }
}

static void layouts_link_the_right_subsystems(void **state) {
    (void)state;
    // For seven subsystems, the set that each reads, as bits. The grid has three columns.
    static const uint32_t sources[][7] = {
        [HC_LAYOUT_PAPER] = {0x4A, 0x15, 0x2A, 0x54, 0x29, 0x52, 0x25},
        [HC_LAYOUT_CHAIN] = {0x02, 0x05, 0x0A, 0x14, 0x28, 0x50, 0x20},
        [HC_LAYOUT_RING] = {0x42, 0x05, 0x0A, 0x14, 0x28, 0x50, 0x21},
        [HC_LAYOUT_TREE] = {0x06, 0x19, 0x61, 0x02, 0x02, 0x04, 0x04},
        [HC_LAYOUT_STAR] = {0x7E, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01},
        [HC_LAYOUT_GRID] = {0x0A, 0x15, 0x22, 0x51, 0x2A, 0x14, 0x08}};
    hc_recipe recipe = {.subsystems = 7,
                        .distinct = 2,
                        .neighbours = 3,
                        .columns = 3,
                        .states = 1,
                        .signals = 1,
                        .modes = 1,
                        .coupling = 1};
    for (size_t layout = 0; layout < COUNT_OF(sources); layout++) {
        uint32_t hash = 0;
        recipe.layout = (hc_layout)layout;
        const hc_matrix wiring = generated(&recipe, &hash).wiring;
        assert_int_equal(wiring.row_start[wiring.rows], hc_recipe_entries(&recipe));
        for (uint32_t row = 0; row < recipe.subsystems; row++) {
            uint32_t read = 0;
            for (uint32_t k = wiring.row_start[row]; k < wiring.row_start[row + 1]; k++) {
                read |= 1U << wiring.columns[k];
            }
            assert_int_equal(read, sources[layout][row] | (row == 0 ? 0x80U : 0));
        }
    }
}

static void every_layout_is_certified(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 42; seed++) {
        const uint32_t count = 1 + seed % 7 * 2;
        const hc_recipe recipe = {.seed = seed,
                                  .layout = (hc_layout)(seed % 6),
                                  .subsystems = count,
                                  .distinct = (count + 1) / 2,
                                  .neighbours = count / 2,
                                  .columns = 1 + count / 4,
                                  .states = 1 + seed % 5,
                                  .signals = 1 + seed / 21,
                                  .modes = 1 + seed % 4,
                                  .coupling = 1};
        uint32_t hash = 0;
        const hc_model model = generated(&recipe, &hash);
        const outcome found = search_for(&model, HC_L2_GAIN);
        if (!outcome_is(&found, HC_CERTIFIED)) {
            fail_msg("seed %u", seed);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_seed_fixes_the_bytes),
                                       cmocka_unit_test(the_rightmost_eigenvalue_is_at_minus_two),
                                       cmocka_unit_test(layouts_link_the_right_subsystems),
                                       cmocka_unit_test(every_layout_is_certified)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
