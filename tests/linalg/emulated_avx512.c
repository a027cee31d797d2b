// Compiles the AVX-512 kernels over lane-by-lane definitions of their intrinsics, so that any
// AVX2 processor tests them, and so that sanitizers see each lane of a masked access.
#include "linalg/vector.h"
#include "trial.h"

#include <tgmath.h>

#if HC_X86_KERNELS

#if HC_FLOAT32
typedef int32_t integer;
#else
typedef int64_t integer;
#endif
typedef hc_real reals __attribute__((vector_size(64)));
typedef integer integers __attribute__((vector_size(64)));

enum {
    LANES = sizeof(reals) / sizeof(hc_real)
};

// Returns the vector whose lane i is `value`.
#define RETURN_LANES(type, value)                                                                  \
    type result = {0};                                                                             \
    for (unsigned i = 0; i < LANES; i++) {                                                         \
        result[i] = (value);                                                                       \
    }                                                                                              \
    return result

static bool chosen(unsigned mask, unsigned lane) {
    return (mask >> lane & 1U) != 0;
}

static reals emulated_mm512_set1(hc_real x) {
    RETURN_LANES(reals, x);
}

static reals emulated_mm512_maskz_loadu(unsigned mask, const hc_real *at) {
    RETURN_LANES(reals, chosen(mask, i) ? at[i] : 0);
}

static reals emulated_mm512_loadu(const hc_real *at) {
    RETURN_LANES(reals, at[i]);
}

static void emulated_mm512_mask_storeu(hc_real *at, unsigned mask, reals x) {
    for (unsigned i = 0; i < LANES; i++) {
        if (chosen(mask, i)) {
            at[i] = x[i];
        }
    }
}

static void emulated_mm512_storeu(hc_real *at, reals x) {
    emulated_mm512_mask_storeu(at, UINT16_MAX, x);
}

static reals emulated_mm512_mask_mov(reals old, unsigned mask, reals x) {
    RETURN_LANES(reals, chosen(mask, i) ? x[i] : old[i]);
}

static reals emulated_mm512_fmadd(reals a, reals b, reals c) {
    RETURN_LANES(reals, fma(a[i], b[i], c[i]));
}

static reals emulated_mm512_fnmadd(reals a, reals b, reals c) {
    return emulated_mm512_fmadd(-a, b, c);
}

static hc_real emulated_mm512_reduce_add(reals x) {
    hc_real sum = 0;
    for (unsigned i = 0; i < LANES; i++) {
        sum += x[i];
    }
    return sum;
}

static reals emulated_mm512_permutexvar(__m512i indices, reals x) {
    RETURN_LANES(reals, x[((integers)indices)[i] & (LANES - 1)]);
}

static reals emulated_mm512_mask_permutexvar(reals old, unsigned mask, __m512i indices, reals x) {
    return emulated_mm512_mask_mov(old, mask, emulated_mm512_permutexvar(indices, x));
}

static reals emulated_mm512_permutex2var(reals a, __m512i indices, reals b) {
    const integers at = (integers)indices;
    RETURN_LANES(reals, ((at[i] & LANES) != 0 ? b : a)[at[i] & (LANES - 1)]);
}

static integers emulated_cvtepu8(__m128i bytes) {
    RETURN_LANES(integers, ((const uint8_t *)&bytes)[i]);
}

static unsigned emulated_cmpge(__m512i a, __m512i b) {
    unsigned mask = 0;
    for (unsigned i = 0; i < LANES; i++) {
        mask |= ((integers)a)[i] >= ((integers)b)[i] ? 1U << i : 0;
    }
    return mask;
}

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-suspicious-include)
#undef _mm512_cmpge_epi32_mask
#undef _mm512_cmpge_epi64_mask
#define _mm512_cmpge_epi32_mask (v_mask) emulated_cmpge
#define _mm512_cmpge_epi64_mask (v_mask) emulated_cmpge
#define _mm512_cvtepu8_epi32 emulated_cvtepu8
#define _mm512_cvtepu8_epi64 emulated_cvtepu8

#undef VECTOR_OF_REALS
#undef VECTOR_FUNCTION
#undef VECTOR_INLINE
#undef VECTOR_UNROLL
#define VECTOR_OF_REALS(name) emulated##name
#define VECTOR_FUNCTION static
#define VECTOR_INLINE static
#define VECTOR_UNROLL
#define hc_avx512_kernels emulated_kernels
#include "linalg/avx512.c"
// NOLINTEND(bugprone-reserved-identifier,bugprone-suspicious-include)

#endif

const hc_kernels *emulated_avx512(void) {
#if HC_X86_KERNELS
    return &emulated_kernels;
#else
    return NULL;
#endif
}
