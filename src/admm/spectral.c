#include "admm/spectral.h"

#include "admm/operator.h"
#include "linalg/eigen.h"

#include <string.h>

// Each range of |y| has a series in y^2 for the reflection, and then one in y, two degrees
// higher, for the stretch. Their errors are about 1 % of the smallest value.
typedef struct spectral_range {
    float radius;
    unsigned char degree, at;
} spectral_range;

static const spectral_range spectral_ranges[] = {
    {1.5F, 2, 0}, {4, 4, 8}, {8, 6, 20}, {16, 10, 36}, {32, 16, 60}};

// The Chebyshev coefficients of these functions, by Gauss's rule on 32 nodes.
// clang-format off
static const float spectral_series[] = {
    // |y| <= 1.5
    2.256950e+00F, 2.496136e-01F, -6.922969e-03F,
    1.017602e+00F, -2.670138e-01F, 1.694983e-02F, 4.349125e-03F, -6.131503e-04F,
    // |y| <= 4
    3.355220e+00F, 1.213094e+00F, -1.136252e-01F, 2.148691e-02F, -5.098752e-03F,
    1.084918e+00F, -5.985224e-01F, 7.301950e-02F, 3.533475e-02F, -9.328670e-03F, -6.124179e-03F,
    1.914681e-03F,
    // |y| <= 8
    5.611342e+00F, 2.970346e+00F, -4.287743e-01F, 1.269461e-01F, -4.749444e-02F, 2.001539e-02F,
    -9.068087e-03F,
    1.198757e+00F, -9.424150e-01F, 1.497108e-01F, 9.281826e-02F, -3.121269e-02F, -2.602722e-02F,
    1.031972e-02F, 9.567286e-03F, -4.085688e-03F,
    // |y| <= 16
    1.050108e+01F, 6.474608e+00F, -1.141120e+00F, 4.199470e-01F, -1.970539e-01F, 1.046959e-01F,
    -5.999808e-02F, 3.617931e-02F, -2.262933e-02F, 1.454931e-02F, -9.557287e-03F,
    1.388715e+00F, -1.374480e+00F, 2.532017e-01F, 1.796535e-01F, -6.880792e-02F, -6.520227e-02F,
    2.933570e-02F, 3.084188e-02F, -1.492221e-02F, -1.656291e-02F, 8.352460e-03F, 9.588952e-03F,
    -4.964939e-03F,
    // |y| <= 32
    2.055714e+01F, 1.336915e+01F, -2.556024e+00F, 1.034112e+00F, -5.375799e-01F, 3.179920e-01F,
    -2.035739e-01F, 1.374673e-01F, -9.646087e-02F, 6.967250e-02F, -5.147048e-02F, 3.871549e-02F,
    -2.955331e-02F, 2.283684e-02F, -1.782899e-02F, 1.404102e-02F, -1.114008e-02F,
    1.671442e+00F, -1.909428e+00F, 3.814703e-01F, 2.909809e-01F, -1.192422e-01F, -1.209550e-01F,
    5.798462e-02F, 6.525941e-02F, -3.352228e-02F, -3.992136e-02F, 2.127381e-02F, 2.632655e-02F,
    -1.430457e-02F, -1.826901e-02F, 9.995382e-03F, 1.316833e-02F, -7.168020e-03F, -9.789101e-03F,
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
    return hc_size_add(hc_size_multiply(3 * n, n), hc_size_add(n, hc_eigen_work(n)));
}

static void spectral_shift(size_t n, hc_real shift, hc_real *A) {
    for (size_t i = 0; i < n; i++) {
        A[i * (n + 1)] += shift;
    }
}

// Leaves y in the second square of the work and y^2 in the third.
void hc_spectral_radius(const hc_spectral *spectral, size_t n, const hc_real *y, hc_real *radius) {
    hc_pace *pace = spectral->pace;
    hc_real *full = spectral->work + n * n, *square = full + n * n;
    if (hc_due(pace, hc_move_flops(n, n))) {
        pace->kernels->unpack(n, y, 1, full);
    }
    hc_multiply(pace, &(hc_product){n, n, n, 1, {full, n, 1}, full, n, square, n, false, true});
    if (hc_due(pace, hc_move_flops(n, n))) {
        *radius = hc_sqrt(hc_sqrt(pace->kernels->dot(n * n, square, square)));
    }
}

static const spectral_range *spectral_range_of(const hc_spectral *spectral, size_t n,
                                               const hc_real *y) {
    hc_spectral_radius(spectral, n, y, spectral->radius);
    for (size_t r = 0; n > 1 && r < SPECTRAL_RANGES; r++) {
        if (*spectral->radius <= (hc_real)spectral_ranges[r].radius) {
            return &spectral_ranges[r];
        }
    }
    return NULL;
}

// The first square of the work <- the series of even degree at t = scale T. Clenshaw's
// b_k = 2 t b_(k+1) - b_(k+2) + c_k runs with the signs +, +, -, - so that each step is one
// product added in place. Returns the sign of the result.
static hc_real spectral_sum(const hc_spectral *spectral, size_t n, const float *c, size_t degree,
                            hc_real scale, const hc_real *T, hc_real *spare) {
    hc_pace *pace = spectral->pace;
    hc_real *older = spectral->work, *newer = spare;
    if (hc_due(pace, hc_move_flops(n, n))) {
        memset(older, 0, n * n * sizeof *older);
        spectral_shift(n, (hc_real)c[degree], older);
        pace->kernels->combine(n * n, 2 * scale * (hc_real)c[degree], T, 0, T, 0, T, newer);
        spectral_shift(n, (hc_real)c[degree - 1], newer);
    }
    hc_real older_sign = 1, newer_sign = 1;
    for (size_t k = degree - 1; k-- > 0;) {
        const hc_real sign = -older_sign;
        const hc_real alpha = (k > 0 ? 2 : 1) * scale * sign * newer_sign;
        hc_multiply(pace, &(hc_product){n, n, n, alpha, {T, n, 1}, newer, n, older, n, true, true});
        if (hc_due(pace, n)) {
            spectral_shift(n, sign * (hc_real)c[k], older);
        }
        hc_real *const done = older;
        older = newer;
        newer = done;
        older_sign = newer_sign;
        newer_sign = sign;
    }
    return newer_sign;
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
    hc_real sign = 1;
    if (range) {
        const hc_real middle = (hc_real)(range->radius * range->radius / 2);
        hc_real *full = spectral->work + n * n, *square = full + n * n;
        if (hc_due(spectral->pace, n)) {
            spectral_shift(n, -middle, square);
        }
        sign = spectral_sum(spectral, n, spectral_series + range->at, range->degree, 1 / middle,
                            square, full);
    } else {
        spectral_exactly(spectral, n, spectral_reflection, 4);
    }
    if (hc_due(spectral->pace, hc_move_flops(n, n))) {
        spectral->pace->kernels->pack(n, sign / 2, spectral->work, false, packed);
    }
}

// The sign does not matter in a congruence.
const hc_real *hc_spectral_stretch(const hc_spectral *spectral, size_t n, const hc_real *y) {
    const spectral_range *range = spectral_range_of(spectral, n, y);
    if (range) {
        hc_real *full = spectral->work + n * n;
        spectral_sum(spectral, n, spectral_series + range->at + range->degree + 1,
                     range->degree + 2U, 1 / (hc_real)range->radius, full, full + n * n);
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
