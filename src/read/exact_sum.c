#include "read/exact_sum.h"

#include "base/bits.h"

#include <math.h>
#include <stdbool.h>

#define SUM_BASE ((int64_t)1 << 32)

// |term| = mantissa 2^(shift - 1074), which touches three digits.
void hc_exact_add(hc_exact_sum *sum, double term) {
    const uint64_t bits = hc_bits_of(term), unit = (uint64_t)1 << 52;
    const uint32_t exponent = (uint32_t)(bits >> 52) & 0x7FF;
    const uint32_t shift = exponent ? exponent - 1 : 0;
    const uint64_t mantissa = (bits & (unit - 1)) | (exponent ? unit : 0);
    const uint64_t upper = mantissa >> (32 - shift % 32);
    const int64_t sign = bits >> 63 ? -1 : 1;
    int64_t *digits = sum->digits + shift / 32;
    digits[0] += sign * (uint32_t)(mantissa << shift % 32);
    digits[1] += sign * (uint32_t)upper;
    digits[2] += sign * (uint32_t)(upper >> 32);
}

// Sets the digits of sign * sum, if that is not negative.
static bool sum_carry(const hc_exact_sum *sum, int64_t sign, uint32_t *digits) {
    int64_t carry = 0;
    for (int i = 0; i < HC_EXACT_DIGITS; i++) {
        carry += sign * sum->digits[i];
        digits[i] = (uint32_t)carry;
        carry = (carry - digits[i]) / SUM_BASE;
    }
    return carry == 0;
}

static uint32_t sum_bit(const uint32_t *digits, int place) {
    return digits[place / 32] >> place % 32 & 1;
}

static bool sum_has_bits_below(const uint32_t *digits, int place) {
    uint32_t any = digits[place / 32] & (((uint32_t)1 << place % 32) - 1);
    for (int i = 0; i < place / 32; i++) {
        any |= digits[i];
    }
    return any != 0;
}

double hc_exact_round(const hc_exact_sum *sum) {
    uint32_t digits[HC_EXACT_DIGITS];
    const bool negative = !sum_carry(sum, 1, digits) && sum_carry(sum, -1, digits);
    int place = 32 * HC_EXACT_DIGITS;
    while (place > 0 && digits[place / 32 - 1] == 0) {
        place -= 32;
    }
    uint64_t mantissa = 0;
    while (place > 0 && mantissa >> 52 == 0) {
        mantissa = 2 * mantissa + sum_bit(digits, --place);
    }
    if (place > 0 && sum_bit(digits, place - 1)) {
        mantissa += mantissa % 2 == 1 || sum_has_bits_below(digits, place - 1);
    }
    return ldexp(negative ? -(double)mantissa : (double)mantissa, place - 1074);
}
