// Coupled storage: the same search as for the separable proof, on the network of lmi/coupled.h.
#include "lmi/coupled.h"

#include "solve/previous.h"
#include "solve/state.h"

typedef struct coupled_search {
    hc_coupled coupled;          // first, since it is the emitter's context
    hc_recast recasts[2];        // of each draft
    hc_storage_block *blocks[2]; // the same
} coupled_search;

static hc_error coupled_open_network(hc_solver *solver, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_coupled_shape shape = {.reach = solver->options.reach > 0 ? solver->options.reach : 1,
                                    .own_storage = !solver->options.shared_only};
    const hc_recast *earlier = solver->options.recast;
    coupled_search *search = HC_TAKE(arena, coupled_search, 1);
    const hc_error error = search ? hc_coupled_open(&search->coupled, &solver->scales,
                                                    &solver->partition, shape, arena, diagnostic)
                                  : HC_ERROR_WORKSPACE;
    if (error != HC_OK) {
        return error;
    }
    for (size_t k = 0; k < 2; k++) {
        hc_recast *recast = &search->recasts[k];
        search->blocks[k] = HC_TAKE(arena, hc_storage_block, search->coupled.block_count);
        *recast = (hc_recast){.earlier = earlier};
        if (earlier && earlier->recasting == &hc_recast_coordinates) { // one step can do both
            *recast = *earlier;
        }
        recast->recasting = &hc_recast_coupled;
        recast->reach = shape.reach;
        recast->block_count = search->coupled.block_count;
        recast->blocks = search->blocks[k];
    }
    solver->own = search;
    solver->network = &search->coupled.network;
    solver->findings.is_complete = search->coupled.is_complete;
    return HC_OK;
}

static void coupled_take_units(hc_solver *solver) {
    coupled_search *search = solver->own;
    hc_coupled_set_units(&search->coupled);
}

static size_t coupled_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                            hc_certificate *certificate) {
    const coupled_search *search = solver->own;
    hc_part_proof *proofs = solver->real_drafts.proofs[draft];
    double *numbers = solver->real_drafts.numbers[draft];
    if (program) {
        hc_coupled_read(&search->coupled, program, proofs, search->blocks[draft], numbers);
    }
    certificate->recast = &search->recasts[draft];
    return program ? 0
                   : hc_coupled_lay_out(&search->coupled, proofs, search->blocks[draft], numbers);
}

static void coupled_explain(hc_solver *solver) {
    const coupled_search *search = solver->own;
    if (solver->findings.hopeless) {
        HC_TELL(solver, "the coupled storage that falls along every motion is not positive");
    } else if (solver->search.points > 0) {
        HC_TELL(solver, "with coupled storage the inequalities hold at best too narrowly for the "
                        "verifier");
    } else {
        HC_TELL(solver, "no coupled storage of reach %u meets the claim%s",
                (unsigned)search->recasts[0].reach,
                search->coupled.is_complete ? ", and no greater reach adds to it"
                                            : "; a greater reach may");
    }
}

const hc_proof hc_proof_coupled = {.name = "coupled",
                                   .recasting = &hc_recast_coupled,
                                   .open = hc_working_open_search,
                                   .take_previous = hc_take_previous,
                                   .open_network = coupled_open_network,
                                   .take_units = coupled_take_units,
                                   .emit = hc_coupled_emit,
                                   .degree = 3,
                                   .has_blocks = true,
                                   .draft = coupled_draft,
                                   .explain = coupled_explain};
