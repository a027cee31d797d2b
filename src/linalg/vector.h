// What the vector kernels share: their tables, and the names of the vector primitives.
//
// The algorithms are written once, in the vector_*.h templates. An instruction set's file defines
// VECTOR(name) to prefix a name, on x86 VECTOR_TARGET, and the primitives below, then includes
// vector_table.h. The templates have no include guards, since each instruction set includes them.
#ifndef HC_LINALG_VECTOR_H
#define HC_LINALG_VECTOR_H

#include "linalg/kernels.h"

// Above HC_PANEL_FROM, hc_cholesky eliminates HC_PANEL_DEPTH pivots at a time. Its `work` holds
// copies of HC_PANEL_WIDTH columns of those rows, and HC_PANEL_SLACK more for the columns that it
// broadcasts and for rounding up to whole, aligned vectors.
enum {
    HC_PANEL_FROM = 256,
    HC_PANEL_DEPTH = 96,
    HC_PANEL_WIDTH = 384,
    HC_PANEL_SLACK = 80
};

#if HC_VECTOR_KERNELS

#include "linalg/plain.h"
#include "linalg/reflection.h"

#include <stdint.h>

// VECTOR_OF_REALS is the intrinsic of the given name for hc_real. VECTOR_LAYOUT names the kernels
// that move entries about. AVX-512 uses those of AVX2, which are faster in squares of 32-byte rows.
#if HC_X86_KERNELS
#include <immintrin.h>
extern const hc_kernels hc_avx2_kernels;
extern const hc_kernels hc_avx512_kernels;
#define VECTOR_LAYOUT(name) hc_avx2_##name
#define VECTOR_EXPORTED __attribute__((target(VECTOR_TARGET)))
#if HC_FLOAT32
#define VECTOR_OF_REALS(name) name##_ps
#else
#define VECTOR_OF_REALS(name) name##_pd
#endif
#else
#include <arm_neon.h>
extern const hc_kernels hc_neon_kernels;
#define VECTOR_LAYOUT(name) hc_neon_##name
#define VECTOR_EXPORTED
#if HC_FLOAT32
#define VECTOR_OF_REALS(name) name##_f32
#else
#define VECTOR_OF_REALS(name) name##_f64
#endif
#endif

void VECTOR_LAYOUT(transpose)(size_t m, size_t n, const hc_real *A, size_t A_stride, hc_real *B,
                              size_t B_stride);
void VECTOR_LAYOUT(pack)(size_t n, hc_real alpha, const hc_real *A, bool add, hc_real *packed);
void VECTOR_LAYOUT(unpack)(size_t n, const hc_real *packed, hc_real diagonal, hc_real *A);

#define VECTOR_FUNCTION static VECTOR_EXPORTED

// Inlining with constant sizes, and then unrolling, turns small arrays into registers. A sanitizer
// would take minutes to instrument all the copies.
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
#define VECTOR_INLINE VECTOR_FUNCTION inline
#define VECTOR_UNROLL
#elif defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed" // a loop that stays rolled is only slower
#define VECTOR_INLINE VECTOR_FUNCTION inline __attribute__((always_inline))
#define VECTOR_UNROLL _Pragma("clang loop unroll(full)")
#else
#define VECTOR_INLINE VECTOR_FUNCTION inline __attribute__((always_inline))
#define VECTOR_UNROLL _Pragma("GCC unroll 16")
#endif

// Hides an offset's value from the compiler, which would otherwise work out the address of every
// row in advance and spill them.
#ifdef __clang_analyzer__
#define VECTOR_OPAQUE(offset) (void)(offset)
#else
#define VECTOR_OPAQUE(offset) __asm__ volatile("" : "+r"(offset))
#endif

// Types. A v_reals takes +, -, *, / and [].
#define v_reals VECTOR(reals)
#define v_mask VECTOR(mask)
#define v_indices VECTOR(indices)

// Sizes: entries in a vector, and how many vectors wide a tile of 4 or of 6 rows can be.
#define V_LANES (sizeof(v_reals) / sizeof(hc_real))
#define V_WIDTH_4 ((size_t)VECTOR(width_4))
#define V_WIDTH_6 ((size_t)VECTOR(width_6))

#define v_all VECTOR(all)                 // (x): x in every lane
#define v_load VECTOR(load)               // (at)
#define v_store VECTOR(store)             // (at, x)
#define v_first VECTOR(first)             // (n): the lanes before n, for any n
#define v_span VECTOR(span)               // (from, to): the lanes in [from, to)
#define v_load_part VECTOR(load_part)     // (at, mask): 0 in the other lanes
#define v_store_part VECTOR(store_part)   // (at, mask, x)
#define v_select VECTOR(select)           // (mask, inside, outside)
#define v_add_product VECTOR(add_product) // (sum, a, b): sum + a b
#define v_sub_product VECTOR(sub_product) // (sum, a, b): sum - a b
#define v_sum VECTOR(sum)                 // (x): the sum of the lanes
#define v_spread VECTOR(spread)           // (x, lane): x[lane] in every lane
#define v_widen VECTOR(widen)             // (bytes, offset): the indices bytes[lane] - offset

// (old, x, indices, base): x[index - base] in the lanes with index >= base, `old` in the others.
// `base` is a multiple of V_LANES. If it is 0, `old` is not used.
#define v_pick VECTOR(pick)

// (size, &a, &b): swaps the odd groups of `size` lanes in a with the even groups in b.
#define v_exchange VECTOR(exchange)

static inline size_t vector_at_most(size_t count, size_t limit) {
    return count < limit ? count : limit;
}

// a - b, or 0 if that is negative.
static inline size_t vector_excess(size_t a, size_t b) {
    return a > b ? a - b : 0;
}

enum {
    VECTOR_MAX_ROWS = 7,   // of a tile
    VECTOR_PANEL_ROWS = 6, // of a tile in the update by a panel
    VECTOR_MAX_WIDTH = 4,  // of a tile, in vectors
    VECTOR_FEWEST_LANES = HC_NEON_KERNELS && !HC_FLOAT32 ? 2 : 4,
    VECTOR_BLOCK =
        VECTOR_FEWEST_LANES, // rows that a factor takes at a time; divides HC_FACTOR_ROWS
    VECTOR_GROUP = VECTOR_FEWEST_LANES, // lanes that a substitution spreads at a time
    VECTOR_GRAM_ORDER = HC_SMALL_TILE,
    VECTOR_INDEX_COUNT = VECTOR_GRAM_ORDER * (VECTOR_GRAM_ORDER + 1) / 2 + 16
};

// The factors of a sum of outer products. Term l is the column with entry r at a[r * row_step]
// times the row at b. Then a and b advance by their steps, and the steps lose `shrink`, which is
// 1 along the rows of a packed matrix.
typedef struct vector_terms {
    const hc_real *a, *b;
    size_t count, row_step, a_step, b_step, shrink;
} vector_terms;

// The row and the column of each entry of a packed matrix of order VECTOR_GRAM_ORDER, padded by a
// vector. A smaller order uses the end of each list.
extern const uint8_t hc_packed_rows[VECTOR_INDEX_COUNT];
extern const uint8_t hc_packed_columns[VECTOR_INDEX_COUNT];

#endif
#endif
