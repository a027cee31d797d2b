// A mode as a file gives it, in JSON or in MAT, and the names of its parts in both.
#ifndef HC_READ_WRITTEN_MODE_H
#define HC_READ_WRITTEN_MODE_H

#include "read/matrix_value.h"

#define HC_MODE_KEYS "A", "B", "C", "D", "E", "num", "den"

enum {
    HC_MODE_A,
    HC_MODE_B,
    HC_MODE_C,
    HC_MODE_D,
    HC_MODE_E,
    HC_MODE_NUM,
    HC_MODE_DEN,
    HC_MODE_KEY_COUNT,
    HC_MODE_MATRICES = HC_MODE_NUM,
    HC_MAX_FRACTIONS = 1 << 14 // entries of a matrix of transfer functions
};

// Coefficients in falling powers. The first is not 0.
typedef struct hc_polynomial {
    const double *coefficients;
    uint32_t count;
} hc_polynomial;

typedef struct hc_polynomials {
    hc_shape shape;
    const hc_polynomial *entries; // by rows; NULL if the file gives none
    const hc_json *place;         // for messages; NULL in a MAT file
} hc_polynomials;

// Matrices, which have the sizes of their subsystem or are NULL; or else transfer functions.
typedef struct hc_written_mode {
    const double *matrices[HC_MODE_MATRICES];
    hc_polynomials num, den;
} hc_written_mode;

static inline hc_polynomial hc_polynomial_of(const double *coefficients, uint32_t count) {
    for (; count > 0 && *coefficients == 0; count--) {
        coefficients++;
    }
    return (hc_polynomial){coefficients, count};
}

static inline hc_shape hc_mode_shape(const hc_subsystem *subsystem, size_t matrix) {
    return (hc_shape){
        matrix == HC_MODE_C || matrix == HC_MODE_D ? subsystem->outputs : subsystem->states,
        matrix == HC_MODE_B || matrix == HC_MODE_D ? subsystem->inputs : subsystem->states};
}

static inline const char *hc_mode_meaning(size_t matrix) {
    static const char *const meanings[] = {"A is states x states", "B is states x inputs",
                                           "C is outputs x states", "D is outputs x inputs",
                                           "E is states x states"};
    return meanings[matrix];
}

#endif
