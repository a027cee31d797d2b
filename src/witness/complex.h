// Complex numbers. C's own are optional, and multiply through a slow library call.
#ifndef HC_WITNESS_COMPLEX_H
#define HC_WITNESS_COMPLEX_H

#include <math.h>

typedef struct hc_complex {
    double re, im;
} hc_complex;

static inline hc_complex hc_cadd(hc_complex a, hc_complex b) {
    return (hc_complex){a.re + b.re, a.im + b.im};
}

static inline hc_complex hc_csub(hc_complex a, hc_complex b) {
    return (hc_complex){a.re - b.re, a.im - b.im};
}

static inline hc_complex hc_cmul(hc_complex a, hc_complex b) {
    return (hc_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline hc_complex hc_cscale(hc_complex a, double factor) {
    return (hc_complex){a.re * factor, a.im * factor};
}

static inline hc_complex hc_conj(hc_complex a) {
    return (hc_complex){a.re, -a.im};
}

static inline double hc_cabs(hc_complex a) {
    return hypot(a.re, a.im);
}

// Within a factor sqrt(2) of hc_cabs, and quicker.
static inline double hc_csize(hc_complex a) {
    return fabs(a.re) + fabs(a.im);
}

static inline hc_complex hc_cinverse(hc_complex a) {
    double scale = 1 / hc_csize(a);
    a = hc_cscale(a, scale);
    return hc_cscale(hc_conj(a), scale / (a.re * a.re + a.im * a.im));
}

// (1 + j t) / (1 - j t): the point of the unit circle at the angle 2 atan t.
static inline hc_complex hc_turn(double t) {
    return hc_cscale((hc_complex){1 - t * t, 2 * t}, 1 / (1 + t * t));
}

#endif
