// The vector primitives of vector.h in AVX-512F, and the kernels over them.
#include "linalg/vector.h"

#if HC_X86_KERNELS

#define VECTOR(name) avx512_##name
#define VECTOR_TARGET "avx512f,avx2,fma"
#define VECTOR_TABLE hc_avx512_kernels
#define VECTOR_NAME "avx512"

#if HC_FLOAT32
typedef __m512 avx512_reals;
typedef __mmask16 avx512_mask;
typedef int32_t avx512_index;
#define AVX512_LANE_NUMBERS 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
#define AVX512_WIDEN _mm512_cvtepu8_epi32
#define AVX512_AT_LEAST _mm512_cmpge_epi32_mask
#else
typedef __m512d avx512_reals;
typedef __mmask8 avx512_mask;
typedef int64_t avx512_index;
#define AVX512_LANE_NUMBERS 0, 1, 2, 3, 4, 5, 6, 7
#define AVX512_WIDEN _mm512_cvtepu8_epi64
#define AVX512_AT_LEAST _mm512_cmpge_epi64_mask
#endif
typedef avx512_index avx512_indices __attribute__((vector_size(64)));

enum {
    avx512_width_4 = 4,
    avx512_width_6 = 4
};

VECTOR_INLINE v_reals v_all(hc_real x) {
    return VECTOR_OF_REALS(_mm512_set1)(x);
}

VECTOR_INLINE v_reals v_load(const hc_real *at) {
    return VECTOR_OF_REALS(_mm512_loadu)(at);
}

VECTOR_INLINE void v_store(hc_real *at, v_reals x) {
    VECTOR_OF_REALS(_mm512_storeu)(at, x);
}

VECTOR_INLINE v_mask v_first(size_t n) {
    return (v_mask)((1U << vector_at_most(n, V_LANES)) - 1);
}

VECTOR_INLINE v_mask v_span(size_t from, size_t to) {
    return (v_mask)(v_first(to) & ~(unsigned)v_first(from));
}

VECTOR_INLINE v_reals v_load_part(const hc_real *at, v_mask mask) {
    return VECTOR_OF_REALS(_mm512_maskz_loadu)(mask, at);
}

VECTOR_INLINE void v_store_part(hc_real *at, v_mask mask, v_reals x) {
    VECTOR_OF_REALS(_mm512_mask_storeu)(at, mask, x);
}

VECTOR_INLINE v_reals v_select(v_mask mask, v_reals inside, v_reals outside) {
    return VECTOR_OF_REALS(_mm512_mask_mov)(outside, mask, inside);
}

VECTOR_INLINE v_reals v_add_product(v_reals sum, v_reals a, v_reals b) {
    return VECTOR_OF_REALS(_mm512_fmadd)(a, b, sum);
}

VECTOR_INLINE v_reals v_sub_product(v_reals sum, v_reals a, v_reals b) {
    return VECTOR_OF_REALS(_mm512_fnmadd)(a, b, sum);
}

VECTOR_INLINE hc_real v_sum(v_reals x) {
    return VECTOR_OF_REALS(_mm512_reduce_add)(x);
}

VECTOR_INLINE v_reals v_spread(v_reals x, size_t lane) {
    return VECTOR_OF_REALS(_mm512_permutexvar)((__m512i)((v_indices){0} + (avx512_index)lane), x);
}

VECTOR_INLINE v_indices v_widen(const uint8_t *bytes, size_t offset) {
    return (v_indices)AVX512_WIDEN(_mm_loadu_si128((const void *)bytes)) - (avx512_index)offset;
}

VECTOR_INLINE v_reals v_pick(v_reals old, v_reals x, v_indices indices, size_t base) {
    if (base == 0) {
        return VECTOR_OF_REALS(_mm512_permutexvar)((__m512i)indices, x);
    }
    const v_mask inside =
        AVX512_AT_LEAST((__m512i)indices, (__m512i)((v_indices){0} + (avx512_index)base));
    return VECTOR_OF_REALS(_mm512_mask_permutexvar)(old, inside, (__m512i)indices, x);
}

VECTOR_INLINE void v_exchange(size_t size, v_reals *a, v_reals *b) {
    const v_indices lanes = {AVX512_LANE_NUMBERS};
    const v_indices odd = (lanes & (avx512_index)size) != 0;
    const v_indices even_groups = lanes + (odd & (avx512_index)(V_LANES - size));
    const v_indices odd_groups = even_groups + (avx512_index)size;
    const v_reals old = *a;
    *a = VECTOR_OF_REALS(_mm512_permutex2var)(old, (__m512i)even_groups, *b);
    *b = VECTOR_OF_REALS(_mm512_permutex2var)(old, (__m512i)odd_groups, *b);
}

#include "linalg/vector_table.h"

#undef VECTOR
#undef VECTOR_TARGET
#undef VECTOR_TABLE
#undef VECTOR_NAME

#endif
