// The recastings. The verifier's model and claim give way to those that the chain leaves, whose
// parts and wiring are then checked as any others are.
#include "verify/blocks.h"
#include "verify/ticks.h"

struct hc_recast_check {
    hc_recast_state state;
    hc_certificate certificate;              // with the new claim
    const hc_recast_checks *last, *at_ticks; // what the last step adds, and a sampled one before it
    hc_blocks_check *blocks;
    hc_ticks_check *ticks;
};

static bool recast_plan(hc_verifier *verifier, hc_split_request *request, hc_check_needs *needs,
                        hc_arena *arena) {
    const hc_certificate *given = verifier->certificate;
    if (!hc_rounds_to_nearest()) { // the steps test this too, but enclosures are computed here
        return hc_refuse(verifier, HC_WRONG_ROUNDING);
    }
    hc_recast_check *check = verifier->recast = HC_TAKE(arena, hc_recast_check, 1);
    const char *fault = check ? hc_recast_apply(&check->state, verifier->model, given->property,
                                                given->bound, given->recast, arena)
                              : HC_NO_MEMORY;
    if (fault) {
        return hc_refuse(verifier, fault);
    }
    check->certificate = *given;
    check->certificate.property = check->state.property;
    check->last = given->recast->recasting->checks;
    if (check->state.ticks && check->state.sampled != given->recast) {
        check->at_ticks = check->state.sampled->recasting->checks;
    }
    verifier->model = check->state.model;
    verifier->certificate = &check->certificate;
    if ((check->last->plan_more && !check->last->plan_more(verifier, request, needs, arena)) ||
        (check->at_ticks && !check->at_ticks->plan_more(verifier, request, needs, arena))) {
        return false;
    }
    return request->block_count == given->recast->block_count ||
           hc_refuse(verifier, "only a coupled proof has blocks of shared storage");
}

// The last coordinates come first, since the other inequalities read what they write.
static bool recast_check_step(hc_verifier *verifier, bool *is_done) {
    hc_recast_check *check = verifier->recast;
    hc_change *change = &check->state.change;
    if (change->done == change->count) {
        const bool holds = !check->last->step_more || check->last->step_more(verifier, is_done);
        return holds && *is_done && check->at_ticks ? check->at_ticks->step_more(verifier, is_done)
                                                    : holds;
    }
    *is_done = false;
    if (!hc_change_step(change)) {
        hc_say_group(verifier, (hc_group){1, &change->coordinates[change->done].subsystem});
        return hc_refuse(verifier, HC_BAD_COORDINATES);
    }
    return true;
}

// The wiring's pattern depends on the modes' numbers, so the coordinates cannot wait for the steps.
static bool recast_plan_blocks(hc_verifier *verifier, hc_split_request *request,
                               hc_check_needs *needs, hc_arena *arena) {
    hc_recast_check *check = verifier->recast;
    const char *fault = hc_recast_finish(&check->state);
    check->blocks = HC_TAKE(arena, hc_blocks_check, 1);
    return fault ? hc_refuse(verifier, fault)
                 : check->blocks && hc_blocks_plan(verifier, check->blocks, check->state.ticks,
                                                   request, needs, arena);
}

static bool recast_step_blocks(hc_verifier *verifier, bool *is_done) {
    hc_blocks_check *blocks = verifier->recast->blocks;
    *is_done = blocks->front == blocks->positivity.split.front_count;
    return *is_done || hc_blocks_step(verifier, blocks);
}

static bool recast_plan_ticks(hc_verifier *verifier, hc_split_request *request,
                              hc_check_needs *needs, hc_arena *arena) {
    (void)request;
    hc_recast_check *check = verifier->recast;
    check->ticks = HC_TAKE(arena, hc_ticks_check, 1);
    return check->ticks && hc_ticks_plan(verifier, check->ticks, &check->state, needs, arena);
}

static bool recast_step_ticks(hc_verifier *verifier, bool *is_done) {
    hc_ticks_check *ticks = verifier->recast->ticks;
    *is_done = ticks->verifier.stage > HC_VERIFY_WIRING;
    return *is_done || hc_ticks_step(verifier, ticks);
}

static const hc_recast_checks recast_plain = {recast_plan, recast_check_step, NULL, NULL};
static const hc_recast_checks recast_with_blocks = {recast_plan, recast_check_step,
                                                    recast_plan_blocks, recast_step_blocks};
static const hc_recast_checks recast_with_ticks = {recast_plan, recast_check_step,
                                                   recast_plan_ticks, recast_step_ticks};

// clang-format off
//                                                             before, after sampling
const hc_recasting hc_recast_graphs      = {hc_apply_graphs,     true,  false, &recast_plain};
const hc_recasting hc_recast_slopes      = {hc_apply_slopes,     true,  false, &recast_plain};
const hc_recasting hc_recast_holds       = {hc_apply_holds,      true,  false, &recast_plain};
const hc_recasting hc_recast_mirrors     = {hc_apply_mirrors,    true,  false, &recast_plain};
const hc_recasting hc_recast_sampled     = {hc_apply_sampled,    true,  false, &recast_with_ticks};
const hc_recasting hc_recast_decay       = {hc_apply_decay,      false, true,  &recast_plain};
const hc_recasting hc_recast_groups      = {hc_apply_groups,     false, true,  &recast_plain};
const hc_recasting hc_recast_whole_loop  = {hc_apply_whole_loop, false, false, &recast_plain};
const hc_recasting hc_recast_inverse     = {hc_apply_inverse,    false, false, &recast_plain};
const hc_recasting hc_recast_coordinates = {NULL,                true,  true,  &recast_plain};
const hc_recasting hc_recast_coupled     = {NULL,                false, true,  &recast_with_blocks};
// clang-format on
