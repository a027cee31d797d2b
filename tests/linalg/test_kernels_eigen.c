// The kernel for eigenvalues and eigenvectors.
#include "linalg/eigen.h"
#include "linalg/trial.h"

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
    IN_STEPS(t, hc_eigen(&pace, n, V, values, work));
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

// The kernel returns, stays within its operands, and does not hide the fault.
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
    hc_real *work = operand(t, hc_eigen_work(n));
    IN_STEPS(t, hc_eigen(&pace, n, A, values, work));
    assert_false(all_finite(n, values));
}

KERNEL_TEST(eigen, 30, 203)
KERNEL_TEST(not_finite, 12, 65)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_eigen),
        cmocka_unit_test(test_not_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
