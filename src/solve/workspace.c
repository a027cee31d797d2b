#include "solve/workspace.h"

#include "solve/consensus.h"
#include "solve/state.h"

// Describes a program in the arena, and finds the bytes of its state and of its factors.
static void workspace_measure(hc_solver *solver, hc_emitter emit, void *context, size_t real_bytes,
                              size_t *state, size_t *factors) {
    hc_program *program = &solver->search.program;
    if (HC_CONSENSUS && solver->options.method == HC_METHOD_CONSENSUS) {
        hc_consensus_measure(solver, emit, context, real_bytes, state, factors);
        return;
    }
    if (hc_program_outline(program, emit, context, &solver->workspace.arena) &&
        hc_program_analyse(program, &solver->workspace.arena)) {
        const size_t work = hc_admm_work(program, &solver->options);
        *state = hc_size_align(hc_size_multiply(program->state_reals, real_bytes));
        *factors =
            hc_size_align(hc_size_multiply(hc_size_add(program->factor_reals, work), real_bytes));
    }
}

// The most that a program takes from where it starts, unless the arena is exhausted. The
// verifier and the second draft are used between epochs, when the factors are dead, unless a
// draft can wait for its check.
static size_t workspace_program(hc_solver *solver, hc_emitter emit, void *context,
                                size_t real_bytes, size_t checking) {
    hc_arena *arena = &solver->workspace.arena;
    const size_t start = arena->used;
    size_t state = 0, factors = 0;
    workspace_measure(solver, emit, context, real_bytes, &state, &factors);
    const size_t shared =
        solver->options.anytime ? hc_size_max(factors, checking) : hc_size_add(factors, checking);
    const size_t described = arena->used - start;
    arena->used = start;
    return hc_size_add(described, hc_size_add(state, shared));
}

// Opens the network at its finest segments, and returns the numbers in one draft of its proof.
static hc_error workspace_open_network(hc_solver *solver, size_t *numbers,
                                       hc_diagnostic *diagnostic) {
    hc_network *network = &solver->network;
    const hc_error error = hc_network_open(network, &solver->scales, &solver->partition, false,
                                           &solver->workspace.arena, diagnostic);
    if (error != HC_OK) {
        return error;
    }
    network->scope = (hc_scope){.segments = solver->options.segment_limit};
    for (size_t k = 0; k < 2; k++) {
        solver->real_drafts.proofs[k] =
            HC_TAKE(&solver->workspace.arena, hc_part_proof, network->part_count);
    }
    if (solver->workspace.arena.exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    *numbers = hc_proofs_lay_out(network, solver->real_drafts.proofs[0], NULL);
    return HC_OK;
}

// The most that any program takes.
static size_t workspace_programs(hc_solver *solver, size_t real_bytes, size_t draft) {
    const hc_options *options = &solver->options;
    const hc_certificate shapes = {.property = options->property,
                                   .part_count = solver->network.part_count,
                                   .parts = solver->real_drafts.proofs[0],
                                   .discrete_property = options->discrete_property,
                                   .machine_count = solver->machines.side.part_count,
                                   .machines = solver->integer_drafts.proofs[0]};
    solver->workspace.verifier_bytes =
        hc_size_align(hc_verifier_measure(solver->model, &shapes, &solver->workspace.arena));
    const size_t checking = hc_size_add(solver->workspace.verifier_bytes, draft);
    size_t bytes = 0;
    if (HC_INTEGER_SIDE && options->discrete_property != HC_DISCRETE_NONE) {
        solver->machines.side.relaxed = options->discrete_property == HC_DISCRETE_SUPPLY;
        bytes =
            workspace_program(solver, hc_machines_emit, &solver->machines, real_bytes, checking);
        solver->machines.side.relaxed = false;
    }
    if (options->property != HC_PROPERTY_NONE) {
        bytes = hc_size_max(bytes, hc_scales_work(&solver->scales) * sizeof(double));
        bytes = hc_size_max(bytes, workspace_program(solver, hc_network_emit, &solver->network,
                                                     real_bytes, checking));
    }
    return bytes;
}

static hc_error workspace_network(hc_solver *solver, hc_sizing *sizing) {
    hc_arena *arena = &solver->workspace.arena;
    size_t numbers = 0;
    if (solver->options.property != HC_PROPERTY_NONE) {
        const hc_error error = workspace_open_network(solver, &numbers, sizing->diagnostic);
        if (error != HC_OK) {
            return error;
        }
    }
    const size_t draft = hc_size_multiply(numbers, sizeof(double));
    const size_t programs = workspace_programs(solver, sizing->real_bytes, draft);
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    sizing->needed = hc_size_add(
        hc_size_max(arena->peak + HC_ALIGNMENT, hc_size_add(arena->used, programs)), draft);
    if (sizing->needed >= SIZE_MAX / 4) {
        return hc_fail(sizing->diagnostic, HC_ERROR_TOO_LARGE,
                       "the search does not fit the address space");
    }
    if (!sizing->commit || sizing->needed > solver->workspace.capacity) {
        return sizing->commit ? HC_ERROR_WORKSPACE : HC_OK;
    }
    solver->real_drafts.numbers[0] = (void *)(arena->memory + arena->used);
    solver->real_drafts.numbers[1] =
        (void *)(arena->memory + sizing->needed - solver->workspace.verifier_bytes - draft);
    arena->used += draft;
    solver->workspace.program_mark = arena->used;
    arena->size = sizing->needed; // so that nothing depends on memory to spare
    solver->progress.workspace_bytes =
        hc_size_max(solver->progress.workspace_bytes, sizing->needed);
    return HC_OK;
}

static bool workspace_integer_side(hc_solver *solver) {
    hc_arena *arena = &solver->workspace.arena;
    hc_drafts *drafts = &solver->integer_drafts;
    if (!HC_INTEGER_SIDE || solver->options.discrete_property == HC_DISCRETE_NONE) {
        return true;
    }
    hc_machines_open(&solver->machines, solver->model, solver->options.discrete_property, arena);
    for (size_t k = 0; k < 2; k++) {
        drafts->proofs[k] = HC_TAKE(arena, hc_machine_proof, solver->machines.side.part_count);
        if (!arena->exhausted) {
            drafts->numbers[k] = HC_TAKE(
                arena, double, hc_machines_lay_out(&solver->machines, drafts->proofs[k], NULL));
        }
    }
    return !solver->workspace.arena.exhausted;
}

// Without merges of its own, a search keeps those of the certificate that it starts from.
static hc_error workspace_partition(hc_solver *solver, hc_diagnostic *diagnostic) {
    const hc_options *options = &solver->options;
    const hc_certificate *previous = options->merge_count == 0 ? options->previous : NULL;
    hc_error error = hc_partition_open(&solver->partition, solver->model, &solver->workspace.arena)
                         ? HC_OK
                         : HC_ERROR_WORKSPACE;
    for (uint32_t i = 0; error == HC_OK && i < options->merge_count; i++) {
        error =
            hc_partition_merge(&solver->partition, solver->model, options->merges[i], diagnostic);
    }
    for (uint32_t i = 0; error == HC_OK && previous && previous->parts && i < previous->part_count;
         i++) {
        hc_partition_merge(&solver->partition, solver->model, previous->parts[i].group, NULL);
    }
    return error;
}

hc_error hc_workspace_open(hc_solver *solver, hc_sizing *sizing) {
    hc_workspace *workspace = &solver->workspace;
    const hc_property property = solver->options.property;
    if (!workspace_integer_side(solver) ||
        (property != HC_PROPERTY_NONE &&
         !hc_scales_open(&solver->scales, solver->model, property, &workspace->arena))) {
        return HC_ERROR_WORKSPACE;
    }
    const hc_error error = workspace_partition(solver, sizing->diagnostic);
    solver->options.merges = NULL; // the caller's list need not outlive the call
    workspace->network_mark = workspace->arena.used;
    return error == HC_OK ? workspace_network(solver, sizing) : error;
}

hc_error hc_workspace_reopen(hc_solver *solver, hc_sizing *sizing) {
    hc_workspace *workspace = &solver->workspace;
    workspace->arena = (hc_arena){.memory = workspace->arena.memory,
                                  .size = workspace->capacity,
                                  .used = workspace->network_mark};
    return workspace_network(solver, sizing);
}
