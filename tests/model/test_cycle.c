// The cycle that shows an infinite discrete gain.
#include "model/cycle.h"
#include "read/model_file.h"
#include "support/cycle_ratio.h"
#include "support/harness.h"

#include <stdlib.h>
#include <string.h>

static uint64_t memory[1 << 19];
static char text[HC_MESSAGE_BYTES];

static hc_arena arena_of(size_t bytes) {
    hc_arena arena;
    assert_int_equal(hc_arena_open(&arena, memory, bytes, NULL), HC_OK);
    return arena;
}

static bool finds_in_file(const char *path) {
    hc_arena arena = arena_of(sizeof memory);
    hc_model model;
    assert_int_equal(hc_read_model(path, &arena, &model, NULL), HC_OK);
    return hc_find_endless_output(&model, &arena, text, sizeof text);
}

static void explains_the_papers_machine(void **state) {
    (void)state;
    assert_true(finds_in_file("tests/cases/paper-machine-alone.json"));
    assert_string_equal(text, "the discrete gain is infinite: on outside input 0, subsystem \"d\" "
                              "outputs 1 for ever as it stays in state \"q2\"");
    assert_false(finds_in_file("tests/cases/stretchers.json"));
}

// Machine 0 counts round `length` states and outputs 1 as it leaves state 1. Machine 1, which is
// the outside output, repeats that and changes its state.
static bool finds_in_counter(uint32_t length) {
    static const int32_t bits[] = {0, 1};
    static const hc_transition toggles[] = {
        {0, 0, bits, 0}, {0, 1, bits + 1, 1}, {1, 1, bits, 0}, {1, 0, bits + 1, 1}};
    static const double wiring[] = {0, 0, 1, 1, 0, 0, 0, 1, 0};
    hc_transition counts[500];
    for (uint32_t i = 0; i < length; i++) {
        counts[i] = (hc_transition){i, (i + 1) % length, bits, i == 1};
    }
    const hc_machine machines[] = {{length, NULL, 0, 1, length, counts},
                                   {2, NULL, 0, 1, 4, toggles}};
    const hc_subsystem subsystems[] = {{.machine = machines}, {.machine = machines + 1}};
    const hc_alphabet zero = {1, bits};
    const hc_discrete discrete = {1, 1, &zero, {.rows = 3, .cols = 3, .values = wiring}, NULL};
    const hc_model model = {.subsystem_count = 2, .subsystems = subsystems, .discrete = &discrete};
    hc_arena arena = arena_of(sizeof memory);
    return hc_find_endless_output(&model, &arena, text, sizeof text);
}

static void spells_longer_cycles_in_order(void **state) {
    (void)state;
    assert_true(finds_in_counter(3));
    assert_string_equal(strstr(text, "subsystem"),
                        "subsystem 1 outputs 1 again and again as it goes round 0 -> 1 -> 1 -> 1 "
                        "-> 0 -> 0 -> 0, while 0 goes round 1 -> 2 -> 0 -> 1 -> 2 -> 0 -> 1");
    assert_true(finds_in_counter(500));
    assert_non_null(strstr(text, "1 -> 2 -> 3 -> 4 -> 5 -> 6 -> 7 -> 8 -> ... -> 1"));
}

static void agrees_with_the_exact_gain(void **state) {
    (void)state;
    static wired_machines wired;
    uint32_t infinite = 0;
    for (uint32_t seed = 0; seed < 600; seed++) {
        dice random = {seed};
        bool settling = seed % 4 == 0;
        random_machines(&wired, &random, 1 + seed % MACHINES_MOST, settling);
        assert_int_equal(hc_model_check(&wired.model, memory, sizeof memory, NULL), HC_OK);
        product_machine product = product_of(&wired);
        bool is_infinite = greatest_cycle_ratio(&product).input == 0;
        free(product.steps);
        hc_arena arena = arena_of(1 << 16);
        assert_int_equal(hc_find_endless_output(&wired.model, &arena, text, sizeof text),
                         is_infinite);
        assert_false(settling && is_infinite);
        infinite += is_infinite;

        // With little memory it may miss a cycle, but it invents none and stays inside.
        size_t bytes = (size_t)8 * dice_integer(&random, 0, 100);
        memory[bytes / 8] = seed;
        arena = arena_of(bytes);
        assert_true(!hc_find_endless_output(&wired.model, &arena, text, sizeof text) ||
                    is_infinite);
        assert_true(memory[bytes / 8] == seed && !arena.exhausted && arena.borrowed == 0);
    }
    assert_in_range(infinite, 150, 450);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(explains_the_papers_machine),
                                       cmocka_unit_test(spells_longer_cycles_in_order),
                                       cmocka_unit_test(agrees_with_the_exact_gain)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
