// Products and vector operations in plain C, in blocks that fit 16 floating-point registers.
#include "linalg/plain.h"

void hc_plain_add_multiple(size_t n, hc_real a, const hc_real *x, hc_real *y) {
    for (size_t left = n / 4; left > 0; left--, x += 4, y += 4) {
        const hc_real y0 = y[0] + a * x[0];
        const hc_real y1 = y[1] + a * x[1];
        const hc_real y2 = y[2] + a * x[2];
        const hc_real y3 = y[3] + a * x[3];
        y[0] = y0;
        y[1] = y1;
        y[2] = y2;
        y[3] = y3;
    }
    for (size_t left = n % 4; left > 0; left--) {
        *y++ += a * *x++;
    }
}

hc_real hc_plain_dot(size_t n, const hc_real *x, const hc_real *y) {
    hc_real even = 0;
    hc_real odd = 0;
    for (size_t left = n / 4; left > 0; left--, x += 4, y += 4) {
        even += x[0] * y[0];
        odd += x[1] * y[1];
        even += x[2] * y[2];
        odd += x[3] * y[3];
    }
    for (size_t left = n % 4; left > 0; left--) {
        even += *x++ * *y++;
    }
    return even + odd;
}

static void plain_product(size_t m, size_t n, size_t k, hc_real alpha, const hc_view *A,
                          const hc_real *B, size_t B_stride, bool add, hc_real *C,
                          size_t C_stride) {
    const size_t step = A->column_step;
    for (size_t i = 0; i < m; i += 2) {
        // An odd last row is paired with itself.
        const size_t next = i + 1 < m ? i + 1 : i;
        const hc_real *a0 = A->at + i * A->row_step;
        const hc_real *a1 = A->at + next * A->row_step;
        hc_real *c0 = C + i * C_stride;
        hc_real *c1 = C + next * C_stride;
        size_t j = 0;
        for (; j + 4 <= n; j += 4) {
            hc_block sum = {{0}, {0}};
            for (size_t l = 0; l < k; l++) {
                hc_block_add(&sum, a0[l * step], a1[l * step], B + l * B_stride + j);
            }
            hc_block_store(&sum, alpha, add, c0 + j, c1 + j);
        }
        for (; j < n; j++) {
            hc_real upper = 0;
            hc_real lower = 0;
            for (size_t l = 0; l < k; l++) {
                upper += a0[l * step] * B[l * B_stride + j];
                lower += a1[l * step] * B[l * B_stride + j];
            }
            hc_column_store(alpha * upper, alpha * lower, add, c0 + j, c1 + j);
        }
    }
}

static void plain_transpose(size_t m, size_t n, const hc_real *A, size_t A_stride, hc_real *B,
                            size_t B_stride) {
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < n; j++) {
            B[j * B_stride + i] = A[i * A_stride + j];
        }
    }
}

static void plain_pack(size_t n, hc_real alpha, const hc_real *A, bool add, hc_real *packed) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i; j < n; j++, packed++) {
            const hc_real value = alpha * (A[i * n + j] + A[j * n + i]);
            *packed = add ? *packed + value : value;
        }
    }
}

static void plain_unpack(size_t n, const hc_real *packed, hc_real diagonal, hc_real *A) {
    for (size_t i = 0; i < n; i++) {
        A[i * n + i] = diagonal * *packed++;
        for (size_t j = i + 1; j < n; j++) {
            A[i * n + j] = A[j * n + i] = *packed++;
        }
    }
}

static void plain_combine(size_t n, hc_real a, const hc_real *x, hc_real b, const hc_real *y,
                          hc_real c, const hc_real *z, hc_real *out) {
    for (size_t i = 0; i < n; i++) {
        out[i] = a * x[i] + b * y[i] + c * z[i];
    }
}

// Adds one pair's terms to row (i, j) of a tile, from column (k, l) on. `row` is the tile's row.
static void plain_gram_row(size_t n, size_t k, size_t l, hc_real alpha, const hc_kronecker *i,
                           const hc_kronecker *j, hc_real *row) {
    row += hc_packed_row(n, k) + l;
    for (; k < n; l = ++k) {
        const hc_real A_ik = alpha * i->A[k];
        const hc_real B_ik = alpha * i->B[k];
        const hc_real A_jk = alpha * j->A[k];
        const hc_real B_jk = alpha * j->B[k];
        for (; l < n; l++) {
            *row++ += A_ik * j->B[l] + B_jk * i->A[l] + B_ik * j->A[l] + A_jk * i->B[l];
        }
    }
}

static void plain_gram(const hc_tile *tile, hc_real alpha, size_t pair_count,
                       const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const bool diagonal = tile->row == tile->column;
    size_t row = tile->row;
    for (size_t i = 0; i < tile->m; i++) {
        for (size_t j = i; j < tile->m; j++, row++) {
            for (size_t p = 0; p < pair_count; p++) {
                const hc_kronecker row_i = {pairs[p].A + i * stride, pairs[p].B + i * stride};
                const hc_kronecker row_j = {pairs[p].A + j * stride, pairs[p].B + j * stride};
                plain_gram_row(tile->n, diagonal ? i : 0, diagonal ? j : 0, alpha, &row_i, &row_j,
                               G + hc_packed_row(tile->order, row) + tile->column);
            }
        }
    }
}

const hc_kernels hc_plain_kernels = {
    .name = "plain",
    .product = plain_product,
    .transpose = plain_transpose,
    .pack = plain_pack,
    .unpack = plain_unpack,
    .combine = plain_combine,
    .dot = hc_plain_dot,
    .gram = plain_gram,
    .cholesky = hc_plain_cholesky,
    .forward = hc_plain_forward,
    .backward = hc_plain_backward,
    .append_rows = hc_plain_append_rows,
    .eigen = hc_plain_eigen,
};
