// Runs a check on every table of kernels, at many sizes, against formulas in long double.
#ifndef TESTS_KERNELS_TRIAL_H
#define TESTS_KERNELS_TRIAL_H

#include "../support/dice.h"
#include "../support/harness.h"
#include "linalg/kernels.h"

// Under an emulator long double is far too slow, and the trials are fewer and smaller.
#ifdef TRIAL_EMULATED
typedef double wide;
#else
typedef long double wide;
#endif

enum {
    SMALL_SIZES = 34,
    MAX_OPERANDS = 12,
    GUARD = 24
};

// One call under test, with its operands. NaN surrounds each, so stray reads spread too.
typedef struct trial {
    const hc_kernels *kernels;
    dice random;
    size_t size, count;
    struct {
        hc_real *block;
        size_t before, length;
    } operands[MAX_OPERANDS];
} trial;

size_t below(trial *t, size_t limit);

// Between -1 and 1.
hc_real uniform(trial *t);

// 1, or a power of 2 whose square overflows or underflows.
hc_real extreme_scale(trial *t);

// Random entries at a random alignment. Operands last until the check returns.
hc_real *operand(trial *t, size_t length);
hc_real *copy(trial *t, size_t length, const hc_real *x);
hc_real *scaled(trial *t, size_t length, hc_real scale, const hc_real *x);

void fill(size_t length, hc_real value, hc_real *x);
bool all_finite(size_t length, const hc_real *x);

// Steps (i, j) to the next entry of a packed matrix of order n.
void next_packed(size_t n, size_t *i, size_t *j);

void expect(const trial *t, wide actual, wide wanted, size_t roundings);

// Runs `check` `repeats` times at every small size, and once at each large one up to `largest`.
void for_all(void (*check)(trial *, size_t), size_t repeats, size_t largest);

// The AVX-512 kernels over emulated instructions, or NULL if they are not in this build.
const hc_kernels *emulated_avx512(void);

#define KERNEL_TEST(name, repeats, largest)                                                        \
    static void test_##name(void **state) {                                                        \
        (void)state;                                                                               \
        for_all(check_##name, repeats, largest);                                                   \
    }

// Calls a job of `pace` until it is complete, with budgets from one operation to all it needs.
#define IN_STEPS(t, job)                                                                           \
    do {                                                                                           \
        hc_pace pace = {.kernels = (t)->kernels};                                                  \
        do {                                                                                       \
            pace.left = (size_t)1 << below((t), 32);                                               \
            job;                                                                                   \
        } while (!hc_completes(&pace));                                                            \
    } while (0)

#endif
