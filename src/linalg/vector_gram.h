// Template (see vector.h): tiles of the Gram matrix of symmetric Kronecker products.

// One row of a pair, at the columns k and l that each lane stands for.
typedef struct VECTOR(gram_row) {
    v_reals A_k, A_l, B_k, B_l;
} VECTOR(gram_row);

VECTOR_INLINE v_reals VECTOR(gram_terms)(const VECTOR(gram_row) * i, const VECTOR(gram_row) * j) {
    const v_reals sum = v_add_product(i->A_k * j->B_l, i->A_l, j->B_k);
    return v_add_product(v_add_product(sum, i->B_k, j->A_l), i->B_l, j->A_k);
}

VECTOR_INLINE VECTOR(gram_row)
    VECTOR(gram_pick)(size_t n, const hc_real *A, const hc_real *B, v_indices k, v_indices l) {
    VECTOR(gram_row) row = {{0}, {0}, {0}, {0}};
    VECTOR_UNROLL
    for (size_t base = 0; base < VECTOR_GRAM_ORDER; base += V_LANES) {
        if (base < n) {
            const v_reals a = v_load_part(A + base, v_first(n - base));
            const v_reals b = v_load_part(B + base, v_first(n - base));
            row.A_k = v_pick(row.A_k, a, k, base);
            row.A_l = v_pick(row.A_l, a, l, base);
            row.B_k = v_pick(row.B_k, b, k, base);
            row.B_l = v_pick(row.B_l, b, l, base);
        }
    }
    return row;
}

// Adds to the vector of columns from `column`, in each row of the tile that reaches it.
VECTOR_INLINE void VECTOR(gram_strip)(size_t pair_count, hc_tile tile, size_t column, hc_real alpha,
                                      const VECTOR(gram_row) * rows, hc_real *G) {
    const size_t lanes = vector_at_most(tile.column + hc_packed_size(tile.n) - column, V_LANES);
    const v_mask whole = v_first(lanes);
    size_t row = tile.row;
    size_t at = hc_packed_row(tile.order, row) + column;
    for (size_t i = 0; i < tile.m; i++) {
        const VECTOR(gram_row) first = rows[pair_count * i];
        const VECTOR(gram_row) second = rows[pair_count * i + pair_count - 1];
        for (size_t j = i; j < tile.m; j++) {
            v_reals sum = VECTOR(gram_terms)(&first, rows + pair_count * j);
            if (pair_count == 2) {
                sum += VECTOR(gram_terms)(&second, rows + 2 * j + 1);
            }
            sum = v_add_product(v_load_part(G + at, whole), v_all(alpha), sum);
            if (row <= column) {
                v_store_part(G + at, whole, sum);
            } else {
                v_store_part(G + at, v_span(row - column, lanes), sum);
            }
            if (++row == column + lanes) {
                return;
            }
            at += tile.order - row;
        }
    }
}

// Short rows of a packed matrix would leave most lanes idle, so vectors run across them.
VECTOR_INLINE void VECTOR(gram_small)(size_t pair_count, hc_tile tile, hc_real alpha,
                                      const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const size_t columns = hc_packed_size(tile.n);
    const size_t skipped = hc_packed_size(VECTOR_GRAM_ORDER) - columns;
    VECTOR(gram_row) rows[2 * VECTOR_GRAM_ORDER];
    for (size_t c = 0; c < columns; c += V_LANES) {
        const v_indices k = v_widen(hc_packed_rows + skipped + c, VECTOR_GRAM_ORDER - tile.n);
        const v_indices l = v_widen(hc_packed_columns + skipped + c, VECTOR_GRAM_ORDER - tile.n);
        for (size_t i = 0; i < tile.m; i++) {
            VECTOR_UNROLL
            for (size_t p = 0; p < pair_count; p++) {
                rows[pair_count * i + p] = VECTOR(gram_pick)(tile.n, pairs[p].A + i * stride,
                                                             pairs[p].B + i * stride, k, l);
            }
        }
        VECTOR(gram_strip)(pair_count, tile, tile.column + c, alpha, rows, G);
    }
}

// The row of a pair at `offset`, for one k and the masked vector of l from `l`.
VECTOR_INLINE VECTOR(gram_row)
    VECTOR(gram_run)(const hc_kronecker *pair, size_t offset, size_t k, size_t l, v_mask mask) {
    const hc_real *A = pair->A + offset;
    const hc_real *B = pair->B + offset;
    return (VECTOR(gram_row)){v_all(A[k]), v_load_part(A + l, mask), v_all(B[k]),
                              v_load_part(B + l, mask)};
}

// Adds to a row of the tile from column (k, l) on. The rows of the pairs are at offsets i and j.
VECTOR_INLINE void VECTOR(gram_long_row)(size_t pair_count, size_t n, size_t k, size_t l,
                                         hc_real alpha, const hc_kronecker *pairs, size_t i,
                                         size_t j, hc_real *row) {
    // Each vector is loaded before the masked store of the one before, so as not to wait for it.
    hc_real *at = row + hc_packed_row(n, k) + l;
    v_mask mask = v_first(n - l);
    v_reals old = v_load_part(at, mask);
    for (;;) {
        v_reals sum = old;
        VECTOR_UNROLL
        for (size_t p = 0; p < pair_count; p++) {
            const VECTOR(gram_row) row_i = VECTOR(gram_run)(pairs + p, i, k, l, mask);
            const VECTOR(gram_row) row_j = VECTOR(gram_run)(pairs + p, j, k, l, mask);
            sum = v_add_product(sum, v_all(alpha), VECTOR(gram_terms)(&row_i, &row_j));
        }
        const size_t lanes = vector_at_most(n - l, V_LANES);
        l = l + lanes < n ? l + lanes : ++k;
        const v_mask next = v_first(n - l);
        old = v_load_part(at + lanes, next);
        v_store_part(at, mask, sum);
        if (k == n) {
            return;
        }
        at += lanes;
        mask = next;
    }
}

VECTOR_INLINE void VECTOR(gram_pairs)(size_t pair_count, hc_tile tile, hc_real alpha,
                                      const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const hc_kronecker own[] = {pairs[0], pairs[pair_count - 1]};
    if (tile.m <= VECTOR_GRAM_ORDER && tile.n <= VECTOR_GRAM_ORDER) {
        VECTOR(gram_small)(pair_count, tile, alpha, own, stride, G);
        return;
    }
    const bool diagonal = tile.row == tile.column;
    for (size_t i = 0, row = tile.row; i < tile.m && tile.n > 0; i++) {
        for (size_t j = i; j < tile.m; j++, row++) {
            VECTOR(gram_long_row)
            (pair_count, tile.n, diagonal ? i : 0, diagonal ? j : 0, alpha, own, i * stride,
             j * stride, G + hc_packed_row(tile.order, row) + tile.column);
        }
    }
}

VECTOR_FUNCTION void VECTOR(gram)(const hc_tile *tile, hc_real alpha, size_t pair_count,
                                  const hc_kronecker *pairs, size_t stride, hc_real *G) {
    if (pair_count == 1) {
        VECTOR(gram_pairs)(1, *tile, alpha, pairs, stride, G);
    } else if (pair_count == 2) {
        VECTOR(gram_pairs)(2, *tile, alpha, pairs, stride, G);
    }
}
