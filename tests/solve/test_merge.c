// Merging by hand and automatically, and the messages that lead to it.
#include "support/harness.h"
#include "support/typed.h"

#include <stdio.h>
#include <string.h>

enum {
    SPARE_BYTES = 1 << 23,
    MOST_MEMBERS = 8
};

// Its loop has the gain 0.5, at frequency 0. The logger is outside the loop.
#define LOOP_OF_FOUR                                                                               \
    NETWORK(LAG(plant, 1, 1, 1) LAG(logger, -1, 100, 1) LAG(sensor, -50, 50, 1)                    \
                LAG(law, -20, 20, 3) LAG(motor, -40, 40, 1),                                       \
            WIRE("d", "plant.w", 1) WIRE("plant.y", "z", 1) WIRE("plant.y", "logger.w", 10)        \
                WIRE("plant.y", "sensor.w", 1) WIRE("sensor.y", "law.w", 1)                        \
                    WIRE("law.y", "motor.w", 1) WIRE("motor.y", "plant.w", -1))

// Each part decays, but no sum of storage functions covers their loop.
#define TIGHT_LOOP                                                                                 \
    NETWORK(LAG(a, -0.1, 1, 1) LAG(b, -1, 1, 1) LAG(c, -10, 10, 1),                                \
            WIRE("d", "a.w", 1) WIRE("a.y", "z", 1) WIRE("a.y", "b.w", 1) WIRE("b.y", "c.w", 1)    \
                WIRE("c.y", "a.w", -2))

static result merged_automatically(const hc_model *model, size_t spare) {
    hc_options options = hc_default_options();
    options.merge_automatically = true;
    hc_solver *solver = result_start(model, &options, spare);
    return result_read(model, solver, hc_solver_solve(solver));
}

// Searches without a merge, then with the one that the message suggests.
static result follow_suggestion(const hc_model *model) {
    const result refused = result_for(model, HC_L2_GAIN);
    assert_true(result_is_refused(refused, "try --merge "));
    char list[HC_MESSAGE_BYTES];
    assert_int_equal(sscanf(strstr(refused.found.message, "--merge"), "--merge %300s", list), 1);
    uint32_t members[MOST_MEMBERS];
    hc_group group = {0, members};
    for (const char *name = strtok(list, ","); name; name = strtok(NULL, ",")) {
        for (uint32_t i = 0; i < model->subsystem_count && group.count < MOST_MEMBERS; i++) {
            if (strcmp(name, model->subsystems[i].name) == 0) {
                members[group.count++] = i;
            }
        }
    }
    hc_options options = hc_default_options();
    options.merge_count = 1;
    options.merges = &group;
    return result_with(model, &options);
}

static void the_suggested_merge_works(void **state) {
    (void)state;
    assert_true(result_meets(follow_suggestion(typed_case("unstable-plant-loop")), 0.5));
    const result loop = follow_suggestion(typed_model(LOOP_OF_FOUR));
    assert_true(result_meets(loop, 0.5));
    assert_int_equal(loop.certificate->part_count, 2);
    assert_true(result_is_certified(follow_suggestion(typed_model(TIGHT_LOOP))));
}

// Apart, their inequalities hold only with equality. The loop is s / (s + 1)^2.
static void an_integrator_is_merged_with_its_pi_controller(void **state) {
    (void)state;
    const hc_model *model = typed_model(
        NETWORK(LAG(p, 0, 1, 1) "{'name': 'c', 'num': [2, 1], 'den': [1, 0]}", FEEDBACK(p, c)));
    assert_true(result_meets(follow_suggestion(model), 0.5));
    assert_true(result_meets(merged_automatically(model, SPARE_BYTES), 0.5));
    assert_true(result_is_refused(result_for(model, HC_STABILITY), "--merge p,c"));
}

static void a_merge_reaches_across_a_contract(void **state) {
    (void)state;
    const hc_model *model = typed_model(NETWORK(
        LAG(plant, 1, 1, 1) LAG(
            law, -20, 20,
            3) "{'name': 'in', 'contract': {'sector': [0.9, 1]}}, {'name': 'out', 'like': 'in'}",
        WIRE("d", "plant.w", 1) WIRE("plant.y", "z", 1) WIRE("plant.y", "out.w", 1)
            WIRE("out.y", "law.w", 1) WIRE("law.y", "in.w", 1) WIRE("in.y", "plant.w", -1)));
    const double worst = 1 / (3 * 0.9 * 0.9 - 1);
    assert_true(result_meets(follow_suggestion(model), worst));
    assert_true(result_meets(merged_automatically(model, SPARE_BYTES), worst));
}

static void bad_merges_are_errors(void **state) {
    (void)state;
    const hc_model *model = typed_model(NETWORK(
        LAG(a, -1, 1, 1) LAG(b, -1, 1, 1) LAG(c, -1, 1, 1) "{'name': 'n', 'contract': {'gain': 1}}",
        FEEDBACK(a, n)));
    const uint32_t *const ab = (const uint32_t[]){0, 1};
    const struct {
        hc_group groups[2];
        const char *words;
    } faults[] = {
        {{{1, ab}}, "two subsystems or more"},
        {{{2, NULL}}, "two subsystems or more"},
        {{{2, (const uint32_t[]){0, 4}}}, "not in the model"},
        {{{2, (const uint32_t[]){0, 3}}}, "\"n\": only subsystems with linear modes"},
        {{{2, (const uint32_t[]){1, 1}}}, "\"b\": it is merged twice"},
        {{{3, (const uint32_t[]){0, 1, 1}}}, "\"b\": it is merged twice"},
        {{{2, ab}, {2, (const uint32_t[]){2, 0}}}, "\"a\": it is merged twice"},
    };
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    for (size_t k = 0; k < COUNT_OF(faults); k++) {
        hc_options options = hc_default_options();
        options.merges = faults[k].groups;
        options.merge_count = faults[k].groups[1].count > 0 ? 2 : 1;
        hc_solver *solver = NULL;
        hc_diagnostic diagnostic;
        assert_int_equal(
            hc_solver_create(&solver, model, &options, memory, sizeof memory, &diagnostic),
            HC_ERROR_ARGUMENT);
        assert_non_null(strstr(diagnostic.message, faults[k].words));
    }
}

static void automatic_merging_takes_the_loop_and_no_more(void **state) {
    (void)state;
    const result pair = merged_automatically(typed_case("unstable-plant-loop"), SPARE_BYTES);
    assert_true(result_meets(pair, 0.5));
    assert_string_equal(pair.found.message, "merged plant,controller");
    const result loop = merged_automatically(typed_model(LOOP_OF_FOUR), SPARE_BYTES);
    assert_true(result_meets(loop, 0.5));
    assert_null(strstr(loop.found.message, "logger"));
    assert_true(result_is_certified(merged_automatically(typed_model(TIGHT_LOOP), SPARE_BYTES)));
    assert_true(
        result_is_refused(merged_automatically(typed_case("unstable-loop"), SPARE_BYTES), "plant"));
}

// Each pair has the gain 0.5, at frequency 0, and feeds the next through a gain of 2.
static const hc_model *chain_of_pairs(unsigned count) {
    static char parts[1 << 14], wires[1 << 15];
    parts[0] = wires[0] = '\0';
    for (unsigned i = 0; i < count; i++) {
        hc_append(parts, sizeof parts, "{'name': 'p%u', " MODE(1, 1, 1) "}, ", i);
        hc_append(parts, sizeof parts, "{'name': 'c%u', " MODE(-20, 20, 3) "}, ", i);
        hc_append(wires, sizeof wires, WIRE("p%u.y", "c%u.w", 1) WIRE("c%u.y", "p%u.w", -1), i, i,
                  i, i);
        if (i > 0) {
            hc_append(wires, sizeof wires, WIRE("p%u.y", "p%u.w", 2), i - 1, i);
        }
    }
    return typed_model(NETWORK("%s", "%s" WIRE("d", "p0.w", 1) WIRE("p%u.y", "z", 1)), parts, wires,
                       count - 1);
}

static void a_chain_of_pairs_merges_pair_by_pair(void **state) {
    (void)state;
    const result search = merged_automatically(chain_of_pairs(100), SPARE_BYTES);
    assert_true(result_meets(search, 0.5));
    assert_int_equal(search.certificate->part_count, 100);
    for (uint32_t i = 0; i < 100; i++) {
        const hc_group group = search.certificate->parts[i].group;
        assert_true(group.count == 2 && group.members[0] == 2 * i && group.members[1] == 2 * i + 1);
    }
}

static void automatic_merging_keeps_to_its_memory(void **state) {
    (void)state;
    const hc_model *model = typed_model(
        NETWORK("{'name': 'p', 'num': [1, 5, 10, 10, 5, 1], 'den': [1, 4, 5, 0, -5, -4, -1]}, "
                "{'name': 'c', 'num': [60, 240, 360, 240, 60], 'den': [1, 24, 86, 124, 81, 20]}",
                FEEDBACK(p, c))); // 1 / (s - 1) and 60 / (s + 20), with cancelled poles
    const hc_options options = hc_default_options();
    const size_t needed = merged_automatically(model, SPARE_BYTES).progress->workspace_bytes;
    const size_t spare = needed - search_bytes(model, &options);
    assert_true(result_meets(merged_automatically(model, spare), 0.5));
    const result cramped = merged_automatically(model, spare - 1);
    char words[HC_MESSAGE_BYTES] = "";
    hc_append(words, sizeof words, "merging needs more memory: %zu bytes", needed);
    assert_true(outcome_is(&cramped.found, HC_LIMIT));
    assert_non_null(strstr(cramped.found.message, words));
}

static void a_part_without_feedback_is_not_merged(void **state) {
    (void)state;
    const hc_model *model = typed_model(NETWORK(LAG(a, -1, 1, 1) LAG(b, 1, 1, 1) LAG(c, -1, 1, 1),
                                                WIRE("d", "a.w", 1) WIRE("a.y", "b.w", 1)
                                                    WIRE("b.y", "c.w", 1) WIRE("c.y", "z", 1)));
    assert_null(strstr(result_for(model, HC_L2_GAIN).found.message, "merge"));
    assert_true(
        result_is_refused(merged_automatically(model, SPARE_BYTES), "subsystem \"b\", mode 0"));
}

static void a_refusal_names_the_modes_at_fault(void **state) {
    (void)state;
#define PAIR_OF(modes)                                                                             \
    NETWORK(LAG(calm, -1, 1, 0.1) "{'name': 'wild', 'modes': [" modes "]}", FEEDBACK(calm, wild))
#define SECOND_ORDER(A) "{'A': " A ", 'B': [0, 1], 'C': [1, 0]}, "
    const hc_model *model =
        typed_model(PAIR_OF("{" MODE(-1, 1, 1) "}, {" MODE(-2, 1, 1) "}, {" MODE(0.5, 1, 1) "}"));
    assert_true(result_is_refused(result_for(model, HC_L2_GAIN), "subsystem \"wild\", mode 2:"));
    model =
        typed_model(PAIR_OF(SECOND_ORDER("[[-1, 6], [0, -1]]") SECOND_ORDER("[[-1, 0], [6, -1]]")));
    assert_true(result_is_refused(result_for(model, HC_STABILITY),
                                  "subsystem \"wild\", modes 0, 1: they have no common"));
}

// A static gain holds p. The fault is the loop of a and b, whose gain is 2.
static void a_plant_that_is_held_is_not_blamed(void **state) {
    (void)state;
    const hc_model *model = typed_model(
        NETWORK(LAG(p, 1, 1, 1) "{'name': 'k', 'D': 3}, " LAG(a, -1, 1, 1) LAG(b, -1, 1, 1),
                FEEDBACK(p, k) WIRE("p.y", "a.w", 1) WIRE("a.y", "b.w", 1) WIRE("b.y", "a.w", 2)));
    const result search = result_for(model, HC_L2_GAIN);
    assert_true(result_is_refused(search, "the wiring stands in the way"));
    assert_true(result_is_refused(search, "--merge a,b "));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_suggested_merge_works),
        cmocka_unit_test(an_integrator_is_merged_with_its_pi_controller),
        cmocka_unit_test(a_merge_reaches_across_a_contract),
        cmocka_unit_test(bad_merges_are_errors),
        cmocka_unit_test(automatic_merging_takes_the_loop_and_no_more),
        cmocka_unit_test(a_chain_of_pairs_merges_pair_by_pair),
        cmocka_unit_test(automatic_merging_keeps_to_its_memory),
        cmocka_unit_test(a_part_without_feedback_is_not_merged),
        cmocka_unit_test(a_refusal_names_the_modes_at_fault),
        cmocka_unit_test(a_plant_that_is_held_is_not_blamed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
