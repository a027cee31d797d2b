#include "linalg/reflection.h"

// Sets `scaled` to the column times `shrink`, and returns its squared norm.
static hc_real reflection_load(size_t count, const hc_real *column, size_t stride, hc_real shrink,
                               hc_real *scaled) {
    hc_real squares = 0;
    for (size_t r = 0; r < count; r++) {
        scaled[r] = shrink * column[r * stride];
        squares += scaled[r] * scaled[r];
    }
    return squares;
}

bool hc_reflection_make(size_t count, const hc_real *column, size_t stride, hc_real *diagonal,
                        hc_reflection *reflection) {
    hc_real scale = 1;
    hc_real adjacent = *diagonal;
    hc_real squares = reflection_load(count, column, stride, 1, reflection->unit);
    if (!(squares > HC_LEAST_SQUARE && squares + adjacent * adjacent < HC_REAL_MAX)) {
        scale = adjacent;
        for (size_t r = 0; r < count; r++) {
            scale += hc_abs(reflection->unit[r]);
        }
        if (scale < HC_REAL_MIN) {
            return false;
        }
        adjacent /= scale;
        squares = reflection_load(count, column, stride, 1 / scale, reflection->unit);
        if (squares < HC_LEAST_SQUARE) {
            return false;
        }
    }
    const hc_real opposite = hc_sqrt(squares);
    const hc_real norm = hc_sqrt(squares + adjacent * adjacent);
    const hc_real normalise = 1 / opposite;
    for (size_t r = 0; r < count; r++) {
        reflection->unit[r] *= normalise;
    }
    reflection->cosine = adjacent / norm;
    reflection->sine = opposite / norm;
    *diagonal = scale * norm;
    return true;
}
