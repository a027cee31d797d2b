// The variables of a level 5 MAT file, which is the text of a document without JSON values.
#ifndef HC_MAT_FILE_H
#define HC_MAT_FILE_H

#include "mat/element.h"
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
    size_t offset;          // in the file, for messages
    hc_mat_element element; // perhaps compressed
} hc_mat_variable;

// Sticks at UINT32_MAX.
static inline uint64_t hc_mat_entries(const hc_mat_variable *variable) {
    const uint64_t page = (uint64_t)variable->rows * variable->cols;
    const uint64_t entries = (page < UINT32_MAX ? page : UINT32_MAX) * variable->pages;
    return entries < UINT32_MAX ? entries : UINT32_MAX;
}

// Whether hc_mat_read can read it.
static inline bool hc_mat_is_real(const hc_mat_variable *variable) {
    return variable->kind >= HC_MAT_SPARSE && !variable->has_more_dimensions;
}

static inline bool hc_mat_has_fields(const hc_mat_variable *variable) {
    return variable->kind == HC_MAT_STRUCT || variable->kind == HC_MAT_OBJECT;
}

// Whether the file starts with the header of level 5, or of a later version.
bool hc_mat_has_header(hc_text text);

// Whether that header is of level 5.
bool hc_mat_is_level_5(hc_text text);

// What follows that header.
hc_mat_element hc_mat_variables(hc_text text);

// Takes the first variable off those. Its data is not read, nor decompressed.
bool hc_mat_next(hc_document *document, hc_mat_element *rest, hc_mat_variable *variable);

// Sets `rest` to what follows a variable's name, in borrowed memory if it is compressed.
bool hc_mat_open(hc_document *document, const hc_mat_variable *variable, hc_mat_element *rest);

// Takes a cell off the rest of a cell array. It gets the array's name.
bool hc_mat_next_cell(hc_document *document, const hc_mat_variable *array, hc_mat_element *rest,
                      hc_mat_variable *cell);

// Fails if bytes are left over.
bool hc_mat_close(hc_document *document, const hc_mat_variable *variable, hc_mat_element rest);

// Reads a sparse or dense variable into zeroed `values`: page after page, each row by row. The
// caller has seen to it that its dimensions are within the limits.
bool hc_mat_read(hc_document *document, const hc_mat_variable *variable, double *values);

#endif
