// Exact arithmetic on integers of `width` 32-bit words, in two's complement, lowest word first.
#ifndef HC_VERIFY_WIDE_H
#define HC_VERIFY_WIDE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HC_WORD_BITS = 32,
    // A sum counts in units of 2^-2148, the square of the smallest double. It has room for 2^64
    // products of four of the largest, and a sign.
    HC_SUM_POINT = 2 * 1074,
    HC_SUM_WORDS = (HC_SUM_POINT + 4 * 1024 + 64) / HC_WORD_BITS + 1
};

// sum[HC_SUM_WORDS] <- sum + x y m n, for finite numbers of which m and n are whole.
void hc_sum_add(uint32_t *sum, double x, double y, double m, double n);

// -1, 0 or 1.
int hc_wide_sign(const uint32_t *number, size_t width);

// How many of the lowest bits are 0: all of them, for 0.
size_t hc_wide_low_zeros(const uint32_t *number, size_t width);

// The fewest bits that hold the number with its sign.
size_t hc_wide_bits(const uint32_t *number, size_t width);

// target <- source / 2^shift, rounded down and cut to its width. They may be the same array.
void hc_wide_shift(uint32_t *target, size_t target_width, const uint32_t *source,
                   size_t source_width, size_t shift);

// entry <- (pivot entry - left right) / divisor, where the divisor is positive and divides that.
// Returns false if the result does not fit. `scratch` has 3 `width` words.
bool hc_wide_eliminate(uint32_t *entry, const uint32_t *pivot, const uint32_t *left,
                       const uint32_t *right, const uint32_t *divisor, size_t width,
                       uint32_t *scratch);

#endif
