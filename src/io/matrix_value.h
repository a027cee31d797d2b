// From a JSON value to a matrix. No other code knows the forms that a matrix may take in a file.
#ifndef HC_IO_MATRIX_VALUE_H
#define HC_IO_MATRIX_VALUE_H

#include "io/json.h"
#include "model/check.h"

enum {
    HC_MAX_DENSE_ENTRIES = 1 << 26 // in all of a file's matrices but the wiring
};

typedef struct hc_shape {
    uint32_t rows, cols;
} hc_shape;

// The shape that `value` shows.
bool hc_matrix_shape(hc_document *document, const hc_json *value, hc_shape *shape);

// Whether a matrix of shape `found` can stand for `wanted`: [] fits any shape without entries.
// `meaning` says what the rows and columns count, such as "states x inputs".
bool hc_matrix_fits(hc_document *document, const hc_json *value, hc_shape found, hc_shape wanted,
                    const char *meaning);

// Takes `count` zero matrices in a row, within the limits. An error names `value`.
double *hc_matrix_take(hc_document *document, const hc_json *value, hc_shape shape, uint32_t count);

// Reads a matrix of the given shape into zeroed `values`, row by row.
bool hc_matrix_fill(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, double *values);

// The same, into new memory.
bool hc_matrix_read(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, const double **values);

// The same, in compressed rows without zeros.
bool hc_matrix_read_compressed(hc_document *document, const hc_json *value, hc_shape shape,
                               const char *meaning, hc_matrix *matrix);

#endif
