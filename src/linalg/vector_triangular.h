// Template (see vector.h): solving with a packed triangular factor, V_LANES unknowns at a time.

// The square of U on the diagonal at i. Rows from `rows` on, which are no pivots, are the
// identity's. Lanes left of the diagonal hold other entries.
VECTOR_INLINE void VECTOR(load_corner)(size_t rows, bool partial, size_t n, size_t i,
                                       const hc_real *U, v_reals *square) {
    size_t at = hc_packed_row(n, i) + i;
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        square[r] = r < rows ? VECTOR(read)(U + at, partial, v_first(n - i))
                             : v_select(v_span(r, r + 1), v_all(1), v_all(0));
        at += n - i - r - 1;
    }
}

// Substitutes within a vector, from the last lane if `upwards`. Lane r of square[r] is a pivot's
// reciprocal, and the lanes that come after it are its coupling to them.
//
// This is one chain of dependent operations. To shorten it, the reciprocals go into the couplings,
// and a group of lanes is spread at once and then kept up to date beside the vector.
VECTOR_INLINE v_reals VECTOR(substitute)(bool upwards, const v_reals *square, v_reals b) {
    const size_t reverse = upwards ? V_LANES - 1 : 0;
    v_reals reciprocals = square[0];
    v_reals spread[VECTOR_GROUP];
    VECTOR_UNROLL
    for (size_t step = 0; step < V_LANES; step++) {
        const size_t r = step ^ reverse;
        const size_t place = step % VECTOR_GROUP;
        const v_reals scaled = square[r] * v_spread(square[r], r);
        reciprocals = v_select(v_span(r, r + 1), square[r], reciprocals);
        VECTOR_UNROLL
        for (size_t s = 0; s < VECTOR_GROUP; s++) {
            const size_t lane = (step - place + s) ^ reverse;
            if (place == 0) {
                spread[s] = v_spread(b, lane);
            }
            if (s > place) {
                spread[s] = v_sub_product(spread[s], v_spread(scaled, lane), spread[place]);
            }
        }
        if (step + 1 < V_LANES) {
            const v_mask after = upwards ? v_first(r) : v_span(r + 1, V_LANES);
            b = v_sub_product(b, v_select(after, scaled, v_all(0)), spread[place]);
        }
    }
    return b * reciprocals;
}

// b less the first `rows` rows of U times y. The first row is at U, and the second `step` later.
VECTOR_INLINE v_reals VECTOR(forward_vector)(size_t rows, bool partial, v_mask mask,
                                             const hc_real *U, size_t step, const v_reals *y,
                                             const hc_real *b) {
    v_reals sums[2] = {VECTOR(read)(b, partial, mask), v_all(0)};
    VECTOR_UNROLL
    for (size_t r = 0, at = 0; r < V_LANES; at += step - r, r++) {
        VECTOR_OPAQUE(at);
        if (r < rows) {
            sums[r % 2] = v_sub_product(sums[r % 2], y[r], VECTOR(read)(U + at, partial, mask));
        }
    }
    return sums[0] + sums[1];
}

// Eliminates `rows` unknowns from i, whose part of b is `own`. Returns the next block's part.
VECTOR_INLINE v_reals VECTOR(forward_block)(size_t rows, bool partial, size_t n, size_t i,
                                            const hc_real *U, v_reals own, hc_real *b) {
    v_reals square[V_LANES];
    VECTOR(load_corner)(rows, partial, n, i, U, square);
    own = VECTOR(substitute)(false, square, own);
    VECTOR(write)(b + i, partial, v_first(n - i), own);
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        square[r] = v_spread(own, r);
    }
    U += hc_packed_row(n, i);
    size_t j = i + V_LANES;
    for (; j + V_LANES <= n; j += V_LANES) {
        const v_reals rest =
            VECTOR(forward_vector)(rows, false, v_first(0), U + j, n - i - 1, square, b + j);
        v_store(b + j, rest);
        own = j == i + V_LANES ? rest : own;
    }
    if (j < n) {
        const v_reals rest =
            VECTOR(forward_vector)(rows, true, v_first(n - j), U + j, n - i - 1, square, b + j);
        v_store_part(b + j, v_first(n - j), rest);
        own = j == i + V_LANES ? rest : own;
    }
    return own;
}

VECTOR_FUNCTION void VECTOR(forward)(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    v_reals own = v_load_part(b, v_first(n));
    size_t i = 0;
    for (; i + V_LANES <= pivots; i += V_LANES) {
        own = VECTOR(forward_block)(V_LANES, false, n, i, U, own, b);
    }
    if (i < pivots) {
        VECTOR(forward_block)(pivots - i, true, n, i, U, own, b);
    }
}

// sums[r] += row r of U times x, in one vector of columns. The rows lie as in forward_vector.
VECTOR_INLINE void VECTOR(backward_vector)(size_t rows, bool partial, v_mask mask, const hc_real *U,
                                           size_t step, v_reals x, v_reals *sums) {
    VECTOR_UNROLL
    for (size_t r = 0, at = 0; r < V_LANES; at += step - r, r++) {
        VECTOR_OPAQUE(at);
        if (r < rows) {
            sums[r] = v_add_product(sums[r], x, VECTOR(read)(U + at, partial, mask));
        }
    }
}

// Finds `rows` unknowns from i, and returns their vector of b. `next` is the vector after it.
VECTOR_INLINE v_reals VECTOR(backward_block)(size_t rows, bool partial, size_t n, size_t i,
                                             const hc_real *U, v_reals next, hc_real *b) {
    const hc_real *row = U + hc_packed_row(n, i);
    v_reals square[V_LANES];
    VECTOR_UNROLL
    for (size_t r = 0; r < V_LANES; r++) {
        square[r] = v_all(0);
    }
    size_t j = n - n % V_LANES;
    if (j > i && j < n) {
        const v_mask tail = v_first(n - j);
        VECTOR(backward_vector)
        (rows, true, tail, row + j, n - i - 1, j == i + V_LANES ? next : v_load_part(b + j, tail),
         square);
    }
    while (j > i + V_LANES) {
        j -= V_LANES;
        VECTOR(backward_vector)
        (rows, false, v_first(0), row + j, n - i - 1, j == i + V_LANES ? next : v_load(b + j),
         square);
    }
    v_reals own = VECTOR(read)(b + i, partial, v_first(n - i)) - VECTOR(row_sums)(square);
    VECTOR(load_corner)(rows, partial, n, i, U, square);
    VECTOR(flip)(square);
    own = VECTOR(substitute)(true, square, own);
    VECTOR(write)(b + i, partial, v_first(n - i), own);
    return own;
}

VECTOR_FUNCTION void VECTOR(backward)(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    size_t i = pivots - pivots % V_LANES;
    const size_t known = vector_at_most(i < pivots ? i + V_LANES : i, n);
    v_reals next = v_load_part(b + known, v_first(n - known));
    if (i < pivots) {
        next = VECTOR(backward_block)(pivots - i, true, n, i, U, next, b);
    }
    for (; i > 0; i -= V_LANES) {
        next = VECTOR(backward_block)(V_LANES, false, n, i - V_LANES, U, next, b);
    }
}
