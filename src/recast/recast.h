// A chain of recasts. Each step turns a model and a claim into new ones that prove them, so the
// search and the verifier both work on what the last step leaves.
#ifndef HC_RECAST_RECAST_H
#define HC_RECAST_RECAST_H

#include "recast/coordinates.h"

// A recast model is not checked again, and need not pass hc_model_check: it may have subsystems
// with nothing in them, and its machines belong to the real side alone.
typedef struct hc_recast_state {
    const hc_model *model;
    hc_property property;
    double bound;
    // After hc_recast_sampled: `model` holds between ticks, and this discrete one at a tick.
    const hc_model *ticks;
    const hc_recast *sampled;
    hc_tick tick;
    uint32_t sampled_input; // 1 + the entry of d for which that step has failed; or 0
    // The one subsystem after hc_recast_whole_loop, or HC_NO_PLACE. It is wired to d and z
    // alone.
    uint32_t holder;
    hc_change change; // the last step's coordinates, which hc_change_step has yet to write
} hc_recast_state;

// Returns NULL, or why the step does not fit. The caller looks for an exhausted arena.
typedef const char *hc_recast_step(hc_recast_state *state, const hc_recast *recast,
                                   hc_arena *arena);

struct hc_recasting {
    hc_recast_step *apply;                 // or NULL, if only the coordinates change
    bool before_sampling;                  // it takes digital subsystems
    bool after_sampling;                   // it takes the two models that those become
    const struct hc_recast_checks *checks; // the verifier's
};

// Runs the chain that ends in `recast`, which may be NULL, on a checked model. Reads no T or L of
// that last step, unless the model has digital subsystems. Returns NULL, or why the chain does not
// fit; if the arena is exhausted, that is the cause.
const char *hc_recast_apply(hc_recast_state *state, const hc_model *model, hc_property property,
                            double bound, const hc_recast *recast, hc_arena *arena);

// Writes the last step's coordinates at once. Returns NULL, or what is wrong with them.
const char *hc_recast_finish(hc_recast_state *state);

#define HC_BAD_COORDINATES "T may be singular, or L is not near its inverse"

// Whether an output never jumps: it has no feedthrough, and exactly the same C in all modes.
bool hc_output_is_smooth(const hc_subsystem *subsystem, uint32_t output);

// The steps, each in the file of its name.
hc_recast_step hc_apply_graphs, hc_apply_slopes, hc_apply_holds, hc_apply_mirrors, hc_apply_sampled,
    hc_apply_decay, hc_apply_groups, hc_apply_whole_loop, hc_apply_inverse;

#endif
