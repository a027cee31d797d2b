#include "trial.h"

#include <stdlib.h>
#include <string.h>

// Poisoned guards also catch the stray reads whose values a kernel throws away.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define SANITIZED true
#else
#define SANITIZED false
#define ASAN_POISON_MEMORY_REGION(at, bytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(at, bytes) ((void)0)
#endif

size_t below(trial *t, size_t limit) {
    return dice_integer(&t->random, 0, (uint32_t)limit - 1);
}

hc_real uniform(trial *t) {
    return (hc_real)dice_real(&t->random, -1, 1);
}

hc_real extreme_scale(trial *t) {
    const hc_real huge = (hc_real)ldexp(1, HC_FLOAT32 ? 80 : 800);
    const hc_real scales[] = {1, 1, huge, 1 / huge};
    return scales[below(t, 4)];
}

void fill(size_t length, hc_real value, hc_real *x) {
    for (size_t i = 0; i < length; i++) {
        x[i] = value;
    }
}

hc_real *operand(trial *t, size_t length) {
    assert_true(t->count < MAX_OPERANDS);
    const size_t before = GUARD + below(t, 16);
    hc_real *block = test_malloc((before + length + GUARD) * sizeof *block);
    fill(before + length + GUARD, (hc_real)NAN, block);
    for (size_t i = 0; i < length; i++) {
        block[before + i] = uniform(t);
    }
    ASAN_POISON_MEMORY_REGION(block, before * sizeof *block);
    ASAN_POISON_MEMORY_REGION(block + before + length, GUARD * sizeof *block);
    t->operands[t->count].block = block;
    t->operands[t->count].before = before;
    t->operands[t->count++].length = length;
    return block + before;
}

hc_real *copy(trial *t, size_t length, const hc_real *x) {
    return memcpy(operand(t, length), x, length * sizeof *x);
}

hc_real *scaled(trial *t, size_t length, hc_real scale, const hc_real *x) {
    hc_real *y = operand(t, length);
    for (size_t i = 0; i < length; i++) {
        y[i] = scale * x[i];
    }
    return y;
}

bool all_finite(size_t length, const hc_real *x) {
    for (size_t i = 0; i < length; i++) {
        if (!isfinite(x[i])) {
            return false;
        }
    }
    return true;
}

void next_packed(size_t n, size_t *i, size_t *j) {
    if (++*j == n) {
        *j = ++*i;
    }
}

void expect(const trial *t, wide actual, wide wanted, size_t roundings) {
    const wide most = (wide)roundings * (wide)HC_EPSILON;
    if (!(actual - wanted <= most && wanted - actual <= most)) {
        fail_msg("%s, size %zu: %.18Lg is not %.18Lg", t->kernels->name, t->size,
                 (long double)actual, (long double)wanted);
    }
}

static void release(trial *t) {
    for (; t->count > 0; t->count--) {
        hc_real *block = t->operands[t->count - 1].block;
        const size_t before = t->operands[t->count - 1].before;
        const size_t end = before + t->operands[t->count - 1].length;
        const hc_real guard = (hc_real)NAN;
        ASAN_UNPOISON_MEMORY_REGION(block, (end + GUARD) * sizeof *block);
        for (size_t i = 1; i <= GUARD; i++) {
            assert_memory_equal(block + before - i, &guard, sizeof guard);
            assert_memory_equal(block + end + i - 1, &guard, sizeof guard);
        }
        test_free(block);
    }
}

static void for_sizes(const hc_kernels *kernels, void (*check)(trial *, size_t), size_t repeats,
                      size_t largest) {
    static const size_t large[] = {47, 55, 62, 64, 65, 100, 128, 129, 203, 331, 530};
    const size_t small = SMALL_SIZES * repeats;
    trial t = {.kernels = kernels, .random = {1}};
    for (size_t i = 0; i < small + COUNT_OF(large); i++) {
        t.size = i < small ? i / repeats : large[i - small];
        if (t.size <= largest) {
            check(&t, t.size);
            release(&t);
        }
    }
}

// The emulated table shares some kernels with AVX2. Beside real AVX-512, it only serves a
// sanitizer.
static bool emulation_helps(void) {
    return HC_X86_KERNELS && hc_kernels_at(1) != NULL && (hc_kernels_at(2) == NULL || SANITIZED);
}

void for_all(void (*check)(trial *, size_t), size_t repeats, size_t largest) {
#ifdef TRIAL_EMULATED
    repeats = repeats / 16 + 1;
    largest = largest > 331 ? 331 : largest / 4;
#endif
    for (size_t index = 0; hc_kernels_at(index) != NULL; index++) {
        for_sizes(hc_kernels_at(index), check, repeats, largest);
    }
    if (emulation_helps()) {
        for_sizes(emulated_avx512(), check, repeats, largest < 331 ? largest : 331);
    }
}
