// Moves one matrix of a valid recast certificate, or of its model, until the judge finds a flaw.
// The verifier must refuse the first certificate past that edge, and accept one a little inside it.
#include "support/forged.h"
#include "support/harness.h"
#include "support/judge.h"
#include "support/verdict.h"
#include "support/witnessed.h"

#include <float.h>
#include <string.h>

#define INSIDE 1e-3 // the share of the way back from the edge at which it must be accepted

enum {
    MOST_TARGETS = 64,
    MOST_NUMBERS = FORGED_STATES * FORGED_STATES
};

typedef enum target_kind {
    TARGET_BOUND,
    TARGET_WIRING,
    TARGET_STORAGE,
    TARGET_SUPPLY,
    TARGET_BLOCK,
    TARGET_COORDINATES,
    TARGET_KINDS
} target_kind;

// Its numbers are start (1 + t slope).
typedef struct target {
    target_kind kind;
    double *values;
    uint32_t rows, cols;
    bool symmetric;
} target;

typedef struct campaign {
    dice random;
    uint32_t flaws[FLAW_KINDS], targets[TARGET_KINDS]; // how many edges of each kind were tried
    uint32_t own_storage;                              // certificates with a part that has some
} campaign;

static forged trial;
static double start[MOST_NUMBERS], slope[MOST_NUMBERS];

static uint32_t list_targets(target *list) {
    const hc_matrix *M = &trial.model->wiring;
    const hc_coordinates *change = &trial.coordinates;
    target *next = list;
    *next++ = (target){TARGET_BOUND, &trial.certificate.bound, 1, 1, false};
    *next++ = (target){TARGET_WIRING, forged_values(M->values), 1, M->row_start[M->rows], false};
    *next++ = (target){TARGET_COORDINATES, forged_values(change->T), change->states, change->states,
                       false};
    for (hc_part_proof *part = trial.parts; part < trial.parts + trial.certificate.part_count;
         part++) {
        const uint32_t n = part->states;
        *next++ = part->signals > 0 ? (target){TARGET_SUPPLY, forged_values(part->S), part->signals,
                                               part->signals, true}
                                    : (target){TARGET_SUPPLY, &part->scale, 1, 1, false};
        for (uint32_t k = 0; n > 0 && k < part->storage_count; k += 3) {
            *next++ = (target){TARGET_STORAGE, forged_values(part->P) + k * n * n, n, n, true};
        }
    }
    for (const hc_storage_block *block = trial.blocks;
         block < trial.blocks + trial.recast.block_count; block++) {
        *next++ = (target){TARGET_BLOCK, forged_values(block->P), block->rows, block->cols,
                           block->first == block->second};
    }
    return (uint32_t)(next - list);
}

static flaw flaw_at(const target *moved, double t) {
    for (uint32_t i = 0; i < moved->rows * moved->cols; i++) {
        moved->values[i] = start[i] * (1 + t * slope[i]);
    }
    return judge_certificate(trial.model, &trial.certificate);
}

static void choose_way(const target *moved, dice *random) {
    for (uint32_t k = 0, i = 0, j = 0; k < moved->rows * moved->cols;
         k++, i = k / moved->cols, j = k % moved->cols) {
        start[k] = moved->values[k];
        slope[k] =
            moved->symmetric && j < i ? slope[j * moved->cols + i] : dice_real(random, -1, 1);
    }
}

// L stays where it is, so T goes only as far as the verifier can still invert it.
static void try_edge(campaign *run, const target *moved) {
    double inside = 0, outside = moved->kind == TARGET_COORDINATES ? 0.01 : 30;
    choose_way(moved, &run->random);
    if (flaw_at(moved, outside)) {
        while (outside - inside > 1e-13 * outside + DBL_EPSILON) {
            const double middle = (inside + outside) / 2;
            *(flaw_at(moved, middle) ? &outside : &inside) = middle;
        }
        run->flaws[flaw_at(moved, outside)]++;
        run->targets[moved->kind]++;
        assert_false(verdict_on(trial.model, &trial.certificate).certified);
        // The verifier allows for L's distance from the inverse of a T that has moved.
        const double back = moved->kind == TARGET_COORDINATES ? 0.9 : INSIDE;
        if (!flaw_at(moved, inside * (1 - back))) {
            assert_true(is_accepted(trial.model, &trial.certificate));
        }
    }
    assert_int_equal(flaw_at(moved, 0), FLAW_NONE);
}

static void run_campaign(campaign *run, const hc_proof *way, uint32_t models, uint32_t edges) {
    if (LDBL_MANT_DIG < DBL_MANT_DIG + 8) {
        skip();
    }
    for (uint32_t i = 0; i < models; i++) {
        physical_recipe recipe = physical_draw(&run->random, way != &hc_proof_whole_loop);
        recipe.count = way == &hc_proof_coupled ? 2 + recipe.count / 4 : recipe.count;
        const hc_property property = (hc_property)dice_integer(&run->random, HC_L2_GAIN, HC_SUPPLY);
        if (!forge(&trial, physical_model(&recipe, &run->random), property, way, 1 + i % 2)) {
            continue;
        }
        const uint32_t last = recipe.count - 1;
        if (way != &hc_proof_coupled || trial.model->subsystems[last].mode_count == 1) {
            forge_coordinates(&trial, way == &hc_proof_whole_loop ? 0 : last, &run->random);
        }
        assert_int_equal(judge_certificate(trial.model, &trial.certificate), FLAW_NONE);
        assert_true(is_accepted(trial.model, &trial.certificate));
        run->own_storage += trial.certificate.part_count > 0 && trial.parts[0].states > 0;
        target list[MOST_TARGETS];
        const uint32_t count = list_targets(list);
        for (uint32_t k = 0; k < edges; k++) {
            try_edge(run, &list[dice_integer(&run->random, 0, count - 1)]);
        }
    }
    assert_true(run->flaws[FLAW_FLOW] > 5 && run->flaws[FLAW_JUMP] > 5 &&
                run->flaws[FLAW_WIRING] > 5);
    assert_true(run->targets[TARGET_WIRING] > 0 && run->targets[TARGET_SUPPLY] > 0);
}

static void new_coordinates(void **state) {
    (void)state;
    campaign run = {.random = {1}};
    run_campaign(&run, NULL, 60, 10);
    assert_true(run.targets[TARGET_COORDINATES] > 0 && run.targets[TARGET_STORAGE] > 0);
}

static void whole_loop(void **state) {
    (void)state;
    campaign run = {.random = {2}};
    run_campaign(&run, &hc_proof_whole_loop, 30, 6);
    assert_true(run.targets[TARGET_COORDINATES] > 0 && run.targets[TARGET_STORAGE] > 0);
}

static void coupled_storage(void **state) {
    (void)state;
    campaign run = {.random = {3}};
    run_campaign(&run, &hc_proof_coupled, 40, 8);
    assert_true(run.targets[TARGET_BLOCK] > 20 && run.own_storage > 0);
}

// A negative storage falls as an unstable state grows, so nothing but its positivity can fail.
static void shared_storage_must_be_positive(void **state) {
    (void)state;
    static const double first = 1, between = 0, sign[] = {1, -1};
    for (size_t k = 0; k < COUNT_OF(sign); k++) {
        witnessed_write(MODEL_HEAD "'subsystems': [{'name': 'a', 'A': -1, 'B': 1, 'C': 1}, "
                                   "{'name': 'b', 'A': %g, 'B': 1, 'C': 1}], "
                                   "'connections': [{'from': 'a.y', 'to': 'b.w', 'gain': 0.1}]}",
                        -sign[k]);
        const hc_model *model = witnessed_model();
        const hc_storage_block blocks[] = {
            {0, 0, 1, 1, &first}, {0, 1, 1, 1, &between}, {1, 1, 1, 1, &sign[k]}};
        const hc_recast recast = {
            .recasting = &hc_recast_coupled, .block_count = 3, .blocks = blocks};
        const hc_certificate certificate = {.property = HC_STABILITY, .recast = &recast};
        assert_int_equal(judge_certificate(model, &certificate),
                         k == 0 ? FLAW_NONE : FLAW_SHARED_STORAGE);
        assert_true(k == 0 ? is_accepted(model, &certificate)
                           : is_refused(model, &certificate, "shared storage"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(new_coordinates),
        cmocka_unit_test(whole_loop),
        cmocka_unit_test(coupled_storage),
        cmocka_unit_test(shared_storage_must_be_positive),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
