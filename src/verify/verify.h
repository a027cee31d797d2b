// The verifier for callers inside the library, whose model has passed hc_check_model.
#ifndef HC_VERIFY_VERIFY_H
#define HC_VERIFY_VERIFY_H

#include "base/arena.h"
#include "hycert/verifier.h"
#include "split/split.h"

// The bytes that hc_verifier_place takes, or 0 if `arena` is exhausted. It works in the arena's
// free part, which raises its peak and nothing else, and it reads none of the certificate's
// numbers: P, S, level and R may be NULL. So may the last recast's T and L, but for
// hc_recast_coupled or digital subsystems.
size_t hc_verifier_measure(const hc_model *model, const hc_certificate *certificate,
                           hc_arena *arena);

// Starts a check in aligned `memory`, whatever that holds; NULL if `bytes` are too few.
hc_verifier *hc_verifier_place(const hc_model *model, const hc_certificate *certificate,
                               void *memory, size_t bytes);

// After a refusal, the number of the part whose own inequality failed. HC_NONE if it was the
// wiring or anything else, or if nothing was refused.
uint32_t hc_verifier_failed_part(const hc_verifier *verifier);

// Whether a refusal came before the parts: for the certificate's shapes, for its coordinates, for
// its inequalities at a tick, or since its shared storage is not positive definite.
bool hc_verifier_failed_recast(const hc_verifier *verifier);

// Whether the own inequalities of part number `part` hold, for its numbers as they are now. That
// alone certifies nothing: the verifier does no more than finish recasting the model.
// False if there is no such part, or if the certificate's shapes were refused.
bool hc_verifier_check_part(hc_verifier *verifier, uint32_t part);

#endif
