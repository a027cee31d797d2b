// The vector primitives of vector.h in the NEON of 64-bit Arm, and the kernels over them.
#include "linalg/vector.h"

#if HC_NEON_KERNELS

#define VECTOR(name) neon_##name
#define VECTOR_TABLE hc_neon_kernels
#define VECTOR_NAME "neon"

#if HC_FLOAT32
typedef float32x4_t neon_reals;
#else
typedef float64x2_t neon_reals;
#endif

// NEON has no masked loads or stores, so a mask is a bit for each lane. Indices count bytes.
typedef unsigned neon_mask;
typedef uint8x16_t neon_indices;
#define NEON_BYTES ((uint8x16_t){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
#define NEON_SIZE ((uint8_t)sizeof(hc_real))

enum {
    neon_width_4 = 4,
    neon_width_6 = 4
};

VECTOR_INLINE v_reals v_all(hc_real x) {
    return VECTOR_OF_REALS(vdupq_n)(x);
}

VECTOR_INLINE v_reals v_load(const hc_real *at) {
    return VECTOR_OF_REALS(vld1q)(at);
}

VECTOR_INLINE void v_store(hc_real *at, v_reals x) {
    VECTOR_OF_REALS(vst1q)(at, x);
}

VECTOR_INLINE v_mask v_first(size_t n) {
    return (1U << vector_at_most(n, V_LANES)) - 1;
}

VECTOR_INLINE v_mask v_span(size_t from, size_t to) {
    return v_first(to) & ~v_first(from);
}

VECTOR_INLINE v_reals v_load_part(const hc_real *at, v_mask mask) {
    v_reals x = v_all(0);
    VECTOR_UNROLL
    for (size_t lane = 0; lane < V_LANES; lane++) {
        if ((mask >> lane & 1U) != 0) {
            x[lane] = at[lane];
        }
    }
    return x;
}

VECTOR_INLINE void v_store_part(hc_real *at, v_mask mask, v_reals x) {
    VECTOR_UNROLL
    for (size_t lane = 0; lane < V_LANES; lane++) {
        if ((mask >> lane & 1U) != 0) {
            at[lane] = x[lane];
        }
    }
}

VECTOR_INLINE v_reals v_select(v_mask mask, v_reals inside, v_reals outside) {
    const uint32x4_t bits = {1, HC_FLOAT32 ? 2 : 1, HC_FLOAT32 ? 4 : 2, HC_FLOAT32 ? 8 : 2};
    return (v_reals)vbslq_u32(vtstq_u32(vdupq_n_u32(mask), bits), (uint32x4_t)inside,
                              (uint32x4_t)outside);
}

VECTOR_INLINE v_reals v_add_product(v_reals sum, v_reals a, v_reals b) {
    return VECTOR_OF_REALS(vfmaq)(sum, a, b);
}

VECTOR_INLINE v_reals v_sub_product(v_reals sum, v_reals a, v_reals b) {
    return VECTOR_OF_REALS(vfmsq)(sum, a, b);
}

VECTOR_INLINE hc_real v_sum(v_reals x) {
    return VECTOR_OF_REALS(vaddvq)(x);
}

VECTOR_INLINE v_reals v_spread(v_reals x, size_t lane) {
    return v_all(x[lane]);
}

VECTOR_INLINE v_indices v_widen(const uint8_t *bytes, size_t offset) {
    const uint8x8_t first = vld1_u8(bytes);
    const uint8x16_t lanes = vqtbl1q_u8(vcombine_u8(first, first), NEON_BYTES / NEON_SIZE);
    return (lanes - (uint8_t)offset) * NEON_SIZE + NEON_BYTES % NEON_SIZE;
}

// A table lookup leaves a byte as it was where its index is out of range.
VECTOR_INLINE v_reals v_pick(v_reals old, v_reals x, v_indices indices, size_t base) {
    if (base == 0) {
        return (v_reals)vqtbl1q_u8((uint8x16_t)x, indices);
    }
    return (v_reals)vqtbx1q_u8((uint8x16_t)old, (uint8x16_t)x,
                               indices - (uint8_t)(base * NEON_SIZE));
}

VECTOR_INLINE void v_exchange(size_t size, v_reals *a, v_reals *b) {
    const v_reals x = *a, y = *b;
    if (size == V_LANES / 2) {
        *a = (v_reals)vtrn1q_u64((uint64x2_t)x, (uint64x2_t)y);
        *b = (v_reals)vtrn2q_u64((uint64x2_t)x, (uint64x2_t)y);
    } else {
        *a = (v_reals)vtrn1q_u32((uint32x4_t)x, (uint32x4_t)y);
        *b = (v_reals)vtrn2q_u32((uint32x4_t)x, (uint32x4_t)y);
    }
}

#include "linalg/vector_table.h"

#include "linalg/vector_layout.h"

#undef VECTOR
#undef VECTOR_TABLE
#undef VECTOR_NAME

#endif
