// The paper's proof: a storage function and a supply rate for each part. Proofs that only recast
// the model first share these members of hc_proof.
#ifndef HC_SOLVE_SEPARABLE_H
#define HC_SOLVE_SEPARABLE_H

#include "solve/proof.h"

hc_error hc_separable_open_network(hc_solver *solver, hc_diagnostic *diagnostic);

size_t hc_separable_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                          hc_certificate *certificate);

#endif
