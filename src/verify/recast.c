// The recastings. Each replaces the verifier's model by one with the same motions, whose parts and
// wiring are then checked as any others are.
#include "recast/coordinates.h"
#include "recast/whole_loop.h"
#include "verify/blocks.h"

struct hc_recast_check {
    hc_whole_loop loop;
    hc_change change;
    hc_blocks_check blocks;
};

static bool recast_begin(hc_verifier *verifier, bool takes_blocks, hc_arena *arena) {
    if (!hc_rounds_to_nearest()) { // the steps test this too, but enclosures are computed here
        return hc_refuse(verifier, HC_WRONG_ROUNDING);
    }
    verifier->recast = HC_TAKE(arena, hc_recast_check, 1);
    return verifier->recast &&
           (takes_blocks || verifier->certificate->recast->block_count == 0 ||
            hc_refuse(verifier, "only a coupled proof has blocks of shared storage"));
}

// The new model's numbers are written by the steps.
static bool recast_open_change(hc_verifier *verifier, hc_arena *arena) {
    const hc_recast *recast = verifier->certificate->recast;
    hc_change *change = &verifier->recast->change;
    if (!hc_coordinates_fit(verifier->model, recast->coordinates, recast->coordinates_count)) {
        return hc_refuse(verifier, "the coordinates do not have the shapes of the subsystems' "
                                   "states, or are not in the subsystems' order");
    }
    if (!hc_change_open(change, verifier->model, recast->coordinates, recast->coordinates_count,
                        arena)) {
        return false;
    }
    verifier->model = &change->model;
    return true;
}

static bool recast_step_change(hc_verifier *verifier, bool *is_done) {
    hc_change *change = &verifier->recast->change;
    if (!hc_change_step(change)) {
        hc_say_group(verifier, (hc_group){1, &change->coordinates[change->done].subsystem});
        return hc_refuse(verifier, "T may be singular, or L is not near its inverse");
    }
    *is_done = change->done == change->count;
    return true;
}

static bool recast_plan_coordinates(hc_verifier *verifier, hc_split_request *request,
                                    hc_check_needs *needs, hc_arena *arena) {
    (void)request;
    (void)needs;
    return recast_begin(verifier, false, arena) && recast_open_change(verifier, arena);
}

static bool recast_plan_whole_loop(hc_verifier *verifier, hc_split_request *request,
                                   hc_check_needs *needs, hc_arena *arena) {
    (void)request;
    (void)needs;
    if (!recast_begin(verifier, false, arena)) {
        return false;
    }
    const char *fault = hc_close_loop(&verifier->recast->loop, verifier->model, arena);
    if (fault) {
        return hc_refuse(verifier, fault);
    }
    verifier->model = &verifier->recast->loop.model;
    return recast_open_change(verifier, arena);
}

// The wiring's pattern depends on the modes' numbers, so the coordinates cannot wait for the steps.
static bool recast_plan_coupled(hc_verifier *verifier, hc_split_request *request,
                                hc_check_needs *needs, hc_arena *arena) {
    bool holds = recast_begin(verifier, true, arena) && recast_open_change(verifier, arena);
    for (bool is_done = false; holds && !is_done;) {
        holds = recast_step_change(verifier, &is_done);
    }
    return holds && hc_blocks_plan(verifier, &verifier->recast->blocks, request, needs, arena);
}

static bool recast_step_coupled(hc_verifier *verifier, bool *is_done) {
    hc_blocks_check *blocks = &verifier->recast->blocks;
    *is_done = blocks->front == blocks->positivity.split.front_count;
    return *is_done || hc_blocks_step(verifier, blocks);
}

const hc_recasting hc_recast_coordinates = {recast_plan_coordinates, recast_step_change};
const hc_recasting hc_recast_whole_loop = {recast_plan_whole_loop, recast_step_change};
const hc_recasting hc_recast_coupled = {recast_plan_coupled, recast_step_coupled};
