// A model, its options and its certificate as one C file. docs/porting.md says how to use it.
#ifndef HC_EXPORT_C_SOURCE_H
#define HC_EXPORT_C_SOURCE_H

#include "base/arena.h"
#include "hycert/solver.h"

#include <stdio.h>

enum {
    HC_C_NAME_BYTES = 32
};

typedef struct hc_c_source {
    char name[HC_C_NAME_BYTES];        // the prefix of every name in the file
    const hc_model *model;             // checked
    const hc_options *options;         // those that the sizes were found for
    const hc_options *float32_options; // or NULL, if they are the same in float32
    const hc_certificate *certificate; // verified, or NULL
    size_t double_bytes, float32_bytes, verifier_bytes;
} hc_c_source;

// Sets the name to the file's, up to its first dot, changed as needed to make a C identifier that
// is not one of the library's.
void hc_c_name_after(hc_c_source *source, const char *path);

// Returns false if the arena is exhausted. The caller checks `file` for errors.
bool hc_write_c_source(FILE *file, const hc_c_source *source, hc_arena *arena);

#endif
