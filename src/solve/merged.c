// One storage function on all states, whatever switches: the subsystems with modes become one, with
// the wires between them substituted. That has far fewer unknowns than a merge that keeps them.
#include "solve/separable.h"
#include "solve/state.h"

static hc_error merged_open(hc_solver *solver, hc_sizing *sizing) {
    const hc_model *model = solver->model;
    hc_arena *arena = &solver->workspace.arena;
    hc_recast *recast = HC_TAKE(arena, hc_recast, 1);
    hc_group *group = HC_TAKE(arena, hc_group, 1);
    uint32_t *members = HC_TAKE(arena, uint32_t, model->subsystem_count);
    if (!members) {
        return HC_ERROR_WORKSPACE;
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        members[group->count] = i;
        group->count += model->subsystems[i].mode_count > 0;
    }
    group->members = members;
    *recast = (hc_recast){.recasting = &hc_recast_groups,
                          .earlier = solver->options.recast,
                          .group_count = 1,
                          .groups = group};
    solver->options.recast = recast;
    solver->options.merge_count = 0;
    return hc_working_open_search(solver, sizing);
}

const hc_proof hc_proof_merged = {.name = "merged",
                                  .recasting = &hc_recast_groups,
                                  .open = merged_open,
                                  .open_network = hc_separable_open_network,
                                  .emit = hc_network_emit,
                                  .degree = 3,
                                  .draft = hc_separable_draft};
