// The arena, the sort and the formatter, against libc.
#include "base/arena.h"
#include "base/sort.h"
#include "base/text.h"
#include "hycert/certificate.h"
#include "support/dice.h"
#include "support/harness.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define ASSERT_LIKE_PRINTF(format, ...)                                                            \
    do {                                                                                           \
        char ours[128] = "";                                                                       \
        char theirs[128];                                                                          \
        hc_append(ours, sizeof ours, format, __VA_ARGS__);                                         \
        snprintf(theirs, sizeof theirs, format, __VA_ARGS__);                                      \
        assert_string_equal(ours, theirs);                                                         \
    } while (0)

static void test_integers_and_strings_match_printf(void **state) {
    (void)state;
    ASSERT_LIKE_PRINTF("%d %d %d %u %zu 5%%", 0, INT_MIN, INT_MAX, UINT_MAX, SIZE_MAX);
    ASSERT_LIKE_PRINTF("%5u|%2u|%12s|%1s|%4d|%3zu", 42U, 12345U, "gain", "gap", -7, (size_t)0);
    ASSERT_LIKE_PRINTF("%s", "%s stays text");
}

static void assert_real_matches_printf(double value) {
    char ours[32] = "";
    char theirs[32];
    hc_append(ours, sizeof ours, "%10e", value);
    snprintf(theirs, sizeof theirs, "%10.3e", value);
    assert_string_equal(ours, theirs);
}

static void test_reals_match_printf(void **state) {
    (void)state;
    const double edges[] = {0,      1,     0.2096,  0.1,     9.9994,       9.9996,  0.99996,
                            1e-100, 1e100, DBL_MAX, DBL_MIN, DBL_TRUE_MIN, HUGE_VAL};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        assert_real_matches_printf(edges[i]);
        assert_real_matches_printf(0 - edges[i]);
    }
    assert_real_matches_printf((double)NAN);
    dice random = {1};
    for (int i = 0; i < 5000; i++) {
        assert_real_matches_printf((i % 2 ? -1 : 1) * dice_factor(&random, 600));
    }
}

static void test_text_is_cut_at_a_whole_character(void **state) {
    (void)state;
    const char *const expected[] = {"a",         "a",         "a\xC3\xA9",
                                    "a\xC3\xA9", "a\xC3\xA9", "a\xC3\xA9\xE2\x82\xAC"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        char text[16] = "a";
        text[i + 2] = '#';
        hc_append(text, i + 2, "%s%u", "\xC3\xA9\xE2\x82\xAC", 7U);
        assert_string_equal(text, expected[i]);
        assert_int_equal(text[i + 2], '#');
    }
}

static void test_failure_replaces_the_diagnostic(void **state) {
    (void)state;
    hc_diagnostic diagnostic;
    assert_int_equal(hc_fail_workspace(&diagnostic, 8, 24), HC_ERROR_WORKSPACE);
    assert_string_equal(diagnostic.message, "the memory has 8 bytes, and 24 are needed");
    assert_int_equal(diagnostic.needed_bytes, 24);
    assert_int_equal(hc_fail(&diagnostic, HC_ERROR_MODEL, "row %u", 3U), HC_ERROR_MODEL);
    assert_string_equal(diagnostic.message, "row 3");
    assert_int_equal(diagnostic.needed_bytes, 0);
    assert_int_equal(hc_fail_workspace(NULL, 8, 24), HC_ERROR_WORKSPACE);
}

static void test_arena_fills_from_both_ends(void **state) {
    (void)state;
    _Alignas(HC_ALIGNMENT) unsigned char memory[35];
    memset(memory, 0xFF, sizeof memory);
    hc_arena arena;
    assert_int_equal(hc_arena_open(&arena, memory, sizeof memory, NULL), HC_OK);
    assert_ptr_equal(HC_TAKE(&arena, char, 3), memory);
    assert_ptr_equal(HC_BORROW(&arena, uint32_t, 3), memory + 16);
    assert_ptr_equal(HC_TAKE(&arena, double, 1), memory + 8);
    assert_memory_equal(memory, (unsigned char[32]){0}, 32);
    assert_int_equal(memory[32], 0xFF);
    assert_non_null(HC_TAKE(&arena, char, 0));
    assert_false(arena.exhausted);

    assert_null(HC_BORROW(&arena, char, 1));
    assert_int_equal(arena.peak, 40);
    arena.borrowed = 0;
    assert_null(HC_TAKE(&arena, char, 1));
}

static void test_arena_refuses_bad_memory_and_huge_requests(void **state) {
    (void)state;
    _Alignas(HC_ALIGNMENT) unsigned char memory[32];
    hc_arena arena;
    assert_int_equal(hc_arena_open(&arena, memory + 4, 16, NULL), HC_ERROR_ALIGNMENT);
    assert_int_equal(hc_arena_open(&arena, NULL, 16, NULL), HC_OK);
    assert_null(HC_TAKE(&arena, char, 1));
    const size_t counts[] = {SIZE_MAX, SIZE_MAX / 2, SIZE_MAX / 2 + 2};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        hc_arena_open(&arena, memory, sizeof memory, NULL);
        assert_non_null(HC_BORROW(&arena, char, 1));
        assert_null(HC_TAKE(&arena, uint16_t, counts[i]));
        assert_true(arena.peak == SIZE_MAX);
    }
}

static bool is_less(const void *a, const void *b, const void *context) {
    (void)context;
    return *(const uint32_t *)a < *(const uint32_t *)b;
}

static void test_sort_keeps_each_value_once(void **state) {
    (void)state;
    dice random = {2};
    for (uint32_t count = 0; count < 100; count++) {
        uint32_t items[100];
        bool occurs[64] = {false};
        for (uint32_t i = 0; i < count; i++) {
            items[i] = dice_integer(&random, 0, COUNT_OF(occurs) - 1);
            occurs[items[i]] = true;
        }
        uint32_t kept = hc_sort_distinct(items, count, sizeof *items, is_less, NULL);
        uint32_t place = 0;
        for (uint32_t value = 0; value < COUNT_OF(occurs); value++) {
            if (occurs[value]) {
                assert_int_equal(items[place++], value);
            }
        }
        assert_int_equal(kept, place);
    }
}

static void test_names_are_those_of_the_file_formats(void **state) {
    (void)state;
    assert_string_equal(hc_status_name(HC_NOT_CERTIFIED), "not-certified");
    assert_string_equal(hc_status_name(HC_LIMIT), "limit");
    assert_string_equal(hc_property_name(HC_L2_GAIN), "l2-gain");
    assert_string_equal(hc_property_name(HC_OUTPUT_PASSIVITY), "output-passivity");
    assert_string_equal(hc_discrete_property_name(HC_DISCRETE_SUPPLY), "discrete-supply");
    assert_null(hc_property_name(HC_PROPERTY_NONE));
    assert_null(hc_status_name((hc_status)-1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_integers_and_strings_match_printf),
        cmocka_unit_test(test_reals_match_printf),
        cmocka_unit_test(test_text_is_cut_at_a_whole_character),
        cmocka_unit_test(test_failure_replaces_the_diagnostic),
        cmocka_unit_test(test_arena_fills_from_both_ends),
        cmocka_unit_test(test_arena_refuses_bad_memory_and_huge_requests),
        cmocka_unit_test(test_sort_keeps_each_value_once),
        cmocka_unit_test(test_names_are_those_of_the_file_formats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
