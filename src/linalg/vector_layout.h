// Template (see vector.h): transposing, packing and unpacking, by squares of V_LANES rows.

VECTOR_INLINE void VECTOR(flip)(v_reals *square) {
    VECTOR_UNROLL
    for (size_t stage = 0; stage < 4; stage++) {
        const size_t size = (size_t)1 << stage;
        VECTOR_UNROLL
        for (size_t r = 0; r < V_LANES; r++) {
            if (size < V_LANES && (r & size) == 0) {
                v_exchange(size, square + r, square + r + size);
            }
        }
    }
}

// These take what lies within `rows` and `columns`, which may both exceed V_LANES.
VECTOR_INLINE void VECTOR(load_square)(size_t rows, size_t columns, const hc_real *A, size_t stride,
                                       v_reals *square) {
    const v_mask mask = v_first(columns);
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        square[r] = r < rows ? v_load_part(A + r * stride, mask) : v_all(0);
    }
}

VECTOR_INLINE void VECTOR(store_square)(size_t rows, size_t columns, const v_reals *square,
                                        hc_real *A, size_t stride) {
    const v_mask mask = v_first(columns);
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        if (r < rows) {
            v_store_part(A + r * stride, mask, square[r]);
        }
    }
}

VECTOR_FUNCTION void VECTOR(transpose)(size_t m, size_t n, const hc_real *A, size_t A_stride,
                                       hc_real *B, size_t B_stride) {
    for (size_t j = 0; j < n; j += V_LANES) {
        for (size_t i = 0; i < m; i += V_LANES) {
            v_reals square[V_LANES];
            VECTOR(load_square)(m - i, n - j, A + i * A_stride + j, A_stride, square);
            VECTOR(flip)(square);
            VECTOR(store_square)(n - j, m - i, square, B + j * B_stride + i, B_stride);
        }
    }
}

// Packs the square at (i, j), which is on the diagonal if `corner`.
VECTOR_INLINE void VECTOR(pack_square)(bool corner, size_t n, size_t i, size_t j, hc_real alpha,
                                       const hc_real *A, bool add, hc_real *packed) {
    v_reals square[V_LANES];
    VECTOR(load_square)(n - j, corner ? n - i : V_LANES, A + j * n + i, n, square);
    VECTOR(flip)(square);
    const v_mask columns = v_first(n - j);
    const size_t start = hc_packed_row(n, i) + j;
    size_t at = start;
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        if (!corner || r < n - i) {
            square[r] = alpha * (square[r] + v_load_part(A + (i + r) * n + j, columns));
            if (add) {
                square[r] += v_load_part(packed + at, columns);
            }
            at += n - i - r - 1;
        }
    }
    at = start;
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        if (!corner || r < n - i) {
            v_store_part(packed + at, corner ? v_span(r, n - j) : columns, square[r]);
            at += n - i - r - 1;
        }
    }
}

VECTOR_FUNCTION void VECTOR(pack)(size_t n, hc_real alpha, const hc_real *A, bool add,
                                  hc_real *packed) {
    for (size_t i = 0; i < n; i += V_LANES) {
        VECTOR(pack_square)(true, n, i, i, alpha, A, add, packed);
        for (size_t j = i + V_LANES; j < n; j += V_LANES) {
            VECTOR(pack_square)(false, n, i, j, alpha, A, add, packed);
        }
    }
}

// Unpacks the square at (i, j) and its mirror image, which is itself if `corner`.
VECTOR_INLINE void VECTOR(unpack_square)(bool corner, size_t n, size_t i, size_t j,
                                         const hc_real *packed, hc_real diagonal, hc_real *A) {
    const v_mask columns = v_first(n - j);
    v_reals square[V_LANES];
    v_reals mirror[V_LANES];
    size_t at = hc_packed_row(n, i) + j;
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        mirror[r] = square[r] = !corner || r < n - i ? v_load_part(packed + at, columns) : v_all(0);
        at += n - i - r - 1;
    }
    VECTOR(flip)(mirror);
    if (corner) {
        VECTOR_UNROLL
        for (size_t r = 0; r < V_LANES; r++) {
            mirror[r] = v_select(v_first(r), mirror[r], square[r]);
            mirror[r] = v_select(v_span(r, r + 1), diagonal * square[r], mirror[r]);
        }
    } else {
        VECTOR(store_square)(V_LANES, n - j, square, A + i * n + j, n);
    }
    VECTOR(store_square)(n - j, corner ? n - i : V_LANES, mirror, A + j * n + i, n);
}

VECTOR_FUNCTION void VECTOR(unpack)(size_t n, const hc_real *packed, hc_real diagonal, hc_real *A) {
    for (size_t i = 0; i < n; i += V_LANES) {
        VECTOR(unpack_square)(true, n, i, i, packed, diagonal, A);
        for (size_t j = i + V_LANES; j < n; j += V_LANES) {
            VECTOR(unpack_square)(false, n, i, j, packed, diagonal, A);
        }
    }
}
