// Where the time between two ticks is cut into cubic pieces.
#ifndef HC_SHAPE_KNOTS_H
#define HC_SHAPE_KNOTS_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// Sets the recast's knots, for about so many pieces and one knot at the shortest period. With more
// than one, a stiff plant gets some short ones too. Returns false if the arena is exhausted.
bool hc_knots_choose(hc_recast *recast, const hc_model *model, uint32_t pieces, hc_arena *arena);

#endif
