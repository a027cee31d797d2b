// A change of coordinates and its inverse, which are doubles in every build.
#ifndef HC_LINEAR_TRANSFORM_H
#define HC_LINEAR_TRANSFORM_H

#include "linalg/real.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct hc_transform {
    size_t n;
    double *T, *L;
    double *work; // [n^2]
} hc_transform;

static inline size_t hc_transform_steps(const hc_transform *transform) {
    return 3 * transform->n;
}

// Does step number `step` of T <- T factor, or T <- factor if `fresh`, and L <- T^-1. Each step
// takes about 2 n^2 products. False if T is singular or not finite.
bool hc_transform_step(const hc_transform *transform, const hc_real *factor, bool fresh,
                       size_t step);

#endif
