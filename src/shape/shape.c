#include "shape/shape.h"

#include "model/machine.h"

#include <math.h>

enum {
    SHAPE_FEWEST_NODES = 32,
    // One group of all is quick up to so many states, and moves for each state of one machine. The
    // product of several machines fills in, so it may have few moves in all.
    SHAPE_SMALL_STATES = 20,
    SHAPE_SMALL_MOVES = 64,
    SHAPE_SMALL_PRODUCT = 16
};

bool hc_has_machine_at_ticks(const hc_model *model, const hc_subsystem *subsystem) {
    return hc_switches_at_ticks(model, subsystem) && hc_is_switched_by_machine(subsystem);
}

uint32_t hc_shape_moves(const hc_model *model, const hc_subsystem *subsystem) {
    return hc_has_machine_at_ticks(model, subsystem) ? subsystem->machine->transition_count
                                                     : subsystem->mode_count;
}

hc_traits hc_traits_of(const hc_model *model) {
    hc_traits traits = {.is_digital = model->tick.most > 0, .moves = 1};
    traits.is_continuous = model->time == HC_CONTINUOUS_TIME && !traits.is_digital;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        traits.has_contract = traits.has_contract || own->contract;
        traits.has_dwell = traits.has_dwell || own->dwell > 0;
        traits.has_slope = traits.has_slope || own->slope;
        traits.has_wide_slope = traits.has_wide_slope || (own->slope && own->inputs > 1);
        traits.switches_at_ticks = traits.switches_at_ticks || hc_switches_at_ticks(model, own);
        if (own->mode_count > 0) {
            traits.systems++;
            traits.states += own->states + (own->is_digital ? own->outputs : 0);
            traits.moves *= traits.moves < UINT32_MAX ? hc_shape_moves(model, own) : 1;
        }
        if (hc_has_machine_at_ticks(model, own)) {
            traits.machines++;
            traits.largest = (uint32_t)hc_size_max(traits.largest, own->machine->state_count);
        }
    }
    return traits;
}

hc_shape hc_shape_first(const hc_traits *traits) {
    hc_shape shape = {.is_whole_loop = false};
    const double most_moves =
        traits->machines > 1 ? SHAPE_SMALL_PRODUCT : SHAPE_SMALL_MOVES * fmax(traits->largest, 1);
    if (traits->systems == 1 ||
        (traits->states <= SHAPE_SMALL_STATES && traits->moves <= most_moves)) {
        shape.level[HC_WAY_GROUPS] = HC_GROUPING_ALL;
    }
    if (hc_shape_nodes(shape, traits->largest) == 0) {
        shape.level[HC_WAY_NODES] = HC_NODES_ALL;
    }
    return shape;
}

uint32_t hc_shape_taps(hc_shape shape) { // 0, 1, 2, 4, 6, 8, 12, 16, ...
    const uint32_t level = shape.level[HC_WAY_TAPS];
    if (level <= 2) {
        return level;
    }
    return level <= 5 ? 2 * level - 2 : 4 * level - 12;
}

// A graph is worth its looser bound only if it is much smaller than the machine.
uint32_t hc_shape_nodes(hc_shape shape, uint32_t states) {
    const uint32_t level = shape.level[HC_WAY_NODES];
    const uint32_t nodes = (uint32_t)SHAPE_FEWEST_NODES << 2 * level;
    return level < HC_NODES_ALL && states > 3 * nodes ? nodes : 0;
}
