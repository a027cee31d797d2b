// A network with no contract as one subsystem from its d to its z, with its states stacked.
#ifndef HC_RECAST_CLOSING_H
#define HC_RECAST_CLOSING_H

#include "base/arena.h"
#include "hycert/model.h"

// Sets all of `closed` but its name. Where one subsystem switches, its modes, machine and dwell
// time carry over. Where several do, there is a mode for each combination of their moves, and in
// discrete time the product of their machines. Returns NULL, or what stands in the way; the caller
// looks for an exhausted arena.
const char *hc_close_network(hc_subsystem *closed, const hc_model *network, hc_arena *arena);

#endif
