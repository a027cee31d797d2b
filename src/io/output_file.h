// Files that are written whole or not at all.
#ifndef HC_IO_OUTPUT_FILE_H
#define HC_IO_OUTPUT_FILE_H

#include "hycert/status.h"

#include <stdbool.h>
#include <stdio.h>

enum {
    HC_PATH_BYTES = 4096
};

// The text goes to a draft beside the target, which is synced and renamed at the end. A pipe, a
// device, "-" (standard output) and the file on standard output or error are written directly.
typedef struct hc_output {
    FILE *file;
    const char *path;
    char target[HC_PATH_BYTES]; // `path` with its links followed
    char draft[HC_PATH_BYTES];  // or "" if there is none
} hc_output;

// Whether `path` is "-", or another name for the file or pipe on standard output.
bool hc_is_standard_output(const char *path);

// Whether writing one path would replace the other, however they are spelt or linked, and
// whether or not the file exists.
bool hc_is_same_file(const char *a, const char *b);

// Whether `path` looks writable, so that a mistake shows before a long search. Changes nothing.
hc_error hc_output_check(const char *path, hc_diagnostic *diagnostic);

// After HC_OK, write to output->file, then commit or discard.
hc_error hc_output_open(hc_output *output, const char *path, hc_diagnostic *diagnostic);

// Puts the file in its place, or leaves the old one if any write failed.
hc_error hc_output_commit(hc_output *output, hc_diagnostic *diagnostic);

void hc_output_discard(hc_output *output);

#endif
