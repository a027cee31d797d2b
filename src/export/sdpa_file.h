// Block programs as one file in SDPA's sparse format.
#ifndef HC_EXPORT_SDPA_FILE_H
#define HC_EXPORT_SDPA_FILE_H

#include "admm/program.h"

#include <stdio.h>

typedef struct hc_sdpa_program {
    hc_program program; // filled
    double cost;        // of its objective, in the file's
    bool homogeneous;   // then F >= I stands for F > 0
} hc_sdpa_program;

// Writes nothing if it fails: with HC_ERROR_WORKSPACE and no diagnostic if the arena is exhausted.
hc_error hc_sdpa_write_file(FILE *file, const hc_sdpa_program *programs, size_t count,
                            hc_arena *arena, hc_diagnostic *diagnostic);

#endif
