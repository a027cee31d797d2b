// The parts of hc_proof_coupled that hc_proof_sampled_coupled uses too.
#ifndef HC_SOLVE_COUPLED_H
#define HC_SOLVE_COUPLED_H

#include "lmi/coupled.h"
#include "solve/state.h"

typedef struct hc_coupled_search {
    hc_coupled coupled;          // first, since it is the emitter's context
    hc_recast recasts[2];        // of each draft
    hc_storage_block *blocks[2]; // the same
} hc_coupled_search;

// Opens the network, for the model of these scales and that at a tick or NULL.
hc_error hc_coupled_search_open(hc_coupled_search *search, hc_solver *solver,
                                const hc_scales *scales, const hc_model *ticks,
                                hc_diagnostic *diagnostic);

// As hc_proof.draft, with the coupled step after the chain `earlier`. It always returns the count.
size_t hc_coupled_search_draft(hc_coupled_search *search, const hc_solver *solver, uint32_t draft,
                               const hc_program *program, const hc_recast *earlier);

#endif
