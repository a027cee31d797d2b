// From a file's bytes to its text.
#ifndef HC_IO_TEXT_FILE_H
#define HC_IO_TEXT_FILE_H

#include "base/arena.h"

#include <stdint.h>

enum {
    HC_MAX_FILE_MIB = 256
};

typedef struct hc_text {
    const char *bytes; // with no terminator
    size_t length;
} hc_text;

// Reads a file, a pipe or a device to its end, into borrowed memory.
hc_error hc_load_file(const char *path, hc_arena *arena, hc_text *text, hc_diagnostic *diagnostic);

// Turns UTF-8, UTF-16 or UTF-32 into UTF-8 with no byte-order mark, in borrowed memory if need be.
// No other code knows of encodings.
hc_error hc_decode_text(const char *name, hc_text *text, hc_arena *arena,
                        hc_diagnostic *diagnostic);

bool hc_text_starts_with(hc_text text, const char *start);

// Writes a character in UTF-8, and returns the place after it.
char *hc_character_put(char *text, uint32_t code);

// The length of the UTF-8 character that starts at `text` < `end`, or 0 if it is malformed.
size_t hc_character_length(const char *text, const char *end);

// Fails with "name: cause". A long name loses its start, so that the cause fits.
hc_error hc_fail_file(hc_diagnostic *diagnostic, hc_error error, const char *name,
                      const char *cause);

// Fails because `arena` ran out while `name` was being read.
hc_error hc_fail_reading_memory(hc_diagnostic *diagnostic, const char *name, const hc_arena *arena);

#endif
