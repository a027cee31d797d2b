// Faults in machines and in their wiring, and the moves that machines allow.
#include "model/switching.h"
#include "support/editable.h"
#include "support/harness.h"

static void test_malformed_machines(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_REFUSED(&m, m.machines[0].transitions = NULL, "the transitions are NULL");
    ASSERT_REFUSED(&m, m.machines[1].initial = 2, "\"b\": the initial state is 2, of only 2");
    ASSERT_REFUSED(&m, m.transitions[0][3].to = 5, "transition 3 names state 5, of only 2");
    ASSERT_REFUSED(&m, m.transitions[0][1].from = 2, "transition 1 names state 2");
    ASSERT_REFUSED(&m, m.transitions[0][2].input = NULL, "transition 2 has no input");
    ASSERT_REFUSED(&m, m.transitions[1][0].output = 2, "outputs 2, but the modes are 0 to 1");
    ASSERT_REFUSED(&m, m.transitions[1][0].output = -1, "outputs -1");
    ASSERT_REFUSED(&m, m.machines[0].transition_count = 2, "state \"open\" has no transition");
    m.subsystems[1].mode_count = 1;
    m.transitions[1][0].output = -7;
    editable_expect(&m, HC_OK, "");
}

static void test_wiring_stays_within_the_alphabets(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_REFUSED(&m, m.discrete.alphabets = NULL, "the outside alphabets are NULL");
    ASSERT_REFUSED(&m, m.alphabet.count = 0, "the alphabet of outside input 0 is empty");
    ASSERT_REFUSED(&m, m.integer_wiring[2][1] = 0.5, "from -1e9 to 1e9 at row 2, column 1");
    ASSERT_REFUSED(&m, m.letters[1] = -1,
                   "subsystem \"a\": the integer wiring can give the input -1, which is outside");
    ASSERT_REFUSED(&m, m.integer_wiring[1][2] = 1,
                   "\"b\": the integer wiring can give the input 2");
    m.letters[0] = INT32_MAX;
    ASSERT_REFUSED(&m, m.integer_wiring[0][2] = 1e9, "the input past 2147483647");
}

static void test_missing_transition_counts_if_its_input_can_come(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_REFUSED(&m, m.machines[0].transition_count = 3,
                   "subsystem \"a\": state \"open\" has no transition for the input 1");
    m.machines[0].transition_count = 3;
    m.alphabet.count = 1;
    editable_expect(&m, HC_OK, "");
}

static void test_vector_inputs_are_checked_together(void **state) {
    (void)state;
    static const int32_t letters[2][2] = {{0, 0}, {1, -1}};
    static const double opposite[] = {0, 0, 1, 0, 0, -1, 1, 0, 0, 0, 1, 0};
    static const double equal[] = {0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 1, 0};
    for (int fits = 0; fits < 2; fits++) {
        editable m;
        editable_reset(&m);
        m.machines[0].inputs = 2;
        for (uint32_t t = 0; t < 4; t++) {
            m.transitions[0][t].input = letters[t % 2];
        }
        m.discrete.wiring = (hc_matrix){.rows = 4, .cols = 3, .values = fits ? opposite : equal};
        editable_expect(&m, fits ? HC_OK : HC_ERROR_MODEL, fits ? "" : "the input [1, 1], which");
    }
}

static void close_the_loop(editable *m) {
    m->integer_wiring[0][1] = 1;
    m->integer_wiring[0][2] = 0;
}

static void test_algebraic_loops(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    ASSERT_REFUSED(&m, close_the_loop(&m), "algebraic loop: \"a\" -> \"b\" -> \"a\";");
    m.integer_wiring[1][0] = 0;
    ASSERT_REFUSED(&m, m.integer_wiring[1][1] = 1, "algebraic loop: \"b\" -> \"b\";");
    close_the_loop(&m);
    for (uint32_t t = 0; t < 4; t++) {
        m.transitions[1][t].output = (int32_t)m.transitions[1][t].from;
    }
    editable_expect(&m, HC_OK, "");
}

static const hc_moves *list_moves(const editable *m, double memory[64]) {
    hc_arena arena;
    hc_arena_open(&arena, memory, 64 * sizeof *memory, NULL);
    const hc_moves *moves = hc_moves_list(&m->model, &arena);
    assert_non_null(moves);
    return moves;
}

static void test_only_modes_that_can_occur_are_moves(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    m.transitions[0][0].output = m.transitions[0][2].output = 1;
    double memory[64];
    const hc_moves *moves = list_moves(&m, memory);
    assert_int_equal(moves[0].count, 1);
    assert_int_equal(moves[0].moves[0].mode, 1);
    assert_int_equal(moves[1].count, 2);
    assert_int_equal(moves[1].storage_count, 1);
    assert_int_equal(moves[2].storage_count, 0);
    m.subsystems[0].switching = HC_SWITCHING_ARBITRARY;
    assert_int_equal(list_moves(&m, memory)[0].count, 2);
}

// A machine's move 2 q + u goes from q to u in mode u, so a pair's moves spell (q, u, q, u).
static void test_a_group_makes_every_pair_of_moves(void **state) {
    (void)state;
    editable m;
    editable_reset(&m);
    m.model.time = HC_DISCRETE_TIME;
    double memory[64];
    const hc_moves *moves = list_moves(&m, memory);
    const hc_group pair = {2, (uint32_t[]){0, 1}};
    hc_group_shape shape = hc_group_measure(&m.model, moves, pair);
    assert_memory_equal(&shape, (&(hc_group_shape){2, 2, 2, 4, 16}), sizeof shape);
    for (uint32_t i = 0; i < shape.move_count; i++) {
        hc_move move = hc_group_move(moves, pair, i);
        assert_int_equal(move.before, 2 * (i / 8) + i / 2 % 2);
        assert_int_equal(move.after, 2 * (i / 4 % 2) + i % 2);
        assert_int_equal(hc_group_mode(moves, pair, i, 0), i / 4 % 2);
        assert_int_equal(hc_group_mode(moves, pair, i, 1), i % 2);
    }
    const hc_group crowd = {20, (uint32_t[20]){0}};
    assert_int_equal(hc_group_measure(&m.model, moves, crowd).move_count, UINT32_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_malformed_machines),
        cmocka_unit_test(test_wiring_stays_within_the_alphabets),
        cmocka_unit_test(test_missing_transition_counts_if_its_input_can_come),
        cmocka_unit_test(test_vector_inputs_are_checked_together),
        cmocka_unit_test(test_algebraic_loops),
        cmocka_unit_test(test_only_modes_that_can_occur_are_moves),
        cmocka_unit_test(test_a_group_makes_every_pair_of_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
