// The kernels for products, layouts and vectors, and the choice of a table.
#include "linalg/trial.h"

static void check_product(trial *t, size_t n) {
    const size_t m = below(t, n + SMALL_SIZES);
    const size_t k = n < SMALL_SIZES ? below(t, SMALL_SIZES) : n + 1;
    const size_t pad = below(t, 4);
    const size_t stride = n + below(t, 4);
    const bool add = below(t, 2) == 1;
    const bool turned = below(t, 2) == 1;
    const hc_view A = {operand(t, (m + pad) * (k + pad)), turned ? 1 : k + pad,
                       turned ? m + pad : 1};
    const hc_real *B = operand(t, k * (n + pad));
    const hc_real *old = operand(t, m * stride);
    hc_real *C = copy(t, m * stride, old);
    for (size_t i = 0; i < m && !add; i++) {
        fill(n, (hc_real)NAN, C + i * stride);
    }
    t->kernels->product(m, n, k, HC_REAL(-0.75), &A, B, n + pad, add, C, stride);
    for (size_t at = 0; at < m * stride; at++) {
        const size_t i = at / stride;
        const size_t j = at % stride;
        wide sum = add || j >= n ? (wide)old[at] : 0;
        for (size_t l = 0; l < k && j < n; l++) {
            sum -= (wide)0.75 * (wide)A.at[i * A.row_step + l * A.column_step] *
                   (wide)B[l * (n + pad) + j];
        }
        expect(t, (wide)C[at], sum, 2 * k);
    }
}

static void check_transpose(trial *t, size_t n) {
    const size_t m = below(t, n + SMALL_SIZES);
    const size_t A_stride = n + below(t, 4);
    const size_t B_stride = m + below(t, 4);
    const hc_real *A = operand(t, m * A_stride);
    const hc_real *old = operand(t, n * B_stride);
    hc_real *B = copy(t, n * B_stride, old);
    t->kernels->transpose(m, n, A, A_stride, B, B_stride);
    for (size_t at = 0; at < n * B_stride; at++) {
        const size_t i = at % B_stride;
        expect(t, (wide)B[at], (wide)(i < m ? A[i * A_stride + at / B_stride] : old[at]), 0);
    }
}

static void check_packing(trial *t, size_t n) {
    const hc_real *A = operand(t, n * n);
    const hc_real *old = operand(t, hc_packed_size(n));
    hc_real *added = copy(t, hc_packed_size(n), old);
    hc_real *packed = operand(t, hc_packed_size(n));
    hc_real *full = operand(t, n * n);
    fill(hc_packed_size(n), (hc_real)NAN, packed);
    t->kernels->pack(n, 3, A, true, added);
    t->kernels->pack(n, 3, A, false, packed);
    t->kernels->unpack(n, old, 2, full);
    for (size_t i = 0, at = 0; i < n; i++) {
        for (size_t j = i; j < n; j++, at++) {
            const wide sum = 3 * ((wide)A[i * n + j] + (wide)A[j * n + i]);
            expect(t, (wide)packed[at], sum, 8);
            expect(t, (wide)added[at], sum + (wide)old[at], 8);
            expect(t, (wide)full[i * n + j], (wide)old[at] * (i == j ? 2 : 1), 0);
            expect(t, (wide)full[j * n + i], (wide)full[i * n + j], 0);
        }
    }
}

static void check_vectors(trial *t, size_t n) {
    hc_real *v[] = {operand(t, n), operand(t, n), operand(t, n), operand(t, n)};
    const hc_real *x = copy(t, n, v[0]);
    const hc_real *y = copy(t, n, v[1]);
    const hc_real *z = copy(t, n, v[2]);
    const hc_real dot = t->kernels->dot(n, v[0], v[1]);
    hc_real *out = v[below(t, 4)];
    t->kernels->combine(n, 2, v[0], -3, v[1], 5, v[2], out);
    wide sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += (wide)x[i] * (wide)y[i];
        expect(t, (wide)out[i], 2 * (wide)x[i] - 3 * (wide)y[i] + 5 * (wide)z[i], 16);
    }
    expect(t, (wide)dot, sum, n);
    expect(t, (wide)t->kernels->dot(n, x, y), (wide)dot, 0);
}

// Entry (i, j) of A X B' + B X A' for X = e_k e_l' + e_l e_k', where i and j are row offsets.
static wide kronecker_entry(const hc_kronecker *p, size_t i, size_t j, size_t k, size_t l) {
    return (wide)p->A[i + k] * (wide)p->B[j + l] + (wide)p->A[i + l] * (wide)p->B[j + k] +
           (wide)p->B[i + k] * (wide)p->A[j + l] + (wide)p->B[i + l] * (wide)p->A[j + k];
}

static void check_gram(trial *t, size_t n) {
    const bool diagonal = n < SMALL_SIZES && below(t, 2) == 1;
    hc_tile tile = {.row = below(t, 4), .m = diagonal ? n : below(t, 12), .n = n};
    tile.column = tile.row + (diagonal ? 0 : hc_packed_size(tile.m) + below(t, 3));
    tile.order = tile.column + hc_packed_size(n) + below(t, 3);
    const size_t stride = n + below(t, 4);
    const size_t length = tile.m * stride;
    const size_t pair_count = 1 + below(t, 2);
    const hc_kronecker pairs[] = {{operand(t, length), operand(t, length)},
                                  {operand(t, length), operand(t, length)}};
    hc_real *wanted = operand(t, hc_packed_size(tile.order));
    hc_real *G = copy(t, hc_packed_size(tile.order), wanted);
    for (; tile.from < tile.m; tile.from = tile.to) {
        tile.to = below(t, 4) > 0 ? tile.m : tile.from + 1 + below(t, tile.m - tile.from);
        t->kernels->gram(&tile, HC_REAL(0.5), pair_count, pairs, stride, G);
    }
    for (size_t i = 0, j = 0, row = tile.row; i < tile.m; next_packed(tile.m, &i, &j), row++) {
        for (size_t k = 0, l = 0, column = tile.column; k < n; next_packed(n, &k, &l), column++) {
            for (size_t p = 0; p < pair_count && column >= row; p++) {
                wanted[hc_packed_row(tile.order, row) + column] +=
                    (hc_real)kronecker_entry(pairs + p, i * stride, j * stride, k, l) / 2;
            }
        }
    }
    for (size_t at = 0; at < hc_packed_size(tile.order); at++) {
        expect(t, (wide)G[at], (wide)wanted[at], 16);
    }
}

KERNEL_TEST(product, 100, 530)
KERNEL_TEST(transpose, 60, 530)
KERNEL_TEST(packing, 2, 203)
KERNEL_TEST(vectors, 8, 530)
KERNEL_TEST(gram, 12, 65)

static void test_dispatch(void **state) {
    (void)state;
    size_t count = 0;
    while (hc_kernels_at(count) != NULL) {
        count++;
    }
    assert_string_equal(hc_kernels_at(0)->name, "plain");
#if defined(__AARCH64EL__) && !HC_PLAIN_KERNELS
    assert_string_equal(hc_kernels_best()->name, "neon");
#endif
    assert_ptr_equal(hc_kernels_best(), hc_kernels_at(count - 1));
    assert_int_equal(hc_cholesky_work(128), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_product), cmocka_unit_test(test_transpose),
        cmocka_unit_test(test_packing), cmocka_unit_test(test_vectors),
        cmocka_unit_test(test_gram),    cmocka_unit_test(test_dispatch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
