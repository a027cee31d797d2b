// Products and vector operations in plain C, in blocks that fit 16 floating-point registers.
#include "linalg/plain.h"

// Two rows of a product, which are the same for an odd last row.
typedef struct plain_rows {
    const hc_real *upper, *lower;
    size_t k, A_step, B_stride;
    hc_real alpha;
    bool add;
} plain_rows;

HC_BLOCK_INLINE void plain_product_block(size_t width, plain_rows rows, const hc_real *B,
                                         hc_real *upper, hc_real *lower) {
    hc_block sum;
    hc_block_clear(width, &sum);
    if (HC_SPECIAL_LOOPS && width > 1 && rows.A_step == 1) {
        const hc_real *const end = rows.upper + rows.k;
        do {
            hc_block_add(width, &sum, *rows.upper++, *rows.lower++, B);
            B += rows.B_stride;
        } while (rows.upper != end);
    } else if (width > 1 || rows.k > 0) {
        do {
            hc_block_add(width, &sum, *rows.upper, *rows.lower, B);
            rows.upper += rows.A_step;
            rows.lower += rows.A_step;
            B += rows.B_stride;
        } while (--rows.k > 0);
    }
    hc_block_store(width, &sum, rows.alpha, rows.add, upper, lower);
}

static void plain_product(size_t m, size_t n, size_t k, hc_real alpha, const hc_view *A,
                          const hc_real *B, size_t B_stride, bool add, hc_real *C,
                          size_t C_stride) {
    for (size_t i = 0; i < m; i += 2) {
        const size_t next = i + 1 < m ? i + 1 : i;
        const plain_rows rows = {A->at + i * A->row_step,
                                 A->at + next * A->row_step,
                                 k,
                                 A->column_step,
                                 B_stride,
                                 alpha,
                                 add};
        hc_real *upper = C + i * C_stride;
        hc_real *lower = C + next * C_stride;
        for (size_t j = 0, width = 0; j < n; j += width) {
            width = k > 0 ? hc_block_width(n - j) : 1;
            if (width == 6) {
                plain_product_block(6, rows, B + j, upper + j, lower + j);
            } else if (width == 4) {
                plain_product_block(4, rows, B + j, upper + j, lower + j);
            } else {
                plain_product_block(1, rows, B + j, upper + j, lower + j);
            }
        }
    }
}

void hc_plain_transpose(size_t m, size_t n, const hc_real *A, size_t A_stride, hc_real *B,
                        size_t B_stride) {
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < n; j++) {
            B[j * B_stride + i] = A[i * A_stride + j];
        }
    }
}

void hc_plain_pack(size_t n, hc_real alpha, const hc_real *A, bool add, hc_real *packed) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i; j < n; j++, packed++) {
            const hc_real value = alpha * (A[i * n + j] + A[j * n + i]);
            *packed = add ? *packed + value : value;
        }
    }
}

void hc_plain_unpack(size_t n, const hc_real *packed, hc_real diagonal, hc_real *A) {
    for (size_t i = 0; i < n; i++) {
        A[i * n + i] = diagonal * *packed++;
        for (size_t j = i + 1; j < n; j++) {
            A[i * n + j] = A[j * n + i] = *packed++;
        }
    }
}

static void plain_combine(size_t n, hc_real a, const hc_real *x, hc_real b, const hc_real *y,
                          hc_real c, const hc_real *z, hc_real *out) {
    const hc_real *const end = out + n;
    if (out != end && c == 0) {
        do {
            *out = a * *x++ + b * *y++;
        } while (++out != end);
    }
    while (out != end) {
        *out++ = a * *x++ + b * *y++ + c * *z++;
    }
}

const hc_kernels hc_plain_kernels = {
    .name = "plain",
    .product = plain_product,
    .transpose = hc_plain_transpose,
    .pack = hc_plain_pack,
    .unpack = hc_plain_unpack,
    .combine = plain_combine,
    .dot = hc_plain_dot,
    .gram = hc_plain_gram,
    .factor_rows = hc_plain_factor_rows,
    .forward = hc_plain_forward,
    .backward = hc_plain_backward,
    .append_rows = hc_plain_append_rows,
    .eigen = {hc_plain_reflect_both, hc_plain_reflect_right, hc_plain_rotate},
};
