// Neither the budget of a step nor the threads change a bit of a search, and steps stay short.
#include "admm/cost.h"
#include "admm/workbench.h"

#include <string.h>

enum {
    WORKERS = 3,
    MOST_PLACES = 512
};

// A chain of `links` matrices X. Each has an inequality in itself, the next one and the objective.
typedef struct chain {
    uint32_t links, order, block_order;
    bool banded; // X has three diagonals
    bool by_qr, warm, compact;
    uint32_t iterations;
    hc_pattern band;
} chain;

static void emit_chain(hc_builder *builder, void *context) {
    const chain *c = context;
    const uint32_t k = c->order, n = c->block_order;
    for (uint32_t v = 0; v <= c->links; v++) {
        if (c->banded && v % 2 == 0) {
            hc_add_patterned_variable(builder, &c->band);
        } else {
            hc_add_variable(builder, c->banded ? 3 : k);
        }
    }
    const uint32_t objective = hc_add_objective(builder);
    dice random = {1};
    for (uint32_t v = 0; v < c->links; v++) {
        const uint32_t own = c->banded && v % 2 == 1 ? 3 : k, next = c->banded ? k + 3 - own : k;
        hc_add_lmi(builder, n, v);
        const hc_rows both = hc_add_product(builder, v, own, 1);
        draw_reals(&random, (size_t)own * n, both.left);
        draw_reals(&random, (size_t)own * n, both.right);
        draw_reals(&random, (size_t)next * n, hc_add_square(builder, v + 1, next, -1));
        draw_reals(&random, n, hc_add_square(builder, HC_NO_INDEX, 1, -1));
        write_identity(n, hc_add_square(builder, objective, n, 1));
    }
}

// Takes the tasks backwards, with the workers in turn.
static void take_turns(void *context, uint32_t count, hc_task *task, void *argument) {
    ++*(size_t *)context;
    while (count-- > 0) {
        task(argument, count, count % WORKERS);
    }
}

typedef struct run {
    bench bench;
    size_t steps, loops;
    double flops;
    hc_progress progress;
} run;

static run search(chain *c, const hc_kernels *kernels, size_t step_flops, bool threads) {
    run r = {.bench.is_compact = c->compact};
    const hc_port port = {.context = &r.loops, .parallel_for = take_turns, .workers = WORKERS};
    const hc_options options = {
        .iteration_limit = c->iterations, .dual_residual = true, .port = threads ? &port : NULL};
    open_bench(&r.bench, emit_chain, c);
    hc_program *program = &r.bench.program;
    hc_admm admm;
    hc_admm_start(&admm, program, &options, &r.progress,
                  reals(&r.bench, hc_admm_work(program, &options)),
                  reals(&r.bench, program->factor_reals));
    admm.goal =
        (hc_admm_goal){.tolerance = HC_REAL(1e-3), .least_gap = HC_REAL(1e-3), .warm = c->warm};
    admm.system.kernels = admm.worker.pace.kernels = kernels;
    admm.step_flops = step_flops;
    for (hc_admm_event event; (event = hc_admm_step(&admm)) < HC_ADMM_REFILL; r.steps++) {
        if (c->by_qr && event != HC_ADMM_BUSY) {
            admm.system.damping = HC_REAL(1e-4);
        }
    }
    assert_true(admm.iterations > 0 && admm.total.primal < HC_REAL_MAX);
    assert_true(admm.qrs > 0 || !c->by_qr);
    r.flops = hc_admm_flops(&admm);
    return r;
}

static void assert_same(const run *a, run b) {
    assert_int_equal(a->progress.iterations, b.progress.iterations);
    assert_memory_equal(&a->progress.dual_residual, &b.progress.dual_residual, sizeof(double));
    const hc_program *first = &a->bench.program, *second = &b.bench.program;
    const size_t at = first->nodes[0].vectors;
    assert_memory_equal(first->state + at, second->state + at,
                        (first->state_reals - at) * sizeof(hc_real));
    free(b.bench.arena.memory);
}

// A budget of one operation stops after every piece.
static void compare_paces(chain c, bool is_threaded) {
    hc_pattern_place places[MOST_PLACES];
    c.band = (hc_pattern){c.order, 2 * c.order - 1, places};
    for (uint32_t e = 0; e < c.band.count; e++) {
        places[e] = (hc_pattern_place){e / 2, (e + 1) / 2};
    }
    for (size_t k = 0; hc_kernels_at(k); k++) {
        const run whole = search(&c, hc_kernels_at(k), SIZE_MAX, false);
        const run crumbs = search(&c, hc_kernels_at(k), 1, false);
        assert_true(crumbs.steps > 10 * whole.steps || !HC_CUT_STEPS);
        assert_same(&whole, crumbs);
        const size_t budget = (size_t)(whole.flops / 20);
        const run shared = search(&c, hc_kernels_at(k), budget, true);
        assert_true(shared.loops > 0 || !is_threaded);
        assert_same(&whole, shared);
        free(whole.bench.arena.memory);
    }
}

static void small_blocks_through_several_epochs(void **state) {
    (void)state;
    compare_paces((chain){.links = 4, .order = 3, .block_order = 7, .iterations = 30}, false);
    compare_paces((chain){.links = 3, .order = 1, .block_order = 1, .iterations = 9}, false);
    compare_paces((chain){.links = 60, .order = 7, .block_order = 12, .iterations = 6}, true);
}

static void factors_from_qr(void **state) {
    (void)state;
    compare_paces(
        (chain){.links = 3, .order = 6, .block_order = 13, .by_qr = true, .iterations = 12}, false);
}

static void a_compact_program(void **state) {
    (void)state;
    chain c = {.links = 4, .order = 6, .block_order = 13, .compact = true, .iterations = 12};
    compare_paces(c, false);
    c.by_qr = true;
    compare_paces(c, false);
}

static void a_factor_in_panels(void **state) {
    (void)state;
    compare_paces((chain){.links = 1, .order = 21, .block_order = 45, .iterations = 4}, true);
}

static void a_large_block_with_a_pattern_and_its_eigenvectors(void **state) {
    (void)state;
    compare_paces((chain){.links = 2,
                          .order = 125,
                          .block_order = 131,
                          .banded = true,
                          .warm = true,
                          .iterations = 2},
                  true);
}

// The factor's order is 930, so that Gram matrix and factor each take many budgets.
static void steps_keep_to_their_budget(void **state) {
    (void)state;
    chain c = {.links = 1, .order = 30, .block_order = 62, .iterations = 1};
    const size_t budget = 1 << 24;
    const run r = search(&c, hc_kernels_best(), budget, false);
    const double order = r.bench.program.nodes[0].order;
    assert_true((double)r.steps > order * order * order / 3 / (double)budget || !HC_CUT_STEPS);
    free(r.bench.arena.memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_blocks_through_several_epochs),
        cmocka_unit_test(factors_from_qr),
        cmocka_unit_test(a_compact_program),
        cmocka_unit_test(a_factor_in_panels),
        cmocka_unit_test(a_large_block_with_a_pattern_and_its_eigenvectors),
        cmocka_unit_test(steps_keep_to_their_budget)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
