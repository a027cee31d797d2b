// The values that occur all over a certificate file: subsystems, groups and matrices.
#ifndef HC_CERTIFICATE_VALUES_H
#define HC_CERTIFICATE_VALUES_H

#include "certificate/file.h"
#include "read/name_index.h"

typedef struct hc_certificate_reader {
    hc_document document;
    const hc_model *model;
    hc_name_index names;
    hc_certificate_file *file;
} hc_certificate_reader;

// A subsystem is given by its name. One that a recast adds has none, and is given by its number.
bool hc_read_member(hc_certificate_reader *reader, const hc_json *value, uint32_t *member);
void hc_write_member(FILE *file, const hc_model *model, uint32_t member);

// A list of them.
bool hc_read_members(hc_certificate_reader *reader, const hc_json *value, hc_group *group);
void hc_write_members(FILE *file, const hc_model *model, hc_group group);

bool hc_read_numbers(hc_document *document, const hc_json *value, uint32_t *count,
                     const double **numbers);
void hc_write_numbers(FILE *file, const double *numbers, uint32_t count);

// Reads `count` square matrices of one order, from `value` on.
bool hc_read_squares(hc_document *document, const hc_json *value, uint32_t count, uint32_t *order,
                     const double **matrices);

// Writes the matrix at values[first], one row a line, with `indent` spaces before all but the
// first.
void hc_write_rows(FILE *file, const double *values, size_t first, uint32_t rows, uint32_t cols,
                   int indent);

#endif
