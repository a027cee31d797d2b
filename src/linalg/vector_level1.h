// Template (see vector.h): operations on vectors.

// Loads and stores that are masked only if `partial`, which is best known when compiling.
VECTOR_INLINE v_reals VECTOR(read)(const hc_real *at, bool partial, v_mask mask) {
    return partial ? v_load_part(at, mask) : v_load(at);
}

VECTOR_INLINE void VECTOR(write)(hc_real *at, bool partial, v_mask mask, v_reals x) {
    if (partial) {
        v_store_part(at, mask, x);
    } else {
        v_store(at, x);
    }
}

// Transposes V_LANES vectors.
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

// The vector whose lane r is the sum of square[r]. Spoils the square.
VECTOR_INLINE v_reals VECTOR(row_sums)(v_reals *square) {
    VECTOR_UNROLL
    for (size_t stage = 0; stage < 4; stage++) {
        const size_t size = (size_t)1 << stage;
        VECTOR_UNROLL
        for (size_t r = 0; r < V_LANES; r++) {
            if (size < V_LANES && r % (2 * size) == 0) {
                v_exchange(size, square + r, square + r + size);
                square[r] += square[r + size];
            }
        }
    }
    return square[0];
}

VECTOR_INLINE v_reals VECTOR(mix)(hc_real a, v_reals x, hc_real b, v_reals y, hc_real c,
                                  v_reals z) {
    return v_add_product(v_add_product(a * x, v_all(b), y), v_all(c), z);
}

VECTOR_FUNCTION void VECTOR(combine)(size_t n, hc_real a, const hc_real *x, hc_real b,
                                     const hc_real *y, hc_real c, const hc_real *z, hc_real *out) {
    size_t i = 0;
    for (; i + V_LANES <= n; i += V_LANES) {
        v_store(out + i, VECTOR(mix)(a, v_load(x + i), b, v_load(y + i), c, v_load(z + i)));
    }
    if (i < n) {
        const v_mask tail = v_first(n - i);
        v_store_part(out + i, tail,
                     VECTOR(mix)(a, v_load_part(x + i, tail), b, v_load_part(y + i, tail), c,
                                 v_load_part(z + i, tail)));
    }
}

VECTOR_FUNCTION hc_real VECTOR(dot)(size_t n, const hc_real *x, const hc_real *y) {
    v_reals sums[4] = {{0}};
    size_t i = 0;
    while (i + 4 * V_LANES <= n) {
        VECTOR_UNROLL
        for (size_t s = 0; s < 4; s++, i += V_LANES) {
            sums[s] = v_add_product(sums[s], v_load(x + i), v_load(y + i));
        }
    }
    VECTOR_UNROLL
    for (size_t s = 0; s < 3; s++) {
        if (i + V_LANES <= n) {
            sums[s] = v_add_product(sums[s], v_load(x + i), v_load(y + i));
            i += V_LANES;
        }
    }
    if (i < n) {
        const v_mask tail = v_first(n - i);
        sums[3] = v_add_product(sums[3], v_load_part(x + i, tail), v_load_part(y + i, tail));
    }
    return v_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

// out[r] <- the sum of rows[r][j] x[j] over from <= j < to, for a block of rows.
VECTOR_INLINE void VECTOR(block_dots)(size_t from, size_t to, const hc_real *const *rows,
                                      const hc_real *x, hc_real *out) {
    v_reals sums[VECTOR_BLOCK] = {{0}};
    size_t j = to - (to - from) % V_LANES;
    if (j < to) {
        const v_mask tail = v_first(to - j);
        VECTOR_UNROLL
        for (size_t r = 0; r < VECTOR_BLOCK; r++) {
            sums[r] = v_load_part(rows[r] + j, tail) * v_load_part(x + j, tail);
        }
    }
    while (j > from) {
        j -= V_LANES;
        VECTOR_UNROLL
        for (size_t r = 0; r < VECTOR_BLOCK; r++) {
            sums[r] = v_add_product(sums[r], v_load(rows[r] + j), v_load(x + j));
        }
    }
    VECTOR_UNROLL
    for (size_t r = 0; r < VECTOR_BLOCK; r++) {
        out[r] = v_sum(sums[r]);
    }
}
