// Coupled storage: the same search as for the separable proof, on the network of lmi/coupled.h.
#include "solve/coupled.h"

#include "solve/previous.h"

hc_error hc_coupled_search_open(hc_coupled_search *search, hc_solver *solver,
                                const hc_scales *scales, const hc_model *ticks,
                                hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    solver->options.reach += solver->options.reach == 0;
    const hc_coupled_shape shape = {.reach = solver->options.reach,
                                    .own_storage = ticks || !solver->options.shared_only,
                                    .ticks = ticks};
    const hc_error error =
        hc_coupled_open(&search->coupled, scales, &solver->partition, shape, arena, diagnostic);
    for (size_t k = 0; error == HC_OK && k < 2; k++) {
        search->blocks[k] = HC_TAKE(arena, hc_storage_block, search->coupled.block_count);
    }
    solver->network = &search->coupled.network;
    solver->findings.is_complete = search->coupled.is_complete;
    return error;
}

size_t hc_coupled_search_draft(hc_coupled_search *search, const hc_solver *solver, uint32_t draft,
                               const hc_program *program, const hc_recast *earlier) {
    hc_part_proof *proofs = solver->real_drafts.proofs[draft];
    double *numbers = solver->real_drafts.numbers[draft];
    hc_recast *recast = &search->recasts[draft];
    const bool is_one_step = earlier && earlier->recasting == &hc_recast_coordinates;
    *recast = is_one_step ? *earlier : (hc_recast){.earlier = earlier};
    recast->recasting = &hc_recast_coupled;
    recast->reach = solver->options.reach;
    recast->block_count = search->coupled.block_count;
    recast->blocks = search->blocks[draft];
    const size_t count =
        hc_coupled_lay_out(&search->coupled, proofs, search->blocks[draft], numbers);
    if (program) {
        hc_coupled_read(&search->coupled, program, proofs, search->blocks[draft], numbers);
    }
    return count;
}

static hc_error coupled_open_network(hc_solver *solver, hc_diagnostic *diagnostic) {
    solver->own = HC_TAKE(&solver->workspace.arena, hc_coupled_search, 1);
    return solver->own
               ? hc_coupled_search_open(solver->own, solver, &solver->scales, NULL, diagnostic)
               : HC_ERROR_WORKSPACE;
}

static void coupled_take_units(hc_solver *solver) {
    hc_coupled_search *search = solver->own;
    hc_coupled_set_units(&search->coupled);
}

static size_t coupled_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                            hc_certificate *certificate) {
    hc_coupled_search *search = solver->own;
    certificate->recast = &search->recasts[draft];
    return hc_coupled_search_draft(search, solver, draft, program, solver->options.recast);
}

static void coupled_explain(hc_solver *solver) {
    const hc_coupled_search *search = solver->own;
    if (solver->findings.hopeless) {
        HC_TELL(solver, "the coupled storage that falls along every motion is not positive");
    } else if (solver->search.points > 0) {
        HC_TELL(solver, "with coupled storage the inequalities hold at best too narrowly for the "
                        "verifier");
    } else {
        HC_TELL(solver, "no coupled storage of reach %u meets the claim%s",
                (unsigned)solver->options.reach,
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
