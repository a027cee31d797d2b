// What the reader makes of Ts, delay and misses, against the manual's words acted out directly.
#include "support/dice.h"
#include "support/harness.h"
#include "support/reading.h"

#include <stdio.h>
#include <string.h>

#define NETWORK "{'format': 'hycert-model/1', 'subsystems': "
#define DISCRETE "{'format': 'hycert-model/1', 'time': 'discrete', 'subsystems': "
#define UNWIRED ", 'connections': []}"
#define TASK(keys) NETWORK "[{'D': 1, " keys "}]" UNWIRED
#define TOGGLE                                                                                     \
    "'machine': {'states': ['a', 'b'], 'initial': 'b', 'transitions': ["                           \
    "{'from': 'a', 'input': 7, 'to': 'b', 'output': 0}, "                                          \
    "{'from': 'b', 'input': 7, 'to': 'a', 'output': 1}]}"

enum {
    TICKS = 14,
    TEXT_BYTES = 1024,
    NONE = 1 << 30
};

// Takes the transition with this output, if there is one.
static uint32_t follow(const hc_machine *machine, uint32_t state, uint32_t output) {
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        const hc_transition *step = &machine->transitions[t];
        if (step->from == state && (uint32_t)step->output == output) {
            return step->to;
        }
    }
    return NONE;
}

// Bit i of `word` is a miss at tick i.
static bool obeys(uint32_t word, uint32_t most, uint32_t window) {
    for (; word; word >>= 1U) {
        uint32_t misses = 0;
        for (uint32_t i = 0; i < window; i++) {
            misses += word >> i & 1U;
        }
        if (misses > most) {
            return false;
        }
    }
    return true;
}

static void assert_language(const char *misses, uint32_t most, uint32_t window, uint32_t states) {
    char text[TEXT_BYTES];
    snprintf(text, sizeof text, "{'D': 1, 'Ts': 1, 'misses': {%s}}", misses);
    const hc_subsystem *task = model_from_text(text).subsystems;
    assert_true(task->has_misses && task->mode_count == 2);
    assert_int_equal(task->machine->state_count, states);
    for (uint32_t word = 0; word < 1U << 11U; word++) {
        uint32_t state = task->machine->initial;
        for (uint32_t tick = 0; tick < 11; tick++) {
            state = follow(task->machine, state, word >> tick & 1U);
        }
        assert_true((state != NONE) == obeys(word, most, window));
    }
}

static void the_machine_allows_just_the_stated_runs(void **state) {
    (void)state;
    char misses[TEXT_BYTES];
    for (uint32_t window = 1; window <= 7; window++) {
        for (uint32_t most = 1, choices = window; most <= window; most++) {
            snprintf(misses, sizeof misses, "'at_most': %u, 'in': %u", most, window);
            assert_language(misses, most, window, choices);
            choices = choices * (window - most) / (most + 1);
        }
        snprintf(misses, sizeof misses, "'in_a_row': %u", window);
        assert_language(misses, window, window + 1, window + 1);
    }
    const hc_model model = model_from_text("{'D': 1, 'Ts': 1, 'misses': {'at_most': 3, 'in': 20}}");
    assert_int_equal(model.subsystems->machine->state_count, 1140);
}

// next <- [A B; C D] [x; w], with two inputs and two outputs.
static void apply(const hc_subsystem *system, uint32_t index, const double *x, const double *w,
                  double *next) {
    const hc_mode *mode = &system->modes[index];
    const size_t n = system->states;
    for (size_t i = 0; i < n + 2; i++) {
        const double *direct = i < n ? &mode->B[2 * i] : NULL;
        direct = i >= n && mode->D ? &mode->D[2 * (i - n)] : direct;
        next[i] = direct ? direct[0] * w[0] + direct[1] * w[1] : 0;
        for (size_t j = 0; j < n; j++) {
            next[i] += (i < n ? mode->A[i * n + j] : mode->C[(i - n) * n + j]) * x[j];
        }
    }
}

typedef struct trial {
    hc_subsystem plain, expanded;
    uint32_t delay, most;
    bool holds;
} trial;

// Small whole numbers keep both runs exact. The task's own machine starts with mode 1.
static void assert_run_agrees(const trial *task, dice *random) {
    const uint32_t n = task->plain.states, all = task->expanded.states;
    const hc_machine *machine = task->expanded.machine;
    double x[4] = {1, -2}, wide[16] = {n ? 1 : 0, n ? -2 : 0}, next[16], results[TICKS][2] = {{0}};
    uint32_t word = 0, state = machine ? machine->initial : 0;
    for (uint32_t tick = 0; tick < TICKS; tick++) {
        const double w[] = {dice_integer(random, 0, 9), dice_integer(random, 0, 9)};
        const bool miss = dice_chance(random, 0.6) && obeys(word | 1U << tick, task->most, 4);
        const uint32_t mode = task->plain.machine ? 1 - tick % 2 : dice_integer(random, 0, 1);
        word |= (uint32_t)miss << tick;
        if (!miss) {
            apply(&task->plain, mode, x, w, next);
            memcpy(x, next, n * sizeof *x);
            memcpy(results[tick], next + n, sizeof *results);
        } else if (task->holds && tick > 0) {
            memcpy(results[tick], results[tick - 1], sizeof *results);
        }
        if (machine) {
            assert_true(!task->plain.machine || follow(machine, state, 1 - mode) == NONE);
            state = follow(machine, state, miss ? 2 : mode);
            assert_int_not_equal(state, NONE);
        }
        apply(&task->expanded, miss ? 2 : mode, wide, w, next);
        memcpy(wide, next, all * sizeof *wide);
        for (size_t i = 0; i < 2; i++) {
            assert_true(next[all + i] == (tick < task->delay ? 0 : results[tick - task->delay][i]));
        }
    }
}

static void runs_as_the_manual_says(void **state) {
    (void)state;
    static const char *const forms[] = {
        "'modes': [{'D': [[1, 2], [3, 4]]}, {'D': [[0, -1], [5, 1]]}]",
        "'modes': [{'A': [[1, 1], [0, -1]], 'B': [[1, 0], [2, 1]], 'C': [[1, 3], [0, 1]]}, {'A': "
        "[[0, 2], [1, 1]], 'B': [[0, 1], [1, 1]], 'C': [[2, 0], [1, 1]], 'D': [[1, 2], [3, 4]]}]"};
    dice random = {1};
    char text[TEXT_BYTES];
    for (uint32_t i = 0; i < 2 * 2 * 2 * 2 * 4 * 3; i++) {
        trial task = {.holds = i & 1U, .delay = i / 16 % 4, .most = i / 64};
        const char *form = forms[i >> 1U & 1U], *machine = i & 4U ? TOGGLE "," : "";
        snprintf(text, sizeof text, "{%s %s, 'Ts': 1}", machine, form);
        task.plain = *model_from_text(text).subsystems;
        snprintf(text, sizeof text,
                 "%s{%s %s, 'Ts': 1, 'delay': %u, 'misses': {'at_most': %u, 'in': 4%s}}" UNWIRED,
                 i & 8U ? NETWORK : DISCRETE, machine, form, task.delay, task.most,
                 task.holds ? "" : ", 'output': 'zero'");
        task.expanded = *model_from_text(text).subsystems;
        const uint32_t kept = task.delay > 0 ? task.delay : task.holds && task.most > 0;
        assert_int_equal(task.expanded.states, task.plain.states + 2 * kept);
        assert_true(task.expanded.is_digital == ((i & 8U) != 0));
        assert_run_agrees(&task, &random);
    }
}

static void keeps_the_remainder(void **state) {
    (void)state;
    const hc_mode *mode =
        model_from_text("{'num': 1, 'den': 3, 'Ts': 1, 'delay': 1}").subsystems->modes;
    assert_true(mode->B[0] == 1.0 / 3 && mode->remainder[1].low == 0x1p-54 / 3);
    assert_true(mode->remainder[1].radius > 0 && mode->remainder[3].radius == 0);
}

static void shares_one_clock(void **state) {
    (void)state;
    const hc_model model = model_from_text(
        NETWORK "[{'name': 'a', 'D': 1, 'Ts': [1, 2], 'misses': {'in_a_row': 1}}, {'D': 1}, "
                "{'like': 'a'}, {'like': 'a', 'dt': 0, 'misses': {'in_a_row': 0}}]" UNWIRED);
    const hc_subsystem *list = model.subsystems;
    assert_true(model.time == HC_CONTINUOUS_TIME && model.tick.least == 1 && model.tick.most == 2);
    assert_true(list[0].is_digital && !list[1].is_digital && list[2].is_digital);
    assert_true(list[2].modes == list[0].modes && list[2].machine == list[0].machine);
    assert_true(!list[3].is_digital && list[3].mode_count == 1 && list[3].states == 0);
    assert_models_equal(model_from_text(DISCRETE "{'D': 1, 'Ts': 0.1}" UNWIRED),
                        model_from_text(DISCRETE "{'D': 1}" UNWIRED));
}

static void delays_a_contract(void **state) {
    (void)state;
#define CONTRACT DISCRETE "[{'name': 'c', 'contract': {'gain': 1}"
    assert_models_equal(
        model_from_text(CONTRACT ", 'delay': 1}, {'name': 'c-job', 'D': 2}], 'inputs': 1, "
                                 "'outputs': 1, 'M': [[1, 2, 3], [4, 5, 6], [7, 8, 9]]}"),
        model_from_text(CONTRACT "}, {'name': 'c-job_', 'A': 0, 'B': 1, 'C': 1}, {'name': 'c-job', "
                                 "'D': 2}], 'inputs': 1, 'outputs': 1, 'M': [[0, 1, 2, 3], "
                                 "[1, 0, 0, 0], [0, 4, 5, 6], [0, 7, 8, 9]]}"));
}

#define MISSING "'D': 1, 'misses': {'in_a_row': 1}"
#define MACHINES(matrix)                                                                           \
    DISCRETE "[{" MISSING "}, {" MISSING ", " TOGGLE "}, {" TOGGLE "}], 'connections': [], "       \
             "'discrete': {'inputs': [[7]], 'outputs': 1, 'M': " matrix "}}"

static void leaves_the_integer_side_as_written(void **state) {
    (void)state;
    const hc_model model = model_from_text(MACHINES("[[0, 0, 1], [0, 0, 1], [0, 5, 0]]"));
    assert_true(model.discrete->wiring.rows == 3 && model.discrete->wiring.cols == 4);
    assert_memory_equal(model.discrete->wiring.columns, ((uint32_t[]){3, 3, 2}), 12);
    assert_string_equal(model.subsystems[1].machine->state_names[3], "b/HM");
    assert_text_refused(MACHINES("[[0, 0, 1], [0, 0, 1], [1, 0, 0]]"), HC_ERROR_MODEL,
                        "subsystems[1].misses: the output of a machine whose jobs miss");
}

static void names_bad_timing(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {TASK("'Ts': [2, 1]"), "Ts: expected [least, most] with 0 < least <= most"},
        {TASK("'Ts': [0, 1]"), "0 < least"},
        {TASK("'Ts': [1, 2, 3]"), "Ts: expected a sample time, or [least, most]"},
        {TASK("'Ts': [1, 2], 'dt': 1"), "dt: another key gives another sample time"},
        {TASK("'Ts': -1"), "needs the time between its ticks"},
        {TASK("'Ts': 1, 'dwell': 1"), "has no \"dwell\""},
        {TASK("'Ts': 1}, {'D': 1, 'Ts': 2"), "[1].Ts: this subsystem's Ts is 2, but another"},
        {TASK("'Ts': 1}, {'D': 1, 'Ts': [1, 2]"), "greatest Ts is 2"},
        {TASK("'Ts': 1}, {'D': 1, 'Ts': [0.5, 1]"), "least Ts is 0.5"},
        {TASK("'delay': 0.5"), "a dead time in seconds goes into the states"},
        {TASK("'delay': 1"), "delay: this counts ticks"},
        {TASK("'misses': {'in_a_row': 1}"), "misses: this counts ticks"},
        {TASK("'Ts': 1, 'delay': 0.5"), "delay: expected a whole number of ticks"},
        {TASK("'Ts': 1, 'delay': null"), "delay: expected a whole number"},
        {TASK("'Ts': 1, 'misses': {'at_most': 3, 'in': 2}"), "more than the 2 ticks of \"in\""},
        {TASK("'Ts': 1, 'misses': {'at_most': 0, 'in': 0}"), "in: expected a window of 1"},
        {TASK("'Ts': 1, 'misses': {'at_most': 3}"), "either \"at_most\" and \"in\""},
        {TASK("'Ts': 1, 'misses': {'in_a_row': 3, 'in': 5}"), "either \"at_most\" and \"in\""},
        {TASK("'Ts': 1, 'misses': {'in_a_row': 1, 'output': 'keep'}"), "output: unknown value"},
        {NETWORK "{'contract': {'gain': 1}, 'Ts': 1}}", "software needs linear modes"},
        {CONTRACT ", 'misses': {'in_a_row': 1}}]}", "only if it holds at each instant"},
        {DISCRETE "{'D': 1, 'Ts': [1, 2]}}", "a range is for software"},
        {DISCRETE "[{'D': 1, 'Ts': 1}, {'D': 1, 'Ts': 2}]}", "is 2, but the model's is 1"},
        {DISCRETE "{'D': 1, 'Ts': 0}}", "means continuous time"},
        {"{'D': 1, 'Ts': [1, 2]}", "a range is for software"},
        {"{'A': 0, 'Ts': 1, 'delay': 1}", "needs a subsystem with an output"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_text_refused(cases[i][0], HC_ERROR_MODEL, cases[i][1]);
    }
    static const char *const huge[][2] = {
        {TASK("'Ts': 1, 'delay': 4000000000"), "delay: 4000000000 states are more"},
        {TASK("'Ts': 1, 'misses': {'in_a_row': 4294967295}"), "misses: 4294967296 ticks"},
        {TASK("'Ts': 1, 'misses': {'at_most': 2000, 'in': 4000}"), "misses: 2000 misses in 4000"},
        {TASK("'Ts': 1, 'misses': {'at_most': 11, 'in': 22}"), "misses: 1058148 machine trans"}};
    for (size_t i = 0; i < COUNT_OF(huge); i++) {
        assert_text_refused(huge[i][0], HC_ERROR_TOO_LARGE, huge[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_machine_allows_just_the_stated_runs),
                                       cmocka_unit_test(runs_as_the_manual_says),
                                       cmocka_unit_test(keeps_the_remainder),
                                       cmocka_unit_test(shares_one_clock),
                                       cmocka_unit_test(delays_a_contract),
                                       cmocka_unit_test(leaves_the_integer_side_as_written),
                                       cmocka_unit_test(names_bad_timing)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
