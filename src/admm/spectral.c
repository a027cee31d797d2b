#include "admm/spectral.h"

#include "admm/operator.h"
#include "linalg/eigen.h"

// Each range of |y| has a series in y^2 for the reflection, and then one in y for
// the stretch. Their errors grow from 1 % to 8 % with the range, and only move the
// centre a little: the multiplier meets the dual equations whatever z is.
typedef struct spectral_range {
    float radius;
    unsigned char degree, at;
} spectral_range;

static const spectral_range spectral_ranges[] = {
    {3.5F, 2, 0}, {8, 4, 6}, {13, 6, 16}, {20, 8, 30}, {32, 12, 48}};

// The Chebyshev series of these functions, by Gauss's rule on 32 nodes. With u = 2 t^2 - 1, each is
// written as the sum of (c_2k + c_2k+1 t) T_k(u), which takes half as many products.
// The coefficients are in thousandths.
// clang-format off
static const int16_t spectral_series[] = {
    // |y| <= 3.5
    3102, 1001, -83,
    1070, -542, 62,
    // |y| <= 8
    5611, 2843, -429, 254, -47,
    1199, -1035, 150, 186, -31,
    // |y| <= 13
    8643, 4930, -872, 474, -136, 138, -37,
    1323, -1438, 220, 405, -56, -103, 23,
    // |y| <= 20
    12999, 7731, -1498, 954, -281, 194, -94, 118, -39,
    1469, -1869, 292, 670, -84, -244, 38, 81, -20,
    // |y| <= 32
    20557, 12547, -2556, 1645, -538, 423, -204, 213, -96, 62, -51, 77, -30,
    1671, -2453, 381, 1087, -119, -505, 58, 263, -34, -132, 21, 53, -14,
};
// clang-format on

enum {
    SPECTRAL_RANGES = sizeof spectral_ranges / sizeof *spectral_ranges,
    SPECTRAL_CLAMP = 1000 // on z, so that one wild epoch cannot wreck the metric
};

typedef hc_real (*spectral_function)(hc_real y, hc_real parameter);

static hc_real spectral_reflection(hc_real y, hc_real four) {
    return hc_sqrt(y * y + four);
}

// z^(-3/8), with z kept between 1 / limit and limit.
static hc_real spectral_stretch(hc_real y, hc_real limit) {
    const hc_real outer = hc_min(limit, (hc_abs(y) + spectral_reflection(y, 4)) / 2);
    const hc_real quarter = hc_sqrt(hc_sqrt(outer));
    const hc_real power = quarter * hc_sqrt(quarter);
    return y > 0 ? 1 / power : power;
}

static hc_real spectral_whitening(hc_real y, hc_real floor) {
    return 1 / hc_sqrt(hc_abs(y) + floor);
}

size_t hc_spectral_work(size_t n) {
    return hc_size_add(hc_size_multiply(3 * n, n), hc_size_max(n * n, n + hc_eigen_work(n)));
}

// out <- a X + b Y + shift I
static void spectral_combine(const hc_spectral *spectral, size_t n, hc_real a, const hc_real *X,
                             hc_real b, const hc_real *Y, hc_real shift, hc_real *out) {
    if (hc_due(spectral->pace, hc_move_flops(n, n))) {
        spectral->pace->kernels->combine(n * n, a, X, b, Y, 0, Y, out);
        for (size_t at = 0; at < n * n; at += n + 1) {
            out[at] += shift;
        }
    }
}

// Leaves y in the second square of the work, and its squares up to y^(2^count) in the next ones.
// *radius <- the 2^count-th root of the last one's Frobenius norm.
static void spectral_square(const hc_spectral *spectral, size_t n, const hc_real *y, size_t count,
                            hc_real *radius) {
    hc_pace *pace = spectral->pace;
    hc_real *power = spectral->work + n * n;
    if (hc_due(pace, hc_move_flops(n, n))) {
        pace->kernels->unpack(n, y, 1, power);
    }
    for (size_t k = 0; k < count; k++, power += n * n) {
        hc_multiply_dense(pace, n, n, n, 1, power, power, power + n * n, HC_SYMMETRIC);
    }
    if (hc_due(pace, hc_move_flops(n, n))) {
        *radius = pace->kernels->dot(n * n, power, power);
        for (size_t k = 0; k <= count; k++) {
            *radius = hc_sqrt(*radius);
        }
    }
}

void hc_spectral_radius(const hc_spectral *spectral, size_t n, const hc_real *y, hc_real *radius) {
    spectral_square(spectral, n, y, 1, radius);
}

static const spectral_range *spectral_range_of(const hc_spectral *spectral, size_t n,
                                               const hc_real *y) {
    spectral_square(spectral, n, y, n > 1 ? 2 : 0, spectral->radius);
    for (size_t r = 0; n > 1 && r < SPECTRAL_RANGES; r++) {
        if (*spectral->radius <= (hc_real)spectral_ranges[r].radius) {
            return &spectral_ranges[r];
        }
    }
    return NULL;
}

// A series of even degree in t = scale T - offset I. T^2 follows T in the work.
typedef struct spectral_series_in {
    const int16_t *c;
    size_t degree;
    hc_real scale, offset;
    hc_real *T, *spare;
} spectral_series_in;

static hc_real spectral_coefficient(const spectral_series_in *series, size_t k) {
    return HC_REAL(0.001) * (hc_real)series->c[k];
}

// The first square of the work <- the series, by Clenshaw's rule in u:
// b_k = 2 u b_(k+1) - b_(k+2) + c_2k + c_2k+1 t, with u for 2 u in the last step.
static void spectral_sum(const hc_spectral *spectral, size_t n, const spectral_series_in *series) {
    const hc_real scale = series->scale, offset = series->offset;
    const hc_real top = spectral_coefficient(series, series->degree);
    const hc_real *T = series->T;
    hc_real *u = series->T + n * n;
    spectral_combine(spectral, n, 2 * scale * scale, u, -4 * scale * offset, T,
                     2 * offset * offset - 1, u);
    const size_t steps = series->degree / 2;
    hc_real *buffers[2] = {spectral->work, series->spare};
    for (size_t k = steps; k-- > 0;) {
        const hc_real slope = spectral_coefficient(series, 2 * k + 1), twice = k > 0 ? 2 : 1;
        const hc_real shift = spectral_coefficient(series, 2 * k) - slope * offset;
        hc_real *b = buffers[k % 2];
        if (k + 1 == steps) { // b_(k+1) is top I
            spectral_combine(spectral, n, twice * top, u, slope * scale, T, shift, b);
            continue;
        }
        const bool second = k + 2 == steps;
        spectral_combine(spectral, n, second ? 0 : -1, second ? T : b, slope * scale, T,
                         second ? shift - top : shift, b);
        hc_multiply_dense(spectral->pace, n, n, n, twice, u, buffers[1 - k % 2], b,
                          HC_ADD | HC_SYMMETRIC);
    }
}

// The first square of the work <- f(y), for y in the second.
static void spectral_exactly(const hc_spectral *spectral, size_t n, spectral_function f,
                             hc_real parameter) {
    hc_real *V = spectral->work + n * n, *scaled = V + n * n, *values = scaled + n * n;
    hc_pace *pace = spectral->pace;
    if (n == 1) {
        if (hc_due(pace, 1)) {
            spectral->work[0] = f(V[0], parameter);
        }
        return;
    }
    hc_eigen(pace, n, V, values, values + n);
    const hc_range due = hc_due_range(pace, n, hc_move_flops(1, n));
    for (size_t i = due.from; i < due.to; i++) {
        const hc_real *row = V + i * n;
        pace->kernels->combine(n, f(values[i], parameter), row, 0, row, 0, row, scaled + i * n);
    }
    hc_multiply_dense(pace, n, n, n, 1, V, scaled, spectral->work, HC_TRANSPOSED | HC_SYMMETRIC);
}

void hc_spectral_reflect(const hc_spectral *spectral, size_t n, const hc_real *y, hc_real *packed) {
    const spectral_range *range = spectral_range_of(spectral, n, y);
    if (range) {
        hc_real *full = spectral->work + n * n;
        const spectral_series_in series = {spectral_series + range->at,
                                           range->degree,
                                           2 / (hc_real)(range->radius * range->radius),
                                           1,
                                           full + n * n,
                                           full};
        spectral_sum(spectral, n, &series);
    } else {
        spectral_exactly(spectral, n, spectral_reflection, 4);
    }
    if (hc_due(spectral->pace, hc_move_flops(n, n))) {
        spectral->pace->kernels->pack(n, HC_REAL(0.5), spectral->work, false, packed);
    }
}

const hc_real *hc_spectral_stretch(const hc_spectral *spectral, size_t n, const hc_real *y) {
    const spectral_range *range = spectral_range_of(spectral, n, y);
    if (range) {
        hc_real *full = spectral->work + n * n;
        const spectral_series_in series = {spectral_series + range->at + range->degree + 1,
                                           range->degree,
                                           1 / (hc_real)range->radius,
                                           0,
                                           full,
                                           full + 2 * n * n};
        spectral_sum(spectral, n, &series);
    } else {
        spectral_exactly(spectral, n, spectral_stretch, SPECTRAL_CLAMP);
    }
    return spectral->work;
}

const hc_real *hc_spectral_whiten(const hc_spectral *spectral, size_t n, const hc_real *y,
                                  hc_real floor) {
    if (hc_due(spectral->pace, hc_move_flops(n, n))) {
        spectral->pace->kernels->unpack(n, y, 1, spectral->work + n * n);
    }
    spectral_exactly(spectral, n, spectral_whitening, floor);
    return spectral->work;
}
