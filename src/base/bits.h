// Tests on a double's bits. Unlike comparisons, they see subnormal numbers on every processor.
#ifndef HC_BASE_BITS_H
#define HC_BASE_BITS_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if FLT_RADIX != 2 || DBL_MANT_DIG != 53 || DBL_MAX_EXP != 1024
#error "hycert needs double to be IEEE binary64"
#endif

enum {
    HC_FRACTION_BITS = 52,
    HC_EXPONENT_BIAS = 1023,
    HC_EXPONENT_MASK = 0x7FF
};

static inline uint64_t hc_bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline int hc_biased_exponent(double x) {
    return (int)(hc_bits_of(x) >> HC_FRACTION_BITS) & HC_EXPONENT_MASK;
}

static inline bool hc_bits_zero(double x) {
    return hc_bits_of(x) << 1 == 0;
}

// Equality of finite numbers.
static inline bool hc_bits_equal(double x, double y) {
    return hc_bits_of(x) == hc_bits_of(y) || (hc_bits_zero(x) && hc_bits_zero(y));
}

static inline bool hc_bits_negative(double x) {
    return hc_bits_of(x) >> 63 != 0 && !hc_bits_zero(x);
}

static inline bool hc_bits_finite(double x) {
    return hc_biased_exponent(x) != HC_EXPONENT_MASK;
}

#endif
