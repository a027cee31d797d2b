// Template (see vector.h): matrix products, by tiles that stay in registers.

typedef struct VECTOR(tile) {
    v_reals at[VECTOR_MAX_ROWS][VECTOR_MAX_WIDTH];
} VECTOR(tile);

// The vectors across a tile. The last starts at column `last`, and has a mask if `partial`.
typedef struct VECTOR(across) {
    size_t width, last;
    bool partial;
    v_mask tail;
} VECTOR(across);

VECTOR_INLINE size_t VECTOR(column_of)(VECTOR(across) across, size_t c) {
    return c + 1 == across.width ? across.last : c * V_LANES;
}

VECTOR_INLINE v_reals VECTOR(read_across)(VECTOR(across) across, size_t c, const hc_real *row) {
    return VECTOR(read)(row + VECTOR(column_of)(across, c), across.partial && c + 1 == across.width,
                        across.tail);
}

VECTOR_INLINE void VECTOR(write_across)(VECTOR(across) across, size_t c, hc_real *row, v_reals x) {
    VECTOR(write)
    (row + VECTOR(column_of)(across, c), across.partial && c + 1 == across.width, across.tail, x);
}

// Covers n columns, which take `width` vectors. An overlap costs less than a mask.
VECTOR_INLINE VECTOR(across) VECTOR(cover)(size_t width, size_t n) {
    return (VECTOR(across)){width, width == 1 ? 0 : n - V_LANES, width == 1, v_first(n)};
}

// sum <- the sum of the terms, in `rows` rows.
VECTOR_INLINE void VECTOR(accumulate)(size_t rows, VECTOR(across) across, vector_terms terms,
                                      VECTOR(tile) * sum) {
    VECTOR_UNROLL
    for (size_t r = 0; r < rows; r++) {
        VECTOR_UNROLL
        for (size_t c = 0; c < across.width; c++) {
            sum->at[r][c] = v_all(0);
        }
    }
    for (size_t left = terms.count, a = 0, b = 0; left > 0; left--) {
        v_reals row[VECTOR_MAX_WIDTH];
        VECTOR_UNROLL
        for (size_t c = 0; c < across.width; c++) {
            row[c] = VECTOR(read_across)(across, c, terms.b + b);
        }
        VECTOR_UNROLL
        for (size_t r = 0; r < rows; r++) {
            const v_reals factor = v_all((terms.a + a)[r * terms.row_step]);
            VECTOR_UNROLL
            for (size_t c = 0; c < across.width; c++) {
                sum->at[r][c] = v_add_product(sum->at[r][c], factor, row[c]);
            }
        }
        a += terms.a_step;
        b += terms.b_step;
        terms.a_step -= terms.shrink;
        terms.b_step -= terms.shrink;
    }
}

// Every load comes before the first store, because the vectors may overlap.
VECTOR_INLINE void VECTOR(product_tile)(size_t rows, VECTOR(across) across, vector_terms terms,
                                        hc_real alpha, bool add, hc_real *C, size_t stride) {
    VECTOR(tile) sum;
    VECTOR(accumulate)(rows, across, terms, &sum);
    if (add) {
        VECTOR_UNROLL
        for (size_t r = 0, at = 0; r < rows; r++, at += stride) {
            VECTOR_OPAQUE(at);
            VECTOR_UNROLL
            for (size_t c = 0; c < across.width; c++) {
                sum.at[r][c] = v_add_product(VECTOR(read_across)(across, c, C + at), v_all(alpha),
                                             sum.at[r][c]);
            }
        }
    } else if (alpha != 1) {
        VECTOR_UNROLL
        for (size_t r = 0; r < rows; r++) {
            VECTOR_UNROLL
            for (size_t c = 0; c < across.width; c++) {
                sum.at[r][c] *= alpha;
            }
        }
    }
    VECTOR_UNROLL
    for (size_t r = 0, at = 0; r < rows; r++, at += stride) {
        VECTOR_OPAQUE(at);
        VECTOR_UNROLL
        for (size_t c = 0; c < across.width; c++) {
            VECTOR(write_across)(across, c, C + at, sum.at[r][c]);
        }
    }
}

// The product for an n that takes `width` vectors.
VECTOR_INLINE void VECTOR(product_strip)(size_t width, size_t m, size_t n, size_t k, hc_real alpha,
                                         const hc_view *A, const hc_real *B, size_t B_stride,
                                         bool add, hc_real *C, size_t C_stride) {
    const VECTOR(across) across = VECTOR(cover)(width, n);
    const size_t most = width > V_WIDTH_6 ? 4 : 2 * width <= V_WIDTH_6 ? 7 : 6;
    vector_terms terms = {A->at, B, k, A->row_step, A->column_step, B_stride, 0};
    for (size_t i = 0; i < m;) {
        const size_t left = m - i;
        const size_t rows = left <= most ? left : left < 2 * most ? (left + 1) / 2 : most;
        hc_real *out = C + i * C_stride;
        terms.a = A->at + i * terms.row_step;
        VECTOR_OPAQUE(terms.row_step);
        VECTOR_UNROLL
        for (size_t height = most; height > 0; height--) {
            if (rows == height) {
                VECTOR(product_tile)(height, across, terms, alpha, add, out, C_stride);
            }
        }
        i += rows;
    }
}

// Each width is a function of its own, so that a small product pays for no other's registers.
#define VECTOR_STRIP(width)                                                                        \
    VECTOR_FUNCTION __attribute__((noinline)) void VECTOR(product_##width)(                        \
        size_t m, size_t n, size_t k, hc_real alpha, const hc_view *A, const hc_real *B,           \
        size_t B_stride, bool add, hc_real *C, size_t C_stride) {                                  \
        VECTOR(product_strip)                                                                      \
        (vector_at_most(width, V_WIDTH_4), m, n, k, alpha, A, B, B_stride, add, C, C_stride);      \
    }
VECTOR_STRIP(1)
VECTOR_STRIP(2)
VECTOR_STRIP(3)
VECTOR_STRIP(4)
#undef VECTOR_STRIP

// The product for 0 < n <= V_WIDTH_4 vectors.
VECTOR_INLINE void VECTOR(product_narrow)(size_t m, size_t n, size_t k, hc_real alpha,
                                          const hc_view *A, const hc_real *B, size_t B_stride,
                                          bool add, hc_real *C, size_t C_stride) {
    (n <= V_LANES       ? VECTOR(product_1)
     : n <= 2 * V_LANES ? VECTOR(product_2)
     : n <= 3 * V_LANES || V_WIDTH_4 < 4
         ? VECTOR(product_3)
         : VECTOR(product_4))(m, n, k, alpha, A, B, B_stride, add, C, C_stride);
}

// Blocks keep a strip of B in the first cache and the rows of A in the second. With few terms or
// rows there is nothing to reuse, and thin blocks let the big operand stream along its rows.
VECTOR_FUNCTION __attribute__((noinline)) void
VECTOR(product_wide)(size_t m, size_t n, size_t k, hc_real alpha, const hc_view *A,
                     const hc_real *B, size_t B_stride, bool add, hc_real *C, size_t C_stride) {
    const size_t height = k <= 2 ? 6 : 192;
    const size_t depth = m <= 2 ? 16 : 96;
    const size_t strip = V_WIDTH_6 * V_LANES;
    for (size_t i = 0; i < m; i += height) {
        for (size_t l = 0; l < k || l == 0; l += depth) {
            const hc_view block = {A->at + i * A->row_step + l * A->column_step, A->row_step,
                                   A->column_step};
            for (size_t j = 0; j < n; j += strip) {
                VECTOR(product_narrow)
                (vector_at_most(m - i, height), vector_at_most(n - j, strip),
                 vector_at_most(k - l, depth), alpha, &block, B + l * B_stride + j, B_stride,
                 add || l > 0, C + i * C_stride + j, C_stride);
            }
        }
    }
}

VECTOR_FUNCTION void VECTOR(product)(size_t m, size_t n, size_t k, hc_real alpha, const hc_view *A,
                                     const hc_real *B, size_t B_stride, bool add, hc_real *C,
                                     size_t C_stride) {
    if (n > V_WIDTH_4 * V_LANES) {
        VECTOR(product_wide)(m, n, k, alpha, A, B, B_stride, add, C, C_stride);
    } else if (n > 0) {
        VECTOR(product_narrow)(m, n, k, alpha, A, B, B_stride, add, C, C_stride);
    }
}
