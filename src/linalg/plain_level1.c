// The operations on vectors that the other plain kernels build on.
#include "linalg/plain.h"

void hc_plain_add_multiple(size_t n, hc_real a, const hc_real *x, hc_real *y) {
    for (size_t left = n / 4; left > 0; left--, x += 4, y += 4) {
        const hc_real y0 = y[0] + a * x[0];
        const hc_real y1 = y[1] + a * x[1];
        const hc_real y2 = y[2] + a * x[2];
        const hc_real y3 = y[3] + a * x[3];
        y[0] = y0;
        y[1] = y1;
        y[2] = y2;
        y[3] = y3;
    }
    for (size_t left = n % 4; left > 0; left--) {
        *y++ += a * *x++;
    }
}

hc_real hc_plain_dot(size_t n, const hc_real *x, const hc_real *y) {
    hc_real even = 0;
    hc_real odd = 0;
    for (size_t left = n / 4; left > 0; left--, x += 4, y += 4) {
        even += x[0] * y[0];
        odd += x[1] * y[1];
        even += x[2] * y[2];
        odd += x[3] * y[3];
    }
    for (size_t left = n % 4; left > 0; left--) {
        even += *x++ * *y++;
    }
    return even + odd;
}
