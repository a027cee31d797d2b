// Chooses the kernels that this processor can run.
#include "linalg/plain.h"
#include "linalg/vector.h"

#if HC_X86_KERNELS

#include <cpuid.h>

// 0 keeps to AVX2, to measure it on a processor that has more.
#ifndef HC_AVX512_KERNELS
#define HC_AVX512_KERNELS 1
#endif

static const hc_kernels *const kernels_tables[] = {&hc_plain_kernels, &hc_avx2_kernels,
                                                   &hc_avx512_kernels};

// The registers that the operating system saves, as bits of XCR0.
enum {
    KERNELS_YMM_STATE = 0x06,
    KERNELS_ZMM_STATE = 0xE6
};

// A hypervisor traps each cpuid, so there are only two. A processor with XSAVE describes it in
// leaf 13, so leaf 7 exists without asking.
static size_t kernels_usable(void) {
    const unsigned needed = bit_OSXSAVE | bit_AVX | bit_FMA;
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    __cpuid(1, a, b, c, d);
    if ((c & needed) != needed) {
        return 1;
    }
    unsigned saved = 0;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    __cpuid_count(7, 0, a, b, c, d);
    if ((saved & KERNELS_YMM_STATE) != KERNELS_YMM_STATE || (b & bit_AVX2) == 0) {
        return 1;
    }
    const bool has_512 = (saved & KERNELS_ZMM_STATE) == KERNELS_ZMM_STATE && (b & bit_AVX512F) != 0;
    return HC_AVX512_KERNELS && has_512 ? 3 : 2;
}

#elif HC_NEON_KERNELS

static const hc_kernels *const kernels_tables[] = {&hc_plain_kernels, &hc_neon_kernels};

static size_t kernels_usable(void) {
    return 2;
}

#else

static const hc_kernels *const kernels_tables[] = {&hc_plain_kernels};

static size_t kernels_usable(void) {
    return 1;
}

#endif

size_t hc_cholesky_work(size_t n) {
    if (n <= HC_PANEL_FROM) {
        return 0;
    }
    const size_t columns =
        n - HC_PANEL_DEPTH < HC_PANEL_WIDTH ? n - HC_PANEL_DEPTH : HC_PANEL_WIDTH;
    return HC_PANEL_DEPTH * (columns + HC_PANEL_SLACK);
}

const hc_kernels *hc_kernels_best(void) {
    return kernels_tables[kernels_usable() - 1];
}

const hc_kernels *hc_kernels_at(size_t index) {
    return index < kernels_usable() ? kernels_tables[index] : NULL;
}
