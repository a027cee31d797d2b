// Digital tasks and decay through the command, against closed forms.
#include "support/harness.h"
#include "support/shell.h"

#include <math.h>
#include <string.h>

// x' = u, and a task that holds u = -k x. A hit and m misses multiply x by 1 - (m + 1) k.
static void write_loop(const char *timing) {
    char text[1024] = "";
    hc_append(text, sizeof text,
              "{format: 'hycert-model/1', subsystems: [{name: 'plant', A: 0, B: 1, C: 1},"
              "{name: 'task', Ts: 1, %s}], connections: [{from: 'plant.y', to: 'task.w', gain: -1},"
              "{from: 'task.y', to: 'plant.w'}]}",
              timing);
    shell_write("loop.json", text);
}

static void test_a_rate_is_rounded_down_and_a_factor_up(void **state) {
    (void)state;
    shell_write("flow.json", "{modes: [{A: -0.5}, {A: -0.25}]}");
    shell_write("ticks.json", "{time: 'discrete', modes: [{A: -0.5}, {A: -0.25}]}");
    shell_expect(2, "hycert certify flow.json");
    assert_contains(shell_err(), "choose a --property such as stability or decay");
    static const char *const proofs[] = {"auto", "separable", "coupled"};
    for (size_t i = 0; i < COUNT_OF(proofs); i++) {
        shell_expect(0, "hycert certify flow.json -p decay --proof %s --json", proofs[i]);
        assert_true(shell_number("rate") <= 0.25 && shell_number("rate") > 0.249);
        shell_expect(0, "hycert certify ticks.json -p decay --proof %s -o c.json", proofs[i]);
        assert_contains(shell_out(), "certified: decay factor <= 0.50");
        shell_expect(0, "hycert verify ticks.json c.json --json");
        assert_true(shell_number("factor") >= 0.5 && shell_number("factor") < 0.501);
    }
    shell_expect(0, "hycert certify flow.json -p decay --witness --report page.html");
    assert_contains(shell_out(), " ≤ rate ≤ 0.25");
    assert_contains(shell_read("page.html"), "the decay rate is at least 0.249");
    shell_expect(0, "hycert certify flow.json -p decay --target 0.2");
    shell_expect(1, "hycert certify flow.json -p decay --target 0.3");
    shell_expect(0, "hycert certify ticks.json -p decay --target 0.6");
    shell_expect(1, "hycert certify ticks.json -p decay --target 0.4");
}

static void test_a_task_is_named_with_its_clock_and_its_misses(void **state) {
    (void)state;
    write_loop("D: 0.5, misses: {in_a_row: 1}");
    shell_expect(0, "hycert certify loop.json -p stability --report page.html");
    assert_contains(shell_out(), "\n  in continuous time, with a tick every 1;");
    assert_contains(shell_out(), "assumed: \"task\": at most 1 miss in a row");
    assert_null(strstr(shell_out(), "first transition"));
    assert_contains(shell_read("page.html"), "holds between the ticks too");
    assert_contains(shell_read("page.html"), "time since the last tick");
    shell_expect(0, "hycert certify loop.json -p decay --proof sampled --max-segments 8 --json");
    assert_string_equal(shell_text("proof"), "sampled");
    assert_true(shell_number("rate") > 0 && shell_number("rate") <= log(2));
    assert_string_equal(shell_err(), "");
    shell_expect(0, "hycert certify loop.json -p stability --reach 2");
    assert_contains(shell_err(), "ignoring --reach: no coupled proof was needed");
    shell_expect(0, "hycert info loop.json");
    assert_contains(shell_out(), "digital         1, with a tick every 1\n");
}

static void test_an_unstable_loop_gets_its_schedule(void **state) {
    (void)state;
    write_loop("D: 0.9, misses: {in_a_row: 2}");
    shell_expect(1, "hycert certify loop.json -p stability --report page.html");
    assert_contains(shell_out(), "Schedule of \"task\": hit, miss, miss; repeated.");
    assert_contains(shell_out(), "exp(0.1769 t)"); // log(1.7) / 3
    assert_contains(shell_read("page.html"), "<title>miss</title>");
    assert_contains(shell_read("page.html"), "aria-label='The response'");
}

// A hit and a miss multiply x by 1 - 2 k = -0.8, and a hit alone by 0.1.
static void test_a_report_draws_the_worst_schedule_unasked(void **state) {
    (void)state;
    write_loop("D: 0.9, misses: {in_a_row: 1}");
    shell_expect(0, "hycert certify loop.json -p stability --report page.html");
    assert_null(strstr(shell_out(), "witness"));
    const char *page = shell_read("page.html");
    assert_contains(page, "rate ≤ 0.1115"); // -log(0.8) / 2
    assert_contains(page, ": hit, miss; repeated.");
    assert_contains(page, "aria-label='The response'");
    assert_contains(page, "<b>Sampled.</b>");
}

static void test_a_slope_is_shown_and_gives_a_rate(void **state) {
    (void)state;
    shell_write("slope.json", "{format: 'hycert-model/1', time: 'discrete', subsystems: ["
                              "{A: 0.5, B: 1, C: 1}, {contract: {slope: [0, 1.2], odd: true}}],"
                              "M: [[0, -1], [1, 0]]}");
    shell_expect(0, "hycert certify slope.json -p stability --report page.html");
    assert_contains(shell_out(),
                    "a fixed odd function of each entry, 0 at 0, with slopes in [0, 1.2]");
    assert_contains(shell_out(), "decay exponentially");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_rate_is_rounded_down_and_a_factor_up),
        cmocka_unit_test(test_a_task_is_named_with_its_clock_and_its_misses),
        cmocka_unit_test(test_an_unstable_loop_gets_its_schedule),
        cmocka_unit_test(test_a_report_draws_the_worst_schedule_unasked),
        cmocka_unit_test(test_a_slope_is_shown_and_gives_a_rate),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
