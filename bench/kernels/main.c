// Usage: time-kernels [TABLE] [KERNEL...]
// Times the dense kernels beside OpenBLAS, on one thread and with warm caches. The rivals and the
// peak loop take turns in short batches, and each one's fastest batch counts, so that other load on
// the machine and changes of clock speed mostly drop out.
#define _POSIX_C_SOURCE 200809L

#include "jobs.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define BATCH_SECONDS 5e-5
#define ROW_SECONDS 0.04

enum {
    LEAST_ROUNDS = 3,
    RIVALS = 3
};

char *openblas_get_config(void);

static double seconds_on(clockid_t which) {
    struct timespec now;
    clock_gettime(which, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

// A method's fastest batches so far, with and without the call itself.
typedef struct record {
    method method;
    size_t repeats;
    double whole, restoring;
} record;

// Processor time is slow to read, but it leaves out the turns of other processes in a long batch.
static double time_batch(const job *j, job_call restore, job_call run, size_t repeats) {
    const double used = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    const double start = seconds();
    for (size_t i = 0; i < repeats; i++) {
        if (restore != NULL) {
            restore(j);
        }
        if (run != NULL) {
            run(j);
        }
    }
    const double elapsed = seconds() - start;
    return fmin(elapsed, seconds_on(CLOCK_THREAD_CPUTIME_ID) - used) / (double)repeats;
}

static void take_turn(const job *j, record *r) {
    if (r->method.run == NULL) {
        return;
    }
    r->whole = fmin(r->whole, time_batch(j, r->method.restore, r->method.run, r->repeats));
    r->restoring = r->method.restore == NULL
                       ? 0
                       : fmin(r->restoring, time_batch(j, r->method.restore, NULL, r->repeats));
    r->repeats = 1 + (size_t)(BATCH_SECONDS / r->whole);
}

static double flops_at_peak(const hc_kernels *kernels) {
    const double start = seconds();
    const double flops = run_at_peak(kernels);
    return flops / (seconds() - start);
}

static void print_row(const subject *s, const job *j) {
    record records[RIVALS];
    for (size_t r = 0; r < RIVALS; r++) {
        records[r] = (record){r == 0 ? s->own : s->peers[r - 1], 1, HUGE_VAL, 1e9};
    }
    double peak = 0;
    const double start = seconds();
    for (int round = 0; round < LEAST_ROUNDS || seconds() - start < ROW_SECONDS; round++) {
        for (size_t r = 0; r < RIVALS; r++) {
            take_turn(j, records + r);
            peak = fmax(peak, flops_at_peak(j->kernels));
        }
    }
    const double own = records[0].whole - records[0].restoring;
    const double peer =
        fmin(records[1].whole - records[1].restoring, records[2].whole - records[2].restoring);
    printf("%-9s %5zu %5zu %12.0f", s->name, j->n, j->k, 1e9 * own);
    if (s->flops != NULL) {
        const double rate = s->flops((double)j->n, (double)j->k) / own;
        printf(" %8.1f %6.1f %5.0f %%", rate / 1e9, peak / 1e9, 100 * rate / peak);
    }
    if (isfinite(peer)) {
        printf(" %12.0f %8.2f", 1e9 * peer, peer / own);
    }
    putchar('\n');
}

// Entries in [-1, 1], and n more on the diagonal.
static void fill_definite(size_t n, hc_real *full, hc_real *packed) {
    uint32_t state = 1;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i; j < n; j++) {
            state = state * 1664525U + 1013904223U;
            const double entry = (double)state / INT32_MAX - 1 + (i == j ? (double)n : 0);
            *packed++ = full[i * n + j] = full[j * n + i] = (hc_real)entry;
        }
    }
}

static bool measure(const subject *s, const hc_kernels *kernels, size_t n, size_t k) {
    const size_t square = n * n, room = job_room(n);
    hc_real *full = calloc(3 * square + 2 * room, sizeof *full);
    if (full == NULL) {
        return false;
    }
    hc_real *packed = full + square, *factor = packed + square, *output = factor + square;
    fill_definite(n, full, packed);
    memcpy(factor, packed, square * sizeof *factor);
    hc_pace pace = hc_unpaced(kernels);
    hc_cholesky(&pace, n, k, NULL, factor, output);
    print_row(s, &(job){kernels, n, k, full, packed, factor, output, output + room});
    free(full);
    return true;
}

static bool is_among(const char *name, char **words) {
    while (*words != NULL && strcmp(*words, name) != 0) {
        words++;
    }
    return *words != NULL;
}

static bool are_subjects(char **words) {
    for (; *words != NULL; words++) {
        const subject *s = subjects;
        while (s->name != NULL && strcmp(s->name, *words) != 0) {
            s++;
        }
        if (s->name == NULL) {
            fprintf(stderr, "time-kernels: '%s' is no kernel, and no table of this processor\n",
                    *words);
            return false;
        }
    }
    return true;
}

int main(int count, char **arguments) {
    char **words = arguments + 1;
    const hc_kernels *kernels = hc_kernels_best();
    for (size_t i = 0; count > 1 && hc_kernels_at(i) != NULL; i++) {
        if (strcmp(arguments[1], hc_kernels_at(i)->name) == 0) {
            kernels = hc_kernels_at(i);
            words++;
        }
    }
    if (!are_subjects(words)) {
        return 2;
    }
    printf("%s kernels, %zu-byte reals; %s\n", kernels->name, sizeof(hc_real),
           openblas_get_config());
    printf("%-9s %5s %5s %12s %8s %6s %7s %12s %8s\n", "kernel", "n", "k", "ns", "GFlop/s", "peak",
           "share", "OpenBLAS ns", "speed-up");
    for (const subject *s = subjects; s->name != NULL; s++) {
        if (*words != NULL && !is_among(s->name, words)) {
            continue;
        }
        printf("# %s\n", s->meaning);
        for (size_t i = 0; s->sizes[i][0] > 0; i++) {
            if (!measure(s, kernels, s->sizes[i][0], s->sizes[i][1])) {
                fputs("time-kernels: out of memory\n", stderr);
                return 1;
            }
        }
    }
    return 0;
}
