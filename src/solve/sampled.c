// Digital subsystems: the same search as for the separable proof, on the program of lmi/sampled.h.
#include "lmi/sampled.h"

#include "shape/chain.h"
#include "solve/previous.h"
#include "solve/state.h"

enum {
    SAMPLING_MOST_PIECES = 1024
};

typedef struct sampling_search {
    hc_sampled sampled; // first, since it is the emitter's context
    hc_scope scope;     // its pieces, which the plan would take for those of a dwell time
    // The supply rates at a tick are part of the chain, so each draft has its own.
    const hc_recast *chains[2];
    hc_part_proof *tick_parts[2];
} sampling_search;

// Copies the steps from the sampled one on.
static void sampling_copy_chain(sampling_search *search, size_t draft, const hc_recast *chain,
                                hc_arena *arena) {
    const hc_recast *sampled = search->sampled.state->sampled;
    const hc_recast **link = &search->chains[draft];
    search->tick_parts[draft] = HC_TAKE(arena, hc_part_proof, search->sampled.flows.part_count);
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

static hc_error sampling_open_network(hc_solver *solver, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    sampling_search *search = HC_TAKE(arena, sampling_search, 1);
    const hc_error error =
        search ? hc_sampled_open(&search->sampled, &solver->working->state, arena, diagnostic)
               : HC_ERROR_WORKSPACE;
    if (error != HC_OK) {
        return error;
    }
    for (size_t draft = 0; draft < 2; draft++) {
        sampling_copy_chain(search, draft, solver->options.recast, arena);
    }
    search->scope = search->sampled.flows.scope;
    solver->own = search;
    solver->network = &search->sampled.flows;
    solver->scales = search->sampled.scales; // the plan balances these in place
    return HC_OK;
}

static void sampling_keep_pieces(sampling_search *search) {
    search->sampled.flows.scope.segments = search->scope.segments;
    search->sampled.flows.scope.degree = search->scope.degree;
}

static void sampling_take_units(hc_solver *solver) {
    sampling_search *search = solver->own;
    sampling_keep_pieces(search);
    hc_sampled_set_units(&search->sampled);
}

// The first draft is laid out when the second is moved there, and so takes its contracts' scales.
static size_t sampling_draft(hc_solver *solver, uint32_t draft, const hc_program *program,
                             hc_certificate *certificate) {
    sampling_search *search = solver->own;
    hc_part_proof *proofs = solver->real_drafts.proofs[draft], *ticks = search->tick_parts[draft];
    double *numbers = solver->real_drafts.numbers[draft];
    certificate->recast = search->chains[draft];
    if (program) {
        hc_sampled_read(&search->sampled, program, proofs, ticks, numbers);
        return 0;
    }
    sampling_keep_pieces(search);
    const size_t count = hc_sampled_lay_out(&search->sampled, proofs, ticks, numbers);
    for (uint32_t i = 0; i < search->sampled.flows.part_count; i++) {
        ticks[i].scale = search->tick_parts[1][i].scale;
    }
    return count;
}

static void sampling_explain(hc_solver *solver) {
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

// Without a chain from the caller, it takes that of the first shape.
static hc_error sampling_open(hc_solver *solver, hc_sizing *sizing) {
    hc_options *options = &solver->options;
    hc_arena *arena = &solver->workspace.arena;
    const hc_traits traits = hc_traits_of(solver->model);
    if (options->pieces > SAMPLING_MOST_PIECES) {
        return hc_fail(sizing->diagnostic, HC_ERROR_ARGUMENT, "the pieces must be at most 1024");
    }
    const char *fault = traits.is_digital ? NULL : "the sampled proof needs a digital subsystem";
    if (!fault && !options->recast) {
        fault = hc_chain_choose(&options->recast, solver->model, options->property,
                                hc_shape_first(&traits), options->pieces + !options->pieces, arena);
    }
    if (fault) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(sizing->diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    options->merge_count = 0;
    return hc_working_open_search(solver, sizing);
}

const hc_proof hc_proof_sampled = {.name = "sampled",
                                   .recasting = &hc_recast_sampled,
                                   .open = sampling_open,
                                   .take_previous = hc_take_previous,
                                   .open_network = sampling_open_network,
                                   .take_units = sampling_take_units,
                                   .emit = hc_sampled_emit,
                                   .has_clock = true,
                                   .draft = sampling_draft,
                                   .explain = sampling_explain};
