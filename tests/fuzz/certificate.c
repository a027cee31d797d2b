// The certificate reader, and the verifier on whatever it lets through.
#include "certificate/file.h"
#include "fuzz.h"
#include "hycert/verifier.h"
#include "read/model_file.h"

#include <string.h>

// "a" has the gain 1 and feeds "b", whose gain is at most 1. The machine repeats its input.
static const char network[] =
    "{'format': 'hycert-model/1', 'subsystems': [{'name': 'a', 'A': -1, 'B': 1, 'C': 1,"
    "'machine': {'states': 's', 'transitions': [{'from': 's', 'input': 0, 'to': 's', 'output': 0},"
    "{'from': 's', 'input': 1, 'to': 's', 'output': 1}]}}, {'name': 'b', 'contract': {'gain': 1}}],"
    "'inputs': 1, 'outputs': 1, 'M': [[0, 0, 1], [1, 0, 0], [0, 1, 0]],"
    "'discrete': {'inputs': [[0, 1]], 'outputs': 1, 'M': [[0, 1], [1, 0]]}}";

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static uint64_t workspace[1 << 13];
    hc_arena arena = fuzz_arena();
    hc_diagnostic diagnostic = {0};
    hc_model model;
    hc_certificate_file file;
    FUZZ_REQUIRE(hc_parse_model("", network, strlen(network), &arena, &model, NULL) == HC_OK);
    hc_error error = hc_parse_certificate("name", (const char *)bytes, length, &model, &arena,
                                          &file, &diagnostic);
    FUZZ_REQUIRE(arena.borrowed == 0);
    FUZZ_REQUIRE(error == HC_OK || strncmp(diagnostic.message, "name:", strlen("name:")) == 0);
    const hc_certificate *claim = &file.certificate;
    hc_verifier *verifier = NULL;
    if (error == HC_OK && !file.foreign &&
        hc_verifier_create(&verifier, &model, claim, workspace, sizeof workspace, NULL) == HC_OK &&
        hc_verifier_run(verifier) == HC_CERTIFIED) {
        FUZZ_REQUIRE(claim->property != HC_L2_GAIN || claim->bound > 1);
        FUZZ_REQUIRE(claim->discrete_property != HC_DISCRETE_GAIN || claim->discrete_gain >= 1);
    }
    return 0;
}
