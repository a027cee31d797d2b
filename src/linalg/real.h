// The scalar type of the search. Models, certificates and the verifier are always double.
#ifndef HC_LINALG_REAL_H
#define HC_LINALG_REAL_H

#include <float.h>
#include <math.h>

#ifndef HC_FLOAT32
#define HC_FLOAT32 0
#endif

#if HC_FLOAT32 == 1
typedef float hc_real;
#define HC_REAL(literal) literal##f
#define HC_EPSILON FLT_EPSILON
#define HC_REAL_MIN FLT_MIN
#define HC_REAL_MAX FLT_MAX
#define hc_sqrt sqrtf
#define hc_abs fabsf
#elif HC_FLOAT32 == 0
typedef double hc_real;
#define HC_REAL(literal) literal
#define HC_EPSILON DBL_EPSILON
#define HC_REAL_MIN DBL_MIN
#define HC_REAL_MAX DBL_MAX
#define hc_sqrt sqrt
#define hc_abs fabs
#else
#error "HC_FLOAT32 must be 0 or 1"
#endif

// A sum of squares above this has lost nothing that matters to underflow.
#define HC_LEAST_SQUARE (HC_REAL_MIN / HC_EPSILON)

static inline hc_real hc_max(hc_real a, hc_real b) {
    return a > b ? a : b;
}

static inline hc_real hc_min(hc_real a, hc_real b) {
    return a < b ? a : b;
}

#endif
