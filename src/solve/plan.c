// Sizes and lays out the workspace. Descriptions are built, and the bulk is only counted, so a
// size query needs little memory.
#include "solve/options.h"
#include "solve/solve.h"
#include "solve/state.h"

void *hc_plan_clear(hc_solver *solver) {
    hc_arena *arena = &solver->arena;
    arena->used = solver->program_mark;
    arena->borrowed = 0;
    arena->exhausted = false;
    return arena->memory + arena->used;
}

// Describes a program in the arena, and finds the bytes of its state and of its factors.
static void plan_measure(hc_solver *solver, hc_emitter emit, void *context, size_t real_bytes,
                         size_t *state, size_t *factors) {
    hc_program *program = &solver->search.program;
#if HC_CONSENSUS
    if (solver->options.method == HC_METHOD_CONSENSUS) {
        hc_consensus_measure(solver, emit, context, real_bytes, state, factors);
        return;
    }
#endif
    if (hc_program_outline(program, emit, context, &solver->arena) &&
        hc_program_analyse(program, &solver->arena)) {
        const size_t work = hc_admm_work(program, &solver->options);
        *state = hc_size_align(hc_size_multiply(program->state_reals, real_bytes));
        *factors =
            hc_size_align(hc_size_multiply(hc_size_add(program->factor_reals, work), real_bytes));
    }
}

// The most that a program takes from where it starts, unless the arena is exhausted. The
// verifier and the second draft are used between epochs, when the factors are dead, unless a
// draft can wait for its check.
static size_t plan_program(hc_solver *solver, hc_emitter emit, void *context, size_t real_bytes,
                           size_t checking) {
    hc_arena *arena = &solver->arena;
    const size_t start = arena->used;
    size_t state = 0, factors = 0;
    plan_measure(solver, emit, context, real_bytes, &state, &factors);
    const size_t shared =
        solver->options.anytime ? hc_size_max(factors, checking) : hc_size_add(factors, checking);
    const size_t described = arena->used - start;
    arena->used = start;
    return hc_size_add(described, hc_size_add(state, shared));
}

// Opens the network at its finest segments, and returns the numbers in one draft of its proof.
static hc_error plan_open_network(hc_solver *solver, size_t *numbers, hc_diagnostic *diagnostic) {
    hc_network *network = &solver->network;
    const hc_error error = hc_network_open(network, &solver->scales, &solver->partition, false,
                                           &solver->arena, diagnostic);
    if (error != HC_OK) {
        return error;
    }
    network->scope = (hc_scope){.segments = solver->options.segment_limit};
    for (size_t k = 0; k < 2; k++) {
        solver->real_drafts.proofs[k] = HC_TAKE(&solver->arena, hc_part_proof, network->part_count);
    }
    if (solver->arena.exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    *numbers = hc_proofs_lay_out(network, solver->real_drafts.proofs[0], NULL);
    return HC_OK;
}

// The most that any program takes.
static size_t plan_programs(hc_solver *solver, size_t real_bytes, size_t draft) {
    const hc_options *options = &solver->options;
    const hc_certificate shapes = {.property = options->property,
                                   .part_count = solver->network.part_count,
                                   .parts = solver->real_drafts.proofs[0],
                                   .discrete_property = options->discrete_property,
                                   .machine_count = solver->machines.side.part_count,
                                   .machines = solver->integer_drafts.proofs[0]};
    solver->verifier_bytes =
        hc_size_align(hc_verifier_measure(solver->model, &shapes, &solver->arena));
    const size_t checking = hc_size_add(solver->verifier_bytes, draft);
    size_t bytes = 0;
#if HC_INTEGER_SIDE
    if (options->discrete_property != HC_DISCRETE_NONE) {
        solver->machines.side.relaxed = options->discrete_property == HC_DISCRETE_SUPPLY;
        bytes = plan_program(solver, hc_machines_emit, &solver->machines, real_bytes, checking);
        solver->machines.side.relaxed = false;
    }
#endif
    if (options->property != HC_PROPERTY_NONE) {
        bytes = hc_size_max(bytes, hc_scales_work(&solver->scales) * sizeof(double));
        bytes = hc_size_max(
            bytes, plan_program(solver, hc_network_emit, &solver->network, real_bytes, checking));
    }
    return bytes;
}

hc_error hc_plan_network(hc_solver *solver, size_t real_bytes, bool commit, size_t *needed,
                         hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->arena;
    size_t numbers = 0;
    if (solver->options.property != HC_PROPERTY_NONE) {
        const hc_error error = plan_open_network(solver, &numbers, diagnostic);
        if (error != HC_OK) {
            return error;
        }
    }
    const size_t draft = hc_size_multiply(numbers, sizeof(double));
    const size_t programs = plan_programs(solver, real_bytes, draft);
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    *needed = hc_size_add(
        hc_size_max(arena->peak + HC_ALIGNMENT, hc_size_add(arena->used, programs)), draft);
    if (*needed >= SIZE_MAX / 4) {
        return hc_fail(diagnostic, HC_ERROR_TOO_LARGE, "the search does not fit the address space");
    }
    if (!commit || *needed > solver->capacity) {
        return commit ? HC_ERROR_WORKSPACE : HC_OK;
    }
    solver->real_drafts.numbers[0] = (void *)(arena->memory + arena->used);
    solver->real_drafts.numbers[1] =
        (void *)(arena->memory + *needed - solver->verifier_bytes - draft);
    arena->used += draft;
    solver->program_mark = arena->used;
    arena->size = *needed; // so that nothing depends on memory to spare
    solver->progress.workspace_bytes = hc_size_max(solver->progress.workspace_bytes, *needed);
    return HC_OK;
}

static bool plan_integer_side(hc_solver *solver) {
#if HC_INTEGER_SIDE
    hc_arena *arena = &solver->arena;
    hc_drafts *drafts = &solver->integer_drafts;
    if (solver->options.discrete_property == HC_DISCRETE_NONE) {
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
#endif
    return !solver->arena.exhausted;
}

// Without merges of its own, a search keeps those of the certificate that it starts from.
static hc_error plan_partition(hc_solver *solver, hc_diagnostic *diagnostic) {
    const hc_options *options = &solver->options;
    const hc_certificate *previous = options->merge_count == 0 ? options->previous : NULL;
    hc_error error = hc_partition_open(&solver->partition, solver->model, &solver->arena)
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

static hc_error plan_sides(hc_solver *solver, hc_diagnostic *diagnostic) {
    const hc_property property = solver->options.property;
    if (!plan_integer_side(solver) ||
        (property != HC_PROPERTY_NONE &&
         !hc_scales_open(&solver->scales, solver->model, property, &solver->arena))) {
        return HC_ERROR_WORKSPACE;
    }
    const hc_error error = plan_partition(solver, diagnostic);
    solver->options.merges = NULL; // the caller's list need not outlive the call
    solver->network_mark = solver->arena.used;
    return error;
}

// Finds the size; and with `created`, makes the solver.
static hc_error plan_solver(hc_solver **created, const hc_model *model, const hc_options *options,
                            size_t real_bytes, void *memory, size_t bytes, size_t *needed,
                            hc_diagnostic *diagnostic) {
    hc_arena arena;
    hc_error error = hc_arena_open(&arena, memory, bytes, diagnostic);
    error = error == HC_OK ? hc_check_problem(model, options, &arena, diagnostic) : error;
    // Its reals are counted at their widest, so that one build can size another.
    const size_t widening = real_bytes > sizeof(hc_real) ? real_bytes * HC_SERIES_REALS : 0;
    hc_solver *solver = error == HC_OK ? hc_arena_take(&arena, 1, sizeof *solver + widening) : NULL;
    *needed = 0;
    if (solver) {
        solver->model = model;
        solver->options = *options;
        solver->arena = arena;
        solver->capacity = arena.size;
        error = plan_sides(solver, diagnostic);
        if (error == HC_OK) {
            error = hc_plan_network(solver, real_bytes, created != NULL, needed, diagnostic);
        }
        arena = solver->arena;
    }
    if (error == HC_ERROR_WORKSPACE || (error == HC_OK && !solver)) {
        // Too small even to plan in: ask for enough to get further.
        const size_t enough = hc_size_max(hc_scratch_bytes(model), hc_size_multiply(arena.peak, 2));
        return hc_fail_workspace(diagnostic, bytes, *needed > 0 ? *needed : enough);
    }
    if (error == HC_OK && created) {
        *created = solver;
    }
    return error;
}

hc_error hc_solver_size_for(const hc_model *model, const hc_options *options, size_t real_bytes,
                            void *scratch, size_t scratch_bytes, size_t *bytes,
                            hc_diagnostic *diagnostic) {
    if (!bytes) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the size is NULL");
    }
    return plan_solver(NULL, model, options, real_bytes, scratch, scratch_bytes, bytes, diagnostic);
}

hc_error hc_solver_size(const hc_model *model, const hc_options *options, void *scratch,
                        size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic) {
    return hc_solver_size_for(model, options, sizeof(hc_real), scratch, scratch_bytes, bytes,
                              diagnostic);
}

hc_error hc_solver_create(hc_solver **solver, const hc_model *model, const hc_options *options,
                          void *memory, size_t bytes, hc_diagnostic *diagnostic) {
    if (!solver) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the solver is NULL");
    }
    size_t needed = 0;
    *solver = NULL;
    const hc_error error =
        plan_solver(solver, model, options, sizeof(hc_real), memory, bytes, &needed, diagnostic);
    if (*solver) {
        hc_begin(*solver);
    }
    return error;
}
