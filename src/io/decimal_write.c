// Every double has a finite decimal expansion. Rounding that expansion is exact in any direction.
#include "io/decimal.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum {
    EXPANSION_BASE = 1000000000,
    EXPANSION_LIMB_DIGITS = 9,
    EXPANSION_LIMBS = 90, // 2^53 * 5^1126, for the least double, has 803 digits
    EXPANSION_KEPT = 18
};

// The value is 0.digits times 10^point, cut after `count` digits, of which the last is not 0.
typedef struct expansion {
    bool negative;
    int count, point;
    char digits[EXPANSION_LIMBS * EXPANSION_LIMB_DIGITS];
} expansion;

// limbs <- limbs * radix^power, least significant limb first; returns the new count.
static int expansion_scale(uint32_t *limbs, int count, uint32_t radix, int power) {
    while (power > 0) {
        uint64_t factor = 1;
        for (; power > 0 && factor * radix < EXPANSION_BASE; power--) {
            factor *= radix;
        }
        uint64_t carry = 0;
        for (int i = 0; i < count; i++) {
            carry += limbs[i] * factor;
            limbs[i] = (uint32_t)(carry % EXPANSION_BASE);
            carry /= EXPANSION_BASE;
        }
        if (carry > 0) {
            limbs[count++] = (uint32_t)carry;
        }
    }
    return count;
}

static int expansion_without_zeros(const char *digits, int count) {
    while (count > 0 && digits[count - 1] == '0') {
        count--;
    }
    return count;
}

// m 2^e is the whole number m 2^e, or for e < 0 the whole number m 5^-e times 10^e.
static void expansion_of(double value, expansion *exact) {
    int power = 0;
    uint64_t whole = (uint64_t)ldexp(frexp(fabs(value), &power), DBL_MANT_DIG);
    power -= DBL_MANT_DIG;
    uint32_t limbs[EXPANSION_LIMBS] = {(uint32_t)(whole % EXPANSION_BASE),
                                       (uint32_t)(whole / EXPANSION_BASE)};
    int count = expansion_scale(limbs, 2, power < 0 ? 5 : 2, power < 0 ? -power : power);
    int length = 0;
    while (count-- > 0) {
        for (uint32_t unit = EXPANSION_BASE / 10; unit > 0; unit /= 10) {
            uint32_t digit = limbs[count] / unit % 10;
            if (digit > 0 || length > 0) {
                exact->digits[length++] = (char)('0' + digit);
            }
        }
    }
    exact->negative = signbit(value);
    exact->point = length > 0 && power < 0 ? length + power : length;
    exact->count = expansion_without_zeros(exact->digits, length);
}

static hc_decimal expansion_spell(bool negative, const char *digits, int count, int point) {
    hc_decimal result = {"-"};
    char *text = result.text + negative;
    bool scientific = point < -3 || point > EXPANSION_KEPT - 3;
    int whole = scientific ? 1 : point;
    if (whole <= 0) {
        *text++ = '0';
    }
    for (int i = whole < 0 ? whole : 0; i < count || i < whole; i++) {
        if (i == whole) {
            *text++ = '.';
        }
        *text++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    if (scientific) {
        (void)snprintf(text, sizeof result.text - (size_t)(text - result.text), "e%d", point - 1);
    }
    return result;
}

static hc_decimal expansion_round(const expansion *exact, int wanted, hc_rounding rounding) {
    if (exact->count <= wanted) {
        return expansion_spell(exact->negative, exact->digits, exact->count, exact->point);
    }
    bool outward = rounding == HC_ROUND_NEAREST ? exact->digits[wanted] >= '5'
                                                : (rounding == HC_ROUND_UP) != exact->negative;
    char digits[EXPANSION_KEPT];
    memcpy(digits, exact->digits, (size_t)wanted);
    if (outward) {
        while (wanted > 0 && digits[wanted - 1] == '9') {
            wanted--;
        }
        if (wanted == 0) {
            return expansion_spell(exact->negative, "1", 1, exact->point + 1);
        }
        digits[wanted - 1]++;
    }
    return expansion_spell(exact->negative, digits, expansion_without_zeros(digits, wanted),
                           exact->point);
}

hc_decimal hc_decimal_rounded(double value, int digits, hc_rounding rounding) {
    expansion exact;
    expansion_of(value, &exact);
    return expansion_round(&exact, digits, rounding);
}

hc_decimal hc_decimal_exact(double value, hc_rounding rounding) {
    expansion exact;
    expansion_of(value, &exact);
    // 17 digits always read back if rounded to nearest, and 18 if rounded to one side.
    for (int digits = DBL_DIG;; digits++) {
        hc_decimal result = expansion_round(&exact, digits, rounding);
        double back = 0;
        hc_decimal_read(result.text, result.text + strlen(result.text), &back);
        if (back == value || digits == EXPANSION_KEPT) {
            return result;
        }
    }
}
