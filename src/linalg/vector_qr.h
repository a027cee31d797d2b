// Template (see vector.h): adding rows to a triangular factor.
//
// Each vector of columns of X yields up to V_LANES reflections. The columns beyond then stay in
// registers while all of those pass over them.

// Reflections, the rows of R that they belong to, and each one's unit times the next one's.
typedef struct VECTOR(reflections) {
    hc_reflection at[V_LANES];
    hc_real *rows[V_LANES];
    hc_real overlaps[V_LANES];
    size_t count;
} VECTOR(reflections);

// unit' x.
VECTOR_INLINE v_reals VECTOR(along)(const hc_reflection *h, const v_reals *x) {
    v_reals halves[2] = {h->unit[0] * x[0], h->unit[1] * x[1]};
    VECTOR_UNROLL
    for (size_t r = 2; r < HC_QR_ROWS; r++) {
        halves[r % 2] = v_add_product(halves[r % 2], v_all(h->unit[r]), x[r]);
    }
    return halves[0] + halves[1];
}

// Reflects a vector of columns, which are x in X and *row in R. Returns the multiple of the unit
// that x gained.
VECTOR_INLINE v_reals VECTOR(reflect_vector)(const hc_reflection *h, v_reals along, v_reals *row,
                                             v_reals *x) {
    const v_reals change = v_sub_product(h->sine * *row, v_all(1 + h->cosine), along);
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        x[r] = v_add_product(x[r], v_all(h->unit[r]), change);
    }
    *row = v_add_product(h->cosine * *row, v_all(h->sine), along);
    return change;
}

// As hc_reflection_make for lane c of x, which takes over if the lane needs scaling.
VECTOR_INLINE bool VECTOR(make_reflection)(const v_reals *x, size_t c, hc_real *diagonal,
                                           hc_reflection *h) {
    v_reals halves[2] = {x[0] * x[0], x[1] * x[1]};
    VECTOR_UNROLL
    for (size_t r = 2; r < HC_QR_ROWS; r++) {
        halves[r % 2] = v_add_product(halves[r % 2], x[r], x[r]);
    }
    const hc_real squares = v_spread(halves[0] + halves[1], c)[0];
    const hc_real total = squares + *diagonal * *diagonal;
    if (__builtin_expect(!(squares > HC_LEAST_SQUARE && total < HC_REAL_MAX), 0)) {
        hc_real column[HC_QR_ROWS];
        VECTOR_UNROLL
        for (size_t r = 0; r < HC_QR_ROWS; r++) {
            column[r] = v_spread(x[r], c)[0];
        }
        return hc_reflection_make(HC_QR_ROWS, column, 1, diagonal, h);
    }
    const hc_real opposite = hc_sqrt(squares);
    const hc_real normalise = 1 / opposite;
    const hc_real norm = hc_sqrt(total);
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        h->unit[r] = normalise * v_spread(x[r], c)[0];
    }
    h->cosine = *diagonal / norm;
    h->sine = opposite / norm;
    *diagonal = norm;
    return true;
}

// Folds the `columns` columns of X from `first` into R.
VECTOR_INLINE void VECTOR(find_reflections)(size_t n, size_t count, size_t first, size_t columns,
                                            const hc_real *X, hc_real *R,
                                            VECTOR(reflections) * found) {
    v_reals x[HC_QR_ROWS];
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        x[r] = r < count ? v_load_part(X + r * n + first, v_first(columns)) : v_all(0);
    }
    found->count = 0;
    for (size_t c = 0; c < columns; c++) {
        hc_real *row = R + hc_packed_row(n, first + c);
        const v_mask after = v_span(c + 1, columns);
        v_reals entries = v_load_part(row + first, after);
        hc_reflection *h = found->at + found->count;
        if (VECTOR(make_reflection)(x, c, row + first + c, h)) {
            VECTOR(reflect_vector)(h, VECTOR(along)(h, x), &entries, x);
            v_store_part(row + first, after, entries);
            found->rows[found->count++] = row;
        }
    }
}

// Applies the reflections to the vector of columns at j. Each `along` starts before the reflection
// ahead of it has changed x, and is then corrected, which halves the chain of dependent operations.
VECTOR_INLINE void VECTOR(reflect_columns)(size_t n, size_t count, size_t j,
                                           const VECTOR(reflections) * found, hc_real *X) {
    v_reals x[HC_QR_ROWS];
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        x[r] = r < count ? v_load(X + r * n + j) : v_all(0);
    }
    v_reals along = VECTOR(along)(found->at, x);
    for (size_t k = 0; k < found->count; k++) {
        const v_reals early = k + 1 < found->count ? VECTOR(along)(found->at + k + 1, x) : v_all(0);
        v_reals entries = v_load(found->rows[k] + j);
        const v_reals change = VECTOR(reflect_vector)(found->at + k, along, &entries, x);
        v_store(found->rows[k] + j, entries);
        along = v_add_product(early, v_all(found->overlaps[k]), change);
    }
    VECTOR_UNROLL
    for (size_t r = 0; r < HC_QR_ROWS; r++) {
        if (r < count) {
            v_store(X + r * n + j, x[r]);
        }
    }
}

VECTOR_FUNCTION void VECTOR(append_rows)(size_t n, size_t from, size_t to, size_t count, hc_real *X,
                                         hc_real *R) {
    for (size_t i = from; i < to;) {
        const size_t columns = (n - i - 1) % V_LANES + 1;
        VECTOR(reflections) found;
        VECTOR(find_reflections)(n, count, i, columns, X, R, &found);
        i += columns;
        for (size_t k = 0; k < found.count; k++) {
            found.overlaps[k] = k + 1 < found.count ? hc_plain_dot(HC_QR_ROWS, found.at[k].unit,
                                                                   found.at[k + 1].unit)
                                                    : 0;
        }
        for (size_t j = i; j < n && found.count > 0; j += V_LANES) {
            VECTOR(reflect_columns)(n, count, j, &found, X);
        }
    }
}
