#include "linear/dense.h"

#include "linalg/paced.h"

#include <string.h>

enum {
    DENSE_STRIP = 48 // the rows of a symmetric product that are formed at once
};

void *hc_carve(hc_carver *carver, size_t rows, size_t cols, size_t element_size) {
    const size_t start = carver->used;
    const size_t bytes = hc_size_multiply(hc_size_multiply(rows, cols), element_size);
    carver->used = hc_size_add(start, hc_size_align(bytes));
    return carver->memory ? carver->memory + start : NULL;
}

void hc_dense_carve(hc_dense *dense, size_t side, size_t spare, hc_carver *carver) {
    dense->kernels = hc_kernels_best();
    dense->block = hc_size_multiply(side, side);
    const size_t block = hc_size_multiply(dense->block, sizeof(hc_real));
    const size_t rest = hc_size_max(hc_size_multiply(block, HC_DENSE_BLOCKS - 2), spare);
    dense->pool = hc_carve(carver, hc_size_add(hc_size_multiply(block, 2), rest), 1, 1);
    // A panel, its pivot rows of up to three blocks' width, a column and a row.
    const size_t panel = side < HC_DENSE_PANEL ? side : HC_DENSE_PANEL;
    const size_t entries = hc_size_multiply(4 * panel + 2, side);
    dense->panel = HC_CARVE(carver, hc_real, hc_size_max(entries, hc_cholesky_work(side)), 1);
}

void hc_symmetric_product(hc_dense *dense, size_t n, size_t k, hc_real alpha, hc_view A,
                          const hc_real *B, size_t B_stride, bool add, hc_real *C) {
    for (size_t i = 0; i < n; i += DENSE_STRIP) {
        const size_t end = i + DENSE_STRIP < n ? i + DENSE_STRIP : n;
        const hc_view strip = {A.at + i * A.row_step, A.row_step, A.column_step};
        hc_dense_product(dense, end - i, n - i, k, alpha, strip, B + i, B_stride, add,
                         C + i * n + i, n);
        for (size_t row = i; row < end; row++) {
            for (size_t j = i; j < row; j++) {
                C[row * n + j] = C[j * n + row];
            }
        }
        if (end < n) {
            dense->kernels->transpose(end - i, n - end, C + i * n + end, n, C + end * n + i, n);
        }
    }
}

void hc_congruence(hc_dense *dense, size_t n, size_t k, hc_real alpha, const hc_real *M,
                   const hc_real *X, hc_real *scratch, bool add, hc_real *out) {
    hc_dense_product(dense, k, n, k, 1, hc_as_is(X, k), M, n, false, scratch, n);
    hc_symmetric_product(dense, n, k, alpha, hc_transposed(M, n), scratch, n, add, out);
}

void hc_copy_rows(size_t rows, size_t cols, const hc_real *from, size_t from_stride, hc_real *to,
                  size_t to_stride) {
    for (size_t i = 0; i < rows; i++) {
        memcpy(to + i * to_stride, from + i * from_stride, cols * sizeof *to);
    }
}

void hc_set_identity(size_t n, hc_real *A, size_t stride) {
    for (size_t i = 0; i < n; i++) {
        memset(A + i * stride, 0, n * sizeof *A);
        A[i * stride + i] = 1;
    }
}

void hc_scale_and_shift(size_t n, hc_real factor, hc_real shift, hc_real *A) {
    for (size_t k = 0; factor != 1 && k < n * n; k++) {
        A[k] *= factor;
    }
    for (size_t i = 0; i < n; i++) {
        A[i * n + i] += shift;
    }
}

static void dense_swap(size_t count, hc_real *a, hc_real *b, hc_real *scratch) {
    memcpy(scratch, a, count * sizeof *a);
    memcpy(a, b, count * sizeof *a);
    memcpy(b, scratch, count * sizeof *a);
}

// The panel is eliminated in place, and transposed so that its columns are contiguous. It then
// holds the map that the same row operations make of the pivot rows.
bool hc_eliminate_panel(hc_dense *dense, size_t n, size_t width, hc_real *matrix, size_t *column) {
    const size_t first = *column;
    const size_t count = n - first < HC_DENSE_PANEL ? n - first : HC_DENSE_PANEL;
    const size_t rest = width - first - count;
    hc_real *panel = dense->panel, *own = panel + count * n, *rows = own + n;
    hc_real *right = matrix + first + count;
    dense->kernels->transpose(n, count, matrix + first, width, panel, n);
    for (size_t j = 0, k = first; j < count; j++, k++) {
        hc_real *line = panel + j * n, largest = hc_abs(line[k]);
        size_t best = k;
        for (size_t i = k + 1; i < n; i++) {
            if (hc_abs(line[i]) > largest) {
                largest = hc_abs(line[i]);
                best = i;
            }
        }
        if (!(largest > HC_REAL_MIN && largest <= HC_REAL_MAX)) {
            return false;
        }
        if (best != k) {
            dense_swap(rest, right + k * width, right + best * width, rows);
        }
        const hc_real reciprocal = 1 / line[best];
        memcpy(own, line, n * sizeof *own);
        own[best] = own[k];
        own[k] = -1;
        memset(line, 0, n * sizeof *line);
        line[best] = 1;
        for (size_t l = 0; l < count; l++) {
            rows[l] = panel[l * n + best] * reciprocal;
            panel[l * n + best] = panel[l * n + k];
            panel[l * n + k] = 0;
        }
        hc_dense_product(dense, count, n, 1, -1, hc_as_is(rows, 1), own, n, true, panel, n);
    }
    for (size_t j = 0; j < count; j++) {
        memcpy(rows + j * rest, right + (first + j) * width, rest * sizeof *rows);
        memset(right + (first + j) * width, 0, rest * sizeof *rows);
    }
    hc_dense_product(dense, n, rest, count, 1, hc_transposed(panel, n), rows, rest, true, right,
                     width);
    *column += count;
    return true;
}

bool hc_factor_definite(hc_dense *dense, size_t n, const hc_real *A, hc_real *packed) {
    dense->work += (double)n * (double)n * (double)n / 3;
    dense->kernels->pack(n, HC_REAL(0.5), A, false, packed);
    return hc_is_definite(dense->kernels, n, packed, dense->panel);
}

hc_real hc_power_of_two(hc_real x) {
    return x >= HC_REAL_MIN && x <= HC_REAL_MAX ? (hc_real)ldexp(1, ilogb((double)x)) : 1;
}
