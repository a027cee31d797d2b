// Graphs, groups and knots by themselves, against counts and by walking runs.
#include "shape/bucket.h"
#include "shape/degree.h"
#include "shape/graph.h"
#include "shape/groups.h"
#include "shape/knots.h"
#include "support/dice.h"
#include "support/harness.h"
#include "support/typed.h"

#include <string.h>

enum {
    MOST_NODES = 4096,
    RUN_LENGTH = 300
};

static uint64_t memory[1 << 19];
static hc_arena arena;

static int reset(void **state) {
    (void)state;
    return (int)hc_arena_open(&arena, memory, sizeof memory, NULL);
}

static const hc_subsystem *task_that_misses(uint32_t most, uint32_t window) {
    return typed_model("'time': 'discrete', " NETWORK("{'name': 't', 'D': [[1]], 'misses': "
                                                      "{'at_most': %u, 'in': %u}}",
                                                      WIRE("d", "t.w", 1) WIRE("t.y", "z", 1)),
                       (unsigned)most, (unsigned)window)
        ->subsystems;
}

// Whether some path of the graph has these modes.
static bool follows(const hc_proof_graph *graph, const uint32_t *modes, size_t length) {
    static bool now[MOST_NODES], next[MOST_NODES];
    memset(now, true, sizeof now);
    for (size_t t = 0; t < length; t++) {
        memset(next, false, sizeof next);
        for (const hc_proof_edge *e = graph->edges; e < graph->edges + graph->edge_count; e++) {
            next[e->to] = next[e->to] || (now[e->from] && e->mode == modes[t]);
        }
        memcpy(now, next, sizeof now);
    }
    return memchr(now, true, graph->node_count);
}

// Misses as often as the words allow, but for chance.
static void draw_run(uint32_t *modes, uint32_t most, uint32_t window, dice *random) {
    for (uint32_t t = 0; t < RUN_LENGTH; t++) {
        uint32_t misses = 0;
        for (uint32_t back = 1; back < window && back <= t; back++) {
            misses += modes[t - back];
        }
        modes[t] = misses < most && dice_chance(random, 0.8);
    }
}

static void every_graph_follows_every_run_and_no_longer_burst(void **state) {
    (void)state;
    static const uint32_t windows[][2] = {{1, 2}, {2, 5}, {3, 20}, {7, 10}, {1, 25}};
    static const uint32_t burst[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    dice random = {13};
    for (size_t k = 0; k < COUNT_OF(windows) * 6; k++) {
        const uint32_t most = windows[k / 6][0], window = windows[k / 6][1];
        uint32_t run[RUN_LENGTH];
        hc_proof_graph graph;
        assert_true(hc_graph_choose(&graph, task_that_misses(most, window), (uint32_t)k % 3,
                                    k % 6 < 3 ? 0 : 32, &arena));
        draw_run(run, most, window, &random);
        assert_true(follows(&graph, run, RUN_LENGTH));
        assert_false(follows(&graph, burst, most + 1));
        assert_int_equal(arena.borrowed, 0);
    }
}

// The machine's rate is 3 / 20. Three misses in a row must fit into 32 levels, so a miss pours in
// at most 10, and 17 hits must drain 3 of those. That leaves 5 to 1.
static void a_bucket_keeps_nearly_the_rate_of_misses(void **state) {
    (void)state;
    hc_subsystem task = *task_that_misses(3, 20);
    for (int is_told = 0; is_told < 2; is_told++) {
        task.has_misses = is_told;
        const hc_bucket bucket = hc_bucket_fit(&task, 32, &arena);
        const double rate = (double)bucket.drain / (bucket.pour + bucket.drain);
        assert_int_equal(bucket.mode, 1);
        assert_true(bucket.levels <= 32 && rate == 1 / 6.0);
    }
}

static void free_switching_remembers_every_word(void **state) {
    (void)state;
    const hc_subsystem free = {.mode_count = 3};
    hc_proof_graph graph;
    for (uint32_t memory_length = 0, words = 1; memory_length < 5; memory_length++, words *= 3) {
        assert_true(hc_graph_choose(&graph, &free, memory_length, 0, &arena));
        assert_int_equal(graph.node_count, words);
        assert_int_equal(graph.edge_count, 3 * words);
    }
    assert_false(hc_graph_choose(&graph, &free, 8, 0, &arena));
    assert_false(arena.exhausted);
}

// To eliminate a star's hub before its last two points would join them all.
static void a_hub_is_eliminated_late(void **state) {
    (void)state;
    hc_proof_edge star[39];
    for (uint32_t k = 0; k < COUNT_OF(star); k++) {
        star[k] = (hc_proof_edge){k, 0, COUNT_OF(star)};
    }
    assert_true(hc_order_by_degree(star, COUNT_OF(star), COUNT_OF(star) + 1, &arena)[39] <= 1);
}

#define TASK(name) "{'name': '" #name "', 'D': [[1, 1]], 'Ts': 0.1, 'misses': {'in_a_row': 1}}, "

// The second task reads both plants, and drives its own through a saturation and an actuator.
static void each_task_joins_its_own_plant(void **state) {
    (void)state;
    const hc_model *model = typed_model(
        NETWORK(LAG(a, -1, 1, 1) LAG(b, -1, 1, 1) TASK(s) TASK(t)
                    LAG(actuator, -9, 9, 1) "{'name': 'limit', 'contract': {'sector': [0.5, 1]}}",
                WIRE("a.y", "s.w[0]", -1) WIRE("s.y", "a.w", 1) WIRE("a.y", "t.w[1]", 1)
                    WIRE("a.y", "b.w", 1) WIRE("b.y", "t.w[0]", -1) WIRE("t.y", "limit.w", 1)
                        WIRE("limit.y", "actuator.w", 1) WIRE("actuator.y", "b.w", 1)));
    hc_recast loops = {0}, all = {0};
    assert_true(hc_groups_choose(&loops, model, HC_GROUPING_LOOPS, 6, &arena));
    assert_int_equal(loops.group_count, 2);
    assert_int_equal(loops.groups[0].count, 2);
    assert_memory_equal(loops.groups[0].members, ((uint32_t[]){0, 2}), 2 * sizeof(uint32_t));
    assert_int_equal(loops.groups[1].count, 3);
    assert_memory_equal(loops.groups[1].members, ((uint32_t[]){1, 4, 3}), 3 * sizeof(uint32_t));
    assert_true(hc_groups_choose(&all, model, HC_GROUPING_ALL, 6, &arena));
    assert_int_equal(all.group_count, 1);
    assert_int_equal(all.groups[0].count, 5);
}

static void knots_rise_through_the_shortest_period_and_follow_a_stiff_plant(void **state) {
    (void)state;
    hc_model model = *typed_model(
        NETWORK(LAG(p, -1000, 1, 1) "{'name': 't', 'D': [[1]], 'Ts': 1}", FEEDBACK(p, t)));
    static const double shortest[] = {1, 1 - 1e-15, 0.7, 0.01};
    for (size_t k = 0; k < 7 * COUNT_OF(shortest); k++) {
        const uint32_t pieces = 1U << k % 7;
        hc_recast recast = {0};
        model.tick.least = shortest[k / 7];
        assert_true(hc_knots_choose(&recast, &model, pieces, &arena));
        const double *knots = recast.knots;
        double before_shortest = 0;
        for (uint32_t i = 1; i < recast.knot_count; i++) {
            assert_true(knots[i] > knots[i - 1]);
            before_shortest += knots[i] == model.tick.least ? knots[i] - knots[i - 1] : 0;
        }
        assert_true(knots[0] == 0 && knots[recast.knot_count - 1] == 1);
        assert_true(before_shortest > 0 && (pieces == 1 || before_shortest <= 0.0041));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(every_graph_follows_every_run_and_no_longer_burst, reset),
        cmocka_unit_test_setup(a_bucket_keeps_nearly_the_rate_of_misses, reset),
        cmocka_unit_test_setup(free_switching_remembers_every_word, reset),
        cmocka_unit_test_setup(a_hub_is_eliminated_late, reset),
        cmocka_unit_test_setup(each_task_joins_its_own_plant, reset),
        cmocka_unit_test_setup(knots_rise_through_the_shortest_period_and_follow_a_stiff_plant,
                               reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
