#include "enclosure/enclosure.h"

#include "base/bits.h"
#include "enclosure/arithmetic.h"

#include <math.h>

#define ENCLOSURE_LEAST 0x1p-400

// A bound that took at most 30 roundings is still a bound after this factor.
#define ENCLOSURE_UPWARD (1 + 0x1p-48)

// The error of a sum of seven rounded products, over the sum of their sizes.
#define ENCLOSURE_TAIL_ERROR 0x1p-50

// Returns the rounded a + b, and sets `error` to exactly what that leaves out (Knuth).
static inline double enclosure_two_sum(double a, double b, double *error) {
    const double sum = a + b, from_b = sum - a;
    *error = (a - (sum - from_b)) + (b - from_b);
    return sum;
}

// The first 26 bits. The rest has 27, so a product with either piece of another number is exact,
// whether or not the compiler fuses it with a sum.
static inline double enclosure_head(double x) {
    const uint64_t bits = hc_bits_of(x) >> 27 << 27;
    memcpy(&x, &bits, sizeof x);
    return x;
}

// Moves a number that is too small into the radius.
static inline double enclosure_flush(double x, double *radius) {
    if (fabs(x) < ENCLOSURE_LEAST && !hc_bits_zero(x)) {
        *radius = (*radius + ENCLOSURE_LEAST) * ENCLOSURE_UPWARD;
        return 0;
    }
    return x;
}

static inline hc_enclosure enclosure_settle(double high, double low, double radius) {
    high = enclosure_two_sum(high, low, &low);
    high = enclosure_flush(high, &radius);
    low = enclosure_flush(low, &radius);
    const bool too_small = radius < ENCLOSURE_LEAST && !hc_bits_zero(radius);
    return (hc_enclosure){high, low, too_small ? ENCLOSURE_LEAST : radius};
}

hc_enclosure hc_enclose_around(double high, double low, double radius) {
    radius = fabs(radius);
    high = enclosure_flush(high, &radius);
    low = enclosure_flush(low, &radius);
    return enclosure_settle(high, low, radius);
}

hc_enclosure hc_enclose(double x) {
    return hc_enclose_around(x, 0, 0);
}

bool hc_enclosure_is_finite(hc_enclosure a) {
    return hc_bits_finite(a.high) && hc_bits_finite(a.low) && hc_bits_finite(a.radius);
}

// The three exact products go into the high part without error. All that is smaller is the tail.
static inline hc_enclosure enclosure_add_product(hc_enclosure sum, hc_enclosure a, hc_enclosure b) {
    const double a1 = enclosure_head(a.high), a2 = a.high - a1;
    const double b1 = enclosure_head(b.high), b2 = b.high - b1;
    double e1, e2, e3;
    double high = enclosure_two_sum(sum.high, a1 * b1, &e1);
    high = enclosure_two_sum(high, a1 * b2, &e2);
    high = enclosure_two_sum(high, a2 * b1, &e3);
    const double t1 = a2 * b2, t2 = a.high * b.low, t3 = a.low * b.high;
    const double tail = (sum.low + e1) + (e2 + e3) + (t1 + t2 + t3);
    const double mass =
        (fabs(sum.low) + fabs(e1)) + (fabs(e2) + fabs(e3)) + (fabs(t1) + fabs(t2) + fabs(t3));
    const double spread = a.radius * (fabs(b.high) + fabs(b.low) + b.radius) +
                          b.radius * (fabs(a.high) + fabs(a.low));
    const double radius = sum.radius + spread + fabs(a.low * b.low) + ENCLOSURE_TAIL_ERROR * mass;
    return enclosure_settle(high, tail, radius * ENCLOSURE_UPWARD);
}

void hc_enclose_add_row(hc_enclosure *sums, hc_enclosure factor, const hc_enclosure *row,
                        size_t count) {
    for (size_t j = 0; !hc_enclosure_is_zero(factor) && j < count; j++) {
        if (!hc_enclosure_is_zero(row[j])) {
            sums[j] = enclosure_add_product(sums[j], factor, row[j]);
        }
    }
}

hc_enclosure hc_enclose_add_product(hc_enclosure sum, hc_enclosure a, hc_enclosure b) {
    hc_enclose_add_row(&sum, a, &b, 1);
    return sum;
}

// a - q b, for the exact number q = high + low.
static hc_enclosure enclosure_residual(hc_enclosure a, hc_enclosure b, hc_enclosure q) {
    return hc_enclose_add_product(a, (hc_enclosure){-q.high, -q.low, 0}, b);
}

// Any q will do, since |a / b - q| = |a - q b| / |b|. A b that is well away from 0 has at least
// half the size of its high part.
hc_enclosure hc_enclose_quotient(hc_enclosure a, hc_enclosure b) {
    if (!(4 * b.radius < fabs(b.high)) || !hc_enclosure_is_finite(b)) {
        return (hc_enclosure){0, 0, HUGE_VAL};
    }
    hc_enclosure q = hc_enclose(a.high / b.high);
    q = hc_enclose_around(q.high, enclosure_residual(a, b, q).high / b.high, 0);
    const hc_enclosure rest = enclosure_residual(a, b, q);
    const double error = 2 * (fabs(rest.high) + rest.radius) / fabs(b.high);
    q.radius = hc_enclosure_is_zero(rest) ? 0 : error + ENCLOSURE_LEAST;
    return q;
}

bool hc_enclose_eliminate(hc_enclosure *matrix, size_t rows, size_t width, size_t pivot) {
    hc_enclosure *own = matrix + pivot * width + pivot;
    const size_t rest = width - pivot - 1;
    if (!hc_enclosure_is_finite(hc_enclose_quotient(hc_enclose(1), *own))) {
        return false;
    }
    for (size_t j = 1; j <= rest; j++) {
        own[j] = hc_enclose_quotient(own[j], *own);
    }
    for (size_t i = 0; i < rows; i++) {
        hc_enclosure *row = matrix + i * width + pivot;
        if (i != pivot) {
            hc_enclose_add_row(row + 1, hc_enclosure_negative(*row), own + 1, rest);
        }
        *row = hc_enclose(i == pivot);
    }
    return true;
}
