#include "admm/spectral.h"

#include "admm/operator.h"
#include "linalg/eigen.h"

// Each range of |y| has a series in y^2 for the reflection, and then one in y, two degrees
// higher, for the stretch. Their errors are about 1 % of the smallest value.
typedef struct spectral_range {
    float radius;
    unsigned char degree, at;
} spectral_range;

static const spectral_range spectral_ranges[] = {{1.5F, 2, 0}, {4, 4, 8},    {8, 6, 20},
                                                 {12, 8, 36},  {16, 10, 56}, {32, 16, 80}};

// The Chebyshev series of these functions, by Gauss's rule on 32 nodes. With u = 2 t^2 - 1, each is
// written as the sum of (c_2k + c_2k+1 t) T_k(u), which takes half as many products.
// clang-format off
static const float spectral_series[] = {
    // |y| <= 1.5
    2.256950e+00F, 2.496136e-01F, -6.922969e-03F,
    1.017602e+00F, -2.713629e-01F, 1.694983e-02F, 8.698250e-03F, -6.131503e-04F,
    // |y| <= 4
    3.355220e+00F, 1.191607e+00F, -1.136252e-01F, 4.297383e-02F, -5.098752e-03F,
    1.084918e+00F, -6.399813e-01F, 7.301950e-02F, 8.291786e-02F, -9.328670e-03F, -1.224836e-02F,
    1.914681e-03F,
    // |y| <= 8
    5.611342e+00F, 2.863415e+00F, -4.287743e-01F, 2.138615e-01F, -4.749444e-02F, 4.003077e-02F,
    -9.068087e-03F,
    1.198757e+00F, -1.070828e+00F, 1.497108e-01F, 2.568255e-01F, -3.121269e-02F, -7.118901e-02F,
    1.031972e-02F, 1.913457e-02F, -4.085688e-03F,
    // |y| <= 12
    8.028805e+00F, 4.502099e+00F, -7.827447e-01F, 4.559066e-01F, -1.170326e-01F, 8.117677e-02F,
    -3.055674e-02F, 3.406739e-02F, -9.842125e-03F,
    1.299609e+00F, -1.401368e+00F, 2.072594e-01F, 4.349175e-01F, -5.147021e-02F, -1.540204e-01F,
    2.013643e-02F, 6.060756e-02F, -9.412821e-03F, -2.002976e-02F, 4.845473e-03F,
    // |y| <= 16
    1.050108e+01F, 6.137727e+00F, -1.141120e+00F, 6.737623e-01F, -1.970539e-01F, 1.661318e-01F,
    -5.999808e-02F, 4.326000e-02F, -2.262933e-02F, 2.909861e-02F, -9.557287e-03F,
    1.388715e+00F, -1.676330e+00F, 2.532017e-01F, 6.036991e-01F, -6.880792e-02F, -2.443920e-01F,
    2.933570e-02F, 1.139875e-01F, -1.492221e-02F, -5.230372e-02F, 8.352460e-03F, 1.917790e-02F,
    -4.964939e-03F,
    // |y| <= 32
    2.055714e+01F, 1.255532e+01F, -2.556024e+00F, 1.627669e+00F, -5.375799e-01F, 4.405550e-01F,
    -2.035739e-01F, 1.954290e-01F, -9.646087e-02F, 7.950566e-02F, -5.147048e-02F, 5.983934e-02F,
    -2.955331e-02F, 1.759163e-02F, -1.782899e-02F, 2.808204e-02F, -1.114008e-02F,
    1.671442e+00F, -2.494098e+00F, 3.814703e-01F, 1.169339e+00F, -1.192422e-01F, -5.873776e-01F,
    5.798462e-02F, 3.454675e-01F, -3.352228e-02F, -2.149487e-01F, 2.127381e-02F, 1.351060e-01F,
    -1.430457e-02F, -8.245289e-02F, 9.995382e-03F, 4.591486e-02F, -7.168020e-03F, -1.957820e-02F,
    5.225962e-03F,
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
        hc_multiply(pace, &(hc_product){
                              n, n, n, 1, {power, n, 1}, power, n, power + n * n, n, false, true});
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
    const float *c;
    size_t degree;
    hc_real scale, offset;
    hc_real *T, *spare;
} spectral_series_in;

// The first square of the work <- the series, by Clenshaw's rule in u:
// b_k = 2 u b_(k+1) - b_(k+2) + c_2k + c_2k+1 t, with u for 2 u in the last step.
static void spectral_sum(const hc_spectral *spectral, size_t n, const spectral_series_in *series) {
    const hc_real scale = series->scale, offset = series->offset;
    const hc_real top = (hc_real)series->c[series->degree];
    const hc_real *T = series->T;
    hc_real *u = series->T + n * n;
    spectral_combine(spectral, n, 2 * scale * scale, u, -4 * scale * offset, T,
                     2 * offset * offset - 1, u);
    const size_t steps = series->degree / 2;
    hc_real *buffers[2] = {spectral->work, series->spare};
    for (size_t k = steps; k-- > 0;) {
        const hc_real slope = (hc_real)series->c[2 * k + 1], twice = k > 0 ? 2 : 1;
        const hc_real shift = (hc_real)series->c[2 * k] - slope * offset;
        hc_real *b = buffers[k % 2];
        if (k + 1 == steps) { // b_(k+1) is top I
            spectral_combine(spectral, n, twice * top, u, slope * scale, T, shift, b);
            continue;
        }
        const bool second = k + 2 == steps;
        spectral_combine(spectral, n, second ? 0 : -1, second ? T : b, slope * scale, T,
                         second ? shift - top : shift, b);
        hc_multiply(
            spectral->pace,
            &(hc_product){n, n, n, twice, {u, n, 1}, buffers[1 - k % 2], n, b, n, true, true});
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
    hc_multiply(pace,
                &(hc_product){n, n, n, 1, {V, 1, n}, scaled, n, spectral->work, n, false, true});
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
                                           range->degree + 2U,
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
