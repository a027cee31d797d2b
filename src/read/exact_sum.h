// The sum of fewer than 2^30 doubles without any rounding, whatever their order.
#ifndef HC_READ_EXACT_SUM_H
#define HC_READ_EXACT_SUM_H

#include <stdint.h>

enum {
    HC_EXACT_DIGITS = 68 // doubles span 2098 bits, and the carries 30 more
};

// A whole multiple of 2^-1074 in base 2^32, whose carries are put off. All zeros are 0.
typedef struct hc_exact_sum {
    int64_t digits[HC_EXACT_DIGITS];
} hc_exact_sum;

// `term` must be finite.
void hc_exact_add(hc_exact_sum *sum, double term);

// The nearest double, with ties to even; infinite if the sum overflows.
double hc_exact_round(const hc_exact_sum *sum);

#endif
