// Each way of writing a model gives the same as its plain form. Single quotes keep this readable.
#include "support/harness.h"
#include "support/reading.h"

#include <locale.h>
#include <string.h>
#include <uchar.h>

#define NETWORK "{'format': 'hycert-model/1', 'subsystems': "
#define LAG "'A': [[-1]], 'B': [[1]], 'C': [[1]]"
#define PAIR "'A': [[-1, 0], [0, -2]], 'B': [[1, 0], [0, 1]], 'C': [[1, 0], [0, 1]]"
#define WIRE                                                                                       \
    "'machine': {'states': ['s'], 'transitions': ["                                                \
    "{'from': 's', 'input': 0, 'to': 's', 'output': 0}, "                                          \
    "{'from': 's', 'input': 1, 'to': 's', 'output': 1}]}"

static const char plain[] = "{\"A\": [[0, 1], [-2, -0.5]], \"B\": [[0], [1]], \"C\": [[3, 0]]}";

static void assert_same(const char *form, const char *clean) {
    assert_models_equal(model_from_text(form), model_from_text(clean));
}

static void reads_the_plain_form(void **state) {
    (void)state;
    const hc_model model = model_from_text(plain);
    const hc_subsystem *system = model.subsystems;
    assert_true(system->states == 2 && model.inputs == 1 && model.outputs == 1);
    assert_memory_equal(system->modes->A, ((double[]){0, 1, -2, -0.5}), 4 * sizeof(double));
    assert_memory_equal(system->modes->B, ((double[]){0, 1}), 2 * sizeof(double));
    assert_memory_equal(system->modes->C, ((double[]){3, 0}), 2 * sizeof(double));
    assert_memory_equal(model.wiring.columns, ((uint32_t[]){1, 0}), 2 * sizeof(uint32_t));
}

static void takes_what_people_type(void **state) {
    (void)state;
    static const char *const forms[] = {
        "\xEF\xBB\xBF{'A': [[0, 1], [-2, -0.5]],\r\n'B': [[0], [1]],\r'C':\t[[3, 0]]}\r\n",
        "// a\n{/* b * / **/'A': [[0, 1], # c\r[-2, -0.5]], % d\n'B': [[0], [1]], 'C': [[3, 0]]}//",
        "{'A': [[0, 1,], [-2, -0.5],], 'B': [[0], [1]], 'C': [[3, 0]], /**/ }",
        "{'A': [[-0, +1], [-2., -.5]], 'B': [[0.], [1.E+0]], 'C': [[+.3e1, 0]]}",
        "{'a': [[0, 1], [-2, -0.5]], 'b': [[0], [1]], 'c': [[3, 0]], 'TIME': 'Continuous'}",
        "{A: [[0,\xC2\xA0 1], [-2, -0.5]], B: [[0], [1]], C: [[3, 0]], $schema: 'it\\'s \"x\"'}",
        "{'A': [[0, 1], [-2, -0.5]], 'B': [0, 1], 'C': [3, 0], 'D': 0, 'Ts': 0}",
        "{'modes': {'A': [[0, 1], [-2, -0.5]], 'B': [0, 1], 'C': [3, 0], 'D': []}, 'machine': "
        "None}",
        "{'A': [[0, 1], [-2, -0.5]], 'B': {'rows': 2, 'cols': 1, 'entries': [1, 0, 1]}, 'C': [3, "
        "0]}",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_same(forms[i], plain);
    }
}

static void decodes_wide_encodings(void **state) {
    (void)state;
    static const char16_t narrow[] = u"\uFEFF{'name': 'é€\U0001F600', 'D': 2}";
    static const char32_t wide[] = U"\uFEFF{'name': 'é€\U0001F600', 'D': 2}";
    const hc_model clean = model_from_text("{'name': '\\u00e9\\u20ac\\ud83d\\ude00', 'D': 2}");
    assert_string_equal(clean.subsystems->name, "\xC3\xA9\xE2\x82\xAC\xF0\x9F\x98\x80");
    for (size_t form = 0; form < 8; form++) {
        const size_t width = form & 1U ? 4 : 2;
        const size_t units = (width == 4 ? COUNT_OF(wide) : COUNT_OF(narrow)) - 1;
        unsigned char bytes[sizeof wide];
        for (size_t i = 0; i < units * width; i++) {
            uint32_t unit = width == 4 ? wide[i / 4] : narrow[i / 2];
            bytes[i] = (unsigned char)(unit >> 8 * (form & 2U ? i % width : width - 1 - i % width));
        }
        const size_t mark = form & 4U ? width : 0;
        assert_models_equal(model_from_bytes(bytes + mark, units * width - mark), clean);
    }
}

static void ignores_the_locale(void **state) {
    (void)state;
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) {
        print_message("no German locale: `make test-files` builds one\n");
        skip();
    }
    const hc_model model = model_from_text("{'D': [[0.5, 1.2500000000000000000000001e-40]]}");
    assert_non_null(setlocale(LC_ALL, "C"));
    assert_memory_equal(model.subsystems->modes->D, ((double[]){0.5, 1.25e-40}),
                        2 * sizeof(double));
}

static void orients_scalars_and_flat_lists(void **state) {
    (void)state;
    assert_same("{'A': -1, 'B': 1, 'C': [1]}", "{" LAG "}");
    assert_same("{'A': -1, 'B': [1, 2], 'C': [3, 4, 5], 'D': 0}",
                "{'A': [[-1]], 'B': [[1, 2]], 'C': [[3], [4], [5]]}");
    assert_same("{'A': -1, 'B': 1, 'C': [3, 4], 'D': [5, 6]}",
                "{'A': [[-1]], 'B': [[1]], 'C': [[3], [4]], 'D': [[5], [6]]}");
    assert_same("{'A': -1, 'B': [3, 4], 'C': 1, 'D': [5, 6]}",
                "{'A': [[-1]], 'B': [[3, 4]], 'C': [[1]], 'D': [[5, 6]]}");
    assert_same(NETWORK "{" LAG "}, 'inputs': 1, 'M': [2, 3]}",
                NETWORK "[{" LAG "}], 'inputs': 1, 'M': [[2, 3]]}");
    assert_same("{'machine': {'states': 's', 'transitions': {'from': 's', 'input': 0, 'to': 's', "
                "'output': 0}}}",
                "{'machine': {'states': ['s'], 'transitions': [{'from': 's', 'input': [0], 'to': "
                "'s', 'output': 0}]}}");
    assert_same("{" LAG ", 'Ts': 0.1}", "{" LAG ", 'time': 'discrete'}");
    assert_same("{" LAG ", 'Ts': -1}", "{" LAG ", 'time': 'discrete'}");
}

static void realises_transfer_functions(void **state) {
    (void)state;
    // (4 s^2 + 2 s + 6) / (2 s^2 + 6 s + 4) = 2 + (-5 s - 1) / (s^2 + 3 s + 2)
    assert_same("{'num': [4, 2, 6], 'den': [2, 6, 4]}",
                "{'A': [[-3, -2], [1, 0]], 'B': [1, 0], 'C': [-5, -1], 'D': 2}");
    assert_same("{'num': [[[0, 0, 0, 5]]], 'den': [0, 1, 3, 2]}",
                "{'A': [[-3, -2], [1, 0]], 'B': [1, 0], 'C': [0, 5]}");
    assert_same("{'modes': [{'num': 1, 'den': [1, 1]}, {'num': 0, 'den': [1, 2]}]}",
                "{'modes': [{" LAG "}, {'A': -2, 'B': 1, 'C': 0}]}");
    assert_same("{'num': 3, 'den': 2}", "{'D': 1.5}");
}

static void takes_static_gains(void **state) {
    (void)state;
    const hc_model model = model_from_text("{'D': [[1, 2]]}");
    assert_true(model.subsystems->states == 0 && model.inputs == 2 && model.outputs == 1);
    assert_models_equal(model_from_text("{'A': [], 'B': [], 'C': [], 'D': [[1, 2]]}"), model);
    assert_int_equal(model_from_text("{'modes': [{'D': 0}, {'D': 2}]}").subsystems->mode_count, 2);
}

static void like_takes_what_is_missing(void **state) {
    (void)state;
    const hc_model model = model_from_text(
        NETWORK "[{'name': 'b', 'like': 'a', 'A': -2, 'B': []}, {'name': 'a', 'like': [], " LAG "},"
                "{'name': 'c', 'like': 'a', 'num': 2, 'den': 1}], 'connections': []}");
    assert_ptr_equal(model.subsystems[0].modes->B, model.subsystems[1].modes->B);
    assert_models_equal(model,
                        model_from_text(NETWORK "[{'name': 'b', 'A': -2, 'B': 1, 'C': 1}, "
                                                "{'name': 'a', " LAG "}, {'name': 'c', 'D': 2}],"
                                                "'M': {'rows': 3, 'cols': 3, 'entries': []}}"));
}

static void wires_by_names(void **state) {
    (void)state;
#define PLANT NETWORK "[{'name': 'a.b', " LAG "}, {'name': 'tank', " PAIR "}], "
    assert_same(PLANT "'connections': [{'from': 'a.b.y[0]', 'to': 'tank.w[1]', 'gain': -1},"
                      "{'from': 'd[1]', 'to': 'a.b.w'}, {'from': 'd[1]', 'to': 'a.b.w', 'gain': 2},"
                      "{'from': 'tank.y', 'to': 'z', 'gain': 4},"
                      "{'from': 'tank.y', 'to': 'a.b.w', 'gain': [5, 6]},"
                      "{'from': 'd', 'to': 'tank.w', 'gain': [[7, 0], [8, 9]]}]}",
                PLANT "'inputs': 2, 'outputs': 2, 'M': [[0, 5, 6, 0, 3], [0, 0, 0, 7, 0],"
                      "[-1, 0, 0, 8, 9], [0, 4, 0, 0, 0], [0, 0, 4, 0, 0]]}");
    assert_same(PLANT "'connections': {'from': 'd', 'to': 'tank.w', 'gain': [1, 2]}}",
                PLANT "'inputs': 1, 'M': [[0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 2]]}");
#define MACHINES NETWORK "[{'name': 'a', " WIRE "}, {'D': 1}, {'name': 'b', 'like': 'a'}], 'M': 0, "
    assert_same(MACHINES
                "'discrete': {'inputs': [0, 1], 'connections': [{'from': 'mu', 'to': 'a.u'},"
                "{'from': 'a.p', 'to': 'b.u[0]'}, {'from': 'b.p', 'to': 'zeta[0]', 'gain': 3}]}}",
                MACHINES "'discrete': {'inputs': [[0, 1]], 'outputs': 1,"
                         "'M': [[0, 0, 1], [1, 0, 0], [0, 3, 0]]}}");
}

static void expands_contract_shorthands(void **state) {
    (void)state;
    assert_same("{'contract': {'sector': [1, 3]}}",
                "{'contract': {'supply': [[-3, 2], [2, -1]], 'instant': true}}");
    assert_same("{'contract': {'gain': 3}}", "{'contract': {'supply': [[9, 0], [0, -1]]}}");
    assert_same("{'contract': {'passive': true}}",
                "{'contract': {'supply': [[0, 0.5], [0.5, 0]]}}");
    assert_same("{'contract': {'passive': {'input_index': 1, 'output_index': 2}}}",
                "{'contract': {'supply': [[-1, 0.5], [0.5, -2]]}}");
}

static void a_slope_is_a_sector_and_more(void **state) {
    (void)state;
    const hc_subsystem *part =
        model_from_text("{'contract': {'slope': [1, 3], 'odd': true}}").subsystems;
    assert_memory_equal(part->contract, ((double[]){-3, 2, 2, -1}), 4 * sizeof(double));
    assert_true(part->is_instant && part->slope->least == 1 && part->slope->most == 3 &&
                part->slope->is_odd);
    assert_false(model_from_text("{'contract': {'slope': [0, 1]}}").subsystems->slope->is_odd);
}

static void warns_of_keys_without_effect(void **state) {
    (void)state;
#define TWO "'modes': [{'D': 1}, {'D': 2}]"
#define BESIDE_A_TASK(keys)                                                                        \
    "{'format': 'hycert-model/1', 'connections': [], 'subsystems': [{" keys "}, {'D': 1, 'Ts': "   \
    "1}]}"
    static const char *const cases[][2] = {
        {"{'D': 1, 'dwell': 2}", ":1:19: dwell: this has no effect without several modes"},
        {"{'D': 1, " WIRE "}", "machine: this has no effect"},
        {"{" TWO ", 'switching': 'machine'}", "switching: there is no machine"},
        {"{'modes': [{'D': 1}, {'D': 2}, {'D': 3}], " WIRE "}", "no transition outputs 2"},
        {"{'D': 1, 'discrete': {}}", "discrete: this wires machines, and there are none"},
        {"{'contract': {'slope': [0, 1], 'odd': true}}", "odd: this has no effect in continuous"},
        {"{'Ts': 1, 'contract': {'slope': [0, 1], 'odd': true}}", NULL},
        {"{'Ts': 1, 'D': 1, 'misses': {'at_most': 2, 'in': 2}}", "misses: this lets every job"},
        {BESIDE_A_TASK(TWO ", 'dwell': 2"), "dwell: this has no effect beside software"},
        {BESIDE_A_TASK("'A': 0.5, 'Ts': 1"), "there is no continuous plant"},
        {BESIDE_A_TASK("'A': -1"), NULL},
        {"{" TWO ", 'dwell': 2, 'switching': 'machine', " WIRE "}", NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_warns(cases[i][0], strlen(cases[i][0]), cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_the_plain_form),
                                       cmocka_unit_test(takes_what_people_type),
                                       cmocka_unit_test(decodes_wide_encodings),
                                       cmocka_unit_test(ignores_the_locale),
                                       cmocka_unit_test(orients_scalars_and_flat_lists),
                                       cmocka_unit_test(realises_transfer_functions),
                                       cmocka_unit_test(takes_static_gains),
                                       cmocka_unit_test(like_takes_what_is_missing),
                                       cmocka_unit_test(wires_by_names),
                                       cmocka_unit_test(expands_contract_shorthands),
                                       cmocka_unit_test(a_slope_is_a_sector_and_more),
                                       cmocka_unit_test(warns_of_keys_without_effect)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
