// The model reader, for JSON or for MAT files, as the seeds decide.
#include "fuzz.h"
#include "model/check.h"
#include "model/cycle.h"
#include "read/model_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    hc_arena arena = fuzz_arena();
    hc_diagnostic diagnostic = {0};
    hc_model model;
    hc_error error =
        hc_parse_model("name", (const char *)bytes, length, &arena, &model, &diagnostic);
    FUZZ_REQUIRE(arena.borrowed == 0);
    if (error != HC_OK) {
        FUZZ_REQUIRE(strncmp(diagnostic.message, "name:", strlen("name:")) == 0);
        return 0;
    }
    // The reader leaves the library no fault to find, since only the reader knows the place.
    error = hc_check_model(&model, &arena, &diagnostic);
    fuzz_require(error == HC_OK || error == HC_ERROR_WORKSPACE, diagnostic.message);
    if (error == HC_OK) {
        arena.size = arena.used + (arena.size - arena.used) / 512 * HC_ALIGNMENT;
        hc_find_endless_output(&model, &arena, diagnostic.message, sizeof diagnostic.message);
    }
    return 0;
}
