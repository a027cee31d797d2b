// The certificate reader, and the verifier on whatever it lets through. Each input is tried on
// models that take every kind of proof between them, and no false claim may pass.
#include "certificate/file.h"
#include "fuzz.h"
#include "hycert/verifier.h"
#include "read/model_file.h"

#include <string.h>

#define NETWORK(keys) "{'format': 'hycert-model/1', 'inputs': 1, 'outputs': 1, " keys "}"
// d enters the first subsystem, z leaves it, and the second feeds it back.
#define LOOP(time, first, second)                                                                  \
    NETWORK("'time': '" time "', 'subsystems': [{" first "}, {" second "}],"                       \
            "'M': [[0, -1, 1], [1, 0, 0], [1, 0, 0]]")

// In each, a constant d can give z = d: no gain is below 1, and no index above it.
static const struct {
    const char *text;
    double decay; // of some motion: its rate, rounded up, or its factor
} models[] = {
    {NETWORK("'subsystems': [{'name': 'a', 'A': -1, 'B': 1, 'C': 1, 'machine': {'states': 's',"
             "'transitions': [{'from': 's', 'input': 0, 'to': 's', 'output': 0},"
             "{'from': 's', 'input': 1, 'to': 's', 'output': 1}]}},"
             "{'name': 'b', 'contract': {'gain': 1}}], 'M': [[0, 0, 1], [1, 0, 0], [0, 1, 0]],"
             "'discrete': {'inputs': [[0, 1]], 'outputs': 1, 'M': [[0, 1], [1, 0]]}"),
     1},
    {LOOP("continuous", "'name': 'c', 'A': -0.5, 'B': 1, 'C': 1",
          "'name': 'e', 'A': -1, 'B': 0.5, 'C': 1"),
     0.75},
    {LOOP("continuous", "'name': 'f', 'A': 0, 'B': 1, 'C': 1",
          "'name': 'g', 'D': 1, 'Ts': [0.1, 0.2], 'misses': {'in_a_row': 1}"),
     1.054},
    {LOOP("discrete", "'name': 'h', 'num': [0.015625, 0], 'den': [1, -1.75, 0.765625]",
          "'name': 'i', 'contract': {'slope': [0, 64], 'odd': true}"),
     0.875},
    {LOOP("continuous",
          "'name': 'j', 'dwell': 1, 'modes': [{'A': -0.5, 'B': 1, 'C': 1}, {'A': -2, 'B': 2, 'C': "
          "1}]",
          "'name': 'k', 'D': 0.5"),
     1},
    {NETWORK("'subsystems': [{'name': 'l', 'A': -1, 'B': 1, 'C': 1}, {'name': 'm', 'D': 0.5, 'Ts': "
             "0.1},"
             "{'name': 'n', 'contract': {'slope': [0, 1]}}, {'name': 'o', 'like': 'l'},"
             "{'name': 'p', 'like': 'm'}], 'M': [[0, 0, -1, 0, 0, 1], [1, 0, 0, 0, 0, 0],"
             "[0, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 0], [1, 0, 0, -1, 0, 0], [1, 0, 0, 0, 0, 0]]"),
     1},
};

static bool is_true_of(const hc_model *model, double decay, const hc_certificate *claim) {
    switch (claim->property) {
    case HC_L2_GAIN:
        return claim->bound > 1;
    case HC_INPUT_PASSIVITY:
    case HC_OUTPUT_PASSIVITY:
        return claim->bound <= 1;
    case HC_DECAY:
        return model->time == HC_DISCRETE_TIME ? claim->bound >= decay : claim->bound <= decay;
    default:
        return true;
    }
}

static void try_on(const char *text, double decay, const uint8_t *bytes, size_t length) {
    static uint64_t workspace[1 << 14];
    hc_arena arena = fuzz_arena();
    hc_diagnostic diagnostic = {0};
    hc_model model;
    hc_certificate_file file;
    FUZZ_REQUIRE(hc_parse_model("", text, strlen(text), &arena, &model, NULL) == HC_OK);
    hc_error error = hc_parse_certificate("name", (const char *)bytes, length, &model, &arena,
                                          &file, &diagnostic);
    FUZZ_REQUIRE(arena.borrowed == 0);
    FUZZ_REQUIRE(error == HC_OK || strncmp(diagnostic.message, "name:", strlen("name:")) == 0);
    const hc_certificate *claim = &file.certificate;
    hc_verifier *verifier = NULL;
    if (error == HC_OK && !file.foreign &&
        hc_verifier_create(&verifier, &model, claim, workspace, sizeof workspace, NULL) == HC_OK &&
        hc_verifier_run(verifier) == HC_CERTIFIED) {
        FUZZ_REQUIRE(is_true_of(&model, decay, claim));
        FUZZ_REQUIRE(claim->discrete_property != HC_DISCRETE_GAIN || claim->discrete_gain >= 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < sizeof models / sizeof models[0]; i++) {
        try_on(models[i].text, models[i].decay, bytes, length);
    }
    return 0;
}
