// Digital subsystems: the same search as for the separable proof, on the program of lmi/sampled.h.
#include "solve/sampled.h"

#include "lmi/proof.h"
#include "shape/chain.h"
#include "solve/previous.h"

enum {
    SAMPLING_MOST_PIECES = 1024
};

// Copies the steps from the sampled one on.
static void sampling_copy_chain(hc_sampling *search, size_t draft, const hc_recast *chain,
                                hc_arena *arena) {
    const hc_recast *sampled = search->sampled.state->sampled;
    const hc_recast **link = &search->chains[draft];
    search->tick_parts[draft] = HC_TAKE(arena, hc_part_proof, search->sampled.ticks.part_count);
    for (; chain != sampled->earlier; chain = chain->earlier) {
        hc_recast *copy = HC_TAKE(arena, hc_recast, 1);
        if (!copy) {
            return;
        }
        *copy = *chain;
        copy->tick_parts = chain == sampled ? search->tick_parts[draft] : NULL;
        *link = copy;
        link = &copy->earlier;
    }
}

hc_error hc_sampling_join(hc_sampling *search, hc_network *flows, hc_solver *solver,
                          hc_diagnostic *diagnostic) {
    const hc_error error = hc_sampled_join(&search->sampled, flows, diagnostic);
    for (size_t draft = 0; draft < 2; draft++) {
        sampling_copy_chain(search, draft, solver->options.recast, &solver->workspace.arena);
    }
    search->scope = flows->scope;
    solver->network = flows;
    solver->scales = search->sampled.scales; // the plan balances these in place
    return error;
}

static hc_error sampling_open_network(hc_solver *solver, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    hc_sampling *search = solver->own = HC_TAKE(arena, hc_sampling, 1);
    hc_network *flows = HC_TAKE(arena, hc_network, 1);
    hc_error error =
        flows ? hc_sampled_open(&search->sampled, &solver->working->state, arena, diagnostic)
              : HC_ERROR_WORKSPACE;
    if (error == HC_OK) {
        error = hc_network_open(flows, &search->sampled.flow_scales, &solver->partition, false,
                                arena, diagnostic);
    }
    return error == HC_OK ? hc_sampling_join(search, flows, solver, diagnostic) : error;
}

void hc_sampling_keep_pieces(hc_sampling *search) {
    search->sampled.flows->scope.segments = search->scope.segments;
    search->sampled.flows->scope.degree = search->scope.degree;
}

static void sampling_take_units(hc_solver *solver) {
    hc_sampling *search = solver->own;
    hc_sampling_keep_pieces(search);
    hc_sampled_set_units(&search->sampled);
}

// The first draft is laid out when the second is moved there, and so takes its contracts' scales.
size_t hc_sampling_draft_ticks(hc_sampling *search, const hc_solver *solver, uint32_t draft,
                               const hc_program *program, size_t count) {
    hc_part_proof *ticks = search->tick_parts[draft];
    double *numbers = solver->real_drafts.numbers[draft];
    numbers = numbers ? numbers + count : NULL;
    if (program) {
        hc_sampled_read(&search->sampled, program, ticks, numbers);
        return 0;
    }
    count = hc_size_add(count, hc_sampled_lay_out(&search->sampled, ticks, numbers));
    for (uint32_t i = 0; i < search->sampled.ticks.part_count; i++) {
        ticks[i].scale = search->tick_parts[1][i].scale;
    }
    return count;
}

static size_t sampling_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                             hc_certificate *certificate) {
    hc_sampling *search = solver->own;
    hc_part_proof *proofs = solver->real_drafts.proofs[draft];
    double *numbers = solver->real_drafts.numbers[draft];
    hc_sampling_keep_pieces(search);
    const size_t count = hc_proofs_lay_out(solver->network, proofs, numbers);
    if (program) {
        hc_proofs_read(solver->network, program, proofs, numbers);
    }
    certificate->recast = search->chains[draft];
    return hc_sampling_draft_ticks(search, solver, draft, program, count);
}

void hc_sampling_explain(hc_solver *solver) {
    const hc_search *search = &solver->search;
    solver->findings.hopeless = search->points > 0 && search->end == HC_ADMM_INFEASIBLE;
    if (solver->findings.hopeless) {
        HC_TELL(solver, "the storage that falls along every motion, between ticks and at them, is "
                        "not positive");
    } else if (search->points > 0) {
        HC_TELL(solver, "the inequalities between ticks and at them hold at best too narrowly for "
                        "the verifier");
    } else {
        HC_TELL(solver, "no storage function meets the claim both between ticks and at them%s",
                solver->options.margin > 0 ? ", with that margin" : "");
    }
}

hc_error hc_sampling_open_given(hc_solver *solver, hc_sizing *sizing) {
    if (!(solver->model->tick.most > 0)) {
        return hc_fail(sizing->diagnostic, HC_ERROR_MODEL,
                       "the sampled proof needs a digital subsystem");
    }
    if (!solver->options.recast) {
        return hc_fail(sizing->diagnostic, HC_ERROR_ARGUMENT, "that proof needs a recast");
    }
    solver->options.merge_count = 0;
    return hc_working_open_search(solver, sizing);
}

hc_error hc_sampling_open_search(hc_solver *solver, hc_sizing *sizing, bool is_coupled) {
    hc_options *options = &solver->options;
    hc_arena *arena = &solver->workspace.arena;
    const hc_traits traits = hc_traits_of(solver->model);
    if (options->pieces > SAMPLING_MOST_PIECES) {
        return hc_fail(sizing->diagnostic, HC_ERROR_ARGUMENT, "the pieces must be at most 1024");
    }
    const char *fault = NULL;
    if (traits.is_digital && !options->recast) {
        hc_shape shape = hc_shape_first(&traits);
        shape.level[HC_WAY_REACH] = is_coupled;
        shape.level[HC_WAY_GROUPS] = is_coupled ? HC_GROUPING_LOOPS : shape.level[HC_WAY_GROUPS];
        fault = hc_chain_choose(&options->recast, solver->model, options->property, shape,
                                options->pieces + !options->pieces, arena);
    }
    if (fault) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(sizing->diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    return hc_sampling_open_given(solver, sizing);
}

static hc_error sampling_open(hc_solver *solver, hc_sizing *sizing) {
    return hc_sampling_open_search(solver, sizing, false);
}

#define SAMPLING_PROOF(opening)                                                                    \
    {                                                                                              \
        .name = "sampled", .recasting = &hc_recast_sampled, .open = (opening),                     \
        .take_previous = hc_take_previous, .open_network = sampling_open_network,                  \
        .take_units = sampling_take_units, .emit = hc_sampled_emit, .has_clock = true,             \
        .draft = sampling_draft, .explain = hc_sampling_explain                                    \
    }

const hc_proof hc_proof_sampled = SAMPLING_PROOF(sampling_open);
const hc_proof hc_proof_sampled_recast = SAMPLING_PROOF(hc_sampling_open_given);
