// From a JSON value to a matrix. No other code knows the forms that a matrix may take in a file.
#ifndef HC_READ_MATRIX_VALUE_H
#define HC_READ_MATRIX_VALUE_H

#include "model/check.h"
#include "read/entry_list.h"

enum {
    HC_MAX_DENSE_ENTRIES = 1 << 26 // in all of a file's matrices but the wiring
};

// Whether `value` is a list of numbers, which can stand for a row or for a column.
bool hc_matrix_is_flat(const hc_json *value);

// The shape that `value` shows. A number is 1 x 1, and a flat list shows as a row.
bool hc_matrix_shape(hc_document *document, const hc_json *value, hc_shape *shape);

// Whether a matrix of shape `found` can stand for `wanted`: [] fits any shape without entries.
// `meaning` says what the rows and columns count, such as "states x inputs".
bool hc_matrix_fits(hc_document *document, const hc_json *value, hc_shape found, hc_shape wanted,
                    const char *meaning);

// Counts entries against their limit.
bool hc_matrix_count(hc_document *document, const hc_json *value, uint64_t entries);

// Takes `count` zero matrices in a row, within the limits. An error names `value`.
double *hc_matrix_take(hc_document *document, const hc_json *value, hc_shape shape, uint32_t count);

// Reads a matrix of the given shape into zeroed `values`, row by row.
bool hc_matrix_fill(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, double *values);

// The same, into new memory.
bool hc_matrix_read(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, const double **values);

// hc_matrix_read for a supply rate, which must be symmetric.
bool hc_matrix_read_symmetric(hc_document *document, const hc_json *value, uint32_t order,
                              const char *meaning, const double **values);

// Takes each entry that is not zero.
typedef bool hc_entry_sink(hc_document *document, void *context, uint32_t row, uint32_t col,
                           const hc_json *number);

// Gives `sink` the entries of a matrix of the given shape. Without a sink, checks the shape alone.
bool hc_matrix_walk(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, hc_entry_sink *sink, void *context);

#endif
