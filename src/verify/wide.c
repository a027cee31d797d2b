#include "verify/wide.h"

#include "base/bits.h"

enum {
    WIDE_PRODUCT_WORDS = 7 // four significands and a sign
};

// The word at any position, however high.
static uint32_t wide_word(const uint32_t *number, size_t width, size_t index) {
    if (index < width) {
        return number[index];
    }
    return number[width - 1] >> (HC_WORD_BITS - 1) ? UINT32_MAX : 0;
}

// target <- target + factor source, or minus that, modulo the target's width.
// Subtraction is addition between two complements: ~(~t + p) = t - p.
static void wide_add_multiple(uint32_t *target, size_t width, const uint32_t *source,
                              size_t source_width, uint32_t factor, bool subtract) {
    const uint32_t flip = subtract ? UINT32_MAX : 0;
    uint64_t carry = 0;
    for (size_t i = 0; factor != 0 && i < width; i++) {
        carry += (uint64_t)factor * wide_word(source, source_width, i) + (target[i] ^ flip);
        target[i] = (uint32_t)carry ^ flip;
        carry >>= HC_WORD_BITS;
    }
}

// target <- target + a b, or minus that, modulo the target's width.
static void wide_add_product(uint32_t *target, size_t width, const uint32_t *a, const uint32_t *b,
                             size_t factor_width, bool subtract) {
    for (size_t i = 0; i < width; i++) {
        wide_add_multiple(target + i, width - i, a, factor_width, wide_word(b, factor_width, i),
                          subtract);
    }
}

// Returns the odd m with |x| = m 2^e, and adds e to `exponent`. x is not 0.
static uint64_t wide_significand(double x, int *exponent) {
    const uint64_t leading = UINT64_C(1) << HC_FRACTION_BITS;
    const int biased = hc_biased_exponent(x);
    uint64_t significand = (hc_bits_of(x) & (leading - 1)) | (biased > 0 ? leading : 0);
    *exponent += (biased > 0 ? biased : 1) - HC_EXPONENT_BIAS - HC_FRACTION_BITS;
    for (; significand % 2 == 0; significand /= 2) {
        ++*exponent;
    }
    return significand;
}

// product <- product * factor, where both are positive and the result fits.
static void wide_multiply(uint32_t product[WIDE_PRODUCT_WORDS], uint64_t factor) {
    const uint32_t words[WIDE_PRODUCT_WORDS] = {(uint32_t)factor,
                                                (uint32_t)(factor >> HC_WORD_BITS)};
    uint32_t result[WIDE_PRODUCT_WORDS] = {0};
    wide_add_product(result, WIDE_PRODUCT_WORDS, product, words, WIDE_PRODUCT_WORDS, false);
    memcpy(product, result, sizeof result);
}

void hc_sum_add(uint32_t *sum, double x, double y, double m, double n) {
    const double factors[] = {x, y, m, n};
    uint32_t product[WIDE_PRODUCT_WORDS] = {1};
    int exponent = HC_SUM_POINT;
    bool negative = false;
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        if (hc_bits_zero(factors[i])) {
            return;
        }
        wide_multiply(product, wide_significand(factors[i], &exponent));
        negative = negative != hc_bits_negative(factors[i]);
    }
    const size_t word = (size_t)exponent / HC_WORD_BITS;
    wide_add_multiple(sum + word, HC_SUM_WORDS - word, product, WIDE_PRODUCT_WORDS,
                      UINT32_C(1) << ((size_t)exponent % HC_WORD_BITS), negative);
}

size_t hc_wide_low_zeros(const uint32_t *number, size_t width) {
    for (size_t i = 0; i < width; i++) {
        if (number[i] != 0) {
            size_t zeros = i * HC_WORD_BITS;
            for (uint32_t word = number[i]; word % 2 == 0; word /= 2) {
                zeros++;
            }
            return zeros;
        }
    }
    return width * HC_WORD_BITS;
}

int hc_wide_sign(const uint32_t *number, size_t width) {
    if (wide_word(number, width, width) != 0) {
        return -1;
    }
    return hc_wide_low_zeros(number, width) < width * HC_WORD_BITS;
}

size_t hc_wide_bits(const uint32_t *number, size_t width) {
    const uint32_t sign = wide_word(number, width, width);
    size_t top = width - 1;
    while (top > 0 && number[top] == sign) {
        top--;
    }
    size_t bits = top * HC_WORD_BITS + 1;
    for (uint32_t word = number[top] ^ sign; word != 0; word /= 2) {
        bits++;
    }
    return bits;
}

void hc_wide_shift(uint32_t *target, size_t target_width, const uint32_t *source,
                   size_t source_width, size_t shift) {
    for (size_t i = 0; i < target_width; i++) {
        const size_t at = i + shift / HC_WORD_BITS;
        const uint64_t pair = (uint64_t)wide_word(source, source_width, at + 1) << HC_WORD_BITS |
                              wide_word(source, source_width, at);
        target[i] = (uint32_t)(pair >> (shift % HC_WORD_BITS));
    }
}

// number <- number / odd, from the lowest word up, which is right when there is no remainder.
static void wide_divide(uint32_t *number, size_t width, const uint32_t *odd, size_t odd_width) {
    // Newton's iteration for 1 / odd modulo 2^32: 3 bits are right at first, and each round
    // doubles that.
    uint32_t inverse = odd[0];
    for (int round = 0; round < 4; round++) {
        inverse *= 2U - odd[0] * inverse;
    }
    for (size_t i = 0; i < width; i++) {
        const uint32_t digit = number[i] * inverse;
        wide_add_multiple(number + i, width - i, odd, odd_width, digit, true);
        number[i] = digit;
    }
}

bool hc_wide_eliminate(uint32_t *entry, const uint32_t *pivot, const uint32_t *left,
                       const uint32_t *right, const uint32_t *divisor, size_t width,
                       uint32_t *scratch) {
    // With a positive pivot, the difference of the two products fits twice the width.
    uint32_t *odd = scratch + 2 * width;
    memset(scratch, 0, 2 * width * sizeof *scratch);
    wide_add_product(scratch, 2 * width, entry, pivot, width, false);
    wide_add_product(scratch, 2 * width, left, right, width, true);
    const size_t zeros = hc_wide_low_zeros(divisor, width);
    hc_wide_shift(odd, width, divisor, width, zeros);
    hc_wide_shift(scratch, 2 * width, scratch, 2 * width, zeros);
    wide_divide(scratch, 2 * width, odd, width);
    memcpy(entry, scratch, width * sizeof *entry);
    return hc_wide_bits(scratch, 2 * width) <= width * HC_WORD_BITS;
}
