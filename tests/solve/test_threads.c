// The POSIX parallel_for, and the same certificate on any number of threads.
#define _POSIX_C_SOURCE 200809L

#include "hycert/posix.h"
#include "support/harness.h"
#include "support/shell.h"

#include <stdatomic.h>
#include <time.h>

enum {
    MAX_WORKERS = 9,
    MAX_COUNT = 300
};

static _Alignas(HC_ALIGNMENT) unsigned char memory[4096];

// The visits are plain data on purpose: ThreadSanitizer then checks the port's ordering.
typedef struct tally {
    uint32_t workers;
    unsigned visits[MAX_COUNT];
    atomic_bool busy[MAX_WORKERS];
    atomic_uint faults, arrived;
} tally;

static void visit(void *argument, uint32_t index, uint32_t worker) {
    tally *seen = argument;
    if (worker >= seen->workers ||
        atomic_exchange_explicit(&seen->busy[worker], true, memory_order_relaxed)) {
        seen->faults++;
        return;
    }
    seen->visits[index]++;
    atomic_store_explicit(&seen->busy[worker], false, memory_order_relaxed);
}

static void pause_for(long milliseconds) {
    nanosleep(&(struct timespec){.tv_nsec = 1000000 * milliseconds}, NULL);
}

static void test_each_index_runs_once(void **state) {
    (void)state;
    for (uint32_t workers = 1; workers <= MAX_WORKERS; workers++) {
        const hc_port *port = hc_posix_threads_open(workers, memory, sizeof memory);
        assert_int_equal(port->workers, workers);
        for (uint32_t loop = 0; loop < 2000; loop++) {
            const uint32_t count = loop * 37 % (loop % 2 ? MAX_COUNT : 12);
            tally seen = {.workers = workers};
            port->parallel_for(port->context, count, visit, &seen);
            assert_int_equal(seen.faults, 0);
            for (uint32_t index = 0; index < MAX_COUNT; index++) {
                assert_int_equal(seen.visits[index], index < count);
            }
        }
        hc_posix_threads_close(port);
    }
}

// Ends only once every worker is inside it, or after ten seconds.
static void meet(void *argument, uint32_t index, uint32_t worker) {
    tally *seen = argument;
    seen->arrived++;
    for (int waited = 0; seen->arrived < seen->workers && waited < 10000; waited++) {
        pause_for(1);
    }
    seen->faults += seen->arrived < seen->workers;
    pause_for(worker > 0 ? 20 : 0); // long enough for the caller to fall asleep
    visit(argument, index, worker);
}

static void test_sleeping_workers_wake_and_run_together(void **state) {
    (void)state;
    const hc_port *port = hc_posix_threads_open(4, memory, sizeof memory);
    for (int loop = 0; loop < 3; loop++) {
        tally seen = {.workers = 4};
        port->parallel_for(port->context, 4, meet, &seen);
        assert_int_equal(seen.faults, 0);
        assert_int_equal(seen.visits[0] + seen.visits[1] + seen.visits[2] + seen.visits[3], 4);
        pause_for(30);
    }
    hc_posix_threads_close(port);
}

static void test_bad_memory_is_refused(void **state) {
    (void)state;
    const size_t bytes = hc_posix_threads_bytes(3);
    assert_null(hc_posix_threads_open(3, memory, bytes - 1));
    assert_null(hc_posix_threads_open(3, memory + 1, bytes));
    assert_null(hc_posix_threads_open(3, NULL, bytes));
    assert_null(hc_posix_threads_open(0, memory, bytes));
    const hc_port *port = hc_posix_threads_open(3, memory, bytes);
    assert_non_null(port);
    hc_posix_threads_close(port); // no thread was started
}

static void test_the_certificate_is_the_same_on_any_threads(void **state) {
    (void)state;
    static const char *const models[] = {"chain-48", "paper-2", "deadline-2", "sector-loop"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        shell_expect(0,
                     "for n in 1 2 5; do hycert certify cases/%s.json --threads $n -o $n.json &&"
                     "cmp 1.json $n.json || exit 1; done",
                     models[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_index_runs_once),
        cmocka_unit_test(test_sleeping_workers_wake_and_run_together),
        cmocka_unit_test(test_bad_memory_is_refused),
        cmocka_unit_test(test_the_certificate_is_the_same_on_any_threads),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
