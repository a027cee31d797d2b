#include "linear/qr.h"

enum {
    QR_MOST_SWEEPS = 300
};

// Turns the `count` entries of x into v, with v[0] = 1, so that I - tau v v' maps x to (*top, 0).
// Returns tau.
static hc_real qr_reflector(size_t count, hc_real *x, hc_real *top) {
    hc_real largest = 0, sum = 0;
    for (size_t i = 1; i < count; i++) {
        largest = hc_max(largest, hc_abs(x[i]));
    }
    *top = x[0];
    if (!(largest > HC_LEAST_SQUARE)) {
        return 0;
    }
    largest = hc_max(largest, hc_abs(x[0]));
    const hc_real unit = 1 / largest;
    for (size_t i = 0; i < count; i++) {
        sum += x[i] * unit * (x[i] * unit);
    }
    *top = (x[0] > 0 ? -largest : largest) * hc_sqrt(sum);
    const hc_real head = x[0] - *top, reciprocal = 1 / head;
    for (size_t i = 1; i < count; i++) {
        x[i] *= reciprocal;
    }
    x[0] = 1;
    return -head / *top;
}

// rows <- (I - tau v v') rows, for `count` rows of `width` entries.
static void qr_reflect_rows(hc_dense *dense, size_t count, size_t width, hc_real tau,
                            const hc_real *v, hc_real *rows, size_t stride, hc_real *sum) {
    if (count != 3) {
        hc_dense_product(dense, 1, width, count, tau, hc_as_is(v, count), rows, stride, false, sum,
                         width);
        hc_dense_product(dense, count, width, 1, -1, hc_as_is(v, 1), sum, width, true, rows,
                         stride);
        return;
    }
    const hc_kernels *kernels = dense->kernels;
    kernels->combine(width, 1, rows, v[1], rows + stride, v[2], rows + 2 * stride, sum);
    for (size_t i = 0; i < 3; i++) {
        kernels->combine(width, 1, rows + i * stride, -tau * v[i], sum, 0, sum, rows + i * stride);
    }
}

// Clears column k below its subdiagonal. The reflection ends at the last entry that is not 0.
static void qr_reduce_column(const hc_qr *qr, hc_dense *dense, size_t k) {
    const size_t n = qr->n;
    hc_real *v = dense->panel, *sum = v + n, *below = qr->T + (k + 1) * n + k;
    size_t count = 0;
    for (size_t i = 0; i + k + 1 < n; i++) {
        v[i] = below[i * n];
        count = v[i] != 0 ? i + 1 : count;
        below[i * n] = 0;
    }
    const hc_real tau = qr_reflector(count, v, below);
    if (tau == 0) {
        return;
    }
    qr_reflect_rows(dense, count, n - k - 1, tau, v, below + 1, n, sum);
    for (hc_real *row = qr->T + k + 1; row < qr->T + n * n; row += n) {
        const hc_real along = tau * dense->kernels->dot(count, row, v);
        if (along != 0) {
            dense->kernels->combine(count, 1, row, -along, v, 0, v, row);
        }
    }
    dense->work += 4.0 * HC_DENSE_SLOW * (double)(n * count);
    if (qr->vectors) {
        qr_reflect_rows(dense, count, n, tau, v, qr->vectors + (k + 1) * n, n, sum);
    }
}

// Applies a reflection of 2 or 3 coordinates from k on, within the active rows [low, high).
static void qr_reflect(const hc_qr *qr, hc_dense *dense, size_t k, size_t count, hc_real tau,
                       const hc_real *v, size_t low, size_t high) {
    const size_t n = qr->n, top = qr->vectors ? 0 : low, bottom = k + 4 < high ? k + 4 : high;
    const size_t width = (qr->vectors ? n : high) - k;
    qr_reflect_rows(dense, count, width, tau, v, qr->T + k * n + k, n, dense->panel);
    const hc_real v1 = v[1], v2 = count == 3 ? v[2] : 0;
    for (size_t i = top; i < bottom; i++) {
        hc_real *row = qr->T + i * n + k;
        const hc_real a = row[0], b = row[1], c = row[count - 1];
        const hc_real along = tau * (a + v1 * b + v2 * c);
        row[count - 1] = c - along * v2;
        row[0] = a - along;
        row[1] = b - along * v1;
    }
    if (qr->vectors) {
        qr_reflect_rows(dense, count, n, tau, v, qr->vectors + k * n, n, dense->panel);
    }
    dense->work += 10.0 * HC_DENSE_SLOW * (double)(qr->vectors ? 2 * n : high - low);
}

// Makes (x, y) the first direction of the 2 x 2 block at k.
static void qr_turn_block(const hc_qr *qr, hc_dense *dense, size_t k, hc_real x, hc_real y) {
    hc_real v[3] = {x, y, 0}, top;
    const hc_real tau = qr_reflector(2, v, &top);
    if (tau != 0) {
        qr_reflect(qr, dense, k, 2, tau, v, k, k + 2);
    }
}

// Brings a block to its standard form. Real eigenvalues are put in by formula, which keeps the
// smaller one's digits.
static void qr_settle_block(const hc_qr *qr, hc_dense *dense, size_t k) {
    hc_real *upper = qr->T + k * qr->n + k, *lower = upper + qr->n;
    hc_real half = (upper[0] - lower[1]) / 2;
    if (half != 0 && half * half + upper[1] * lower[0] < 0) {
        const hc_real sum = (upper[1] + lower[0]) / 2, mean = (upper[0] + lower[1]) / 2;
        qr_turn_block(qr, dense, k, hc_abs(sum) + hc_hypot(sum, half), sum < 0 ? half : -half);
        upper[0] = lower[1] = mean;
        half = 0;
    }
    const hc_real product = upper[1] * lower[0], discriminant = half * half + product;
    if (discriminant < 0) {
        qr->imaginary[k] = hc_sqrt(-discriminant);
    } else {
        const hc_real root = hc_sqrt(discriminant), last = lower[1];
        const hc_real gap = half < 0 ? half - root : half + root;
        qr_turn_block(qr, dense, k, gap, lower[0]);
        upper[0] = last + gap;
        lower[1] = gap == 0 ? last : last - product / gap;
        lower[0] = qr->imaginary[k] = 0;
    }
    qr->real[k] = upper[0];
    qr->real[k + 1] = lower[1];
    qr->imaginary[k + 1] = -qr->imaginary[k];
}

// The first row of the unreduced block that ends before row `high`.
static size_t qr_active_start(const hc_qr *qr, size_t high) {
    const size_t n = qr->n;
    for (size_t k = high - 1; k > 0; k--) {
        hc_real *own = qr->T + k * n + k;
        const hc_real *above = own - n - 1;
        hc_real beside = hc_abs(own[0]) + hc_abs(above[0]);
        if (beside == 0 || qr->sweeps > 20) {
            beside += (k > 1 ? hc_abs(above[-1]) : 0) + (k + 1 < high ? hc_abs(own[n]) : 0);
        }
        if (hc_abs(own[-1]) <= HC_EPSILON * beside + HC_LEAST_SQUARE) {
            own[-1] = 0;
            return k;
        }
    }
    return 0;
}

// The first column of (T - s1)(T - s2), up to a factor, where the shifts are the eigenvalues of
// the last 2 x 2 block. Every tenth sweep takes others, to leave a cycle.
static void qr_first_column(const hc_qr *qr, size_t low, size_t high, hc_real *v) {
    const size_t n = qr->n;
    const hc_real *first = qr->T + low * n + low, *last = qr->T + (high - 2) * (n + 1);
    hc_real a = last[0], b = last[1], c = last[n], d = last[n + 1];
    if (qr->sweeps % 10 == 0) {
        c = hc_abs(c) + hc_abs(last[-1]);
        a = d = d + HC_REAL(0.7) * c;
        b = HC_REAL(-0.4) * c;
    }
    a = first[0] - a;
    d = first[0] - d;
    const hc_real unit = 1 / (hc_abs(a) + hc_abs(d) + hc_abs(c) + hc_abs(first[n]));
    const hc_real below = first[n] * unit;
    v[0] = a * unit * d - c * unit * b + first[1] * below;
    v[1] = below * (a + d + (first[n + 1] - first[0]));
    v[2] = below * first[2 * n + 1];
}

static void qr_sweep(const hc_qr *qr, hc_dense *dense, size_t low, size_t high) {
    const size_t n = qr->n;
    hc_real v[3], top;
    qr_first_column(qr, low, high, v);
    for (size_t k = low; k + 1 < high; k++) {
        const size_t count = k + 2 < high ? 3 : 2;
        for (size_t i = 0; k > low && i < count; i++) {
            v[i] = qr->T[(k + i) * n + k - 1];
            qr->T[(k + i) * n + k - 1] = 0;
        }
        const hc_real tau = qr_reflector(count, v, k > low ? qr->T + k * n + k - 1 : &top);
        if (tau != 0) {
            qr_reflect(qr, dense, k, count, tau, v, low, high);
        }
    }
}

bool hc_qr_step(hc_qr *qr, hc_dense *dense) {
    if (qr->reduced + 2 < qr->n) {
        qr_reduce_column(qr, dense, qr->reduced++);
        return false;
    }
    if (qr->found == qr->n) {
        return true;
    }
    const size_t high = qr->n - qr->found, low = qr_active_start(qr, high);
    if (high - low > 2) {
        qr->failed = ++qr->sweeps > QR_MOST_SWEEPS;
        qr_sweep(qr, dense, low, high);
        return qr->failed;
    }
    if (high - low == 2) {
        qr_settle_block(qr, dense, low);
    } else {
        qr->real[low] = qr->T[low * qr->n + low];
        qr->imaginary[low] = 0;
    }
    qr->found += high - low;
    qr->sweeps = 0;
    return false;
}
