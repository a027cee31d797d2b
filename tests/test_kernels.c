// Every table of kernels against formulas in long double.
#include "linalg/kernels.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef long double wide;

enum {
    SMALL_SIZES = 34,
    MAX_OPERANDS = 12,
    GUARD = 24
};

// One call under test, with its operands. NaN surrounds each, so stray reads spread too.
typedef struct trial {
    const hc_kernels *kernels;
    uint64_t seed;
    size_t size, count;
    struct {
        hc_real *block;
        size_t before, length;
    } operands[MAX_OPERANDS];
} trial;

static size_t below(trial *t, size_t limit) {
    t->seed = t->seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(t->seed >> 33U) % limit;
}

static hc_real uniform(trial *t) {
    return (hc_real)below(t, 2000001) / 1000000 - 1;
}

static void fill(size_t length, hc_real value, hc_real *x) {
    for (size_t i = 0; i < length; i++) {
        x[i] = value;
    }
}

// Random entries at a random alignment.
static hc_real *operand(trial *t, size_t length) {
    assert_true(t->count < MAX_OPERANDS);
    const size_t before = GUARD + below(t, 16);
    hc_real *block = test_malloc((before + length + GUARD) * sizeof *block);
    fill(before + length + GUARD, (hc_real)NAN, block);
    for (size_t i = 0; i < length; i++) {
        block[before + i] = uniform(t);
    }
    t->operands[t->count].block = block;
    t->operands[t->count].before = before;
    t->operands[t->count++].length = length;
    return block + before;
}

static hc_real *copy(trial *t, size_t length, const hc_real *x) {
    return memcpy(operand(t, length), x, length * sizeof *x);
}

static void release(trial *t) {
    for (; t->count > 0; t->count--) {
        hc_real *block = t->operands[t->count - 1].block;
        const size_t before = t->operands[t->count - 1].before;
        const size_t end = before + t->operands[t->count - 1].length;
        const hc_real guard = (hc_real)NAN;
        for (size_t i = 1; i <= GUARD; i++) {
            assert_memory_equal(block + before - i, &guard, sizeof guard);
            assert_memory_equal(block + end + i - 1, &guard, sizeof guard);
        }
        test_free(block);
    }
}

static void expect(const trial *t, wide actual, wide wanted, size_t roundings) {
    if (!(fabsl(actual - wanted) <= (wide)roundings * (wide)HC_EPSILON)) {
        fail_msg("%s, size %zu: %.18Lg is not %.18Lg", t->kernels->name, t->size, actual, wanted);
    }
}

// Runs `check` `repeats` times at every small size, and once at each large one up to `largest`.
static void for_all(void (*check)(trial *, size_t), size_t repeats, size_t largest) {
    static const size_t large[] = {47, 64, 65, 100, 128, 129, 203, 331, 530};
    trial t = {0};
    for (size_t index = 0; (t.kernels = hc_kernels_at(index)) != NULL; index++) {
        const size_t small = SMALL_SIZES * repeats;
        t.seed = 1;
        for (size_t i = 0; i < small + sizeof large / sizeof *large; i++) {
            t.size = i < small ? i / repeats : large[i - small];
            if (t.size <= largest) {
                check(&t, t.size);
                release(&t);
            }
        }
    }
}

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
            sum -=
                0.75L * (wide)A.at[i * A.row_step + l * A.column_step] * (wide)B[l * (n + pad) + j];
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

static void next_packed(size_t n, size_t *i, size_t *j) {
    if (++*j == n) {
        *j = ++*i;
    }
}

static void check_gram(trial *t, size_t n) {
    const bool diagonal = n < SMALL_SIZES && below(t, 2) == 1;
    hc_tile tile = {.row = below(t, 4), .m = diagonal ? n : below(t, 12), .n = n};
    tile.column = tile.row + (diagonal ? 0 : hc_packed_size(tile.m) + 1 + below(t, 3));
    tile.order = tile.column + hc_packed_size(n) + below(t, 3);
    const size_t stride = n + below(t, 4);
    const size_t length = tile.m * stride;
    const size_t pair_count = 1 + below(t, 2);
    const hc_kronecker pairs[] = {{operand(t, length), operand(t, length)},
                                  {operand(t, length), operand(t, length)}};
    hc_real *wanted = operand(t, hc_packed_size(tile.order));
    hc_real *G = copy(t, hc_packed_size(tile.order), wanted);
    t->kernels->gram(&tile, HC_REAL(0.5), pair_count, pairs, stride, G);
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

// Entry (i, j) of U, from the form that `cholesky` stores.
static wide factor_entry(size_t n, const hc_real *U, size_t i, size_t j) {
    const wide stored = (wide)U[hc_packed_row(n, i) + j];
    return i == j && stored != 0 ? 1 / stored : stored;
}

// A diagonally dominant matrix, with entries of at most 2.
static hc_real *definite(trial *t, size_t n) {
    hc_real *G = operand(t, hc_packed_size(n));
    for (size_t i = 0, j = 0, at = 0; i < n; next_packed(n, &i, &j), at++) {
        G[at] = i == j ? HC_REAL(1.5) + G[at] / 2 : G[at] / (hc_real)n;
    }
    return G;
}

// Multiplies the solutions back. A dropped variable comes out as 0.
static void check_solves(trial *t, size_t n, size_t pivots, const hc_real *U) {
    const hc_real *b = operand(t, n);
    hc_real *y = copy(t, n, b);
    hc_real *x = copy(t, n, b);
    t->kernels->forward(n, pivots, U, y);
    t->kernels->backward(n, pivots, U, x);
    for (size_t i = 0; i < n; i++) {
        wide down = i < pivots ? 0 : (wide)y[i];
        wide up = i < pivots ? 0 : (wide)x[i];
        for (size_t k = 0; k <= i && k < pivots; k++) {
            down += factor_entry(n, U, k, i) * (wide)y[k];
        }
        for (size_t j = i; j < n && i < pivots; j++) {
            up += factor_entry(n, U, i, j) * (wide)x[j];
        }
        const bool dropped = i < pivots && U[hc_packed_row(n, i) + i] == 0;
        expect(t, dropped ? (wide)y[i] : down - (wide)b[i], 0, dropped ? 0 : n + 8);
        expect(t, dropped ? (wide)x[i] : up - (wide)b[i], 0, dropped ? 0 : n + 8);
    }
}

// Spoils some pivots: negative, NaN, or below their threshold. Returns how many.
static size_t spoil_pivots(trial *t, size_t n, size_t pivots, hc_real *G, hc_real *least) {
    size_t count = 0;
    for (size_t i = 0; i < pivots; i++) {
        const hc_real spoilt[] = {-1, (hc_real)NAN, least != NULL ? HC_REAL(0.125) : 0};
        const size_t kind = below(t, 24);
        if (kind < 3) {
            G[hc_packed_row(n, i) + i] = spoilt[kind];
            count++;
        }
        if (least != NULL) {
            least[i] = kind == 2 ? HC_REAL(0.25) : HC_REAL(0.0625);
        }
    }
    return count;
}

static void check_cholesky(trial *t, size_t n) {
    const size_t pivots = below(t, 2) == 1 ? n : below(t, n + 1);
    hc_real *G = definite(t, n);
    hc_real *least = below(t, 2) == 1 ? operand(t, pivots) : NULL;
    const size_t spoilt = below(t, 2) == 1 ? spoil_pivots(t, n, pivots, G, least) : 0;
    if (spoilt == 0 && least != NULL) {
        fill(pivots, HC_REAL(0.25), least);
    }
    hc_real *U = copy(t, hc_packed_size(n), G);
    hc_real *work = operand(t, hc_cholesky_work(n));
    fill(hc_cholesky_work(n), (hc_real)NAN, work);
    assert_int_equal(t->kernels->cholesky(n, pivots, least, U, work), spoilt);
    for (size_t i = 0, j = 0, at = 0; i < n; next_packed(n, &i, &j), at++) {
        if (!(G[hc_packed_row(n, i) + i] >= 1)) {
            expect(t, (wide)U[at], 0, 0);
            continue;
        }
        wide sum = i < pivots ? 0 : (wide)U[at];
        for (size_t k = 0; k <= i && k < pivots; k++) {
            sum += factor_entry(n, U, k, i) * factor_entry(n, U, k, j);
        }
        expect(t, sum, (wide)G[at], n + 12);
    }
    check_solves(t, n, pivots, U);
}

// 1, or a power of 2 whose square overflows or underflows.
static hc_real extreme_scale(trial *t) {
    const hc_real huge = (hc_real)ldexp(1, HC_FLOAT32 ? 80 : 800);
    const hc_real scales[] = {1, 1, huge, 1 / huge};
    return scales[below(t, 4)];
}

static hc_real *scaled(trial *t, size_t length, hc_real scale, const hc_real *x) {
    hc_real *y = operand(t, length);
    for (size_t i = 0; i < length; i++) {
        y[i] = scale * x[i];
    }
    return y;
}

static void check_append_rows(trial *t, size_t n) {
    const size_t count = n < SMALL_SIZES ? below(t, HC_QR_ROWS + 1) : HC_QR_ROWS - n % 2;
    const hc_real scale = extreme_scale(t);
    hc_real *old = definite(t, n);
    hc_real *X = operand(t, count * n);
    if (below(t, 3) == 0) {
        fill(hc_packed_size(n), 0, old);
    }
    const size_t zero_columns = below(t, 2) * below(t, n + 1);
    for (size_t r = 0; r < count; r++) {
        fill(zero_columns, 0, X + r * n);
    }
    hc_real *R = scaled(t, hc_packed_size(n), scale, old);
    t->kernels->append_rows(n, count, scaled(t, count * n, scale, X), R);
    for (size_t i = 0, j = 0; i < n; next_packed(n, &i, &j)) {
        wide change = 0;
        for (size_t k = 0; k <= i; k++) {
            const size_t row = hc_packed_row(n, k);
            change += (wide)(R[row + i] / scale) * (wide)(R[row + j] / scale) -
                      (wide)old[row + i] * (wide)old[row + j];
        }
        for (size_t r = 0; r < count; r++) {
            change -= (wide)X[r * n + i] * (wide)X[r * n + j];
        }
        expect(t, change, 0, 4 * n + 64);
        assert_true(R[hc_packed_row(n, i) + i] >= 0);
    }
}

enum {
    DENSE,
    ZERO,
    REPEATED,
    BLOCKS,
    CLOSE_PAIRS,
    GRADED_DOWN,
    GRADED_UP,
    SPECTRUM_KINDS
};

static hc_real symmetric_entry(trial *t, size_t kind, size_t n, size_t i, size_t j) {
    switch (kind) {
    case ZERO:
        return 0;
    case REPEATED:
        return (i == j ? HC_REAL(0.5) : 0) - HC_REAL(0.25);
    case BLOCKS:
        return i / 3 == j / 3 ? uniform(t) : 0;
    case CLOSE_PAIRS: // Wilkinson's tridiagonal matrix
        return (i == j ? hc_abs((hc_real)i - (hc_real)(n - 1) / 2) : (hc_real)(j == i + 1)) /
               (hc_real)n;
    case GRADED_DOWN:
        return (hc_real)ldexp((double)uniform(t), -3 * (int)(i + j));
    case GRADED_UP:
        return (hc_real)ldexp((double)uniform(t), -3 * (int)(2 * n - 2 - i - j));
    default:
        return uniform(t);
    }
}

static void check_eigen(trial *t, size_t n) {
    const size_t kind = n < SMALL_SIZES || n % 2 == 0 ? below(t, SPECTRUM_KINDS) : DENSE;
    const hc_real scale = extreme_scale(t);
    hc_real *A = operand(t, n * n);
    for (size_t i = 0, j = 0; i < n; next_packed(n, &i, &j)) {
        A[i * n + j] = A[j * n + i] = symmetric_entry(t, kind, n, i, j);
    }
    hc_real *V = scaled(t, n * n, scale, A);
    hc_real *values = operand(t, n);
    hc_real *work = operand(t, hc_eigen_work(n));
    fill(hc_eigen_work(n), (hc_real)NAN, work);
    t->kernels->eigen(n, V, values, work);
    for (size_t i = 0, j = 0; i < n; next_packed(n, &i, &j)) {
        wide entry = 0;
        wide angle = 0;
        for (size_t k = 0; k < n; k++) {
            entry += (wide)V[k * n + i] * (wide)(values[k] / scale) * (wide)V[k * n + j];
            angle += (wide)V[i * n + k] * (wide)V[j * n + k];
        }
        expect(t, entry, (wide)A[i * n + j], 8 * n + 8);
        expect(t, angle, i == j ? 1 : 0, 4 * n + 8);
    }
}

static bool all_finite(size_t length, const hc_real *x) {
    for (size_t i = 0; i < length; i++) {
        if (!isfinite(x[i])) {
            return false;
        }
    }
    return true;
}

// The kernels that branch on values return, stay within their operands, and do not hide the fault.
static void check_not_finite(trial *t, size_t n) {
    if (n == 0) {
        return;
    }
    const hc_real bad = (hc_real)(below(t, 2) == 1 ? NAN : INFINITY);
    const size_t i = below(t, n);
    const size_t j = below(t, n);
    hc_real *A = operand(t, n * n);
    hc_real *values = operand(t, n);
    fill(n * n, 1, A);
    A[i * n + j] = A[j * n + i] = bad;
    t->kernels->eigen(n, A, values, operand(t, hc_eigen_work(n)));
    assert_false(all_finite(n, values));

    hc_real *R = definite(t, n);
    hc_real *X = operand(t, 2 * n);
    X[i] = bad;
    t->kernels->append_rows(n, 2, X, R);
    assert_false(all_finite(hc_packed_size(n), R));

    fill(hc_packed_size(n), (hc_real)NAN, R);
    assert_int_equal(t->kernels->cholesky(n, n, NULL, R, operand(t, hc_cholesky_work(n))), n);
    assert_true(all_finite(hc_packed_size(n), R));
}

#define KERNEL_TEST(name, repeats, largest)                                                        \
    static void test_##name(void **state) {                                                        \
        (void)state;                                                                               \
        for_all(check_##name, repeats, largest);                                                   \
    }

KERNEL_TEST(product, 100, 530)
KERNEL_TEST(transpose, 60, 530)
KERNEL_TEST(packing, 2, 203)
KERNEL_TEST(vectors, 8, 530)
KERNEL_TEST(gram, 6, 65)
KERNEL_TEST(cholesky, 60, 530)
KERNEL_TEST(append_rows, 24, 331)
KERNEL_TEST(eigen, 30, 203)
KERNEL_TEST(not_finite, 12, 129)

static void test_dispatch(void **state) {
    (void)state;
    size_t count = 0;
    while (hc_kernels_at(count) != NULL) {
        count++;
    }
    assert_string_equal(hc_kernels_at(0)->name, "plain");
    assert_ptr_equal(hc_kernels_best(), hc_kernels_at(count - 1));
    assert_int_equal(hc_cholesky_work(128), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_product),     cmocka_unit_test(test_transpose),
        cmocka_unit_test(test_packing),     cmocka_unit_test(test_vectors),
        cmocka_unit_test(test_gram),        cmocka_unit_test(test_cholesky),
        cmocka_unit_test(test_append_rows), cmocka_unit_test(test_eigen),
        cmocka_unit_test(test_not_finite),  cmocka_unit_test(test_dispatch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
