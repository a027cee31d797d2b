// The work that a split leaves to the solver, and the memory that finding it takes.
#include "model/check.h"
#include "model/switching.h"
#include "support/harness.h"
#include "support/topology.h"

#include <math.h>

static uint32_t most_variables(const hc_split *split) {
    uint32_t most = 0;
    for (const hc_front *front = split->fronts; front < split->fronts + split->front_count;
         front++) {
        uint32_t twice = front->separator_count * (front->separator_count + 1);
        for (uint32_t c = front->first_child; c != HC_NONE; c = split->fronts[c].next_sibling) {
            twice += split->fronts[c].separator_count * (split->fronts[c].separator_count + 1);
        }
        for (uint32_t i = 0; i < front->element_count; i++) {
            uint32_t signals = front->elements[i].signal_count;
            twice += front->elements[i].kind == HC_ELEMENT_PART ? signals * (signals + 1) : 0;
        }
        most = twice / 2 > most ? twice / 2 : most;
    }
    return most;
}

static double cubed_orders(const hc_split *split) {
    double total = 0;
    for (uint32_t f = 0; f < split->front_count; f++) {
        total += pow(split->fronts[f].order, 3);
    }
    return total;
}

static void test_sparse_shapes_grow_linearly(void **memory) {
    for (uint32_t variant = 0; variant < 4 * SHAPE_GRID; variant++) {
        topology_recipe how = {.shape = (topology_shape)(variant / 4),
                               .count = 500,
                               .ports = 2,
                               .averaged = variant & 1U,
                               .shuffled = variant & 2U,
                               .outside = HC_OUTSIDE_SINGLY};
        if (how.shape == SHAPE_STARS && how.averaged) {
            continue; // the average runs across all five hubs' rows, so the fronts are wide
        }
        topology net;
        topology_make(&net, *memory, &how);
        double work = cubed_orders(&net.split);
        how.count *= 8;
        topology_make(&net, *memory, &how);
        assert_true(cubed_orders(&net.split) < 2 * 8 * work);
        assert_in_range(most_variables(&net.split), 1, how.averaged ? 2000 : 600);
    }
}

static void test_small_and_dense_wirings_stay_whole(void **memory) {
    const topology_recipe recipes[] = {
        {.shape = SHAPE_RING, .count = 6, .ports = 2},
        {.shape = SHAPE_DENSE, .count = 60, .ports = 2},
        {.shape = SHAPE_DENSE, .count = 60, .ports = 1, .averaged = true}};
    for (size_t i = 0; i < sizeof recipes / sizeof recipes[0]; i++) {
        topology net;
        topology_make(&net, *memory, &recipes[i]);
        assert_int_equal(net.split.front_count, 1);
        assert_int_equal(net.split.cut.count, 0);
    }
}

// The scratch covers a check, the moves and two splits, besides the solver's own allowance.
static void test_scratch_is_enough(void **memory) {
    for (uint32_t seed = 0; seed < 330; seed++) {
        topology_recipe how = topology_at_random(seed);
        how.integer_side = false;
        topology net;
        topology_make(&net, *memory, &how);
        const hc_matrix *wiring = &net.model.wiring;
        size_t bytes = hc_scratch_bytes(&net.model) - 4096 - (size_t)(1024 + 512) * how.count -
                       (size_t)512 * (wiring->rows + wiring->cols);
        hc_arena arena;
        hc_arena_open(&arena, hc_arena_take(&net.arena, bytes, 1), bytes, NULL);
        assert_int_equal(hc_check_model(&net.model, &arena, NULL), HC_OK);
        assert_non_null(hc_moves_list(&net.model, &arena));
        assert_true(hc_split_build(&net.split, &net.request, &arena));
        assert_true(hc_split_build(&net.split, &net.request, &arena));
    }
}

static void test_arena_size_does_not_change_the_split(void **memory) {
    topology net;
    topology_make(&net, *memory, &(topology_recipe){.shape = SHAPE_STAR, .count = 40, .ports = 2});
    hc_arena arena;
    hc_split split;
    size_t bytes = 0;
    for (bool built = false; !built; bytes += built ? 0 : HC_ALIGNMENT) {
        void *exact = test_malloc(bytes + 1); // cmocka checks the bytes around it
        hc_arena_open(&arena, exact, bytes, NULL);
        built = hc_split_build(&split, &net.request, &arena);
        assert_int_equal(arena.borrowed, 0);
        test_free(exact);
    }
    assert_int_equal(arena.peak, bytes);
    assert_int_equal(split.front_count, net.split.front_count);
    assert_int_equal(split.cut.count, net.split.cut.count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sparse_shapes_grow_linearly),
        cmocka_unit_test(test_small_and_dense_wirings_stay_whole),
        cmocka_unit_test(test_scratch_is_enough),
        cmocka_unit_test(test_arena_size_does_not_change_the_split),
    };
    return cmocka_run_group_tests(tests, topology_allocate, topology_release);
}
