// What the fuzzers share: libFuzzer's entry point, and memory whose every piece is guarded.
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/arena.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

// An empty arena, in which AddressSanitizer reports any access outside the pieces handed out.
hc_arena fuzz_arena(void);

// Ends the run as a finding unless `holds`.
void fuzz_require(bool holds, const char *claim);

#define FUZZ_REQUIRE(claim) fuzz_require((claim), #claim)

#endif
