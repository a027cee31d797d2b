// Template (see vector.h): the row operations of the eigendecomposition.

// H B H = B - v p' - p v', with p = B v - (v' B v / 2) v. The scratch holds v, p and v again, so
// that the update is the product of (v, p) and (p, v)'.
VECTOR_FUNCTION void VECTOR(reflect_both)(size_t n, size_t m, const hc_real *v, hc_real *A,
                                          hc_real *scratch) {
    hc_real *p = scratch + m;
    VECTOR(product)(1, m, m, 1, &(hc_view){v, 0, 1}, A, n, false, p, m);
    const hc_real half = VECTOR(dot)(m, v, p) / 2;
    for (size_t j = 0; j < m; j++) {
        scratch[j] = p[m + j] = v[j];
        p[j] -= half * v[j];
    }
    VECTOR(product)(m, m, 2, -1, &(hc_view){scratch, 1, m}, p, m, true, A, n);
}

VECTOR_FUNCTION void VECTOR(reflect_right)(size_t n, size_t m, const hc_real *v, hc_real *A,
                                           hc_real *scratch) {
    for (size_t i = 0; i < m; i += VECTOR_BLOCK) {
        const hc_real *rows[VECTOR_BLOCK];
        VECTOR_UNROLL
        for (size_t r = 0; r < VECTOR_BLOCK; r++) {
            rows[r] = A + vector_at_most(i + r, m - 1) * n;
        }
        VECTOR(block_dots)(0, m, rows, v, scratch + i);
    }
    VECTOR(product)(m, m, 1, -1, &(hc_view){scratch, 1, 0}, v, 0, true, A, n);
}

// Applies the rotations to one vector of columns. The row that two of them share stays in a
// register.
VECTOR_INLINE void VECTOR(rotate_vector)(size_t n, size_t count, bool partial, v_mask mask,
                                         const hc_real *turns, hc_real *A) {
    v_reals y = VECTOR(read)(A + count * n, partial, mask);
    for (size_t i = count; i-- > 0;) {
        const v_reals c = v_all(turns[2 * i]);
        const v_reals s = v_all(turns[2 * i + 1]);
        const v_reals x = VECTOR(read)(A + i * n, partial, mask);
        VECTOR(write)(A + (i + 1) * n, partial, mask, v_add_product(s * x, c, y));
        y = v_sub_product(c * x, s, y);
    }
    VECTOR(write)(A, partial, mask, y);
}

// Long rows go a few at a time, so that they stream through the cache.
VECTOR_FUNCTION void VECTOR(rotate)(size_t n, size_t count, const hc_real *turns, hc_real *A) {
    const size_t group = n <= 64 ? n : 4;
    while (count > 0) {
        const size_t taken = vector_at_most(count, group);
        count -= taken;
        size_t j = 0;
        for (; j + V_LANES <= n; j += V_LANES) {
            VECTOR(rotate_vector)
            (n, taken, false, v_first(0), turns + 2 * count, A + count * n + j);
        }
        if (j < n) {
            VECTOR(rotate_vector)
            (n, taken, true, v_first(n - j), turns + 2 * count, A + count * n + j);
        }
    }
}
