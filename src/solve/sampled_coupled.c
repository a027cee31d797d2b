// Digital subsystems in a physical network. Each task's group keeps its storage that follows the
// clock, and the states that no tick changes have shared storage too.
#include "solve/coupled.h"
#include "solve/previous.h"
#include "solve/sampled.h"

typedef struct joint_search {
    hc_sampling sampling;
    hc_coupled_search shared;
} joint_search;

static hc_error joint_open_network(hc_solver *solver, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_recast_state *state = &solver->working->state;
    joint_search *search = solver->own = HC_TAKE(arena, joint_search, 1);
    if (!search) {
        return HC_ERROR_WORKSPACE;
    }
    hc_sampled *sampled = &search->sampling.sampled;
    hc_error error = hc_sampled_open(sampled, state, arena, diagnostic);
    if (error == HC_OK) {
        error = hc_coupled_search_open(&search->shared, solver, &sampled->flow_scales, state->ticks,
                                       diagnostic);
    }
    return error == HC_OK ? hc_sampling_join(&search->sampling, &search->shared.coupled.network,
                                             solver, diagnostic)
                          : error;
}

static void joint_take_units(hc_solver *solver) {
    joint_search *search = solver->own;
    hc_sampling_keep_pieces(&search->sampling);
    hc_sampled_set_units(&search->sampling.sampled);
    hc_coupled_set_units(&search->shared.coupled);
}

static void joint_emit(hc_builder *builder, void *context) {
    joint_search *search = context;
    hc_sampled *sampled = &search->sampling.sampled;
    hc_sampled_add_variables(sampled, builder);
    hc_coupled_add_variables(&search->shared.coupled, builder);
    hc_sampled_add_parts(sampled, builder);
    hc_coupled_add_fronts(&search->shared.coupled, builder);
    hc_side_add_fronts(&sampled->ticks.side, builder);
}

static size_t joint_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                          hc_certificate *certificate) {
    joint_search *search = solver->own;
    hc_sampling_keep_pieces(&search->sampling);
    const size_t count = hc_coupled_search_draft(&search->shared, solver, draft, program,
                                                 search->sampling.chains[draft]);
    certificate->recast = &search->shared.recasts[draft];
    return hc_sampling_draft_ticks(&search->sampling, solver, draft, program, count);
}

static hc_error joint_open(hc_solver *solver, hc_sizing *sizing) {
    return hc_sampling_open_search(solver, sizing, true);
}

#define JOINT_PROOF(opening)                                                                       \
    {                                                                                              \
        .name = "coupled", .recasting = &hc_recast_coupled, .open = (opening),                     \
        .take_previous = hc_take_previous, .open_network = joint_open_network,                     \
        .take_units = joint_take_units, .emit = joint_emit, .has_blocks = true, .has_clock = true, \
        .draft = joint_draft, .explain = hc_sampling_explain                                       \
    }

const hc_proof hc_proof_sampled_coupled = JOINT_PROOF(joint_open);
const hc_proof hc_proof_sampled_coupled_recast = JOINT_PROOF(hc_sampling_open_given);
