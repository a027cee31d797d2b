// The Householder reflection that folds a short column into a diagonal entry.
#ifndef HC_LINALG_REFLECTION_H
#define HC_LINALG_REFLECTION_H

#include "linalg/kernels.h"

// With t = unit' x, it maps (r, x) to (cosine r + sine t, x + (sine r - (1 + cosine) t) unit).
typedef struct hc_reflection {
    hc_real cosine, sine, unit[HC_QR_ROWS];
} hc_reflection;

// Finds the reflection that takes (*diagonal, column) to (its norm, 0), and stores that norm.
// Returns false, and changes nothing, if the column is subnormal or is nothing beside the diagonal.
bool hc_reflection_make(size_t count, const hc_real *column, size_t stride, hc_real *diagonal,
                        hc_reflection *reflection);

#endif
