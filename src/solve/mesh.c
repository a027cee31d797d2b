// A mesh is far cheaper with its wiring in tiles. That gives a separable certificate too, but it
// may lose something, so the best bound of the mesh's core is found to compare it with.
#include "lmi/tiled.h"
#include "solve/create.h"
#include "solve/separable.h"
#include "solve/state.h"
#include "solve/workspace.h"

#include <math.h>

enum {
    MESH_CORE_PARTS = 48
};

// Shares of the tolerance: of each of the two searches, and of the gap between their bounds.
#define MESH_TILES_SHARE 0.5
#define MESH_CORE_SHARE 0.1
#define MESH_GAP_SHARE (1 - MESH_CORE_SHARE)

typedef struct mesh_core {
    hc_model model;
    hc_solver *search; // its certificate is about the core alone, and never leaves this file
    double tiled_bound;
} mesh_core;

static hc_error mesh_open_tiles(hc_solver *solver, hc_diagnostic *diagnostic) {
    hc_arena *arena = &solver->workspace.arena;
    hc_tiled *tiled = HC_TAKE(arena, hc_tiled, 1);
    if (!tiled) {
        return HC_ERROR_WORKSPACE;
    }
    solver->own = tiled;
    solver->network = &tiled->network;
    solver->options.tolerance *= MESH_TILES_SHARE;
    return hc_tiled_open(tiled, &solver->scales, &solver->partition, arena, diagnostic);
}

const hc_proof hc_proof_tiled = {.name = "separable, in tiles",
                                 .open = hc_workspace_open,
                                 .open_network = mesh_open_tiles,
                                 .emit = hc_tiled_emit,
                                 .draft = hc_separable_draft};

static hc_error mesh_open_core(hc_solver *solver, hc_sizing *sizing) {
    hc_arena *whole = &solver->workspace.arena;
    const hc_solver *tiles = sizing->best;
    mesh_core *core = HC_TAKE(whole, mesh_core, 1);
    hc_search_weigh_parts(tiles);
    if (!core || !hc_core_of(&core->model, tiles->network, MESH_CORE_PARTS, whole)) {
        return HC_ERROR_WORKSPACE;
    }
    hc_options options = solver->options;
    options.proof = NULL;
    options.tolerance *= MESH_CORE_SHARE;
    options.stop_at_target = options.anytime = options.verbose = false;
    hc_arena arena = {.memory = whole->memory + whole->used, .size = whole->size - whole->used};
    const hc_error error = hc_create(&core->model, &options, &arena, sizing);
    core->search = (void *)arena.memory;
    core->tiled_bound = tiles->check.best.bound;
    sizing->needed = hc_size_add(whole->used, sizing->needed);
    solver->progress.workspace_bytes = sizing->needed;
    solver->own = core;
    return error;
}

static hc_outcome mesh_search_core(hc_solver *solver, hc_place *place) {
    const mesh_core *core = solver->own;
    hc_solver *search = core->search;
    (void)place;
    hc_plan_step(search);
    solver->phase = search->phase;
    if (search->status == HC_RUNNING && !search->findings.is_final) {
        return HC_BUSY;
    }
    const double bound = search->check.best.bound;
    solver->findings.confirms =
        search->status == HC_CERTIFIED && search->progress.converged &&
        fabs(core->tiled_bound - bound) <= MESH_GAP_SHARE * solver->options.tolerance * fabs(bound);
    return HC_NO;
}

const hc_proof hc_proof_of_core = {
    .name = "the core of the mesh", .open = mesh_open_core, .search = mesh_search_core};
