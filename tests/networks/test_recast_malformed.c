// Recast certificates that are broken in their shapes, pointers or numbers, through the C API. Each
// must be refused with a message, and must not be read out of bounds.
#include "support/forged.h"
#include "support/harness.h"
#include "support/verdict.h"
#include "support/witnessed.h"

#include <math.h>

static forged trial, intact;

static void start_with(const hc_proof *proof, bool switches) {
    dice random = {7};
    const physical_recipe recipe = {
        .family = proof ? PHYSICAL_MASSES : PHYSICAL_PLATOON, .count = 3, .contract = switches};
    assert_true(forge(&trial, physical_model(&recipe, &random), HC_L2_GAIN, proof, 1));
    forge_coordinates(&trial, 0, &random);
    assert_true(is_accepted(trial.model, &trial.certificate));
    intact = trial;
}

static bool is_turned_down(void) {
    const bool certified = verdict_on(trial.model, &trial.certificate).certified;
    trial = intact;
    return !certified;
}

#define ASSERT_BREAKS(change) assert_true(((void)(change), is_turned_down()))

static void assert_numbers_count(const double *values, size_t index) {
    const double kept = values[index], spoilt[] = {(double)NAN, HUGE_VAL, -HUGE_VAL, -1e300};
    for (size_t k = 0; k < COUNT_OF(spoilt); k++) {
        ASSERT_BREAKS(forged_values(values)[index] = spoilt[k]);
    }
    forged_values(values)[index] = kept;
}

static void break_coordinates(void) {
    static const double zeros[FORGED_STATES * FORGED_STATES];
    const hc_coordinates twice[] = {trial.coordinates, trial.coordinates};
    ASSERT_BREAKS(trial.recast.recasting = NULL);
    ASSERT_BREAKS(trial.recast.earlier = &trial.recast);
    ASSERT_BREAKS(trial.recast.coordinates = NULL);
    ASSERT_BREAKS(trial.recast.coordinates_count = 0);
    ASSERT_BREAKS((trial.recast.coordinates = twice, trial.recast.coordinates_count = 2));
    ASSERT_BREAKS(trial.coordinates.subsystem = trial.model->subsystem_count);
    ASSERT_BREAKS(trial.coordinates.subsystem = UINT32_MAX);
    ASSERT_BREAKS(trial.coordinates.states = 0);
    ASSERT_BREAKS(trial.coordinates.states--);
    ASSERT_BREAKS(trial.coordinates.states = UINT32_MAX);
    ASSERT_BREAKS(trial.coordinates.T = NULL);
    ASSERT_BREAKS(trial.coordinates.L = NULL);
    ASSERT_BREAKS(trial.coordinates.T = zeros);
    ASSERT_BREAKS(trial.coordinates.L = zeros);
    assert_numbers_count(trial.coordinates.T, 1);
    assert_numbers_count(trial.coordinates.L, 1);
}

static void break_parts(void) {
    static const uint32_t stranger = 99;
    ASSERT_BREAKS(trial.certificate.parts = NULL);
    ASSERT_BREAKS(trial.certificate.part_count--);
    ASSERT_BREAKS(trial.parts[trial.certificate.part_count++] = trial.parts[0]);
    ASSERT_BREAKS(trial.parts[0].group.members = NULL);
    ASSERT_BREAKS(trial.parts[0].group.count--);
    ASSERT_BREAKS((trial.parts[0].group = (hc_group){1, &stranger}));
    ASSERT_BREAKS(trial.parts[0].states++);
    ASSERT_BREAKS(trial.parts[0].signals++);
    ASSERT_BREAKS(trial.certificate.bound = (double)NAN);
}

static void new_coordinates(void **state) {
    (void)state;
    start_with(NULL, true);
    break_coordinates();
    break_parts();
    ASSERT_BREAKS(trial.recast.recasting = &hc_recast_whole_loop); // around a contract
    ASSERT_BREAKS(trial.recast.recasting = &hc_recast_coupled);
}

static void whole_loop(void **state) {
    (void)state;
    start_with(&hc_proof_whole_loop, false);
    break_coordinates();
    break_parts();
    ASSERT_BREAKS(trial.coordinates.subsystem = 1);
    ASSERT_BREAKS(trial.parts[0].P = NULL);
    ASSERT_BREAKS(trial.parts[0].S = NULL);
    ASSERT_BREAKS(trial.parts[0].storage_count = 0);
    ASSERT_BREAKS(trial.recast.recasting = &hc_recast_coordinates);
    ASSERT_BREAKS(trial.certificate.recast = NULL);
    assert_numbers_count(trial.parts[0].P, 0);
    assert_numbers_count(trial.parts[0].S, 0);
}

static void coupled_storage(void **state) {
    (void)state;
    start_with(&hc_proof_coupled, true);
    break_coordinates();
    break_parts();
    ASSERT_BREAKS(trial.recast.blocks = NULL);
    ASSERT_BREAKS(trial.recast.block_count = 0);
    ASSERT_BREAKS(trial.recast.block_count = UINT32_MAX);
    ASSERT_BREAKS(trial.recast.recasting = &hc_recast_coordinates);
    ASSERT_BREAKS(trial.parts[0].scale = -1);
    for (hc_storage_block *block = trial.blocks; block < trial.blocks + intact.recast.block_count;
         block++) {
        ASSERT_BREAKS(block->P = NULL);
        ASSERT_BREAKS(block->first = UINT32_MAX);
        ASSERT_BREAKS(block->second = 3); // the contract, which has no states
        ASSERT_BREAKS(block->second = 4);
        ASSERT_BREAKS(block->rows++);
        ASSERT_BREAKS(block->cols = 0);
        ASSERT_BREAKS(*block = trial.blocks[--trial.recast.block_count]);
        assert_numbers_count(block->P, 3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(new_coordinates),
        cmocka_unit_test(whole_loop),
        cmocka_unit_test(coupled_storage),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
