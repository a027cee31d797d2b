// Triangular factors and solves in plain C.
#include "linalg/plain.h"
#include "linalg/reflection.h"

#include <string.h>

// Subtracts the first `depth` rows of U from `width` columns from j of row i, which is `upper`, and
// of the next, which is `lower`.
HC_BLOCK_INLINE void factor_update_block(size_t width, size_t n, size_t i, size_t j, size_t depth,
                                         const hc_real *U, hc_real *upper, hc_real *lower) {
    hc_block sum;
    hc_block_clear(width, &sum);
    const hc_real *factors = U + i;
    U += j;
    size_t step = n - 1;
    do {
        hc_block_add(width, &sum, factors[0], factors[1], U);
        factors += step;
        U += step;
    } while (--step != n - 1 - depth);
    if (j == i) {
        sum.lower[0] = 0; // that place is the end of the upper row
    }
    hc_block_store(width, &sum, -1, true, upper + j, lower + j);
}

// Subtracts the first `depth` > 0 rows of U from rows i and i + 1, or from row i if it is the last.
static void factor_update_rows(size_t n, size_t i, size_t depth, hc_real *G) {
    hc_real *upper = G + hc_packed_row(n, i);
    hc_real *lower = upper + (n - i - 1);
    for (size_t j = i, width = 0; j < n; j += width) {
        width = hc_block_width(n - j);
        if (width == 6) {
            factor_update_block(6, n, i, j, depth, G, upper, lower);
        } else if (width == 4 && HC_SPECIAL_LOOPS) {
            factor_update_block(4, n, i, j, depth, G, upper, lower);
        } else {
            width = 1;
            factor_update_block(1, n, i, j, depth, G, upper, lower);
        }
    }
}

void hc_plain_factor_rows(size_t n, size_t from, size_t to, size_t pivots, const hc_real *least,
                          hc_real *G) {
    hc_real *row = G + hc_packed_row(n, from) + from;
    for (size_t i = from; i < to; row += n - i, i++) {
        const size_t length = n - i;
        if (i % 2 == 0 && i > 0 && pivots > 0) {
            factor_update_rows(n, i, i < pivots ? i : pivots, G);
        }
        if (i >= pivots) {
            continue;
        }
        const bool kept = row[0] > (least != NULL ? least[i] : 0);
        const hc_real reciprocal = kept ? 1 / hc_sqrt(row[0]) : 0;
        row[0] = reciprocal;
        for (hc_real *entry = row + 1; kept && entry != row + length; entry++) {
            *entry *= reciprocal;
        }
        if (!kept) {
            memset(row, 0, length * sizeof *row);
        }
        if (i % 2 == 0 && length > 1) {
            hc_plain_add_multiple(length - 1, -row[1], row + 1, row + length);
        }
    }
}

// Subtracts a times the first row and then b times the second, with one pass over `out`.
static void factor_subtract_two(size_t n, hc_real a, const hc_real *first, hc_real b,
                                const hc_real *second, hc_real *out) {
    for (size_t left = n / 4; left > 0; left--, first += 4, second += 4, out += 4) {
        HC_BLOCK_UNROLL
        for (size_t c = 0; c < 4; c++) {
            out[c] = out[c] - a * first[c] - b * second[c];
        }
    }
    for (size_t c = 0; c < n % 4; c++) {
        out[c] = out[c] - a * first[c] - b * second[c];
    }
}

void hc_plain_forward(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    size_t i = 0;
    for (; HC_SPECIAL_LOOPS && i + 1 < pivots; U += 2 * (n - i) - 1, i += 2) {
        const hc_real *next = U + (n - i);
        b[i] *= U[0];
        b[i + 1] = (b[i + 1] - b[i] * U[1]) * next[0];
        factor_subtract_two(n - i - 2, b[i], U + 2, b[i + 1], next + 1, b + i + 2);
    }
    for (; i < pivots; U += n - i, i++) {
        b[i] *= U[0];
        hc_plain_add_multiple(n - i - 1, -b[i], U + 1, b + i + 1);
    }
}

void hc_plain_backward(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    const hc_real *row = U + hc_packed_row(n, pivots) + pivots;
    for (size_t i = pivots; i-- > 0;) {
        row -= n - i;
        b[i] = row[0] * (b[i] - hc_plain_dot(n - i - 1, row + 1, b + i + 1));
    }
}

// Reflects `width` columns, which start at X and at `row` of R.
HC_BLOCK_INLINE void factor_reflect_block(size_t width, size_t n, size_t count,
                                          const hc_reflection *h, hc_real *X, hc_real *row) {
    hc_real along[4] = {0};
    const hc_real *unit = h->unit;
    const hc_real *x = X;
    do {
        const hc_real factor = *unit++;
        HC_BLOCK_UNROLL
        for (size_t c = 0; c < width; c++) {
            along[c] += factor * x[c];
        }
        x += n;
    } while (unit != h->unit + count);
    hc_real change[4];
    HC_BLOCK_UNROLL
    for (size_t c = 0; c < width; c++) {
        change[c] = h->sine * row[c] - (1 + h->cosine) * along[c];
        row[c] = h->cosine * row[c] + h->sine * along[c];
    }
    unit = h->unit;
    do {
        const hc_real factor = *unit++;
        HC_BLOCK_UNROLL
        for (size_t c = 0; c < width; c++) {
            X[c] += factor * change[c];
        }
        X += n;
    } while (unit != h->unit + count);
}

void hc_plain_append_rows(size_t n, size_t from, size_t to, size_t count, hc_real *X, hc_real *R) {
    for (size_t i = from; i < to && count > 0; i++) {
        hc_real *row = R + hc_packed_row(n, i);
        hc_reflection h;
        if (!hc_reflection_make(count, X + i, n, row + i, &h)) {
            continue;
        }
        size_t j = i + 1;
        for (; j + 4 <= n; j += 4) {
            factor_reflect_block(4, n, count, &h, X + j, row + j);
        }
        for (; j < n; j++) {
            factor_reflect_block(1, n, count, &h, X + j, row + j);
        }
    }
}
