#include "verdict.h"

#include "harness.h"
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

size_t verdict_bytes(const hc_model *model, const hc_certificate *certificate) {
    const size_t scratch_bytes = hc_scratch_bytes(model);
    void *scratch = malloc(scratch_bytes);
    hc_diagnostic diagnostic;
    size_t bytes = 0;
    hc_error error =
        hc_verifier_size(model, certificate, scratch, scratch_bytes, &bytes, &diagnostic);
    free(scratch);
    if (error) {
        fail_msg("%s", diagnostic.message);
    }
    return bytes;
}

hc_verifier *verdict_start(const hc_model *model, const hc_certificate *certificate) {
    static void *memory;
    const size_t bytes = verdict_bytes(model, certificate);
    hc_verifier *verifier = NULL;
    free(memory);
    memory = malloc(bytes);
    if (memory) {
        memset(memory, 0xFF, bytes);
    }
    assert_int_equal(hc_verifier_create(&verifier, model, certificate, memory, bytes, NULL), HC_OK);
    return verifier;
}

verdict verdict_on(const hc_model *model, const hc_certificate *certificate) {
    hc_verifier *verifier = verdict_start(model, certificate);
    const hc_status status = hc_verifier_run(verifier);
    const char *message = hc_verifier_message(verifier);
    verdict found = {status == HC_CERTIFIED, hc_verifier_failed_part(verifier), ""};
    memcpy(found.message, message, strlen(message) + 1);
    assert_int_equal(status, message[0] ? HC_NOT_CERTIFIED : HC_CERTIFIED);
    assert_int_equal(hc_verifier_step(verifier), status);
    return found;
}

bool is_accepted(const hc_model *model, const hc_certificate *certificate) {
    const verdict found = verdict_on(model, certificate);
    if (!found.certified) {
        print_error("refused: %s\n", found.message);
    }
    return found.certified;
}

bool is_refused(const hc_model *model, const hc_certificate *certificate, const char *words) {
    const verdict found = verdict_on(model, certificate);
    const bool as_expected = !found.certified && strstr(found.message, words);
    if (!as_expected) {
        print_error("expected \"%s\", got: %s\n", words,
                    found.certified ? "certified" : found.message);
    }
    return as_expected;
}

bool flush_to_zero(bool flush) {
#if defined(__SSE2__)
    const unsigned results_and_operands = 0x8040U;
    _mm_setcsr(flush ? _mm_getcsr() | results_and_operands : _mm_getcsr() & ~results_and_operands);
    return true;
#else
    return !flush;
#endif
}
