// Householder tridiagonalisation, then implicit QL sweeps with Wilkinson's shift.
//
// The matrix is scaled to a largest entry of 1. After that no square overflows, and what is too
// small to square is far below the rounding error and counts as 0.
#include "linalg/eigen.h"

#define EIGEN_NEGLIGIBLE (HC_EPSILON / 4)
#define EIGEN_LEAST_SQUARE (HC_REAL_MIN / HC_EPSILON)

enum {
    EIGEN_MAX_SWEEPS = 40 // for each eigenvalue; about 2 are usual
};

size_t hc_eigen_work(size_t n) {
    return 3 * n;
}

// Divides A by its largest entry, and returns that.
static hc_real eigen_normalise(size_t n, hc_real *A) {
    hc_real largest = HC_REAL_MIN;
    for (size_t i = 0; i < n; i++) {
        hc_real in_row = 0;
        for (size_t j = 0; j <= i; j++) {
            in_row = hc_max(in_row, hc_abs(A[i * n + j]));
        }
        largest = hc_max(largest, in_row);
    }
    const hc_real shrink = 1 / largest;
    for (size_t i = 0; i < n * n; i++) {
        A[i] *= shrink;
    }
    return largest;
}

// Replaces x by the v for which (I - v v') x is 0 before its last entry, and returns that entry.
static hc_real eigen_reflector(size_t m, hc_real *x) {
    const hc_real last = x[m - 1];
    hc_real squares = 0;
    for (size_t j = 0; j + 1 < m; j++) {
        squares += x[j] * x[j];
    }
    hc_real image = last;
    hc_real scale = 0;
    if (!(squares < EIGEN_LEAST_SQUARE)) {
        squares += last * last;
        image = last > 0 ? -hc_sqrt(squares) : hc_sqrt(squares);
        scale = 1 / hc_sqrt(squares - image * last);
    }
    for (size_t j = 0; j + 1 < m; j++) {
        x[j] *= scale;
    }
    x[m - 1] = scale * (last - image);
    return image;
}

// Finds Z with A = Z' T Z, in place. T has the diagonal d, and e[i] at (i, i + 1).
static void eigen_tridiagonalise(const hc_eigen_steps *steps, size_t n, hc_real *A, hc_real *d,
                                 hc_real *e, hc_real *scratch) {
    for (size_t i = n; i-- > 1;) {
        e[i - 1] = eigen_reflector(i, A + i * n);
        if (i > 1) {
            steps->reflect_both(n, i, A + i * n, A, scratch);
        }
    }
    for (size_t i = 0; i < n; i++) {
        hc_real *row = A + i * n;
        d[i] = row[i];
        if (i > 1) {
            steps->reflect_right(n, i, row, A);
        }
        for (size_t j = 0; j < i; j++) {
            row[j] = A[j * n + i] = 0;
        }
        row[i] = 1;
    }
}

// One sweep up the unreduced block from `first` to `last`. Returns the first row that it turned.
static size_t eigen_sweep(size_t first, size_t last, hc_real *d, hc_real *e, hc_real *turns) {
    const hc_real gap = (d[first + 1] - d[first]) / 2;
    const hc_real coupling = e[first] * e[first];
    const hc_real radius = hc_sqrt(gap * gap + coupling);
    hc_real g = d[last] - d[first] + coupling / (gap < 0 ? gap - radius : gap + radius);
    hc_real c = 1;
    hc_real s = 1;
    hc_real moved = 0;
    for (size_t i = last; i-- > first;) {
        const hc_real bulge = s * e[i];
        const hc_real b = c * e[i];
        const hc_real squares = bulge * bulge + g * g;
        const hc_real below = d[i + 1] - moved;
        if (squares < EIGEN_LEAST_SQUARE) {
            d[i + 1] = below;
            e[i + 1] = e[last] = 0;
            return i + 1;
        }
        e[i + 1] = hc_sqrt(squares);
        s = bulge / e[i + 1];
        c = g / e[i + 1];
        const hc_real t = (d[i] - below) * s + 2 * b * c;
        moved = s * t;
        d[i + 1] = below + moved;
        g = c * t - b;
        turns[2 * i] = c;
        turns[2 * i + 1] = s;
    }
    d[first] -= moved;
    e[first] = g;
    e[last] = 0;
    return first;
}

void hc_eigen_with(const hc_eigen_steps *steps, size_t n, hc_real *A, hc_real *values,
                   hc_real *work) {
    hc_real *e = work;
    hc_real *turns = work + n;
    const hc_real scale = eigen_normalise(n, A);
    eigen_tridiagonalise(steps, n, A, values, e, turns);
    for (size_t first = 0; first < n; first++) {
        for (int sweep = 0; sweep < EIGEN_MAX_SWEEPS; sweep++) {
            size_t last = first;
            while (last + 1 < n && hc_abs(e[last]) > EIGEN_NEGLIGIBLE) {
                last++;
            }
            if (last == first) {
                break;
            }
            const size_t top = eigen_sweep(first, last, values, e, turns);
            steps->rotate(n, last - top, turns + 2 * top, A + top * n);
        }
        values[first] *= scale;
    }
}
