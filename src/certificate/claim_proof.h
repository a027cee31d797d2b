// What kind of proof an accepted certificate holds.
#ifndef HC_CERTIFICATE_CLAIM_PROOF_H
#define HC_CERTIFICATE_CLAIM_PROOF_H

#include "hycert/solver.h"

// The step of this kind in the certificate's chain of recasts, or NULL.
const hc_recast *hc_find_recast(const hc_certificate *certificate, const hc_recasting *recasting);

// NULL is separable, whatever else has been recast.
const hc_proof *hc_proof_of(const hc_certificate *certificate);

// The name of that proof; or "sampled" with digital subsystems, or else "merged" for a separable
// proof of groups whose wires are substituted.
const char *hc_proof_name_of(const hc_certificate *certificate);

// How many members are the model's own subsystems. A recast may add others, which have no names.
uint32_t hc_named_members(const hc_model *model, hc_group group);

#endif
