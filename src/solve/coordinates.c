// Chooses new coordinates for the subsystems that need them, as a job of the climb.
#include "linear/basis.h"
#include "solve/state.h"

typedef struct coordinates_job {
    hc_recast recast;
    hc_coordinates *chosen; // [recast.coordinates_count]
    double *numbers;        // for the next T and L
    hc_basis *basis;        // of the subsystem at the cursor, or NULL
} coordinates_job;

static bool coordinates_matter(const hc_subsystem *subsystem) {
    return subsystem->mode_count > 0 && subsystem->states > 1;
}

static hc_error coordinates_open(hc_solver *solver, hc_sizing *sizing) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_error error = hc_working_open(solver, solver->options.recast, sizing->diagnostic);
    if (error != HC_OK) {
        return error;
    }
    const hc_model *model = hc_working_model(solver);
    size_t numbers = 0, work = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        if (coordinates_matter(subsystem)) {
            numbers = hc_size_add(numbers, 2 * (size_t)subsystem->states * subsystem->states);
            work = hc_size_max(work, hc_size_align(hc_basis_bytes(subsystem)));
        }
    }
    coordinates_job *job = HC_TAKE(arena, coordinates_job, 1);
    hc_coordinates *chosen = HC_TAKE(arena, hc_coordinates, model->subsystem_count);
    double *matrices = HC_TAKE(arena, double, numbers);
    sizing->needed = hc_size_max(arena->peak, hc_size_add(arena->used, work));
    if (arena->exhausted || sizing->needed > arena->size) {
        return HC_ERROR_WORKSPACE;
    }
    *job = (coordinates_job){.recast = {.recasting = &hc_recast_coordinates,
                                        .coordinates = chosen,
                                        .earlier = solver->options.recast},
                             .chosen = chosen,
                             .numbers = matrices};
    solver->own = job;
    solver->workspace.program_mark = arena->used;
    solver->progress.workspace_bytes = sizing->needed;
    return HC_OK;
}

// A subsystem that shares its modes with the one before it shares its coordinates, or their lack.
static bool coordinates_repeat(coordinates_job *job, const hc_model *model, uint32_t index) {
    const hc_subsystem *subsystem = &model->subsystems[index];
    uint32_t *count = &job->recast.coordinates_count;
    if (index == 0 || subsystem[-1].modes != subsystem->modes ||
        subsystem[-1].states != subsystem->states) {
        return false;
    }
    if (*count > 0 && job->chosen[*count - 1].subsystem == index - 1) {
        job->chosen[*count] = job->chosen[*count - 1];
        job->chosen[(*count)++].subsystem = index;
    }
    return true;
}

static hc_outcome coordinates_search(hc_solver *solver, hc_place *place) {
    const hc_model *model = hc_working_model(solver);
    coordinates_job *job = solver->own;
    if (place->cursor == model->subsystem_count) {
        solver->check.trial.recast = job->recast.coordinates_count > 0 ? &job->recast : NULL;
        return HC_NO;
    }
    const hc_subsystem *subsystem = &model->subsystems[place->cursor];
    if (!coordinates_matter(subsystem) || coordinates_repeat(job, model, place->cursor)) {
        place->cursor++;
        return HC_BUSY;
    }
    const size_t entries = (size_t)subsystem->states * subsystem->states;
    if (!job->basis) {
        hc_clear_program(solver);
        job->basis =
            hc_basis_open(subsystem, subsystem->is_digital ? HC_DISCRETE_TIME : model->time,
                          solver->options.tighten, job->numbers, job->numbers + entries,
                          &solver->workspace.arena);
    }
    const hc_basis_outcome outcome = job->basis ? hc_basis_step(job->basis) : HC_BASIS_KEPT;
    if (outcome == HC_BASIS_CHANGED) {
        job->chosen[job->recast.coordinates_count++] = (hc_coordinates){
            place->cursor, subsystem->states, job->numbers, job->numbers + entries};
        job->numbers += 2 * entries;
    }
    if (outcome != HC_BASIS_BUSY) {
        job->basis = NULL;
        place->cursor++;
    }
    return HC_BUSY;
}

const hc_proof hc_proof_of_basis = {
    .name = "new coordinates", .open = coordinates_open, .search = coordinates_search};
