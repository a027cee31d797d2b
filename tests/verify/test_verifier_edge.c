// Moves one matrix of a valid random proof until the judge finds a flaw. The verifier must refuse
// the first proof past that edge, and accept one a little inside it.
#include "support/harness.h"
#include "support/judge.h"
#include "support/verdict.h"
#include "verify/state.h"
#include "verify/verify.h"

#include <float.h>
#include <string.h>

// The share of the way back from the edge at which a proof must be accepted.
#define INSIDE_WHOLE 1e-9
#define INSIDE_SPLIT 1e-5

// The block's numbers are start (1 + t slope).
typedef struct path {
    proof_block block;
    double start[PROOF_WIRES * PROOF_WIRES], slope[PROOF_WIRES * PROOF_WIRES];
} path;

typedef struct campaign {
    proof_recipe recipe;
    dice random;
    bool flush;
    uint32_t edges[FLAW_KINDS]; // how many of each kind were tried
    uint32_t split_edges;       // of the wiring, with several fronts
} campaign;

static proof trial;
static path way;

static void choose_path(proof_block block, dice *random) {
    way.block = block;
    memcpy(way.start, block.values, sizeof(double) * block.rows * block.cols);
    for (uint32_t i = 0; i < block.rows; i++) {
        for (uint32_t j = 0; j < block.cols; j++) {
            way.slope[i * block.cols + j] =
                block.symmetric && j < i ? way.slope[j * block.cols + i] : dice_real(random, -1, 1);
        }
    }
}

static flaw flaw_at(const campaign *run, double t, uint32_t *part) {
    for (uint32_t i = 0; i < way.block.rows * way.block.cols; i++) {
        way.block.values[i] = way.start[i] * (1 + t * way.slope[i]);
    }
    const flaw found = judge_parts(&trial, part);
    return found || run->recipe.lavish ? found : judge_wiring(&trial);
}

// A lavish proof is judged by its parts alone.
static verdict verify_trial(const campaign *run) {
    verdict found = {.certified = true, .failed_part = HC_NONE};
    assert_true(flush_to_zero(run->flush));
    if (run->recipe.lavish) {
        hc_verifier *verifier = verdict_start(&trial.model, &trial.certificate);
        for (uint32_t part = 0; part < trial.certificate.part_count && found.certified; part++) {
            found.certified = hc_verifier_check_part(verifier, part);
            found.failed_part = found.certified ? HC_NONE : part;
        }
    } else {
        found = verdict_on(&trial.model, &trial.certificate);
    }
    flush_to_zero(false);
    return found;
}

static void try_edge(campaign *run, proof_block block) {
    uint32_t part = 0;
    double inside = 0, outside = 300;
    choose_path(block, &run->random);
    if (flaw_at(run, inside, &part) || !flaw_at(run, outside, &part)) {
        return;
    }
    while (outside - inside > DBL_EPSILON * outside) {
        const double middle = (inside + outside) / 2;
        *(flaw_at(run, middle, &part) ? &outside : &inside) = middle;
    }
    const bool split =
        verdict_start(&trial.model, &trial.certificate)->wiring.split.front_count > 1;
    const flaw found = flaw_at(run, outside, &part);
    run->edges[found]++;
    run->split_edges += split && found == FLAW_WIRING;
    const verdict past = verify_trial(run);
    assert_false(past.certified);
    assert_int_equal(past.failed_part, part);

    if (!flaw_at(run, inside * (1 - (split ? INSIDE_SPLIT : INSIDE_WHOLE)), &part)) {
        const verdict within = verify_trial(run);
        assert_string_equal(within.message, "");
        assert_true(within.certified);
    }
}

// Half of the trials move the wiring or the claim.
static void run_campaign(campaign *run, uint32_t trials, uint32_t least, uint32_t most) {
    if (LDBL_MANT_DIG < DBL_MANT_DIG + 8) {
        skip();
    }
    for (uint32_t i = 0; i < trials; i++) {
        run->recipe.property = (hc_property)dice_integer(&run->random, HC_L2_GAIN, HC_SUPPLY);
        run->recipe.subsystems = dice_integer(&run->random, least, most);
        run->recipe.decades = 20.0 * (i % 3);
        random_proof(&trial, &run->recipe, &run->random);
        const uint32_t first = i % 2 ? trial.block_count - 2 : 0;
        try_edge(run, trial.blocks[dice_integer(&run->random, first, trial.block_count - 1)]);
    }
}

static void continuous_time(void **state) {
    (void)state;
    campaign run = {.random = {1}};
    run_campaign(&run, 1500, 1, 4);
    assert_true(run.edges[FLAW_FLOW] > 200 && run.edges[FLAW_WIRING] > 200);
}

static void discrete_time(void **state) {
    (void)state;
    campaign run = {.recipe.time = HC_DISCRETE_TIME, .random = {2}};
    run_campaign(&run, 1500, 1, 4);
    assert_true(run.edges[FLAW_JUMP] > 200 && run.edges[FLAW_WIRING] > 200);
}

static void storage_matrices(void **state) {
    (void)state;
    campaign run = {.recipe.lavish = true, .random = {3}};
    run_campaign(&run, 1000, 1, 2);
    run.recipe.time = HC_DISCRETE_TIME;
    run_campaign(&run, 1000, 1, 2);
    assert_true(run.edges[FLAW_STORAGE] > 50);
}

static void dwell_time(void **state) {
    (void)state;
    campaign run = {.random = {4}};
    for (run.recipe.segments = 1; run.recipe.segments <= 3; run.recipe.segments++) {
        run_campaign(&run, 600, 1, 2);
    }
    assert_true(run.edges[FLAW_SEGMENT] > 100 && run.edges[FLAW_CHANGE] > 20);
}

static void split_wirings(void **state) {
    (void)state;
    for (proof_shape shape = PROOF_CHAIN; shape <= PROOF_GRID; shape++) {
        campaign run = {.recipe.shape = shape, .random = {5 + shape}};
        run_campaign(&run, 40, 40, PROOF_SUBSYSTEMS);
        assert_true(run.split_edges > 5 || !HC_SPARSE_WIRING);
    }
}

static void under_flush_to_zero(void **state) {
    (void)state;
    if (!flush_to_zero(true)) {
        skip();
    }
    flush_to_zero(false);
    campaign run = {.flush = true, .random = {20}};
    run_campaign(&run, 500, 1, 4);
    assert_true(run.edges[FLAW_FLOW] > 50 && run.edges[FLAW_WIRING] > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(continuous_time),  cmocka_unit_test(discrete_time),
        cmocka_unit_test(storage_matrices), cmocka_unit_test(dwell_time),
        cmocka_unit_test(split_wirings),    cmocka_unit_test(under_flush_to_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
