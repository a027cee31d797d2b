// Runs the verifier as a user would, in a workspace of exactly the size that it asks for.
#ifndef TESTS_SUPPORT_VERDICT_H
#define TESTS_SUPPORT_VERDICT_H

#include "hycert/verifier.h"

#include <stdbool.h>

typedef struct verdict {
    bool certified;
    uint32_t failed_part;
    char message[HC_MESSAGE_BYTES];
} verdict;

size_t verdict_bytes(const hc_model *model, const hc_certificate *certificate);

// A verifier before its first step. It lasts until the next call.
hc_verifier *verdict_start(const hc_model *model, const hc_certificate *certificate);

// Fails the test unless there is a message exactly when the certificate is refused.
verdict verdict_on(const hc_model *model, const hc_certificate *certificate);

// Whether the certificate is accepted. If not, prints the message.
bool is_accepted(const hc_model *model, const hc_certificate *certificate);

// Whether it is refused with these words in the message. If not, prints what happened.
bool is_refused(const hc_model *model, const hc_certificate *certificate, const char *words);

// Makes the processor read and write subnormal numbers as 0, or not. False where it cannot.
bool flush_to_zero(bool flush);

#endif
