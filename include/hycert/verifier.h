// The verifier: accepts a certificate only if its inequalities hold in exact arithmetic.
// It is the only source of HC_CERTIFIED, and it links without the solver.
#ifndef HYCERT_VERIFIER_H
#define HYCERT_VERIFIER_H

#include "hycert/certificate.h"
#include "hycert/model.h"
#include "hycert/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hc_verifier hc_verifier;

// The workspace that checking `certificate` takes. It depends on the certificate's shapes and
// not on its numbers. See hc_scratch_bytes for the scratch.
hc_error hc_verifier_size(const hc_model *model, const hc_certificate *certificate, void *scratch,
                          size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic);

// Starts a check in `memory`. The model and the certificate must not change until it ends.
// A certificate that does not fit the model is no error: its status is HC_NOT_CERTIFIED.
hc_error hc_verifier_create(hc_verifier **verifier, const hc_model *model,
                            const hc_certificate *certificate, void *memory, size_t bytes,
                            hc_diagnostic *diagnostic);

// Checks one inequality. Once the status is not HC_RUNNING, it stays as it is.
hc_status hc_verifier_step(hc_verifier *verifier);

// Steps to the end.
hc_status hc_verifier_run(hc_verifier *verifier);

// After HC_NOT_CERTIFIED, the place and the cause; otherwise "".
const char *hc_verifier_message(const hc_verifier *verifier);

#ifdef __cplusplus
}
#endif

#endif
