// "like" supplies the keys that a subsystem lacks, for every pair of forms.
#include "support/harness.h"
#include "support/reading.h"

#include <stdio.h>

#define LAG "'A': -1, 'B': 2, 'C': 3"
#define OTHER "'A': -4, 'B': 5, 'C': 6"
#define FRACTION "'num': [5, 1], 'den': [1, 2]"
#define TWO "'modes': [{'D': 1}, {'D': 2}]"

enum {
    TEXT_BYTES = 512
};

static const char *pair(const char *original, const char *like, const char *own) {
    static char text[TEXT_BYTES];
    snprintf(text, sizeof text,
             "{'format': 'hycert-model/1', 'subsystems': [{'name': 'a', %s}, {%s %s}], "
             "'connections': []}",
             original, like, own);
    return text;
}

// The original, the copy's own keys, and the copy written out.
static void equals_the_keys_written_out(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"'D': 5", LAG, LAG ", 'D': 5"},
        {"'modes': {'D': 5}", LAG, LAG ", 'D': 5"},
        {"'D': 0", "'A': -1, 'B': [1, 2], 'C': 1", "'A': -1, 'B': [1, 2], 'C': 1"},
        {"'D': 5", "'D': [[1, 2]]", "'D': [[1, 2]]"},
        {"'D': 5", FRACTION, FRACTION},
        {LAG ", 'D': 5", OTHER, OTHER ", 'D': 5"},
        {LAG ", 'D': 5", "'D': 0", LAG},
        {LAG, "'D': 5", LAG ", 'D': 5"},
        {LAG ", 'D': 5", "'num': 1, 'den': [1, 1]", "'num': 1, 'den': [1, 1]"},
        {LAG ", 'D': 5, 'E': 2", "'modes': {" OTHER "}", OTHER},
        {LAG ", 'E': 3", "'A': -7", "'A': -7, 'B': 2, 'C': 3, 'E': 3"},
        {LAG ", 'E': 3", "'E': 5", LAG ", 'E': 5"},
        {"'A': -1", "'B': 2, 'C': 3", LAG},
        {FRACTION, LAG, LAG},
        {"'num': 3, 'den': 2", LAG, LAG},
        {FRACTION, "'num': 7", "'num': 7, 'den': [1, 2]"},
        {"'modes': {" FRACTION "}", "'den': [3, 2, 1]", "'num': [5, 1], 'den': [3, 2, 1]"},
        {FRACTION, TWO, TWO},
        {TWO ", 'dwell': 2", "'modes': [{" LAG "}, {" OTHER "}]",
         "'dwell': 2, 'modes': [{" LAG "}, {" OTHER "}]"},
        {"'contract': {'slope': [0, 1]}", "'contract': {'gain': 2}", "'contract': {'gain': 2}"},
        {LAG ", 'Ts': 1, 'delay': 2", "'A': 0", "'A': 0, 'B': 2, 'C': 3, 'Ts': 1, 'delay': 2"},
        {LAG ", 'Ts': 1, 'delay': 2", "'delay': 0", LAG ", 'Ts': 1"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const hc_model copy = model_from_text(pair(cases[i][0], "'like': 'a',", cases[i][1]));
        assert_models_equal(copy, model_from_text(pair(cases[i][0], "", cases[i][2])));
    }
}

static void refuses_keys_that_do_not_go_together(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {FRACTION, "'A': -1", "which have no matrices to keep"},
        {FRACTION, "'D': 1", "which have no matrices to keep"},
        {LAG, "'num': 1", "the key \"den\" is missing"},
        {"'D': 5", "'A': -1", "the key \"B\" is missing"},
        {"'D': [[1, 2]]", LAG, "the D that comes by \"like\" is 1 x 2, but 1 x 1 is needed"},
        {"'A': -1, 'E': 2", "'A': [[1, 0], [0, 1]]", "the E that comes by \"like\" is 1 x 1"},
        {TWO, LAG, "several come here"},
        {LAG, "'contract': {'gain': 1}", "found both"},
        {"'contract': {'gain': 1}", LAG, "found both"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_text_refused(pair(cases[i][0], "'like': 'a',", cases[i][1]), HC_ERROR_MODEL,
                            cases[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(equals_the_keys_written_out),
                                       cmocka_unit_test(refuses_keys_that_do_not_go_together)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
