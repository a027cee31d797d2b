#include "recast/recast.h"

enum {
    RECAST_LONGEST_CHAIN = 12
};

static const char *recast_finish(hc_change *change) {
    while (change->done < change->count) {
        if (!hc_change_step(change)) {
            return HC_BAD_COORDINATES;
        }
    }
    return NULL;
}

const char *hc_recast_finish(hc_recast_state *state) {
    return recast_finish(&state->change);
}

// The new model has to outlive `change`, which the next coordinates use again.
static const char *recast_open_change(hc_change *change, const hc_model **model,
                                      const hc_recast *recast, hc_arena *arena) {
    if (!hc_coordinates_fit(*model, recast->coordinates, recast->coordinates_count)) {
        return "the coordinates do not have the shapes of the subsystems' states, or are not in "
               "the subsystems' order";
    }
    hc_model *changed = HC_TAKE(arena, hc_model, 1);
    if (!hc_change_open(change, *model, recast->coordinates, recast->coordinates_count, arena)) {
        return HC_NO_MEMORY;
    }
    *changed = change->model;
    *model = changed;
    return NULL;
}

static const char *recast_change(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const char *fault = NULL;
    if (state->ticks) {
        fault = recast_open_change(&state->change, &state->ticks, recast, arena);
        fault = fault ? fault : recast_finish(&state->change);
    }
    return fault ? fault : recast_open_change(&state->change, &state->model, recast, arena);
}

static const char *recast_step(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const hc_recasting *recasting = recast->recasting;
    if (!recasting) {
        return "the certificate does not say how it recasts the model";
    }
    if ((state->model->tick.most > 0 && !recasting->before_sampling) ||
        (state->ticks && !recasting->after_sampling)) {
        return "a recast does not apply to digital subsystems, or comes at the wrong place";
    }
    const char *fault = recast_finish(&state->change);
    if (!fault && recasting->apply) {
        fault = recasting->apply(state, recast, arena);
    }
    if (fault || arena->exhausted) {
        return arena->exhausted ? HC_NO_MEMORY : fault;
    }
    return recast->coordinates_count > 0 ? recast_change(state, recast, arena) : NULL;
}

const char *hc_recast_apply(hc_recast_state *state, const hc_model *model, hc_property property,
                            double bound, const hc_recast *recast, hc_arena *arena) {
    const hc_recast *chain[RECAST_LONGEST_CHAIN];
    size_t length = 0;
    for (; recast && length < RECAST_LONGEST_CHAIN; recast = recast->earlier) {
        chain[length++] = recast;
    }
    *state = (hc_recast_state){
        .model = model, .property = property, .bound = bound, .holder = HC_NO_PLACE};
    const char *fault = recast ? "the chain of recasts is too long" : NULL;
    while (!fault && length > 0) {
        fault = recast_step(state, chain[--length], arena);
    }
    return fault;
}
