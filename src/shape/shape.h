// The shape of a proof: how far it goes in each of the ways in which a proof can be made richer.
// Nothing in this folder is trusted. docs/loops.md has the method.
#ifndef HC_SHAPE_SHAPE_H
#define HC_SHAPE_SHAPE_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// Among ways that are equally promising, the first is tried first.
typedef enum hc_way {
    HC_WAY_BASIS,  // 1 for new coordinates
    HC_WAY_TAPS,   // of the slopes' multipliers: see hc_shape_taps
    HC_WAY_HOLDS,  // 1 if slopes on held outputs are held too
    HC_WAY_REACH,  // of coupled storage, which takes the place of all small groups but the tasks'
    HC_WAY_PIECES, // 2^level between two ticks, or for decay in a dwell time
    HC_WAY_GROUPS, // an hc_grouping
    HC_WAY_NODES,  // of a graph that stands for a large machine: see hc_shape_nodes
    HC_WAY_MEMORY, // the past transitions that a graph remembers
    HC_WAY_COUNT
} hc_way;

typedef enum hc_grouping {
    HC_GROUPING_LOOPS, // each task with its plant
    HC_GROUPING_ALL
} hc_grouping;

enum {
    HC_NODES_ALL = 2 // the level at which every machine is kept
};

typedef struct hc_shape {
    uint8_t level[HC_WAY_COUNT];
    bool is_whole_loop; // one linear system, and so a Riccati equation
} hc_shape;

// What decides which ways are open to a model.
typedef struct hc_traits {
    bool is_continuous; // with no digital subsystem
    bool is_digital, has_slope, has_contract, has_dwell;
    bool has_wide_slope;    // of several entries
    bool switches_at_ticks; // some subsystem does
    uint32_t systems;       // subsystems with modes
    uint32_t machines;      // those of them whose modes follow a machine, at ticks
    uint32_t largest;       // the most states of such a machine
    double states;          // of all systems, with the outputs that tasks hold
    double moves;           // the product of their transitions, or else their modes
} hc_traits;

hc_traits hc_traits_of(const hc_model *model);

// Whether the subsystem's mode may change at each tick of the model.
static inline bool hc_switches_at_ticks(const hc_model *model, const hc_subsystem *subsystem) {
    return subsystem->mode_count > 1 && (model->time == HC_DISCRETE_TIME || subsystem->is_digital);
}

// The same, where a machine chooses the mode.
bool hc_has_machine_at_ticks(const hc_model *model, const hc_subsystem *subsystem);

// The moves of one subsystem with modes: its machine's transitions, or else its modes.
uint32_t hc_shape_moves(const hc_model *model, const hc_subsystem *subsystem);

// The cheapest shape that is likely to give a proof.
hc_shape hc_shape_first(const hc_traits *traits);

uint32_t hc_shape_taps(hc_shape shape);

// The most nodes of a graph that stands for a machine of so many states; or 0, to keep the machine.
uint32_t hc_shape_nodes(hc_shape shape, uint32_t states);

static inline bool hc_shape_is_coupled(hc_shape shape) {
    return shape.level[HC_WAY_REACH] > 0 && shape.level[HC_WAY_GROUPS] != HC_GROUPING_ALL;
}

#endif
