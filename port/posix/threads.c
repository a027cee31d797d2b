// parallel_for on POSIX threads. Each worker has a lane of indices, the same in every loop of the
// same length, so that its data stays in its cache; once that is done it helps with the others.
// The caller waits only for indices that were claimed, never for a thread to wake up.
#define _POSIX_C_SOURCE 200809L

#include "hycert/posix.h"

#include "base/arena.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>

enum {
    CACHE_LINE_BYTES = 64,
    WORKER_STACK_BYTES = 256 * 1024,
    // Loops follow each other within microseconds, and waking a sleeper takes tens of them.
    SPINS_BEFORE_SLEEP = 8192,
    SPINS_BEFORE_YIELD = 256,
    CLAIMS_OF_A_LANE = 8 // a claim takes this share of what is left
};

typedef struct thread_pool thread_pool;

typedef struct thread_lane {
    atomic_uint left; // the indices from end - left to end are unclaimed
    uint32_t end;
    thread_pool *pool;
    pthread_t thread;
    char apart[CACHE_LINE_BYTES];
} thread_lane;

struct thread_pool {
    hc_port port;
    uint32_t running; // workers, the caller included; 0 before the first loop
    hc_task *task;
    void *argument;
    atomic_uint begun, ended; // loops so far
    atomic_uint sleepers;
    atomic_bool closing;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_uint unfinished; // indices of this loop
    char apart[CACHE_LINE_BYTES];
    thread_lane lanes[]; // [port.workers]
};

static void pool_pause(unsigned spins) {
    if (spins % SPINS_BEFORE_YIELD == 0) {
        (void)sched_yield(); // there may be more threads than processors
    }
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
    __builtin_ia32_pause();
#endif
}

static void pool_await_change(thread_pool *pool, const atomic_uint *counter, unsigned old) {
    for (unsigned spins = 1; spins < SPINS_BEFORE_SLEEP; spins++) {
        if (atomic_load(counter) != old) {
            return;
        }
        pool_pause(spins);
    }
    (void)pthread_mutex_lock(&pool->lock);
    atomic_fetch_add(&pool->sleepers, 1);
    while (atomic_load(counter) == old) {
        (void)pthread_cond_wait(&pool->changed, &pool->lock);
    }
    atomic_fetch_sub(&pool->sleepers, 1);
    (void)pthread_mutex_unlock(&pool->lock);
}

// The atomics are sequentially consistent: either the sleeper sees the change, or this sees it.
static void pool_advance(thread_pool *pool, atomic_uint *counter) {
    atomic_fetch_add(counter, 1);
    if (atomic_load(&pool->sleepers) > 0) {
        (void)pthread_mutex_lock(&pool->lock);
        (void)pthread_cond_broadcast(&pool->changed);
        (void)pthread_mutex_unlock(&pool->lock);
    }
}

// Returns how many indices it ran. The loop's fields are read only after a claim, which keeps
// that loop from ending; so a worker that comes late simply joins the next one.
static unsigned pool_drain(const thread_pool *pool, thread_lane *lane, uint32_t worker) {
    unsigned done = 0;
    for (unsigned left = atomic_load(&lane->left); left > 0;) {
        const unsigned claim = 1 + (left - 1) / CLAIMS_OF_A_LANE;
        if (atomic_compare_exchange_weak(&lane->left, &left, left - claim)) {
            for (uint32_t i = 0; i < claim; i++) {
                pool->task(pool->argument, lane->end - left + i, worker);
            }
            done += claim;
            left -= claim;
        }
    }
    return done;
}

static void pool_work(thread_pool *pool, uint32_t worker) {
    const uint32_t workers = pool->port.workers;
    unsigned done = 0;
    for (uint32_t i = 0; i < workers; i++) {
        done += pool_drain(pool, &pool->lanes[(worker + i) % workers], worker);
    }
    if (done > 0 && atomic_fetch_sub(&pool->unfinished, done) == done) {
        pool_advance(pool, &pool->ended);
    }
}

static void *pool_serve(void *argument) {
    const thread_lane *lane = argument;
    thread_pool *pool = lane->pool;
    for (;;) {
        const unsigned begun = atomic_load(&pool->begun);
        if (atomic_load(&pool->closing)) {
            return NULL;
        }
        pool_work(pool, (uint32_t)(lane - pool->lanes));
        pool_await_change(pool, &pool->begun, begun);
    }
}

// The threads inherit a mask that blocks every signal, so handlers stay on the caller's threads.
static void pool_start(thread_pool *pool) {
    pool->running = 1;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return;
    }
    (void)pthread_attr_setstacksize(&attributes, WORKER_STACK_BYTES);
    sigset_t all, before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; pool->running < pool->port.workers; pool->running++) {
        thread_lane *lane = &pool->lanes[pool->running];
        lane->pool = pool;
        if (pthread_create(&lane->thread, &attributes, pool_serve, lane) != 0) {
            break;
        }
    }
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    (void)pthread_attr_destroy(&attributes);
}

static void pool_parallel_for(void *context, uint32_t count, hc_task *task, void *argument) {
    thread_pool *pool = context;
    const uint32_t workers = pool->port.workers;
    if (count < 2 || workers < 2) {
        for (uint32_t index = 0; index < count; index++) {
            task(argument, index, 0);
        }
        return;
    }
    const unsigned ended = atomic_load(&pool->ended);
    pool->task = task;
    pool->argument = argument;
    atomic_store(&pool->unfinished, count);
    for (uint32_t i = 0, first = 0; i < workers; first = pool->lanes[i++].end) {
        pool->lanes[i].end = (uint32_t)((uint64_t)count * (i + 1) / workers);
        atomic_store(&pool->lanes[i].left, pool->lanes[i].end - first);
    }
    pool_advance(pool, &pool->begun);
    if (pool->running == 0) {
        pool_start(pool);
    }
    pool_work(pool, 0);
    pool_await_change(pool, &pool->ended, ended);
}

size_t hc_posix_threads_bytes(uint32_t workers) {
    return hc_size_align(
        hc_size_add(sizeof(thread_pool), hc_size_multiply(workers, sizeof(thread_lane))));
}

const hc_port *hc_posix_threads_open(uint32_t workers, void *memory, size_t bytes) {
    hc_arena arena;
    if (workers == 0 || hc_arena_open(&arena, memory, bytes, NULL) != HC_OK) {
        return NULL;
    }
    thread_pool *pool = hc_arena_take(&arena, hc_posix_threads_bytes(workers), 1);
    if (!pool || pthread_mutex_init(&pool->lock, NULL) != 0) {
        return NULL;
    }
    if (pthread_cond_init(&pool->changed, NULL) != 0) {
        (void)pthread_mutex_destroy(&pool->lock);
        return NULL;
    }
    pool->port = *hc_posix_port();
    pool->port.context = pool;
    pool->port.parallel_for = pool_parallel_for;
    pool->port.workers = workers;
    return &pool->port;
}

void hc_posix_threads_close(const hc_port *port) {
    thread_pool *pool = port ? port->context : NULL;
    if (!pool) {
        return;
    }
    atomic_store(&pool->closing, true);
    pool_advance(pool, &pool->begun);
    for (uint32_t i = 1; i < pool->running; i++) {
        (void)pthread_join(pool->lanes[i].thread, NULL);
    }
    (void)pthread_cond_destroy(&pool->changed);
    (void)pthread_mutex_destroy(&pool->lock);
}
