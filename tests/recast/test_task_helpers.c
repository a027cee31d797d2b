// The subsystems that hc_recast_holds and hc_recast_mirrors add, against loops closed on paper.
#include "recast/recast.h"
#include "support/harness.h"
#include "support/typed.h"

static const hc_recast holds = {.recasting = &hc_recast_holds};

static const char *apply(hc_recast_state *recast, const hc_model *model, const hc_recast *chain) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    return hc_recast_apply(recast, model, HC_STABILITY, 0, chain, &arena);
}

// After `step`, the model is sampled and these subsystems become the first.
static hc_recast_state closed(const hc_model *model, const hc_recast *step, hc_group group) {
    const hc_recast sampled = {.recasting = &hc_recast_sampled, .earlier = step};
    const hc_recast groups = {
        .recasting = &hc_recast_groups, .earlier = &sampled, .group_count = 1, .groups = &group};
    hc_recast_state recast;
    assert_null(apply(&recast, model, &groups));
    return recast;
}

static void assert_entries(const double *found, const double *expected, size_t count) {
    for (size_t k = 0; k < count; k++) {
        assert_true(found[k] == expected[k]);
    }
}

static const hc_model *limited_task(const char *contract, const char *source) {
    return typed_model(NETWORK(LAG(p, -1, 1, 1) "{'name': 't', 'D': [[2]], 'Ts': 1}, "
                                                "{'name': 'phi', 'contract': {'%s': [0, 1]}}",
                               WIRE("p.y", "t.w", 1) WIRE("phi.y", "t.w", 3) WIRE("t.y", "phi.w", 5)
                                   WIRE("%s", "phi.w", 1) WIRE("phi.y", "p.w", 7)),
                       contract, source);
}

// With the slope's held output g, x' = -x + 7 g. A tick sets h = 2 (x + 3 g) and then g = phi(6 h).
static void a_held_slope_reads_the_new_output_and_gives_its_old_one(void **state) {
    (void)state;
    const hc_group all = {4, (const uint32_t[]){0, 1, 2, 4}};
    const hc_recast_state recast = closed(limited_task("slope", "t.y"), &holds, all);
    const hc_subsystem *tick = recast.ticks->subsystems;
    assert_entries(recast.model->subsystems->modes->A, (double[]){-1, 0, 7, 0, 0, 0, 0, 0, 0}, 9);
    assert_entries(tick->modes->A, (double[]){1, 0, 0, 2, 0, 6, 0, 0, 0}, 9);
    assert_true(tick->inputs == 1 && tick->outputs == 1);
    assert_entries(tick->modes->B, (double[]){0, 0, 1}, 3);
    assert_entries(tick->modes->C, (double[]){2, 0, 6}, 3);
    assert_entries(recast.ticks->wiring.values, (double[]){1, 6}, 2);
    assert_non_null(recast.model->subsystems[3].contract);
    assert_null(recast.model->subsystems[3].slope);
}

static void only_a_fixed_function_of_held_outputs_is_held(void **state) {
    (void)state;
    hc_recast_state recast;
    assert_non_null(apply(&recast, limited_task("sector", "t.y"), &holds));
    assert_non_null(apply(&recast, limited_task("slope", "p.y"), &holds));
    assert_non_null(apply(&recast, limited_task("slope", "d"), &holds));
}

#define PLANT_MODE(C, D) "{'A': [[-1, 2], [0, -3]], 'B': [5, 1], 'C': " C ", 'D': " #D "}, "

static const hc_model *sampled_plant(const char *modes, const char *source) {
    return typed_model(
        NETWORK("{'name': 'p', 'modes': [%s]}, {'name': 't', 'D': [[1]], 'Ts': 0.125}",
                WIRE("%s", "t.w", 2) WIRE("t.y", "p.w", 1)),
        modes, source);
}

static hc_recast mirrors_of(const uint32_t *rows, uint32_t count) {
    return (hc_recast){.recasting = &hc_recast_mirrors, .row_count = count, .rows = rows};
}

// The task reads w = 2 (x1 + 4 x2), and w' = -2 x1 - 20 x2 + 18 h. So c' = w' - (c - w).
static void a_mirror_follows_its_signal(void **state) {
    (void)state;
    const hc_recast mirrors = mirrors_of((const uint32_t[]){1}, 1);
    const hc_group all = {3, (const uint32_t[]){0, 2, 1}};
    const hc_recast_state recast =
        closed(sampled_plant(PLANT_MODE("[1, 4]", 0), "p.y"), &mirrors, all);
    assert_entries(recast.model->subsystems->modes->A,
                   (double[]){-1, 2, 0, 5, 0, -3, 0, 1, 0, -12, -1, 18}, 12);
    assert_entries(recast.ticks->subsystems->modes->A + 12, (double[]){0, 0, 1, 0}, 4);
}

static void a_signal_that_may_jump_has_no_mirror(void **state) {
    (void)state;
    const char *const smooth = PLANT_MODE("[1, 4]", 0) PLANT_MODE("[1, 4]", 0);
    const hc_recast mirrors = mirrors_of((const uint32_t[]){1}, 1);
    hc_recast_state recast;
    assert_null(apply(&recast, sampled_plant(smooth, "p.y"), &mirrors));
    const char *const jumping[][2] = {{PLANT_MODE("[1, 4]", 0) PLANT_MODE("[1, 5]", 0), "p.y"},
                                      {PLANT_MODE("[1, 4]", 0) PLANT_MODE("[1, 4]", 1), "p.y"},
                                      {smooth, "d"}};
    for (size_t k = 0; k < COUNT_OF(jumping); k++) {
        assert_non_null(apply(&recast, sampled_plant(jumping[k][0], jumping[k][1]), &mirrors));
    }
    const hc_model *delayed = typed_model(NETWORK(
        LAG(p, -1, 1, 1) "{'name': 't', " MODE(
            0, 1, 1) ", 'Ts': 1}, "
                     "{'name': 'c', 'contract': {'gain': 1}}, " LAG(q, -1, 1, 1),
        WIRE("t.y", "p.w", 1) WIRE("p.y", "t.w", 1) WIRE("c.y", "q.w", 1) WIRE("p.y", "z", 1)));
    const uint32_t lists[][2] = {{0, 1}, {1, 3}, {1, 1}, {1, 4}};
    for (size_t k = 0; k < COUNT_OF(lists); k++) {
        const hc_recast bad = mirrors_of(lists[k], 2);
        assert_non_null(apply(&recast, delayed, &bad));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_held_slope_reads_the_new_output_and_gives_its_old_one),
        cmocka_unit_test(only_a_fixed_function_of_held_outputs_is_held),
        cmocka_unit_test(a_mirror_follows_its_signal),
        cmocka_unit_test(a_signal_that_may_jump_has_no_mirror),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
