// Which subsystems share a storage function. Contracts always stay outside.
#ifndef HC_SHAPE_GROUPS_H
#define HC_SHAPE_GROUPS_H

#include "shape/shape.h"

// Sets the recast's groups, of which there may be none. The subsystems from `first_added` on are
// those that recasts have added. Returns false if the arena is exhausted.
bool hc_groups_choose(hc_recast *recast, const hc_model *model, hc_grouping grouping,
                      uint32_t first_added, hc_arena *arena);

#endif
