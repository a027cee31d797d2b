// An output is on the disk before it takes the old file's name. This program has its own fsync.
#define _XOPEN_SOURCE 700

#include "io/output_file.h"
#include "support/harness.h"
#include "support/shell.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static int disk_error;
static off_t bytes_at_sync;
static const char *target_at_sync;

int fsync(int file) { // NOLINT(readability-inconsistent-declaration-parameter-name)
    struct stat status;
    bytes_at_sync = fstat(file, &status) == 0 ? status.st_size : -1;
    target_at_sync = shell_read("file");
    errno = disk_error;
    return disk_error ? -1 : 0;
}

static hc_error replace_file(int error) {
    hc_output output;
    disk_error = error;
    shell_write("file", "old");
    assert_int_equal(hc_output_open(&output, "file", NULL), HC_OK);
    fputs("newer", output.file);
    return hc_output_commit(&output, NULL);
}

static void test_all_is_synced_before_the_rename(void **state) {
    (void)state;
    assert_int_equal(replace_file(0), HC_OK);
    assert_int_equal(bytes_at_sync, 5);
    assert_string_equal(target_at_sync, "old");
    assert_string_equal(shell_read("file"), "newer");
}

static void test_a_failed_sync_leaves_the_old_file(void **state) {
    (void)state;
    assert_int_equal(replace_file(EIO), HC_ERROR_ARGUMENT);
    shell_expect(0, "cat file; ls -A | grep hycert || :");
    assert_string_equal(shell_out(), "old");
}

static void test_a_disk_that_cannot_sync_is_no_error(void **state) {
    (void)state;
    assert_int_equal(replace_file(EINVAL), HC_OK);
    assert_string_equal(shell_read("file"), "newer");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_all_is_synced_before_the_rename),
        cmocka_unit_test(test_a_failed_sync_leaves_the_old_file),
        cmocka_unit_test(test_a_disk_that_cannot_sync_is_no_error),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
