// Digital subsystems as a block program: the two networks that hc_recast_sampled leaves, between
// ticks and at a tick, with one storage that is cubic in the time since the last tick.
#ifndef HC_LMI_SAMPLED_H
#define HC_LMI_SAMPLED_H

#include "lmi/network.h"
#include "recast/recast.h"

// It must not move once it is open. The caller sets flows->scope's margin.
typedef struct hc_sampled {
    const hc_recast_state *state;
    hc_model average; // the flow, plus the ticks spread over their period, for the balancing
    hc_scales scales; // of `average`: balance them with hc_scales_step
    hc_scales flow_scales, tick_scales;
    hc_network *flows, ticks; // part i is the same subsystem in both
    uint32_t first_tick;      // the first control point at which a tick may come
} hc_sampled;

// Opens all but the flow's network, for a state with `ticks` whose coordinates are written. An
// exhausted arena gives HC_ERROR_WORKSPACE, with no diagnostic.
hc_error hc_sampled_open(hc_sampled *sampled, const hc_recast_state *state, hc_arena *arena,
                         hc_diagnostic *diagnostic);

// Takes the flow's network, which is on `flow_scales` or a recast of their model, and gives it the
// pieces of state->sampled.
hc_error hc_sampled_join(hc_sampled *sampled, hc_network *flows, hc_diagnostic *diagnostic);

// Takes both networks' units from `scales`, once those are balanced.
void hc_sampled_set_units(hc_sampled *sampled);

// The hc_emitter, for a separable flow.
void hc_sampled_emit(hc_builder *builder, void *context);

// Two of its pieces: the variables of the storage and of the tick, and the parts' inequalities.
void hc_sampled_add_variables(hc_sampled *sampled, hc_builder *builder);
void hc_sampled_add_parts(hc_sampled *sampled, hc_builder *builder);

// As hc_proofs_lay_out and hc_proofs_read, for the supply rates at a tick.
size_t hc_sampled_lay_out(const hc_sampled *sampled, hc_part_proof *tick_parts,
                          const double *numbers);
void hc_sampled_read(const hc_sampled *sampled, const hc_program *program,
                     hc_part_proof *tick_parts, double *numbers);

#endif
