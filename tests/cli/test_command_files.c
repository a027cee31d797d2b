// The command's output files are whole or absent, even when it is interrupted.
#include "support/harness.h"
#include "support/shell.h"

#include <string.h>

#define CERTIFY "hycert certify cases/paper-1.json"

// Each test starts with one file in `out`, and most must leave just that.
static int make_old_file(void **state) {
    (void)state;
    shell_expect(0, "rm -rf out; mkdir out; echo old > out/file");
    return 0;
}

static void assert_only_the_old_file(void) {
    shell_expect(0, "ls -A out; cat out/file");
    assert_string_equal(shell_out(), "file\nold\n");
}

static void test_a_failure_leaves_the_old_file(void **state) {
    (void)state;
    shell_expect(1, "hycert certify cases/paper-overloaded.json -o out/file");
    shell_expect(1, CERTIFY " --target 0.1 -o out/file");
    shell_expect(2, CERTIFY " -p supply --residuals out/file");
    shell_expect(2, "hycert export cases/paper-1.json -p supply --sdpa out/file");
    assert_only_the_old_file();
}

static void test_a_failed_write_leaves_the_old_file(void **state) {
    (void)state;
    static const char *const lines[] = {CERTIFY " -o", CERTIFY " --report",
                                        "hycert export cases/paper-1.json --sdpa"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        shell_expect(2, "ulimit -f 2; %s out/file --json", lines[i]);
        assert_contains(shell_text("message"), "out/file: cannot write: File too large");
        assert_only_the_old_file();
    }
    shell_expect(2, CERTIFY " > /dev/full");
    assert_contains(shell_err(), "standard output");
}

static void test_bad_places_are_refused_before_the_search(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"-o absent/file", "No such file"},
        {"-o ''", "No such file"},
        {"-o out", "Is a directory"},
        {"-o out/../out/file", "would replace the input"},
        {"-o out/new --report out/new", "name the same file"},
        {"-o out/new --report ./out//new", "name the same file"},
        {"-o out/new --residuals here/new", "name the same file"},
        {"-o out/new --report dangling", "name the same file"},
        {"-o - --report /dev/stdout", "name the same file"},
        {"--report hard", "would replace the input"},
        {"-o - --json", "cannot both go to standard output"},
    };
    shell_expect(0, "ln -s out here; ln -s here/new dangling; ln out/file hard");
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        shell_expect(2, "hycert certify out/file %s", mistakes[i][0]);
        assert_contains(shell_err(), mistakes[i][1]);
    }
    assert_only_the_old_file();
}

static void test_no_output_replaces_a_file_that_is_read(void **state) {
    (void)state;
    static const char *const lines[] = {
        "certify out/m.json -o out/p.mat",
        "certify out/m.json --report ./out/../out/p.mat",
        "verify out/m.json out/c.json --report out/p.mat",
        "export out/m.json --sdpa out/p.mat",
        "export out/m.json --c out/p.mat",
        "certify out/m.json --previous out/c.json --residuals out/./c.json",
        "export out/m.json --certificate out/c.json --c out/m.c --sdpa out/c.json",
    };
    shell_write("out/m.json", "{\"file\": \"p.mat\"}");
    shell_expect(
        0,
        "cp cases/../files/scipy-plain.mat out/p.mat; hycert certify out/m.json -o out/c.json && "
        "cksum out/* > sums");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        shell_expect(2, "hycert %s", lines[i]);
        assert_contains(shell_err(), "would replace the input");
    }
    shell_expect(0, "cksum out/* | cmp - sums");
}

static void test_a_log_on_standard_error_is_kept(void **state) {
    (void)state;
    shell_expect(0, CERTIFY " --residuals /dev/stderr 2>> out/file; head -2 out/file");
    assert_contains(shell_out(), "old\niteration,");
}

static void test_links_and_permissions_are_kept(void **state) {
    (void)state;
    shell_expect(0, "chmod 600 out/file; ln -s file out/link; ln -s new out/dangling;" CERTIFY
                    " -o out/link &&" CERTIFY " -o out/dangling && cmp out/file out/new &&"
                    "test -L out/link && test -L out/dangling && ls -l out/file");
    assert_contains(shell_out(), "-rw-------");
    shell_expect(0, "hycert verify cases/paper-1.json out/file");
}

static void test_a_certificate_goes_through_a_pipe(void **state) {
    (void)state;
    shell_expect(0, CERTIFY " -o - | hycert verify cases/paper-1.json -");
    assert_contains(shell_err(), "certified: ");
    shell_expect(0, "mkfifo out/pipe; " CERTIFY " -o out/pipe & "
                    "hycert verify cases/paper-1.json out/pipe && wait $! && test -p out/pipe");
}

// The signal is sent once the log shows a second feasible point, so that the first has been kept.
// On a busy machine the search may end before it arrives, and is then tried again.
static void test_an_interrupt_keeps_the_best_certificate(void **state) {
    (void)state;
    shell_expect(0,
                 "await() { while read -r line && [ \"${line##* }\" != feasible ]; do :; done; };"
                 "mkfifo out/log; for try in $(seq 50); do "
                 "hycert certify cases/chain-48.json --tol 1e-8 --grace 60 -v --json "
                 "-o out/file > out/json 2> out/log &"
                 "{ await; await; kill -TERM $!; cat; } < out/log > /dev/null;"
                 "wait $! || exit; grep 'false.*interrupted' out/json && break; done");
    assert_contains(shell_out(), "\"interrupted\": true");
    assert_contains(shell_out(), "\"converged\": false");
    const double gain = shell_number("gain");
    shell_expect(0, "hycert verify cases/chain-48.json out/file --json");
    assert_true(shell_number("gain") == gain);
}

// Nothing reads the log, so its first line ends the process by SIGPIPE.
static void test_a_fatal_signal_leaves_no_draft(void **state) {
    (void)state;
    shell_expect(0, "mkfifo log; exec 3<> log 4> log 3<&-; rm log;" CERTIFY
                    " -v --residuals out/file 2>&4; kill -l $?");
    if (strcmp(shell_out(), "PIPE\n") != 0) {
        skip(); // this test's own parent ignores the signal
    }
    assert_only_the_old_file();
}

static void test_export_writes_a_sparse_sdpa_problem(void **state) {
    (void)state;
    shell_expect(0, "hycert export cases/paper-1.json --sdpa out/file --json");
    assert_string_equal(shell_text("status"), "ok");
    shell_expect(0, "hycert export cases/paper-1.json --sdpa - | cmp - out/file");
    // After four lines of sizes, each entry is: variable, block, row, column, value.
    shell_expect(0, "grep -v '^[\"*]' out/file | awk 'NR == 1 { m = $1 } NR == 2 { blocks = $1 }"
                    "NR > 4 && (NF != 5 || $1 > m || $2 > blocks) { bad = 1 }"
                    "END { exit bad || NR < m }'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(test_a_failure_leaves_the_old_file, make_old_file),
        cmocka_unit_test_setup(test_a_failed_write_leaves_the_old_file, make_old_file),
        cmocka_unit_test_setup(test_bad_places_are_refused_before_the_search, make_old_file),
        cmocka_unit_test_setup(test_no_output_replaces_a_file_that_is_read, make_old_file),
        cmocka_unit_test_setup(test_a_log_on_standard_error_is_kept, make_old_file),
        cmocka_unit_test_setup(test_links_and_permissions_are_kept, make_old_file),
        cmocka_unit_test_setup(test_a_certificate_goes_through_a_pipe, make_old_file),
        cmocka_unit_test_setup(test_an_interrupt_keeps_the_best_certificate, make_old_file),
        cmocka_unit_test_setup(test_a_fatal_signal_leaves_no_draft, make_old_file),
        cmocka_unit_test_setup(test_export_writes_a_sparse_sdpa_problem, make_old_file),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
