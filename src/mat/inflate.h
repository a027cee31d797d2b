// Decompresses zlib streams (RFC 1950 and 1951) from memory to memory.
#ifndef HC_MAT_INFLATE_H
#define HC_MAT_INFLATE_H

#include <stddef.h>

enum {
    HC_INFLATE_MAX_RATIO = 1032 // no stream expands by more
};

typedef enum hc_inflate_result {
    HC_INFLATE_DONE,       // the stream ended, with the right checksum
    HC_INFLATE_UNFINISHED, // the input ended between blocks, or just before the checksum
    HC_INFLATE_FULL,       // the output is full, and the stream has more
    HC_INFLATE_DAMAGED     // the stream is malformed, or cut short elsewhere
} hc_inflate_result;

// Writes at most `capacity` bytes to `output`, and their number to `written`.
hc_inflate_result hc_inflate(const unsigned char *input, size_t length, unsigned char *output,
                             size_t capacity, size_t *written);

#endif
