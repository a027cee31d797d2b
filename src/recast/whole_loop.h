// A model in which nothing switches, as one linear system from d to z.
#ifndef HC_RECAST_WHOLE_LOOP_H
#define HC_RECAST_WHOLE_LOOP_H

#include "base/arena.h"
#include "hycert/model.h"

// The subsystems keep their numbers, names and machines. The first that has modes takes all
// states, stacked in order, with d as its input and z as its output. The others are left with one
// mode of no size.
typedef struct hc_whole_loop {
    hc_model model;
    uint32_t holder; // that first subsystem
} hc_whole_loop;

// For a checked model that has a subsystem with modes or a contract. Returns NULL, or why the loop
// cannot be closed; if the arena is exhausted, that is the cause.
const char *hc_close_loop(hc_whole_loop *loop, const hc_model *model, hc_arena *arena);

#endif
