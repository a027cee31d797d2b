// The most arithmetic that one core can do: multiply-adds with no loads and no waiting.
#include "jobs.h"
#include "linalg/vector.h"

#include <string.h>

enum {
    CHAINS = 12, // more than latency times units, and fewer than the registers
    STEPS = 4000
};

static volatile hc_real seed = HC_REAL(0.5);

// Defines `name` for vectors of `bytes` bytes, with `step` as x a + a.
#define PEAK(name, attributes, bytes, step)                                                        \
    attributes static double name(void) {                                                          \
        typedef hc_real lanes __attribute__((vector_size(bytes)));                                 \
        const lanes a = (lanes){0} + seed;                                                         \
        lanes chains[CHAINS];                                                                      \
        for (int c = 0; c < CHAINS; c++) {                                                         \
            chains[c] = a * seed;                                                                  \
        }                                                                                          \
        for (int s = 0; s < STEPS; s++) {                                                          \
            _Pragma("GCC unroll 12") for (int c = 0; c < CHAINS; c++) {                            \
                const lanes x = chains[c];                                                         \
                chains[c] = step;                                                                  \
            }                                                                                      \
        }                                                                                          \
        for (int c = 1; c < CHAINS; c++) {                                                         \
            chains[0] += chains[c];                                                                \
        }                                                                                          \
        volatile lanes kept = chains[0];                                                           \
        (void)kept;                                                                                \
        return 2.0 * CHAINS * STEPS * (bytes) / sizeof(hc_real);                                   \
    }

// Compilers may vectorise plain C with the 16-byte registers that every 64-bit processor has.
PEAK(peak_plain, , 16, (x * a + a))

#if HC_X86_KERNELS
PEAK(peak_avx2, __attribute__((target("avx2,fma"))), 32, VECTOR_OF_REALS(_mm256_fmadd)(x, a, a))
PEAK(peak_avx512, __attribute__((target("avx512f"))), 64, VECTOR_OF_REALS(_mm512_fmadd)(x, a, a))
#endif

double run_at_peak(const hc_kernels *kernels) {
#if HC_X86_KERNELS
    if (strcmp(kernels->name, "plain") != 0) {
        return strcmp(kernels->name, "avx2") == 0 ? peak_avx2() : peak_avx512();
    }
#endif
    (void)kernels;
    return peak_plain();
}
