// Every signal times exp(rate t), or over factor^k, obeys the model with A + rate I, or with
// [A B] / factor. Ticks and the contracts that hold at each instant stay as they are, since those
// are homogeneous. So the stability of that model bounds the decay of this.
#include "base/bits.h"
#include "recast/recast.h"

static void decay_write_mode(const hc_recast_state *state, const hc_subsystem *old,
                             const hc_new_modes *modes, uint32_t mode) {
    const hc_enclosure bound = hc_enclose(state->bound);
    for (uint32_t row = 0; row < old->states + old->outputs; row++) {
        for (uint32_t column = 0; column < old->states + old->inputs; column++) {
            hc_enclosure entry = hc_mode_entry(old, &old->modes[mode], row, column);
            if (row < old->states && state->model->time == HC_DISCRETE_TIME) {
                entry = hc_enclose_quotient(entry, bound);
            } else if (row < old->states && row == column) {
                entry = hc_enclose_add_product(entry, bound, hc_enclose(1));
            }
            hc_new_modes_set(modes, mode, row, column, entry);
        }
    }
}

const char *hc_apply_decay(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    (void)recast;
    const hc_model *model = state->model;
    if (state->property != HC_DECAY) {
        return "only a claim of decay takes the recast for it";
    }
    if (!(state->bound > 0) || !hc_bits_finite(state->bound) ||
        (model->time == HC_DISCRETE_TIME && state->bound >= 1)) {
        return "a rate of decay must be above 0, and a factor between 0 and 1";
    }
    hc_model *slowed = HC_TAKE(arena, hc_model, 1);
    hc_subsystem *list = slowed ? hc_copy_model(slowed, model, 0, arena) : NULL;
    for (uint32_t i = 0; list && i < model->subsystem_count; i++) {
        hc_new_modes modes;
        if (list[i].contract && !list[i].is_instant) {
            return "decay needs contracts that hold at each instant";
        }
        list[i].slope = NULL; // its function now changes with time
        if (list[i].states > 0 && hc_new_modes_take(&modes, &list[i], arena)) {
            for (uint32_t mode = 0; mode < list[i].mode_count; mode++) {
                decay_write_mode(state, &model->subsystems[i], &modes, mode);
            }
        }
    }
    state->model = slowed;
    state->property = HC_STABILITY;
    return NULL;
}
