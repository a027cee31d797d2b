// Numbers that are known to an enclosure, in about twice the precision of a double. Every result
// encloses the exact result for all values within its operands. docs/verifier.md has the analysis.
#ifndef HC_ENCLOSURE_ENCLOSURE_H
#define HC_ENCLOSURE_ENCLOSURE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

// The number is within `radius` of high + low. Each field is 0 or at least 2^-400 in size, so that
// nothing underflows; `high` is 0 only if `low` is. Overflow leaves a field that is not finite.
// All zeros are the number 0. Make any other with the functions below.
typedef struct hc_enclosure {
    double high, low, radius;
} hc_enclosure;

hc_enclosure hc_enclose(double x);

// The numbers within `radius` of high + low.
hc_enclosure hc_enclose_around(double high, double low, double radius);

static inline hc_enclosure hc_enclosure_negative(hc_enclosure a) {
    return (hc_enclosure){-a.high, -a.low, a.radius};
}

static inline bool hc_enclosure_is_zero(hc_enclosure a) {
    return a.high == 0 && a.radius == 0;
}

// Whether both are known exactly, and are equal.
static inline bool hc_enclosures_are_same(hc_enclosure a, hc_enclosure b) {
    return a.high == b.high && a.low == b.low && a.radius == 0 && b.radius == 0;
}

bool hc_enclosure_is_finite(hc_enclosure a);

// A size, at least that of `value`, of which 2^-53 covers |low| + radius. The sum's rounding, and
// an operand that is read as 0, are the verifier's to allow for.
static inline double hc_size_with_error(double value, double low, double radius) {
    const double size = (fabs(low) + fabs(radius)) * 0x1p53;
    return size <= fabs(value) ? fabs(value) : size;
}

// sums <- sums + factor row, for `count` entries.
void hc_enclose_add_row(hc_enclosure *sums, hc_enclosure factor, const hc_enclosure *row,
                        size_t count);

// sum + a b
hc_enclosure hc_enclose_add_product(hc_enclosure sum, hc_enclosure a, hc_enclosure b);

// a / b, with an infinite radius if b may be 0.
hc_enclosure hc_enclose_quotient(hc_enclosure a, hc_enclosure b);

// One step of Gauss and Jordan's elimination, on `rows` rows of `width` entries: column `pivot`
// becomes that of the identity. After the steps 0 to rows - 1, [G Y] has become [I G^-1 Y].
// Nothing is exchanged, so G should be near the identity. False if the pivot may be 0; if no step
// says so, G is invertible.
bool hc_enclose_eliminate(hc_enclosure *matrix, size_t rows, size_t width, size_t pivot);

#endif
