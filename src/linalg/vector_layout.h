// Template (see vector.h), for AVX2 and NEON: transposing, packing and unpacking, by squares of
// V_LANES rows. The squares end at the matrix's end, and the first overlaps the second, so none has
// a mask.

// Where the square after the one at i starts.
VECTOR_INLINE size_t VECTOR(next_square)(size_t n, size_t i) {
    return i + 1 + (n - i - 1) % V_LANES;
}

// Rows lie `stride` apart, less `shrink` after each row.
VECTOR_INLINE void VECTOR(load_square)(const hc_real *A, size_t stride, size_t shrink,
                                       v_reals *square) {
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        square[r] = v_load(A + r * stride - shrink * (r * (r - 1) / 2));
    }
}

VECTOR_INLINE void VECTOR(store_square)(const v_reals *square, hc_real *A, size_t stride) {
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        v_store(A + r * stride, square[r]);
    }
}

VECTOR_EXPORTED void VECTOR_LAYOUT(transpose)(size_t m, size_t n, const hc_real *A, size_t A_stride,
                                              hc_real *B, size_t B_stride) {
    if (m < V_LANES || n < V_LANES) {
        hc_plain_transpose(m, n, A, A_stride, B, B_stride);
        return;
    }
    for (size_t j = 0; j < n; j = VECTOR(next_square)(n, j)) {
        for (size_t i = 0, next = VECTOR(next_square)(m, 0); i < m; i = next, next += V_LANES) {
            v_reals square[V_LANES];
            VECTOR(load_square)(A + i * A_stride + j, A_stride, 0, square);
            VECTOR(flip)(square);
            VECTOR(store_square)(square, B + j * B_stride + i, B_stride);
        }
    }
}

// Packs the first `rows` rows of the square at (i, j), which is on the diagonal if `corner`. Lanes
// left of the diagonal fall on the ends of earlier rows: they are left as they were if `add`, and
// otherwise those rows must be stored later.
VECTOR_INLINE void VECTOR(pack_square)(bool add, bool corner, size_t rows, size_t n, size_t i,
                                       size_t j, hc_real alpha, const hc_real *A, hc_real *packed) {
    v_reals square[V_LANES];
    v_reals mirror[V_LANES];
    v_reals old[V_LANES];
    VECTOR(load_square)(A + i * n + j, n, 0, square);
    VECTOR(load_square)(A + j * n + i, n, 0, mirror);
    VECTOR(flip)(mirror);
    packed += hc_packed_row(n, i) + j;
    if (add) {
        VECTOR(load_square)(packed, n - i - 1, 1, old);
    }
    VECTOR_UNROLL
    for (size_t up = 1; up <= V_LANES; up++) {
        const size_t r = V_LANES - up;
        v_reals sum = alpha * (square[r] + mirror[r]);
        if (add) {
            sum += old[r];
        }
        if (add && corner) {
            sum = v_select(v_span(r, rows), sum, old[r]);
        }
        if (r < rows) {
            v_store(packed + r * (n - i - 1) - r * (r - 1) / 2, sum);
        }
    }
}

VECTOR_INLINE void VECTOR(pack_rows)(bool add, size_t rows, size_t n, size_t i, hc_real alpha,
                                     const hc_real *A, hc_real *packed) {
    VECTOR(pack_square)(add, true, rows, n, i, i, alpha, A, packed);
    for (size_t j = i + rows; j < n; j += V_LANES) {
        VECTOR(pack_square)(add, false, rows, n, i, j, alpha, A, packed);
    }
}

VECTOR_INLINE void VECTOR(pack_upwards)(bool add, size_t n, hc_real alpha, const hc_real *A,
                                        hc_real *packed) {
    size_t end = n;
    for (; end >= V_LANES; end -= V_LANES) {
        VECTOR(pack_rows)(add, V_LANES, n, end - V_LANES, alpha, A, packed);
    }
    if (end > 0) {
        VECTOR(pack_rows)(add, end, n, 0, alpha, A, packed);
    }
}

VECTOR_EXPORTED void VECTOR_LAYOUT(pack)(size_t n, hc_real alpha, const hc_real *A, bool add,
                                         hc_real *packed) {
    if (n < V_LANES) {
        hc_plain_pack(n, alpha, A, add, packed);
    } else if (add) {
        VECTOR(pack_upwards)(true, n, alpha, A, packed);
    } else {
        VECTOR(pack_upwards)(false, n, alpha, A, packed);
    }
}

// Where the first row of squares crosses the diagonal it stores wrong entries, which the first two
// squares on the diagonal then replace.
VECTOR_EXPORTED void VECTOR_LAYOUT(unpack)(size_t n, const hc_real *packed, hc_real diagonal,
                                           hc_real *A) {
    if (n < V_LANES) {
        hc_plain_unpack(n, packed, diagonal, A);
        return;
    }
    for (size_t i = 0, next = VECTOR(next_square)(n, 0); i < n; i = next, next += V_LANES) {
        const hc_real *row = packed + hc_packed_row(n, i);
        v_reals square[V_LANES];
        for (size_t j = next; j < n; j += V_LANES) {
            VECTOR(load_square)(row + j, n - i - 1, 1, square);
            VECTOR(store_square)(square, A + i * n + j, n);
            VECTOR(flip)(square);
            VECTOR(store_square)(square, A + j * n + i, n);
        }
        v_reals mirror[V_LANES];
        VECTOR(load_square)(row + i, n - i - 1, 1, square);
        VECTOR(load_square)(row + i, n - i - 1, 1, mirror);
        VECTOR(flip)(mirror);
        VECTOR_UNROLL
        for (size_t r = 0; r < V_LANES; r++) {
            square[r] = v_select(v_first(r), mirror[r], square[r]) *
                        v_select(v_span(r, r + 1), v_all(diagonal), v_all(1));
        }
        VECTOR(store_square)(square, A + i * n + i, n);
    }
}
