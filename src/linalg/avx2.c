// The vector primitives of vector.h in AVX2 with FMA, and the kernels over them.
#include "linalg/vector.h"

#if HC_X86_KERNELS

#define VECTOR(name) avx2_##name
#define VECTOR_TARGET "avx2,fma"
#define VECTOR_TABLE hc_avx2_kernels
#define VECTOR_NAME "avx2"

#if HC_FLOAT32
typedef __m256 avx2_reals;
#else
typedef __m256d avx2_reals;
#endif

// Masks and indices count 32-bit words, so that one shuffle serves both types.
typedef int32_t avx2_indices __attribute__((vector_size(32)));
typedef avx2_indices avx2_mask;
#define AVX2_WORDS ((int32_t)sizeof(hc_real) / 4)
#define AVX2_WORD_NUMBERS ((v_indices){0, 1, 2, 3, 4, 5, 6, 7})

enum {
    avx2_width_4 = 3,
    avx2_width_6 = 2
};

VECTOR_INLINE v_reals v_all(hc_real x) {
    return VECTOR_OF_REALS(_mm256_set1)(x);
}

VECTOR_INLINE v_reals v_load(const hc_real *at) {
    return VECTOR_OF_REALS(_mm256_loadu)(at);
}

VECTOR_INLINE void v_store(hc_real *at, v_reals x) {
    VECTOR_OF_REALS(_mm256_storeu)(at, x);
}

VECTOR_INLINE v_mask v_first(size_t n) {
    return AVX2_WORD_NUMBERS / AVX2_WORDS < (int32_t)vector_at_most(n, V_LANES);
}

VECTOR_INLINE v_mask v_span(size_t from, size_t to) {
    return v_first(to) & ~v_first(from);
}

VECTOR_INLINE v_reals v_load_part(const hc_real *at, v_mask mask) {
    return VECTOR_OF_REALS(_mm256_maskload)(at, (__m256i)mask);
}

// Masked stores are slow on AMD processors, so a full mask takes a plain one.
VECTOR_INLINE void v_store_part(hc_real *at, v_mask mask, v_reals x) {
    if (_mm256_movemask_ps((__m256)mask) == UINT8_MAX) {
        v_store(at, x);
    } else {
        VECTOR_OF_REALS(_mm256_maskstore)(at, (__m256i)mask, x);
    }
}

VECTOR_INLINE v_reals v_select(v_mask mask, v_reals inside, v_reals outside) {
    return VECTOR_OF_REALS(_mm256_blendv)(outside, inside, (v_reals)mask);
}

VECTOR_INLINE v_reals v_add_product(v_reals sum, v_reals a, v_reals b) {
    return VECTOR_OF_REALS(_mm256_fmadd)(a, b, sum);
}

VECTOR_INLINE v_reals v_sub_product(v_reals sum, v_reals a, v_reals b) {
    return VECTOR_OF_REALS(_mm256_fnmadd)(a, b, sum);
}

VECTOR_INLINE v_reals avx2_shuffle(v_reals x, v_indices words) {
    return (v_reals)_mm256_permutevar8x32_ps((__m256)x, (__m256i)words);
}

VECTOR_INLINE hc_real v_sum(v_reals x) {
    x += VECTOR_OF_REALS(_mm256_permute2f128)(x, x, 1);
    x += (v_reals)_mm256_permute_pd((__m256d)x, 1);
    return HC_FLOAT32 ? x[0] + x[1] : x[0];
}

VECTOR_INLINE v_reals v_spread(v_reals x, size_t lane) {
    return avx2_shuffle(x, AVX2_WORD_NUMBERS % AVX2_WORDS + (int32_t)lane * AVX2_WORDS);
}

VECTOR_INLINE v_indices v_widen(const uint8_t *bytes, size_t offset) {
    const __m256i wide = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)bytes));
    const v_indices lanes = (v_indices)avx2_shuffle((v_reals)wide, AVX2_WORD_NUMBERS / AVX2_WORDS);
    return (lanes - (int32_t)offset) * AVX2_WORDS + AVX2_WORD_NUMBERS % AVX2_WORDS;
}

VECTOR_INLINE v_reals v_pick(v_reals old, v_reals x, v_indices indices, size_t base) {
    if (base == 0) {
        return avx2_shuffle(x, indices);
    }
    return v_select(indices < (int32_t)base * AVX2_WORDS, old, avx2_shuffle(x, indices));
}

VECTOR_INLINE void v_exchange(size_t size, v_reals *a, v_reals *b) {
    const __m256 x = (__m256)*a;
    const __m256 y = (__m256)*b;
    if (size == V_LANES / 2) {
        *a = (v_reals)_mm256_permute2f128_ps(x, y, 0x20);
        *b = (v_reals)_mm256_permute2f128_ps(x, y, 0x31);
    } else if (size == V_LANES / 4) {
        *a = (v_reals)_mm256_unpacklo_pd((__m256d)x, (__m256d)y);
        *b = (v_reals)_mm256_unpackhi_pd((__m256d)x, (__m256d)y);
    } else {
        *a = (v_reals)_mm256_blend_ps(x, _mm256_moveldup_ps(y), 0xAA);
        *b = (v_reals)_mm256_blend_ps(_mm256_movehdup_ps(x), y, 0xAA);
    }
}

#include "linalg/vector_table.h"

#include "linalg/vector_layout.h"

#undef VECTOR
#undef VECTOR_TARGET
#undef VECTOR_TABLE
#undef VECTOR_NAME

#endif
