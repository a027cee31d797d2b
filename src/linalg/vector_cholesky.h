// Template (see vector.h): the packed Cholesky factor.
//
// Each block of rows gathers the updates of all the rows above it in registers, and is eliminated
// there too, so that it is stored once. A large matrix does that within a panel of rows, and then
// subtracts the panel from the rest.

// The block of rows from `first`, and what its leftmost tile found for the others.
typedef struct VECTOR(block) {
    hc_real *G;
    const hc_real *least;
    size_t n, pivots, first;
    hc_real scale[VECTOR_BLOCK];  // 1 / sqrt(pivot), or 0 if that is dropped
    v_reals ratios[VECTOR_BLOCK]; // the start of each row over its pivot
} VECTOR(block);

// Eliminates row r of a tile from the rows under it. The `corner` tile holds the pivots. Only the
// division stands between one pivot and the next; the square root runs beside it.
VECTOR_INLINE void VECTOR(eliminate)(size_t rows, size_t width, bool corner, size_t r,
                                     VECTOR(block) * block, VECTOR(tile) * tile) {
    v_reals *row = tile->at[r];
    bool kept = false;
    if (corner) {
        const v_reals pivot = v_spread(row[0], r);
        kept = pivot[0] > (block->least != NULL ? block->least[block->first + r] : 0);
        block->ratios[r] = row[0] / pivot;
        block->scale[r] = kept ? 1 / hc_sqrt(pivot[0]) : 0;
    } else {
        kept = block->scale[r] != 0;
    }
    if (__builtin_expect(!kept, 0)) {
        VECTOR_UNROLL
        for (size_t c = 0; c < width; c++) {
            row[c] = v_all(0);
        }
        return;
    }
    VECTOR_UNROLL
    for (size_t s = 1; s < rows; s++) {
        if (s > r) {
            const v_reals ratio =
                corner ? v_spread(block->ratios[r], s) : v_all(block->ratios[r][s]);
            VECTOR_UNROLL
            for (size_t c = 0; c < width; c++) {
                tile->at[s][c] = v_sub_product(tile->at[s][c], ratio, row[c]);
            }
        }
    }
    VECTOR_UNROLL
    for (size_t c = 0; c < width; c++) {
        row[c] *= block->scale[r];
    }
    if (corner) {
        row[0] = v_select(v_span(r, r + 1), v_all(block->scale[r]), row[0]);
    }
}

// Finishes `width` vectors of the block from column j.
VECTOR_INLINE void VECTOR(factor_tile)(size_t rows, size_t width, bool corner, size_t j,
                                       VECTOR(block) * block) {
    const size_t n = block->n;
    const size_t i = block->first;
    hc_real *G = block->G;
    const size_t columns = vector_at_most(n - j, width * V_LANES);
    const VECTOR(across) across = VECTOR(cover)(width, columns);
    const vector_terms above = {G + i, G + j, vector_at_most(i, block->pivots), 1, n - 1, n - 1, 1};
    VECTOR(tile) tile;
    VECTOR(accumulate)(rows, across, above, &tile);
    hc_real *at[VECTOR_BLOCK];
    VECTOR_UNROLL
    for (size_t r = 0; r < rows; r++) {
        at[r] = r == 0 ? G + hc_packed_row(n, i) + j : at[r - 1] + (n - i - r);
        VECTOR_UNROLL
        for (size_t c = 0; c < width; c++) {
            tile.at[r][c] = VECTOR(read_across)(across, c, at[r]) - tile.at[r][c];
        }
    }
    VECTOR_UNROLL
    for (size_t r = 0; r < rows; r++) {
        if (i + r < block->pivots) {
            VECTOR(eliminate)(rows, width, corner, r, block, &tile);
        }
        VECTOR_UNROLL
        for (size_t c = 0; c < width; c++) {
            if (corner && c == 0 && r > 0) {
                v_store_part(at[r], v_span(r, columns), tile.at[r][0]);
            } else if (corner && c == 1 && width == 2) { // it may overlap the diagonal
                v_store_part(at[r] + across.last, v_span(V_LANES - across.last, V_LANES),
                             tile.at[r][1]);
            } else {
                VECTOR(write_across)(across, c, at[r], tile.at[r][c]);
            }
        }
    }
}

// Finishes the next tile of a whole block, and returns the column after it. A tile of one vector
// has too few sums to hide their latency, so none is left over.
VECTOR_INLINE size_t VECTOR(factor_step)(bool corner, size_t j, VECTOR(block) * block) {
    const size_t left = (block->n - j + V_LANES - 1) / V_LANES;
    const size_t width = left == V_WIDTH_4 + 1 ? 2 : vector_at_most(left, V_WIDTH_4);
    if (width == 1) {
        VECTOR(factor_tile)(VECTOR_BLOCK, 1, corner, j, block);
    } else if (width == 2) {
        VECTOR(factor_tile)(VECTOR_BLOCK, 2, corner, j, block);
    } else if (width == 3) {
        VECTOR(factor_tile)(VECTOR_BLOCK, 3, corner, j, block);
    } else {
        VECTOR(factor_tile)(VECTOR_BLOCK, 4, corner, j, block);
    }
    return j + width * V_LANES;
}

VECTOR_FUNCTION void VECTOR(factor_rows)(size_t n, size_t from, size_t to, size_t pivots,
                                         const hc_real *least, hc_real *G) {
    VECTOR(block) block = {.least = least, .n = n, .pivots = pivots, .first = from};
    block.G = G;
    for (; block.first + VECTOR_BLOCK <= to; block.first += VECTOR_BLOCK) {
        for (size_t j = VECTOR(factor_step)(true, block.first, &block); j < n;) {
            j = VECTOR(factor_step)(false, j, &block);
        }
    }
    VECTOR_UNROLL
    for (size_t left = 1; left < VECTOR_BLOCK; left++) {
        if (block.first + left == to) {
            VECTOR(factor_tile)(left, 1, true, block.first, &block);
        }
    }
}

// Copies `width` vectors from column j of each of the first `depth` rows, with 0 past their ends.
VECTOR_INLINE void VECTOR(copy_strip)(size_t width, size_t n, size_t depth, size_t j,
                                      const hc_real *G, hc_real *strip) {
    for (size_t k = 0; k < depth; k++, G += n - k) {
        VECTOR_UNROLL
        for (size_t c = 0; c < width; c++, strip += V_LANES) {
            const size_t column = vector_at_most(j + c * V_LANES, n);
            v_store(strip, v_load_part(G + column, v_first(n - column)));
        }
    }
}

// Subtracts the terms from the tile at (i, j), as far as it lies in the packed matrix.
VECTOR_INLINE void VECTOR(subtract_tile)(size_t n, size_t i, size_t j, vector_terms terms,
                                         hc_real *G) {
    const bool inside = i + VECTOR_PANEL_ROWS <= j && j + V_WIDTH_6 * V_LANES <= n;
    for (size_t r = 0; r < VECTOR_PANEL_ROWS && inside; r++) {
        VECTOR_UNROLL
        for (size_t c = 0; c <= V_WIDTH_6; c++) {
            __builtin_prefetch(G + hc_packed_row(n, i + r) + j + c * V_LANES, 1);
        }
    }
    VECTOR(tile) sum;
    VECTOR(accumulate)
    (VECTOR_PANEL_ROWS, VECTOR(cover)(V_WIDTH_6, V_WIDTH_6 * V_LANES), terms, &sum);
    VECTOR_UNROLL
    for (size_t r = 0; r < VECTOR_PANEL_ROWS; r++) {
        VECTOR_UNROLL
        for (size_t c = 0; c < V_WIDTH_6; c++) {
            const size_t column = j + c * V_LANES;
            const size_t at = hc_packed_row(n, i + r) + column;
            if (inside) {
                v_store(G + at, v_load(G + at) - sum.at[r][c]);
            } else if (i + r < n && column < n) {
                const v_mask mask = v_span(vector_excess(i + r, column), n - column);
                v_store_part(G + at, mask, v_load_part(G + at, mask) - sum.at[r][c]);
            }
        }
    }
}

VECTOR_FUNCTION void VECTOR(subtract_panel)(size_t n, size_t depth, size_t from, size_t end,
                                            hc_real *G, hc_real *work) {
    const size_t strip = V_WIDTH_6 * V_LANES;
    const size_t factor_width = (VECTOR_PANEL_ROWS + V_LANES - 1) / V_LANES;
    hc_real *factors = work + (0 - (uintptr_t)work) % sizeof(v_reals) / sizeof(hc_real);
    hc_real *strips = factors + depth * factor_width * V_LANES;
    for (; from < end; from += HC_PANEL_WIDTH) {
        const size_t to = vector_at_most(from + HC_PANEL_WIDTH, end);
        for (size_t j = from; j < to; j += strip) {
            VECTOR(copy_strip)(V_WIDTH_6, n, depth, j, G, strips + (j - from) * depth);
        }
        for (size_t i = HC_PANEL_DEPTH; i < to; i += VECTOR_PANEL_ROWS) {
            VECTOR(copy_strip)(factor_width, n, depth, i, G, factors);
            for (size_t j = from + vector_excess(i, from) / strip * strip; j < to; j += strip) {
                const vector_terms terms = {factors, strips + (j - from) * depth, depth,
                                            1,       factor_width * V_LANES,      strip,
                                            0};
                VECTOR(subtract_tile)(n, i, j, terms, G);
            }
        }
    }
}
