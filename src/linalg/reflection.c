#include "linalg/reflection.h"

bool hc_reflection_make(size_t count, const hc_real *column, size_t stride, hc_real *diagonal,
                        hc_reflection *reflection) {
    hc_real total = 0;
    for (size_t r = 0; r < count; r++) {
        total += hc_abs(column[r * stride]);
    }
    if (total < HC_REAL_MIN) {
        return false;
    }
    // Only ratios of at most 1 are squared, so no norm overflows or underflows.
    const hc_real shrink = 1 / total;
    hc_real squares = 0;
    for (size_t r = 0; r < count; r++) {
        reflection->unit[r] = shrink * column[r * stride];
        squares += reflection->unit[r] * reflection->unit[r];
    }
    const hc_real root = hc_sqrt(squares);
    const hc_real normalise = 1 / root;
    for (size_t r = 0; r < count; r++) {
        reflection->unit[r] *= normalise;
    }
    const hc_real scale = total + *diagonal;
    const hc_real adjacent = *diagonal / scale;
    const hc_real share = total / scale;
    const hc_real norm = hc_sqrt(adjacent * adjacent + share * share * squares);
    reflection->cosine = adjacent / norm;
    reflection->sine = share * root / norm;
    *diagonal = scale * norm;
    return true;
}
