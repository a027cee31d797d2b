// The model as the search sees it: switched linear subsystems alone.
//
// A contract that is a sector becomes a static subsystem, whose modes are some gains in that
// sector. It keeps its `contract`, which tells the search not to switch between them.
//
// A digital subsystem gets its held output h as more states, and two sets of outputs: h, and for
// other digital subsystems the new one. Its rates are `rate` times what a tick adds to (x, h). So
// one loop gives the flow in its continuous rows, and the tick in its digital ones. Taken whole it
// is the loop averaged over a tick, which is good for guesses and for nothing else.
#ifndef HC_WITNESS_STAND_IN_H
#define HC_WITNESS_STAND_IN_H

#include "hycert/model.h"
#include "witness/toolkit.h"

typedef struct hc_stand_in {
    hc_model model;
    const hc_model *original;
    hc_subsystem *subsystems; // the model's, or NULL if they are the original's
} hc_stand_in;

static inline bool hc_is_clocked(const hc_model *model) {
    return model->tick.most > 0;
}

// Near the ticks in a unit of time. It is a power of 2, so that it rounds nothing.
static inline double hc_tick_rate(const hc_model *model) {
    return ldexp(1, -ilogb(model->tick.most));
}

// Writes the shapes and the wiring, in borrowed memory. False if the arena is exhausted.
bool hc_stand_in_plan(hc_stand_in *stand_in, const hc_model *model, hc_arena *arena);

// Takes the new modes, and writes them if the room has memory.
void hc_stand_in_lay_out(const hc_stand_in *stand_in, hc_room *room);

#endif
