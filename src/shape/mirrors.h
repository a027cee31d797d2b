// Which inputs of the tasks pass through a state of their own.
#ifndef HC_SHAPE_MIRRORS_H
#define HC_SHAPE_MIRRORS_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// Sets the recast's rows: those in which a task samples a plant outside its group, if they can be
// mirrored. Returns false if the arena is exhausted.
bool hc_mirrors_choose(hc_recast *recast, const hc_model *model, const hc_recast *groups,
                       hc_arena *arena);

#endif
