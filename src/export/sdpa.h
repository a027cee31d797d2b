// The inequalities of a model as a semidefinite program in SDPA's sparse format.
#ifndef HC_EXPORT_SDPA_H
#define HC_EXPORT_SDPA_H

#include "base/arena.h"
#include "hycert/solver.h"

#include <stdio.h>

// Writes the problem for the options' properties, proof and merges; hc_proof_any stands for the
// separable proof. The caller checks `file` for errors.
hc_error hc_write_sdpa(FILE *file, const hc_model *model, const hc_options *options,
                       hc_arena *arena, hc_diagnostic *diagnostic);

#endif
