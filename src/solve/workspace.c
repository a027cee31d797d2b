#include "solve/workspace.h"

#include "admm/compact.h"
#include "solve/consensus.h"
#include "solve/options.h"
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
        if (solver->options.compact && real_bytes == sizeof(double)) {
            hc_program_compact(program);
        }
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

// Sets the verifier's size, for a real side of these shapes.
static void workspace_measure_verifier(hc_solver *solver, hc_certificate *shapes) {
    shapes->discrete_property = solver->options.discrete_property;
    shapes->machine_count = solver->machines.side.part_count;
    shapes->machines = solver->integer_drafts.proofs[0];
    solver->workspace.verifier_bytes =
        hc_size_align(hc_verifier_measure(solver->model, shapes, &solver->workspace.arena));
}

static size_t workspace_integer_program(hc_solver *solver, size_t real_bytes, size_t checking) {
    if (!HC_INTEGER_SIDE || solver->options.discrete_property == HC_DISCRETE_NONE) {
        return 0;
    }
    solver->machines.side.relaxed = solver->options.discrete_property == HC_DISCRETE_SUPPLY;
    const size_t bytes =
        workspace_program(solver, hc_machines_emit, &solver->machines, real_bytes, checking);
    solver->machines.side.relaxed = false;
    return bytes;
}

// Adds the first draft and the most that any program takes, and places the drafts.
static hc_error workspace_close(hc_solver *solver, hc_sizing *sizing, size_t programs,
                                size_t draft) {
    hc_workspace *workspace = &solver->workspace;
    hc_arena *arena = &workspace->arena;
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    const size_t needed = hc_size_add(
        hc_size_max(arena->peak + HC_ALIGNMENT, hc_size_add(arena->used, programs)), draft);
    sizing->needed = needed;
    if (needed >= SIZE_MAX / 4) {
        return hc_fail(sizing->diagnostic, HC_ERROR_TOO_LARGE,
                       "the search does not fit the address space");
    }
    if (!sizing->commit || needed > workspace->capacity) {
        return sizing->commit ? HC_ERROR_WORKSPACE : HC_OK;
    }
    solver->real_drafts.numbers[0] = (void *)(arena->memory + arena->used);
    solver->real_drafts.numbers[1] =
        (void *)(arena->memory + needed - workspace->verifier_bytes - draft);
    arena->used += draft;
    workspace->program_mark = arena->used;
    arena->size = needed; // so that nothing depends on memory to spare
    solver->progress.workspace_bytes = hc_size_max(solver->progress.workspace_bytes, needed);
    return HC_OK;
}

// Opens the network, at its finest segments.
static hc_error workspace_network(hc_solver *solver, hc_sizing *sizing) {
    const hc_proof *proof = solver->options.proof;
    hc_arena *arena = &solver->workspace.arena;
    const hc_error error = proof->open_network(solver, sizing->diagnostic);
    if (error != HC_OK) {
        return error;
    }
    hc_network *network = solver->network;
    network->scope = hc_finest_scope(&solver->options);
    solver->real_drafts.numbers[0] = NULL;
    for (size_t k = 0; k < 2; k++) {
        solver->real_drafts.proofs[k] = HC_TAKE(arena, hc_part_proof, network->part_count);
    }
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    hc_check_write_trial(solver, 0, network->part_count, solver->real_drafts.proofs[0]);
    hc_certificate shapes = solver->check.trial;
    const size_t draft = hc_size_multiply(proof->draft(solver, 0, NULL, &shapes), sizeof(double));
    workspace_measure_verifier(solver, &shapes);
    const size_t checking = hc_size_add(solver->workspace.verifier_bytes, draft);
    size_t bytes = workspace_integer_program(solver, sizing->real_bytes, checking);
    bytes = hc_size_max(bytes, hc_scales_work(&solver->scales) * sizeof(double));
    bytes = hc_size_max(
        bytes, workspace_program(solver, proof->emit, solver->own, sizing->real_bytes, checking));
    return workspace_close(solver, sizing, bytes, draft);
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
    const hc_model *model = hc_working_model(solver);
    const bool inherits = options->merge_count == 0 && options->previous &&
                          !options->previous->recast && !options->recast;
    const hc_certificate *previous = inherits ? options->previous : NULL;
    hc_error error = hc_partition_open(&solver->partition, model, &solver->workspace.arena)
                         ? HC_OK
                         : HC_ERROR_WORKSPACE;
    for (uint32_t i = 0; error == HC_OK && i < options->merge_count; i++) {
        error = hc_partition_merge(&solver->partition, model, options->merges[i], diagnostic);
    }
    for (uint32_t i = 0; error == HC_OK && previous && previous->parts && i < previous->part_count;
         i++) {
        hc_partition_merge(&solver->partition, model, previous->parts[i].group, NULL);
    }
    return error;
}

hc_error hc_workspace_open_beside(hc_solver *solver, hc_sizing *sizing, hc_certificate shapes,
                                  size_t bytes) {
    if (!workspace_integer_side(solver)) {
        return HC_ERROR_WORKSPACE;
    }
    workspace_measure_verifier(solver, &shapes);
    const size_t checking = solver->workspace.verifier_bytes;
    const size_t integer = workspace_integer_program(solver, sizing->real_bytes, checking);
    return workspace_close(solver, sizing,
                           hc_size_max(integer, hc_size_add(hc_size_align(bytes), checking)), 0);
}

hc_error hc_workspace_open(hc_solver *solver, hc_sizing *sizing) {
    hc_workspace *workspace = &solver->workspace;
    const hc_property property = solver->options.property;

    const hc_error error = workspace_partition(solver, sizing->diagnostic);
    solver->options.merges = NULL; // the caller's list need not outlive the call
    if (error != HC_OK) {
        return error;
    }
    if (property == HC_PROPERTY_NONE) {
        return hc_workspace_open_beside(solver, sizing, (hc_certificate){0}, 0);
    }
    if (!workspace_integer_side(solver) ||
        !hc_scales_open(&solver->scales, hc_working_model(solver), property, &workspace->arena)) {
        return HC_ERROR_WORKSPACE;
    }
    workspace->network_mark = workspace->arena.used;
    return workspace_network(solver, sizing);
}

hc_error hc_workspace_reopen(hc_solver *solver, hc_sizing *sizing) {
    hc_workspace *workspace = &solver->workspace;
    workspace->arena = (hc_arena){.memory = workspace->arena.memory,
                                  .size = workspace->capacity,
                                  .used = workspace->network_mark};
    return workspace_network(solver, sizing);
}
