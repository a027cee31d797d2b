// Tests on a double's bits. Unlike comparisons, they see subnormal numbers on every processor.
#ifndef HC_VERIFY_BITS_H
#define HC_VERIFY_BITS_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "the verifier needs IEEE arithmetic: compile it without -ffast-math and its parts"
#endif
// 16 is 0 with a rule for _Float16, which is not used here.
#if !defined(FLT_EVAL_METHOD) || (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#error "the verifier needs FLT_EVAL_METHOD 0: on 32-bit x86, compile it with -msse2 -mfpmath=sse"
#endif
#if FLT_RADIX != 2 || DBL_MANT_DIG != 53 || DBL_MAX_EXP != 1024
#error "the verifier needs double to be IEEE binary64"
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

static inline bool hc_bits_negative(double x) {
    return hc_bits_of(x) >> 63 != 0 && !hc_bits_zero(x);
}

static inline bool hc_bits_finite(double x) {
    return hc_biased_exponent(x) != HC_EXPONENT_MASK;
}

#endif
