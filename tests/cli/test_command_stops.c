// A limit or a signal ends a run wherever it is. Nothing here is timed: a run that did not end
// would block for ever, and is killed.
#include "support/harness.h"
#include "support/shell.h"

#include <string.h>

#define BOUNDED "timeout -s KILL 30 hycert "

static int make_pipe(void **state) {
    (void)state;
    shell_expect(0, "rm -rf out; mkdir out; mkfifo out/pipe");
    return 0;
}

static void assert_no_new_file(void) {
    shell_expect(0, "ls -A out");
    assert_string_equal(shell_out(), "pipe\n");
}

static void test_a_time_limit_ends_a_blocked_open(void **state) {
    (void)state;
    static const char *const lines[] = {
        "certify out/pipe --grace 0.02",
        "certify cases/deadline-2.json --previous out/pipe --grace 0.02",
        "certify cases/deadline-2.json --report out/pipe --grace 0.02",
        "certify cases/deadline-2.json --residuals out/pipe -o out/file --grace 0.02",
        "verify cases/deadline-2.json out/pipe",
        "generate -o out/pipe",
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        shell_expect(3, BOUNDED "%s --time-limit 0.02 --json", lines[i]);
        assert_string_equal(shell_text("status"), "limit");
        assert_contains(shell_text("message"), "time limit");
        assert_contains(shell_err(), "time limit");
        assert_no_new_file();
    }
}

// The log goes to a pipe that is full, while the residuals have a draft.
static void test_a_time_limit_ends_a_blocked_log(void **state) {
    (void)state;
    shell_expect(3, "exec 3<> out/pipe; dd if=/dev/zero of=out/pipe bs=4096 oflag=nonblock;" BOUNDED
                    "certify cases/paper-1.json -v --residuals out/file --time-limit 0.05 "
                    "--grace 0.02 2>&3");
    assert_no_new_file();
}

// The output is larger than the pipe, of which one byte is read.
static void test_a_signal_ends_a_blocked_write(void **state) {
    (void)state;
    shell_expect(0, "hycert generate --shape chain --subsystems 60 -o chain.json");
    shell_expect(3, "exec 3<> out/pipe;" BOUNDED "certify chain.json --tol 0.5 -o out/pipe --json "
                    "--grace 0.02 & head -c 1 <&3 > /dev/null; kill -TERM $!; wait $!");
    assert_string_equal(shell_text("status"), "limit");
    assert_contains(shell_out(), "\"interrupted\": true");
    shell_expect(0, "exec 3<> out/pipe;" BOUNDED "export chain.json --sdpa out/pipe &"
                    "head -c 1 <&3 > /dev/null; kill -TERM $!; wait $!; kill -l $?");
    assert_string_equal(shell_out(), "TERM\n");
}

static void test_an_ignored_signal_stays_ignored(void **state) {
    (void)state;
    shell_expect(0,
                 "hycert generate --shape chain --subsystems 60 -o chain.json; trap '' INT TERM;"
                 "hycert certify chain.json --tol 0.5 -o out/pipe --grace 0.01 &"
                 "{ head -c 1; kill -INT $!; kill -TERM $!; sleep 0.1; cat; } < out/pipe > c.json;"
                 "wait $! && hycert verify chain.json c.json");
    assert_null(strstr(shell_out(), "interrupted"));
}

static void test_a_refusal_for_memory_names_the_remedy(void **state) {
    (void)state;
    shell_expect(3, "hycert certify cases/chain-24.json --proof separable --memory 1K");
    assert_contains(shell_err(), "; give --memory ");
    assert_null(strstr(shell_err(), "at least")); // which would be a second figure
    shell_write("refusal", shell_err());
    shell_expect(0, "hycert certify cases/chain-24.json --proof separable "
                    "$(grep -o -e '--memory [0-9.]*[KM] or' refusal | sed 's/ or//')");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(test_a_time_limit_ends_a_blocked_open, make_pipe),
        cmocka_unit_test_setup(test_a_time_limit_ends_a_blocked_log, make_pipe),
        cmocka_unit_test_setup(test_a_signal_ends_a_blocked_write, make_pipe),
        cmocka_unit_test_setup(test_an_ignored_signal_stays_ignored, make_pipe),
        cmocka_unit_test(test_a_refusal_for_memory_names_the_remedy),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
