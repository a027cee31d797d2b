// A model with no contract as one subsystem from d to z.
#ifndef HC_RECAST_WHOLE_LOOP_H
#define HC_RECAST_WHOLE_LOOP_H

#include "base/arena.h"
#include "hycert/model.h"

// The subsystems keep their numbers and names. The first that has modes takes all states, stacked
// in order, with d as its input and z as its output. The others are left with one mode of no size.
typedef struct hc_whole_loop {
    hc_model model;
    uint32_t holder; // that first subsystem
} hc_whole_loop;

// hc_recast_whole_loop for a checked model in which nothing switches. Returns NULL, or why the loop
// is not one linear system; if the arena is exhausted, that is the cause.
const char *hc_close_loop(hc_whole_loop *loop, const hc_model *model, hc_arena *arena);

#endif
