// Householder tridiagonalisation, then QL sweeps with Wilkinson's shift.
//
// The matrix is scaled to a largest entry of 1. After that no square overflows, and what is too
// small to square is far below the rounding error and counts as 0.
#include "linalg/eigen.h"

#define EIGEN_NEGLIGIBLE (HC_EPSILON / 4)

// A number within this factor of 1 can be multiplied by EIGEN_NEGLIGIBLE^2 and stay normal.
#define EIGEN_RANGE (HC_EPSILON * HC_EPSILON * HC_EPSILON / HC_REAL_MIN)

enum {
    EIGEN_MAX_SWEEPS = 40 // for each eigenvalue; about 2 are usual
};

size_t hc_eigen_work(size_t n) {
    return 4 * n;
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
    if (!(squares < HC_LEAST_SQUARE)) {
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

// These two find Z with A = Z' T Z, in place. T has the diagonal d, and e[i] at (i, i + 1). Rows
// are reduced from the last to the second, and then restored from the first.
static void eigen_reduce_row(const hc_eigen_steps *steps, size_t n, size_t i, hc_real *A,
                             hc_real *e, hc_real *scratch) {
    e[i - 1] = eigen_reflector(i, A + i * n);
    if (i > 1) {
        steps->reflect_both(n, i, A + i * n, A, scratch);
    }
}

static void eigen_restore_row(const hc_eigen_steps *steps, size_t n, size_t i, hc_real *A,
                              hc_real *d, hc_real *scratch) {
    hc_real *row = A + i * n;
    d[i] = row[i];
    if (i > 1) {
        steps->reflect_right(n, i, row, A, scratch);
    }
    for (size_t j = 0; j < i; j++) {
        row[j] = A[j * n + i] = 0;
    }
    row[i] = 1;
}

// One sweep up the unreduced block from `first` to `last`.
//
// Rotation i has (c, s) = (p, e[i]) / r with r^2 = p^2 + e[i]^2, and the next pivot is
// p = c (d[i] - shift) - s c_before e[i]. That would put a square root and a division between each
// rotation and the next. Multiplied by `norm`, the product of all r so far, p becomes the trailing
// minor of the shifted matrix and c the minor before it, and their recurrence needs neither.
static void eigen_sweep(size_t first, size_t last, hc_real *d, hc_real *e, hc_real *turns) {
    const hc_real origin = d[first];
    const hc_real gap = (d[first + 1] - origin) / 2;
    const hc_real coupling = e[first] * e[first];
    const hc_real radius = hc_sqrt(gap * gap + coupling);
    const hc_real offset = coupling / (gap < 0 ? gap - radius : gap + radius); // origin - shift
    hc_real minor = d[last] - origin + offset;
    hc_real minor_before = 1;
    hc_real norm = 1;
    hc_real squares = 1; // norm^2
    hc_real s_over_norm = 0;
    hc_real carried = minor; // c p, the shifted diagonal entry that the next rotation meets
    for (size_t i = last; i-- > first;) {
        const hc_real e_squared = e[i] * e[i];
        const hc_real next = minor * (d[i] - origin + offset) - e_squared * minor_before;
        const hc_real opposite = e[i] * norm;
        squares = minor * minor + e_squared * squares;
        norm = hc_sqrt(squares);
        const hc_real shrink = 1 / norm;
        const hc_real c = turns[2 * i] = minor * shrink;
        const hc_real s = turns[2 * i + 1] = opposite * shrink;
        const hc_real p = next * shrink;
        e[i + 1] = s_over_norm * norm;
        d[i + 1] = d[i] + (carried - c * p);
        carried = c * p;
        if (squares > 1 / EIGEN_RANGE && squares < EIGEN_RANGE) {
            minor_before = minor;
            minor = next;
            s_over_norm = s * shrink;
        } else {
            minor_before = c;
            minor = p;
            s_over_norm = s;
            norm = squares = 1;
        }
    }
    d[first] = origin + (carried - offset);
    e[first] = s_over_norm * minor;
}

static bool eigen_coupled(const hc_real *d, const hc_real *e, size_t i) {
    return !(hc_abs(e[i]) <= EIGEN_NEGLIGIBLE * (1 + hc_abs(d[i]) + hc_abs(d[i + 1])));
}

// Sweeps until d[first] is an eigenvalue.
static void eigen_isolate(const hc_eigen_steps *steps, size_t n, size_t first, hc_real *A,
                          hc_real *d, hc_real *e, hc_real *turns) {
    for (int sweep = 0; sweep < EIGEN_MAX_SWEEPS; sweep++) {
        size_t last = first;
        while (last + 1 < n && eigen_coupled(d, e, last)) {
            last++;
        }
        if (last == first) {
            break;
        }
        eigen_sweep(first, last, d, e, turns);
        steps->rotate(n, last - first, turns + 2 * first, A + first * n);
    }
}

// Each piece takes the matrix through memory once or twice. The last real of the work is the scale.
void hc_eigen(hc_pace *pace, size_t n, hc_real *A, hc_real *values, hc_real *work) {
    const hc_eigen_steps *steps = &pace->kernels->eigen;
    hc_real *e = work, *scratch = work + n;
    const hc_range due = hc_due_range(pace, 3 * n, HC_MOVE_FLOPS * n * n);
    for (size_t piece = due.from; piece < due.to; piece++) {
        if (piece == 0) {
            work[4 * n - 1] = eigen_normalise(n, A);
        } else if (piece < n) {
            eigen_reduce_row(steps, n, n - piece, A, e, scratch);
        } else if (piece < 2 * n) {
            eigen_restore_row(steps, n, piece - n, A, values, scratch);
        } else {
            eigen_isolate(steps, n, piece - 2 * n, A, values, e, scratch);
            values[piece - 2 * n] *= work[4 * n - 1];
        }
    }
}
