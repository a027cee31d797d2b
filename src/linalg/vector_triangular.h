// Template (see vector.h): solving with a packed triangular factor, and adding rows to one.
//
// A substitution is one long chain of dependent operations. Each block of unknowns and its coupling
// to the next block are therefore scalar, which has the least latency, and the vector work on the
// columns beyond has a block's time to finish. Plain C takes the rows after the last whole block.

// The number of rows in blocks of pivots that have a whole block of columns after them.
VECTOR_INLINE size_t VECTOR(blocked_rows)(size_t n, size_t pivots) {
    return vector_at_most(pivots, vector_excess(n, VECTOR_BLOCK)) / VECTOR_BLOCK * VECTOR_BLOCK;
}

VECTOR_INLINE void VECTOR(find_rows)(size_t n, size_t i, const hc_real *U, const hc_real **rows) {
    rows[0] = U + hc_packed_row(n, i);
    VECTOR_UNROLL
    for (size_t r = 1; r < VECTOR_BLOCK; r++) {
        rows[r] = rows[r - 1] + (n - i - r);
    }
}

// Subtracts y' rows from the vector of b at j.
VECTOR_INLINE void VECTOR(forward_vector)(size_t j, bool partial, v_mask mask,
                                          const hc_real *const *rows, const hc_real *y,
                                          hc_real *b) {
    v_reals sum = y[0] * VECTOR(read)(rows[0] + j, partial, mask);
    VECTOR_UNROLL
    for (size_t r = 1; r < VECTOR_BLOCK; r++) {
        sum = v_add_product(sum, v_all(y[r]), VECTOR(read)(rows[r] + j, partial, mask));
    }
    VECTOR(write)(b + j, partial, mask, VECTOR(read)(b + j, partial, mask) - sum);
}

// Solves for the block at i. `window` holds its part of b, and then the next block's.
VECTOR_INLINE void VECTOR(forward_block)(size_t n, size_t i, const hc_real *U, hc_real *window,
                                         hc_real *b) {
    const hc_real *rows[VECTOR_BLOCK];
    VECTOR(find_rows)(n, i, U, rows);
    hc_real y[2 * VECTOR_BLOCK];
    VECTOR_UNROLL
    for (size_t r = 0; r < VECTOR_BLOCK; r++) {
        y[r] = window[r];
        y[VECTOR_BLOCK + r] = b[i + VECTOR_BLOCK + r];
    }
    VECTOR_UNROLL
    for (size_t r = 0; r < VECTOR_BLOCK; r++) {
        y[r] *= rows[r][i + r];
        VECTOR_UNROLL
        for (size_t s = r + 1; s < (size_t)2 * VECTOR_BLOCK; s++) {
            y[s] = VECTOR_SCALAR_FMA(-rows[r][i + s], y[r], y[s]);
        }
    }
    // The vectors end at n, so each load meets one earlier store exactly. The first vector may
    // spoil the entries that y holds, which spares it a mask.
    const size_t far = i + (size_t)2 * VECTOR_BLOCK;
    const size_t odd = (n - far) % V_LANES;
    if (odd > 0 && far + odd >= i + V_LANES) {
        VECTOR(forward_vector)(far + odd - V_LANES, false, v_first(0), rows, y, b);
    } else if (odd > 0) {
        VECTOR(forward_vector)(far, true, v_first(odd), rows, y, b);
    }
    for (size_t j = far + odd; j < n; j += V_LANES) {
        VECTOR(forward_vector)(j, false, v_first(0), rows, y, b);
    }
    VECTOR_UNROLL
    for (size_t r = 0; r < VECTOR_BLOCK; r++) {
        b[i + r] = y[r];
        window[r] = y[VECTOR_BLOCK + r];
    }
}

VECTOR_FUNCTION void VECTOR(forward)(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    const size_t end = VECTOR(blocked_rows)(n, pivots);
    if (end > 0) {
        hc_real window[VECTOR_BLOCK] = {b[0], b[1], b[2], b[3]};
        for (size_t i = 0; i < end; i += VECTOR_BLOCK) {
            VECTOR(forward_block)(n, i, U, window, b);
        }
        VECTOR_UNROLL
        for (size_t r = 0; r < VECTOR_BLOCK; r++) {
            b[end + r] = window[r];
        }
    }
    hc_plain_forward(n - end, pivots - end, U + hc_packed_row(n, end) + end, b + end);
}

// Solves for the block at i. `window` holds the unknowns of the next block, and then its own.
VECTOR_INLINE void VECTOR(backward_block)(size_t n, size_t i, const hc_real *U, hc_real *window,
                                          hc_real *b) {
    const hc_real *rows[VECTOR_BLOCK];
    VECTOR(find_rows)(n, i, U, rows);
    hc_real x[VECTOR_BLOCK];
    VECTOR(block_dots)(i + (size_t)2 * VECTOR_BLOCK, n, rows, b, x);
    VECTOR_UNROLL
    for (size_t up = 1; up <= VECTOR_BLOCK; up++) {
        const size_t r = VECTOR_BLOCK - up;
        hc_real sum = b[i + r];
        VECTOR_UNROLL
        for (size_t s = 1; s <= VECTOR_BLOCK; s++) {
            sum = VECTOR_SCALAR_FMA(-rows[r][i + 2 * (size_t)VECTOR_BLOCK - s],
                                    window[VECTOR_BLOCK - s], sum);
        }
        sum -= x[r];
        VECTOR_UNROLL
        for (size_t s = 1; s < up; s++) {
            sum = VECTOR_SCALAR_FMA(-rows[r][i + VECTOR_BLOCK - s], x[VECTOR_BLOCK - s], sum);
        }
        x[r] = sum * rows[r][i + r];
    }
    VECTOR_UNROLL
    for (size_t r = 0; r < VECTOR_BLOCK; r++) {
        b[i + r] = window[r] = x[r];
    }
}

VECTOR_FUNCTION void VECTOR(backward)(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    const size_t end = VECTOR(blocked_rows)(n, pivots);
    hc_plain_backward(n - end, pivots - end, U + hc_packed_row(n, end) + end, b + end);
    if (end > 0) {
        hc_real window[VECTOR_BLOCK] = {b[end], b[end + 1], b[end + 2], b[end + 3]};
        for (size_t i = end; i > 0; i -= VECTOR_BLOCK) {
            VECTOR(backward_block)(n, i - VECTOR_BLOCK, U, window, b);
        }
    }
}

// Reflects a vector of columns: of R's row in the lanes of `mask` if `partial`, and of X in those
// lanes if `partial_X`, or else in all.
VECTOR_INLINE void VECTOR(reflect_vector)(size_t n, size_t count, const hc_reflection *h,
                                          bool partial, bool partial_X, v_mask mask, hc_real *X,
                                          hc_real *row) {
    v_reals x[HC_QR_ROWS];
    v_reals halves[2] = {{0}};
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        x[r] = r < count ? VECTOR(read)(X + r * n, partial_X, mask) : v_all(0);
        halves[r % 2] = v_add_product(halves[r % 2], v_all(h->unit[r]), x[r]);
    }
    const v_reals along = halves[0] + halves[1];
    const v_reals old = VECTOR(read)(row, partial, mask);
    const v_reals change = v_sub_product(h->sine * old, v_all(1 + h->cosine), along);
    VECTOR(write)(row, partial, mask, v_add_product(h->cosine * old, v_all(h->sine), along));
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        if (r < count) {
            VECTOR(write)
            (X + r * n, partial_X, mask, v_add_product(x[r], v_all(h->unit[r]), change));
        }
    }
}

VECTOR_FUNCTION void VECTOR(append_rows)(size_t n, size_t count, hc_real *X, hc_real *R) {
    hc_reflection made = {0};
    for (size_t i = 0; i < n; i++) {
        hc_real *row = R + hc_packed_row(n, i);
        if (!hc_reflection_make(count, X + i, n, row + i, &made)) {
            continue;
        }
        const hc_reflection h = made; // a copy that no store can touch stays in registers
        // As in `forward`, the vectors end at n, and the first spoils used columns of X.
        const size_t odd = (n - i - 1) % V_LANES;
        size_t j = i + 1 + odd;
        if (odd > 0 && j >= V_LANES) {
            VECTOR(reflect_vector)
            (n, count, &h, true, false, v_span(V_LANES - odd, V_LANES), X + j - V_LANES,
             row + j - V_LANES);
        } else if (odd > 0) {
            VECTOR(reflect_vector)(n, count, &h, true, true, v_span(i + 1, j), X, row);
        }
        for (; j < n; j += V_LANES) {
            VECTOR(reflect_vector)(n, count, &h, false, false, v_first(0), X + j, row + j);
        }
    }
}
