// Doubles to and from decimal text, exactly and in any locale.
#ifndef HC_IO_DECIMAL_H
#define HC_IO_DECIMAL_H

// Reads a number from [text, end) as the nearest double, which is infinite if it overflows. The
// syntax is JSON's, and also +1, 2. and .5. Returns the first byte after it, or NULL if it is
// malformed. A leading zero is, since it betrays a decimal comma or a thousands separator.
const char *hc_decimal_read(const char *text, const char *end, double *value);

typedef enum hc_rounding {
    HC_ROUND_NEAREST,
    HC_ROUND_UP,  // the decimal is never below the double
    HC_ROUND_DOWN // nor above it
} hc_rounding;

typedef struct hc_decimal {
    char text[32];
} hc_decimal;

// A finite `value` with at most `digits` significant digits, from 1 to 18.
hc_decimal hc_decimal_rounded(double value, int digits, hc_rounding rounding);

// A finite `value` with digits enough to read back as the same double.
hc_decimal hc_decimal_exact(double value, hc_rounding rounding);

#endif
