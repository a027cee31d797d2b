// The memory limit of a control group, read from copies of the kernel's files.
#include "posix/posix.h"
#include "support/harness.h"
#include "support/shell.h"

#include <stdint.h>

#define MOUNT_2(branch, point) "30 20 0:26 " branch " " point " rw shared:4 - cgroup2 cgroup2 rw\n"
#define MOUNT_1(branch, point, controllers)                                                        \
    "31 20 0:27 " branch " " point " rw - cgroup cgroup rw," controllers "\n"

// `files` has words such as a/memory.max=100.
static size_t limit_with(const char *groups, const char *mounts, const char *files) {
    shell_expect(0,
                 "rm -rf root; mkdir -p root/proc/self; cd root; for f in %s; do "
                 "mkdir -p \"$(dirname \"$f\")\"; echo \"${f#*=}\" > \"${f%%=*}\"; done",
                 files);
    shell_write("root/proc/self/cgroup", groups);
    shell_write("root/proc/self/mountinfo", mounts);
    return hc_posix_cgroup_limit("root");
}

static void test_version_2_takes_the_least_of_the_ancestors(void **state) {
    (void)state;
    const char *mounts = "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n" MOUNT_2("/", "/cg");
    assert_int_equal(limit_with("0::/a/b/c\n", mounts,
                                "cg/a/memory.max=900 cg/a/b/memory.max=700 cg/a/b/c/memory.max=max "
                                "cg/a/other/memory.max=5 memory.max=5"),
                     700);
    assert_int_equal(limit_with("0::/a\n", mounts, "cg/a/memory.max=900 cg/a/memory.high=800"),
                     800);
    assert_int_equal(limit_with("0::/\n", mounts, "cg/memory.max=600"), 600);
    assert_true(limit_with("0::/a\n", mounts, "cg/a/memory.max=max") == SIZE_MAX);
}

static void test_version_1_beside_an_empty_version_2(void **state) {
    (void)state;
    const char *groups = "5:cpu:/x\n4:hugetlb,memory:/a/b\n0::/x\n";
    const char *mounts = MOUNT_2("/", "/cg/unified") MOUNT_1("/", "/cg/cpu", "cpu")
        MOUNT_1("/", "/cg/m", "hugetlb,memory");
    assert_int_equal(limit_with(groups, mounts,
                                "cg/m/a/b/memory.limit_in_bytes=9223372036854771712 "
                                "cg/m/a/memory.limit_in_bytes=500 cg/m/x/memory.limit_in_bytes=5 "
                                "cg/cpu/a/memory.limit_in_bytes=5"),
                     500);
    assert_int_equal(limit_with(groups, mounts,
                                "cg/m/a/b/memory.limit_in_bytes=500 "
                                "'cg/m/a/b/memory.stat=hierarchical_memory_limit 400'"),
                     400);
}

static void test_a_container_sees_only_its_branch(void **state) {
    (void)state;
    const char *mounts = MOUNT_1("/pod/one", "/c\\040g", "memory");
    const char *files = "'c g/memory.limit_in_bytes=900' 'c g/job/memory.limit_in_bytes=300'";
    assert_int_equal(limit_with("4:memory:/pod/one/job\n", mounts, files), 300);
    assert_int_equal(limit_with("4:memory:/pod/one\n", mounts, files), 900);
    assert_true(limit_with("4:memory:/pod/one2\n", mounts, files) == SIZE_MAX);
}

static void test_without_groups_there_is_no_limit(void **state) {
    (void)state;
    assert_true(hc_posix_cgroup_limit("absent") == SIZE_MAX);
    assert_true(limit_with("junk\n:\n", "junk\n", "memory.max=5") == SIZE_MAX);
    assert_true(limit_with("0::/\n", " - cgroup2 \n", "a/memory.max=5") == SIZE_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_version_2_takes_the_least_of_the_ancestors),
        cmocka_unit_test(test_version_1_beside_an_empty_version_2),
        cmocka_unit_test(test_a_container_sees_only_its_branch),
        cmocka_unit_test(test_without_groups_there_is_no_limit),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
