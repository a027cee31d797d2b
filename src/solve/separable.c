#include "solve/separable.h"

#include "solve/state.h"
#include "solve/workspace.h"

hc_error hc_separable_open_network(hc_solver *solver, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    solver->network = HC_TAKE(arena, hc_network, 1);
    solver->own = solver->network;
    return solver->network ? hc_network_open(solver->network, &solver->scales, &solver->partition,
                                             false, arena, diagnostic)
                           : HC_ERROR_WORKSPACE;
}

size_t hc_separable_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                          hc_certificate *certificate) {
    const hc_drafts *drafts = &solver->real_drafts;
    if (program) {
        hc_proofs_read(solver->network, program, drafts->proofs[draft], drafts->numbers[draft]);
    }
    certificate->recast = solver->options.recast;
    return program
               ? 0
               : hc_proofs_lay_out(solver->network, drafts->proofs[draft], drafts->numbers[draft]);
}

const hc_proof hc_proof_separable = {.name = "separable",
                                     .open = hc_workspace_open,
                                     .open_network = hc_separable_open_network,
                                     .emit = hc_network_emit,
                                     .draft = hc_separable_draft};
