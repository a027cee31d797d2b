#include "admm/spectral.h"

#include "admm/program.h"

#include <string.h>

// Each range of |y| has a series in y^2 for the reflection, and then one in y, two degrees
// higher, for the stretch. Their errors are about 1 % of the smallest value.
typedef struct spectral_range {
    float radius;
    unsigned char degree, at;
} spectral_range;

static const spectral_range spectral_ranges[] = {
    {1.5F, 2, 0}, {4, 4, 8}, {8, 6, 20}, {16, 10, 36}, {32, 16, 60}};

enum {
    SPECTRAL_RANGES = sizeof spectral_ranges / sizeof *spectral_ranges,
    SPECTRAL_CLAMP = 1000, // on z, so that one wild epoch cannot wreck the metric
    SPECTRAL_HALVINGS = 5,
    SPECTRAL_NODES = 1 << SPECTRAL_HALVINGS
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

// Adds the node t, where the function is `value`, to the Gauss-Chebyshev sums of a series.
static void spectral_add_node(hc_real *series, size_t degree, hc_real t, hc_real value) {
    hc_real before = t, now = 1;
    for (size_t k = 0; k <= degree; k++) {
        series[k] += (k == 0 ? 1 : 2) * value * now / SPECTRAL_NODES;
        const hc_real next = 2 * t * now - before;
        before = now;
        now = next;
    }
}

void hc_spectral_prepare(hc_real *series) {
    // The nodes are the cosines of odd multiples of pi / (2 nodes), found by halving angles.
    hc_real step = 0, t = 0;
    for (int i = 0; i < SPECTRAL_HALVINGS; i++) {
        step = t;
        t = hc_sqrt((1 + t) / 2);
    }
    memset(series, 0, HC_SERIES_REALS * sizeof *series);
    hc_real before = t;
    for (int node = 0; node < SPECTRAL_NODES; node++) {
        for (size_t r = 0; r < SPECTRAL_RANGES; r++) {
            const spectral_range *range = &spectral_ranges[r];
            const hc_real radius = (hc_real)range->radius;
            spectral_add_node(series + range->at, range->degree, t,
                              hc_sqrt(radius * radius * (1 + t) / 2 + 4));
            spectral_add_node(series + range->at + range->degree + 1, range->degree + 2U, t,
                              spectral_stretch(radius * t, HC_REAL_MAX));
        }
        const hc_real next = 2 * step * t - before;
        before = t;
        t = next;
    }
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
hc_real hc_spectral_radius(const hc_spectral *spectral, size_t n, const hc_real *y) {
    hc_real *full = spectral->work + n * n, *square = full + n * n;
    spectral->kernels->unpack(n, y, 1, full);
    spectral->kernels->product(n, n, n, 1, &(hc_view){full, n, 1}, full, n, false, square, n);
    return hc_sqrt(hc_sqrt(spectral->kernels->dot(n * n, square, square)));
}

static const spectral_range *spectral_range_of(const hc_spectral *spectral, size_t n,
                                               const hc_real *y) {
    const hc_real radius = hc_spectral_radius(spectral, n, y);
    for (size_t r = 0; n > 1 && r < SPECTRAL_RANGES; r++) {
        if (radius <= (hc_real)spectral_ranges[r].radius) {
            return &spectral_ranges[r];
        }
    }
    return NULL;
}

// The first square of the work <- the series of even degree at t = scale T. Clenshaw's
// b_k = 2 t b_(k+1) - b_(k+2) + c_k runs with the signs +, +, -, - so that each step is one
// product added in place. Returns the sign of the result.
static hc_real spectral_sum(const hc_spectral *spectral, size_t n, const hc_real *c, size_t degree,
                            hc_real scale, const hc_real *T, hc_real *spare) {
    const hc_kernels *kernels = spectral->kernels;
    hc_real *older = spectral->work, *newer = spare;
    memset(older, 0, n * n * sizeof *older);
    spectral_shift(n, c[degree], older);
    kernels->combine(n * n, 2 * scale * c[degree], T, 0, T, 0, T, newer);
    spectral_shift(n, c[degree - 1], newer);
    hc_real older_sign = 1, newer_sign = 1;
    for (size_t k = degree - 1; k-- > 0;) {
        const hc_real sign = -older_sign;
        kernels->product(n, n, n, (k > 0 ? 2 : 1) * scale * sign * newer_sign, &(hc_view){T, n, 1},
                         newer, n, true, older, n);
        spectral_shift(n, sign * c[k], older);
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
    if (n == 1) {
        spectral->work[0] = f(V[0], parameter);
        return;
    }
    spectral->kernels->eigen(n, V, values, values + n);
    for (size_t i = 0; i < n; i++) {
        const hc_real *row = V + i * n;
        spectral->kernels->combine(n, f(values[i], parameter), row, 0, row, 0, row, scaled + i * n);
    }
    spectral->kernels->product(n, n, n, 1, &(hc_view){V, 1, n}, scaled, n, false, spectral->work,
                               n);
}

void hc_spectral_reflect(const hc_spectral *spectral, size_t n, const hc_real *y, hc_real *packed) {
    const spectral_range *range = spectral_range_of(spectral, n, y);
    hc_real sign = 1;
    if (range) {
        const hc_real middle = (hc_real)(range->radius * range->radius / 2);
        hc_real *full = spectral->work + n * n, *square = full + n * n;
        spectral_shift(n, -middle, square);
        sign = spectral_sum(spectral, n, spectral->series + range->at, range->degree, 1 / middle,
                            square, full);
    } else {
        spectral_exactly(spectral, n, spectral_reflection, 4);
    }
    spectral->kernels->pack(n, sign / 2, spectral->work, false, packed);
}

// The sign does not matter in a congruence.
const hc_real *hc_spectral_stretch(const hc_spectral *spectral, size_t n, const hc_real *y) {
    const spectral_range *range = spectral_range_of(spectral, n, y);
    if (range) {
        hc_real *full = spectral->work + n * n;
        spectral_sum(spectral, n, spectral->series + range->at + range->degree + 1,
                     range->degree + 2U, 1 / (hc_real)range->radius, full, full + n * n);
    } else {
        spectral_exactly(spectral, n, spectral_stretch, SPECTRAL_CLAMP);
    }
    return spectral->work;
}

const hc_real *hc_spectral_whiten(const hc_spectral *spectral, size_t n, const hc_real *y,
                                  hc_real floor) {
    spectral->kernels->unpack(n, y, 1, spectral->work + n * n);
    spectral_exactly(spectral, n, spectral_whitening, floor);
    return spectral->work;
}
