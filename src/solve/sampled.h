// The parts of hc_proof_sampled that hc_proof_sampled_coupled uses too.
#ifndef HC_SOLVE_SAMPLED_H
#define HC_SOLVE_SAMPLED_H

#include "lmi/sampled.h"
#include "solve/state.h"

typedef struct hc_sampling {
    hc_sampled sampled; // first, since it is the emitter's context
    hc_scope scope;     // its pieces, which the plan would take for those of a dwell time
    // The supply rates at a tick are part of the chain, so each draft has its own.
    const hc_recast *chains[2];
    hc_part_proof *tick_parts[2];
} hc_sampling;

// As hc_proof.open. Without a chain from the caller, it takes that of the first shape.
hc_error hc_sampling_open_search(hc_solver *solver, hc_sizing *sizing, bool is_coupled);

// The same for a caller who gives the chain, so that no code to choose one is linked.
hc_error hc_sampling_open_given(hc_solver *solver, hc_sizing *sizing);

// Makes the flow's network the solver's, once both networks are open.
hc_error hc_sampling_join(hc_sampling *search, hc_network *flows, hc_solver *solver,
                          hc_diagnostic *diagnostic);

// Restores the flow's pieces, as is needed before a layout and before a search.
void hc_sampling_keep_pieces(hc_sampling *search);

// As hc_proof.draft for the supply rates at a tick, whose numbers follow the flow's `count`.
size_t hc_sampling_draft_ticks(hc_sampling *search, const hc_solver *solver, uint32_t draft,
                               const hc_program *program, size_t count);

void hc_sampling_explain(hc_solver *solver);

#endif
