// Template (see vector.h): tiles of the Gram matrix of symmetric Kronecker products.

// One row of a pair, at the columns k and l that each lane stands for.
typedef struct VECTOR(gram_row) {
    v_reals A_k, A_l, B_k, B_l;
} VECTOR(gram_row);

VECTOR_INLINE v_reals VECTOR(gram_terms)(VECTOR(gram_row) i, VECTOR(gram_row) j) {
    const v_reals sum = v_add_product(i.A_k * j.B_l, i.A_l, j.B_k);
    return v_add_product(v_add_product(sum, i.B_k, j.A_l), i.B_l, j.A_k);
}

VECTOR_INLINE VECTOR(gram_row) VECTOR(gram_scale)(hc_real alpha, VECTOR(gram_row) row) {
    return (VECTOR(gram_row)){alpha * row.A_k, alpha * row.A_l, alpha * row.B_k, alpha * row.B_l};
}

// Entries k and l of the rows of A and B, for rows that take `width` vectors and end at `tail`.
VECTOR_INLINE VECTOR(gram_row) VECTOR(gram_pick)(size_t width, v_mask tail, const hc_real *A,
                                                 const hc_real *B, v_indices k, v_indices l) {
    VECTOR(gram_row) row = {{0}, {0}, {0}, {0}};
    VECTOR_UNROLL
    for (size_t c = 0; c < width; c++) {
        const size_t base = c * V_LANES;
        const v_reals a = VECTOR(read)(A + base, c + 1 == width, tail);
        const v_reals b = VECTOR(read)(B + base, c + 1 == width, tail);
        row.A_k = v_pick(row.A_k, a, k, base);
        row.A_l = v_pick(row.A_l, a, l, base);
        row.B_k = v_pick(row.B_k, b, k, base);
        row.B_l = v_pick(row.B_l, b, l, base);
    }
    return row;
}

// One vector of columns of a tile. The rows that the diagonal crosses wait in `corner`: they are
// short and lie close, and a load would wait for the masked store before it.
typedef struct VECTOR(gram_strip) {
    size_t order, column, lanes;
    hc_real *G;
    v_reals *corner;
} VECTOR(gram_strip);

// Adds row (i, j) of the tile to `row` of G, which the strip meets at *at. Steps to the next.
VECTOR_INLINE void VECTOR(gram_put)(size_t pair_count, bool partial, VECTOR(gram_strip) strip,
                                    const VECTOR(gram_row) * i, const VECTOR(gram_row) * j,
                                    size_t row, size_t *at) {
    v_reals sum = VECTOR(gram_terms)(i[0], j[0]);
    if (pair_count == 2) {
        sum += VECTOR(gram_terms)(i[1], j[1]);
    }
    if (__builtin_expect(row <= strip.column, 1)) {
        const v_mask mask = v_first(strip.lanes);
        VECTOR(write)
        (strip.G + *at, partial, mask, sum + VECTOR(read)(strip.G + *at, partial, mask));
    } else if (row < strip.column + strip.lanes) {
        strip.corner[row - strip.column] = sum;
    }
    *at += strip.order - row - 1;
}

// Adds the rows (i, j) for all j and `height` values of i, from `row` of G. `rows` starts at the
// first i and has `left` more. Returns the row after them.
VECTOR_INLINE size_t VECTOR(gram_rows)(size_t pair_count, bool partial, size_t height,
                                       VECTOR(gram_strip) strip, hc_real alpha,
                                       const VECTOR(gram_row) * rows, size_t left, size_t row) {
    VECTOR(gram_row) held[4];
    VECTOR_UNROLL
    for (size_t h = 0; h < height * pair_count; h++) {
        held[h] = VECTOR(gram_scale)(alpha, rows[left > 1 ? h : h % pair_count]);
    }
    size_t upper = hc_packed_row(strip.order, row) + strip.column;
    size_t lower = hc_packed_row(strip.order, row + left) + strip.column;
    const size_t end = row + left;
    VECTOR(gram_put)(pair_count, partial, strip, held, rows, row, &upper);
    while (++row < vector_at_most(end, strip.column + strip.lanes)) {
        rows += pair_count;
        VECTOR(gram_row) other[2];
        VECTOR_UNROLL
        for (size_t p = 0; p < pair_count; p++) {
            other[p] = rows[p];
        }
        VECTOR(gram_put)(pair_count, partial, strip, held, other, row, &upper);
        if (height == 2) {
            VECTOR(gram_put)
            (pair_count, partial, strip, held + pair_count, other, row + left - 1, &lower);
        }
    }
    return height == 2 ? end + left - 1 : end;
}

VECTOR_INLINE void VECTOR(gram_corner)(VECTOR(gram_strip) strip) {
    const size_t first = hc_packed_row(strip.order, strip.column) + strip.column;
    for (size_t r = 1, at = first; r < strip.lanes; r++) {
        at += strip.order - strip.column - r;
        strip.corner[r] += v_load_part(strip.G + at, v_first(strip.lanes));
    }
    for (size_t r = 1, at = first; r < strip.lanes; r++) {
        at += strip.order - strip.column - r;
        v_store_part(strip.G + at, v_span(r, strip.lanes), strip.corner[r]);
    }
}

// Adds to each row of the tile that reaches the strip, which is narrower than a vector if
// `partial`.
VECTOR_INLINE void VECTOR(gram_down)(size_t pair_count, bool partial, hc_tile tile,
                                     VECTOR(gram_strip) strip, hc_real alpha,
                                     const VECTOR(gram_row) * rows) {
    const size_t height = V_WIDTH_6 / 2;
    for (size_t i = 0, row = tile.row; i < tile.m && row < strip.column + strip.lanes;
         i += height) {
        row = VECTOR(gram_rows)(pair_count, partial, height, strip, alpha, rows + pair_count * i,
                                tile.m - i, row);
    }
    if (tile.row == tile.column && tile.m > 0) {
        VECTOR(gram_corner)(strip);
    }
}

// Picks every row of the pairs for the vector of packed columns from c. Those have no k or l before
// the first k, so the later ones pick from fewer vectors.
VECTOR_INLINE void VECTOR(gram_pick_all)(size_t pair_count, hc_tile tile, size_t c,
                                         const hc_kronecker *pairs, size_t stride,
                                         VECTOR(gram_row) * rows) {
    const size_t listed = hc_packed_size(VECTOR_GRAM_ORDER) - hc_packed_size(tile.n) + c;
    const size_t first = hc_packed_rows[listed];
    const v_indices k = v_widen(hc_packed_rows + listed, first);
    const v_indices l = v_widen(hc_packed_columns + listed, first);
    const size_t count = VECTOR_GRAM_ORDER - first;
    VECTOR_UNROLL
    for (size_t width = 1; width <= VECTOR_GRAM_ORDER / V_LANES; width++) {
        const v_mask tail = v_first(count - (width - 1) * V_LANES);
        for (size_t i = 0; i < tile.m && width == (count + V_LANES - 1) / V_LANES; i++) {
            const size_t at = i * stride + tile.n - count;
            VECTOR_UNROLL
            for (size_t p = 0; p < pair_count; p++) {
                rows[pair_count * i + p] =
                    VECTOR(gram_pick)(width, tail, pairs[p].A + at, pairs[p].B + at, k, l);
            }
        }
    }
}

// Short rows of a packed matrix would leave most lanes idle, so vectors run across them.
VECTOR_INLINE void VECTOR(gram_small)(size_t pair_count, hc_tile tile, hc_real alpha,
                                      const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const size_t columns = hc_packed_size(tile.n);
    VECTOR(gram_row) rows[2 * VECTOR_GRAM_ORDER];
    v_reals corner[V_LANES];
    VECTOR(gram_strip) strip = {.order = tile.order, .corner = corner};
    strip.G = G;
    for (size_t c = 0; c < columns; c += V_LANES) {
        VECTOR(gram_pick_all)(pair_count, tile, c, pairs, stride, rows);
        strip.column = tile.column + c;
        strip.lanes = vector_at_most(columns - c, V_LANES);
        if (strip.lanes == V_LANES) {
            VECTOR(gram_down)(pair_count, false, tile, strip, alpha, rows);
        } else {
            VECTOR(gram_down)(pair_count, true, tile, strip, alpha, rows);
        }
    }
}

// The rows i and j of the pairs: A_i, B_i, A_j and B_j of each. Term t of an entry is
// lines[t][k] lines[t ^ 3][l].
typedef struct VECTOR(gram_lines) {
    const hc_real *at[8];
} VECTOR(gram_lines);

VECTOR_INLINE v_reals VECTOR(gram_entry)(size_t pair_count, const VECTOR(gram_lines) * lines,
                                         size_t k, const v_reals *factors, v_reals sum) {
    v_reals sums[2] = {sum, lines->at[0][k] * factors[3]};
    VECTOR_UNROLL
    for (size_t t = 1; t < 4 * pair_count; t++) {
        sums[t % 2] = v_add_product(sums[t % 2], v_all(lines->at[t][k]), factors[t ^ 3]);
    }
    return sums[0] + sums[1];
}

// Adds to the columns (k, l) of a tile's row that have l < end <= l + V_LANES and do not come
// before (first_k, first_l).
VECTOR_INLINE void VECTOR(gram_band)(size_t pair_count, size_t n, size_t first_k, size_t first_l,
                                     size_t end, hc_real alpha, const VECTOR(gram_lines) * lines,
                                     hc_real *row, const hc_real *next_row) {
    const size_t l = vector_excess(end, V_LANES);
    const v_mask whole = v_first(end - l);
    v_reals factors[8];
    VECTOR_UNROLL
    for (size_t t = 0; t < 4 * pair_count; t++) {
        factors[t] = alpha * v_load_part(lines->at[t] + l, whole);
    }
    size_t at = hc_packed_row(n, first_k) + l;
    for (size_t k = first_k, from = first_l; k < end; from = ++k, at += n - k) {
        __builtin_prefetch(next_row + at, 1);
        if (from <= l && end >= V_LANES) {
            v_store(row + at, VECTOR(gram_entry)(pair_count, lines, k, factors, v_load(row + at)));
        } else {
            const v_mask mask = v_span(vector_excess(from, l), end - l);
            v_store_part(row + at, mask,
                         v_load_part(row + at, mask) +
                             VECTOR(gram_entry)(pair_count, lines, k, factors, v_all(0)));
        }
    }
}

// A long row is a packed matrix of order n with an update of low rank. The next row is fetched
// meanwhile, since the bands jump about too much for the processor to guess.
VECTOR_INLINE void VECTOR(gram_large)(size_t pair_count, hc_tile tile, hc_real alpha,
                                      const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const bool diagonal = tile.row == tile.column;
    size_t row = tile.row + hc_packed_row(tile.m, tile.from) + tile.from;
    for (size_t i = tile.from; i < tile.to; i++) {
        for (size_t j = i; j < tile.m; j++, row++) {
            VECTOR(gram_lines) lines;
            VECTOR_UNROLL
            for (size_t t = 0; t < 4 * pair_count; t++) {
                lines.at[t] =
                    (t % 2 == 0 ? pairs[t / 4].A : pairs[t / 4].B) + (t % 4 < 2 ? i : j) * stride;
            }
            for (size_t end = tile.n; end > (diagonal ? i : 0); end = vector_excess(end, V_LANES)) {
                VECTOR(gram_band)
                (pair_count, tile.n, diagonal ? i : 0, diagonal ? j : 0, end, alpha, &lines,
                 G + hc_packed_row(tile.order, row) + tile.column,
                 G + hc_packed_row(tile.order, row + 1) + tile.column);
            }
        }
    }
}

VECTOR_INLINE void VECTOR(gram_pairs)(size_t pair_count, hc_tile tile, hc_real alpha,
                                      const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const hc_kronecker own[] = {pairs[0], pairs[pair_count - 1]};
    if (tile.m <= VECTOR_GRAM_ORDER && tile.n <= VECTOR_GRAM_ORDER &&
        tile.to - tile.from == tile.m) {
        VECTOR(gram_small)(pair_count, tile, alpha, own, stride, G);
    } else {
        VECTOR(gram_large)(pair_count, tile, alpha, own, stride, G);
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
