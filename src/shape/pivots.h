// The states that give way to z in hc_recast_inverse.
#ifndef HC_SHAPE_PIVOTS_H
#define HC_SHAPE_PIVOTS_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// Sets the recast's pivots, for a system with as many inputs as outputs and no fewer states.
// Returns false if the arena is exhausted.
bool hc_pivots_choose(hc_recast *recast, const hc_subsystem *system, hc_arena *arena);

#endif
