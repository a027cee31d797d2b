// Triangular factors and solves in plain C.
#include "linalg/plain.h"
#include "linalg/reflection.h"

// Subtracts the first `depth` rows of U from rows i and i + 1, or from row i if it is the last.
static void factor_update_rows(size_t n, size_t i, size_t depth, hc_real *G) {
    const size_t next = i + 1 < n ? i + 1 : i;
    hc_real *upper = G + hc_packed_row(n, i);
    hc_real *lower = G + hc_packed_row(n, next);
    for (size_t j = i; j < n;) {
        const hc_real *u = G;
        // Column i goes alone, since the lower row has no such entry.
        if (j > i && j + 4 <= n) {
            hc_block sum = {{0}, {0}};
            for (size_t step = n - 1; step != n - 1 - depth; u += step--) {
                hc_block_add(&sum, u[i], u[i + 1], u + j);
            }
            hc_block_store(&sum, -1, true, upper + j, lower + j);
            j += 4;
        } else {
            hc_real upper_sum = 0;
            hc_real lower_sum = 0;
            for (size_t step = n - 1; step != n - 1 - depth; u += step--) {
                upper_sum -= u[i] * u[j];
                lower_sum -= u[next] * u[j];
            }
            hc_column_store(upper_sum, lower_sum, true, upper + j, (j > i ? lower : upper) + j);
            j++;
        }
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the vector kernels write to `work`.
size_t hc_plain_cholesky(size_t n, size_t pivots, const hc_real *least, hc_real *G, hc_real *work) {
    (void)work;
    size_t dropped = 0;
    hc_real *row = G;
    for (size_t i = 0; i < n; row += n - i, i++) {
        const size_t length = n - i;
        if (i % 2 == 0) {
            factor_update_rows(n, i, i < pivots ? i : pivots, G);
        }
        if (i >= pivots) {
            continue;
        }
        const bool kept = row[0] > (least != NULL ? least[i] : 0);
        const hc_real reciprocal = kept ? 1 / hc_sqrt(row[0]) : 0;
        dropped += kept ? 0 : 1;
        row[0] = reciprocal;
        for (size_t j = 1; j < length; j++) {
            row[j] = kept ? reciprocal * row[j] : 0;
        }
        if (i % 2 == 0 && length > 1) {
            hc_plain_add_multiple(length - 1, -row[1], row + 1, row + length);
        }
    }
    return dropped;
}

void hc_plain_forward(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    for (size_t i = 0; i < pivots; U += n - i, i++) {
        b[i] *= U[0];
        hc_plain_add_multiple(n - i - 1, -b[i], U + 1, b + i + 1);
    }
}

void hc_plain_backward(size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    for (size_t i = pivots; i-- > 0;) {
        const hc_real *row = U + hc_packed_row(n, i) + i;
        b[i] = row[0] * (b[i] - hc_plain_dot(n - i - 1, row + 1, b + i + 1));
    }
}

void hc_plain_append_rows(size_t n, size_t count, hc_real *X, hc_real *R) {
    for (size_t i = 0; i < n; i++) {
        hc_real *row = R + hc_packed_row(n, i);
        hc_reflection h;
        if (!hc_reflection_make(count, X + i, n, row + i, &h)) {
            continue;
        }
        for (size_t j = i + 1; j < n; j++) {
            hc_real along = 0;
            for (size_t r = 0; r < count; r++) {
                along += h.unit[r] * X[r * n + j];
            }
            const hc_real change = h.sine * row[j] - (1 + h.cosine) * along;
            row[j] = h.cosine * row[j] + h.sine * along;
            for (size_t r = 0; r < count; r++) {
                X[r * n + j] += change * h.unit[r];
            }
        }
    }
}
