#include "io/decimal.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    DECIMAL_WORD_DIGITS = 19,     // these fit 64 bits
    DECIMAL_DECIDING_DIGITS = 770 // no midpoint between two doubles has more
};

// The number is the digits in [first, last), read without their point, times 10^exponent.
typedef struct decimal_parts {
    const char *first, *last;
    uint64_t word; // the digits, modulo 2^64
    int64_t digit_count, exponent;
} decimal_parts;

static bool decimal_digit_at(const char *text, const char *end) {
    return text < end && *text >= '0' && *text <= '9';
}

static const char *decimal_gather(const char *text, const char *end, uint64_t *word) {
    uint64_t gathered = *word;
    for (; decimal_digit_at(text, end); text++) {
        gathered = 10 * gathered + (uint64_t)(*text - '0');
    }
    *word = gathered;
    return text;
}

static const char *decimal_read_exponent(const char *text, const char *end, int64_t *exponent) {
    bool negative = text < end && *text == '-';
    if (negative || (text < end && *text == '+')) {
        text++;
    }
    if (!decimal_digit_at(text, end)) {
        return NULL;
    }
    int64_t size = 0;
    for (; decimal_digit_at(text, end); text++) {
        size = size < INT32_MAX ? 10 * size + (*text - '0') : size;
    }
    *exponent += negative ? -size : size;
    return text;
}

// Any number. strtod gets no decimal point, so the locale plays no part.
static double decimal_by_libc(const decimal_parts *parts) {
    char text[DECIMAL_DECIDING_DIGITS + 32] = "0";
    size_t length = 1;
    long long exponent = parts->exponent;
    bool lost = false;
    for (const char *digit = parts->first; digit < parts->last; digit++) {
        if (*digit == '.' || (*digit == '0' && length == 1)) {
            continue;
        }
        if (length <= DECIMAL_DECIDING_DIGITS) {
            text[length++] = *digit;
        } else {
            lost = lost || *digit != '0';
            exponent++;
        }
    }
    (void)snprintf(text + length, sizeof text - length, "%de%lld", lost, exponent - 1);
    return strtod(text, NULL);
}

static bool decimal_fits_word(const decimal_parts *parts) {
    int64_t excess = parts->digit_count - DECIMAL_WORD_DIGITS;
    for (const char *digit = parts->first; excess > 0 && (*digit == '0' || *digit == '.');
         digit++) {
        excess -= *digit == '0';
    }
    return excess <= 0;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 decimal_wide;

// word / 10^places, for word > 0 and places <= 27. The quotient by 5^places is formed to 63 bits
// or more, and a remainder sets its last bit, so the conversion to double is the only rounding.
static double decimal_by_division(uint64_t word, int places) {
    uint64_t divisor = 1;
    for (int i = 0; i < places; i++) {
        divisor *= 5;
    }
    int shift = 63 + __builtin_clzll(word) - __builtin_clzll(divisor);
    decimal_wide dividend = (decimal_wide)word << shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    quotient |= (decimal_wide)quotient * divisor != dividend;
    return ldexp((double)quotient, -shift - places);
}
#endif

static double decimal_nearest(const decimal_parts *parts) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    int64_t exponent = parts->exponent;
    if (!decimal_fits_word(parts)) {
        return decimal_by_libc(parts);
    }
    // Both operands are exact, so one operation rounds once.
    if (FLT_EVAL_METHOD == 0 && parts->word >> DBL_MANT_DIG == 0 && llabs(exponent) <= 22) {
        double digits = (double)(int64_t)parts->word;
        return exponent < 0 ? digits / powers[-exponent] : digits * powers[exponent];
    }
#ifdef __SIZEOF_INT128__
    if (parts->word != 0 && exponent <= 0 && exponent >= -27) {
        return decimal_by_division(parts->word, (int)-exponent);
    }
#endif
    return decimal_by_libc(parts);
}

const char *hc_decimal_read(const char *text, const char *end, double *value) {
    static const double signs[] = {1, -1}; // a branch on the sign would mispredict
    bool negative = text < end && *text == '-';
    decimal_parts parts = {.first = text + (negative || (text < end && *text == '+'))};
    text = decimal_gather(parts.first, end, &parts.word);
    parts.digit_count = text - parts.first;
    if (parts.digit_count > 1 && *parts.first == '0') {
        return NULL;
    }
    if (text < end && *text == '.') {
        const char *fraction = text + 1;
        text = decimal_gather(fraction, end, &parts.word);
        parts.exponent = fraction - text;
        parts.digit_count -= parts.exponent;
    }
    if (parts.digit_count == 0) {
        return NULL;
    }
    parts.last = text;
    if (text < end && (*text == 'e' || *text == 'E')) {
        text = decimal_read_exponent(text + 1, end, &parts.exponent);
    }
    *value = signs[negative] * decimal_nearest(&parts);
    return text;
}
