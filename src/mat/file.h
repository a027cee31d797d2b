// The variables of a level 5 MAT file, which is the text of a document without JSON values.
#ifndef HC_MAT_FILE_H
#define HC_MAT_FILE_H

#include "json/json.h"

enum {
    HC_MAT_HEADER_BYTES = 128,
    HC_MAT_NAME_BYTES = 64
};

typedef enum hc_mat_kind {
    HC_MAT_OTHER,
    HC_MAT_CELL,
    HC_MAT_STRUCT,
    HC_MAT_OBJECT,
    HC_MAT_COMPLEX,
    HC_MAT_SPARSE, // of real numbers,
    HC_MAT_DENSE   // like this
} hc_mat_kind;

typedef struct hc_mat_variable {
    char name[HC_MAT_NAME_BYTES]; // printable ASCII; may be empty
    hc_mat_kind kind;
    uint32_t rows, cols, pages;
    bool has_more_dimensions;
    bool logical;
    size_t offset; // of its element in the file
} hc_mat_variable;

// Whether the file starts with the header of level 5, or of a later version.
bool hc_mat_has_header(hc_text text);

// Whether that header is of level 5.
bool hc_mat_is_level_5(hc_text text);

// Describes the variable at `offset`, which starts at HC_MAT_HEADER_BYTES, and moves `offset` to
// the next. Its data is not read, nor decompressed.
bool hc_mat_next(hc_document *document, size_t *offset, hc_mat_variable *variable);

// Reads a sparse or dense variable into zeroed `values`: page after page, each row by row. The
// caller has seen to it that its dimensions are within the limits.
bool hc_mat_read(hc_document *document, const hc_mat_variable *variable, double *values);

#endif
