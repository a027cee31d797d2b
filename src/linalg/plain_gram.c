// Tiles of the Gram matrix of symmetric Kronecker products, in plain C.
#include "linalg/plain.h"

// Rows i and j of a pair, from some column on.
typedef struct gram_lines {
    const hc_real *A_i, *B_i, *A_j, *B_j;
} gram_lines;

// Their entries in one column.
typedef struct gram_column {
    hc_real A_i, B_i, A_j, B_j;
} gram_column;

HC_BLOCK_INLINE gram_column gram_next(gram_lines *lines) {
    return (gram_column){*lines->A_i++, *lines->B_i++, *lines->A_j++, *lines->B_j++};
}

HC_BLOCK_INLINE gram_lines gram_skip(gram_lines lines, size_t count) {
    return (gram_lines){lines.A_i + count, lines.B_i + count, lines.A_j + count, lines.B_j + count};
}

HC_BLOCK_INLINE gram_column gram_scale(hc_real alpha, gram_column c) {
    return (gram_column){alpha * c.A_i, alpha * c.B_i, alpha * c.A_j, alpha * c.B_j};
}

HC_BLOCK_INLINE void gram_add(gram_column k, gram_column l, hc_real *entry) {
    *entry = *entry + k.A_i * l.B_j + k.B_j * l.A_i + k.B_i * l.A_j + k.A_j * l.B_i;
}

// Adds one pair's terms to the end of a tile's row: a packed matrix of order n, less its first
// `skipped` entries. Two values of k at a time share each column l.
HC_BLOCK_APART void gram_row(size_t n, size_t skipped, hc_real alpha, const gram_lines *start,
                             hc_real *entry) {
    gram_lines lines = *start;
    if (skipped > 0) {
        gram_lines rest = gram_skip(lines, skipped);
        const gram_column k = gram_scale(alpha, gram_next(&lines));
        const hc_real *end = entry + n--;
        entry += skipped;
        do {
            gram_add(k, gram_next(&rest), entry++);
        } while (entry != end);
    }
    for (; n > 0; n -= 2) {
        gram_column l = gram_next(&lines);
        const gram_column k = gram_scale(alpha, l);
        hc_real *const end = entry + n;
        gram_add(k, l, entry++);
        if (n == 1) {
            return;
        }
        l = gram_next(&lines);
        const gram_column next_k = gram_scale(alpha, l);
        hc_real *lower = end;
        gram_add(k, l, entry++);
        gram_add(next_k, l, lower++);
        gram_lines rest = lines;
        if (entry != end) {
            do {
                l = gram_next(&rest);
                gram_add(k, l, entry++);
                gram_add(next_k, l, lower++);
            } while (entry != end);
        }
        entry = lower;
    }
}

void hc_plain_gram(const hc_tile *tile, hc_real alpha, size_t pair_count, const hc_kronecker *pairs,
                   size_t stride, hc_real *G) {
    const bool diagonal = tile->row == tile->column;
    for (const hc_kronecker *pair = pairs; pair < pairs + pair_count; pair++) {
        size_t row = tile->row + hc_packed_row(tile->m, tile->from) + tile->from;
        for (size_t i = tile->from; i < tile->to; i++) {
            const size_t k = diagonal ? i : 0;
            const size_t column = tile->column + hc_packed_row(tile->n, k) + k;
            gram_lines lines = {pair->A + i * stride + k, pair->B + i * stride + k, NULL, NULL};
            for (size_t j = i; j < tile->m; j++, row++) {
                lines.A_j = pair->A + j * stride + k;
                lines.B_j = pair->B + j * stride + k;
                gram_row(tile->n - k, diagonal ? j - i : 0, alpha, &lines,
                         G + hc_packed_row(tile->order, row) + column);
            }
        }
    }
}
