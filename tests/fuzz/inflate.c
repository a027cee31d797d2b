// Inflate, against zlib: on the input as a stream, and on the input once zlib has compressed it.
#include "mat/inflate.h"
#include "fuzz.h"

#include <string.h>
#include <zlib.h>

enum {
    CAPACITY = 1 << 16
};

static unsigned char ours[CAPACITY];
static unsigned char theirs[CAPACITY];

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    size_t written = 0;
    uLongf size = CAPACITY;
    hc_inflate_result result = hc_inflate(bytes, length, ours, CAPACITY, &written);
    FUZZ_REQUIRE(written <= length * HC_INFLATE_MAX_RATIO);
    if (uncompress(theirs, &size, bytes, length) == Z_OK) {
        FUZZ_REQUIRE(result == HC_INFLATE_DONE && written == size &&
                     memcmp(ours, theirs, size) == 0);
    }
    size = CAPACITY;
    if (length <= CAPACITY && compress2(theirs, &size, bytes, length, (int)(length % 10)) == Z_OK) {
        FUZZ_REQUIRE(hc_inflate(theirs, size, ours, length, &written) == HC_INFLATE_DONE);
        FUZZ_REQUIRE(written == length && memcmp(ours, bytes, length) == 0);
    }
    return 0;
}
