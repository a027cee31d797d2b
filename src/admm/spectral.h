// Functions of a symmetric matrix y, through its eigenvalues.
//
// The smoothed projection on the cone is z = (y + sqrt(y^2 + 4)) / 2, so that z (z - y) = I.
// After a rescaling y is small, and a short Chebyshev series, which is a few matrix products,
// stands in for the eigendecomposition. These are parts of a job, see linalg/pace.h, and only one
// of the first two may be in it.
#ifndef HC_ADMM_SPECTRAL_H
#define HC_ADMM_SPECTRAL_H

#include "linalg/paced.h"

typedef struct hc_spectral {
    hc_pace *pace;
    hc_real *radius; // of the last y, kept while the job is stopped
    hc_real *work;   // [hc_spectral_work(n)]
} hc_spectral;

size_t hc_spectral_work(size_t n);

// packed <- sqrt(y^2 + 4) = 2 z - y: the reflection of y through its projection.
void hc_spectral_reflect(const hc_spectral *spectral, size_t n, const hc_real *y, hc_real *packed);

// Returns about z^(-3/8), full, at the start of the work. As a congruence it moves slack and
// multiplier three quarters of the way to I; the whole way leads to limit cycles.
const hc_real *hc_spectral_stretch(const hc_spectral *spectral, size_t n, const hc_real *y);

// Returns (|y| + floor)^(-1/2) in the same way.
const hc_real *hc_spectral_whiten(const hc_spectral *spectral, size_t n, const hc_real *y,
                                  hc_real floor);

// *radius <- an upper bound on the largest |eigenvalue|, at most n^(1/4) times too large.
void hc_spectral_radius(const hc_spectral *spectral, size_t n, const hc_real *y, hc_real *radius);

#endif
