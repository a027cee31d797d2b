// The kernels for triangular factors.
#include "linalg/paced.h"
#include "linalg/trial.h"

// Entry (i, j) of U, from the form that hc_cholesky stores.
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
    IN_STEPS(t, hc_forward(&pace, n, pivots, U, y));
    IN_STEPS(t, hc_backward(&pace, n, pivots, U, x));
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
    IN_STEPS(t, hc_cholesky(&pace, n, pivots, least, U, work));
    assert_int_equal(hc_dropped_pivots(n, pivots, U), spoilt);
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
    hc_real *rows = scaled(t, count * n, scale, X);
    IN_STEPS(t, hc_append_rows(&pace, n, count, rows, R));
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

// The kernels return, stay within their operands, and do not hide the fault.
static void check_not_finite(trial *t, size_t n) {
    if (n == 0) {
        return;
    }
    hc_real *R = definite(t, n);
    hc_real *X = operand(t, 2 * n);
    X[below(t, n)] = (hc_real)(n % 2 == 1 ? NAN : INFINITY);
    t->kernels->append_rows(n, 0, n, 2, X, R);
    assert_false(all_finite(hc_packed_size(n), R));

    fill(hc_packed_size(n), (hc_real)NAN, R);
    assert_false(hc_is_definite(t->kernels, n, R, operand(t, hc_cholesky_work(n))));
    assert_int_equal(hc_dropped_pivots(n, n, R), n);
    assert_true(all_finite(hc_packed_size(n), R));
}

KERNEL_TEST(cholesky, 60, 530)
KERNEL_TEST(append_rows, 24, 331)
KERNEL_TEST(not_finite, 12, 129)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_cholesky),
        cmocka_unit_test(test_append_rows),
        cmocka_unit_test(test_not_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
