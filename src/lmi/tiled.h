// The separable proof of a mesh, with its wiring in the tiles of split/tiles.h. Its points are
// points of the network's own program, and are read as those are.
#ifndef HC_LMI_TILED_H
#define HC_LMI_TILED_H

#include "lmi/network.h"
#include "split/tiles.h"

typedef struct hc_tiled {
    hc_network network;
    hc_tiling tiling;
} hc_tiled;

// As hc_network_open. A wiring that has no tiles is HC_ERROR_TOO_LARGE.
hc_error hc_tiled_open(hc_tiled *tiled, const hc_scales *scales, const hc_partition *partition,
                       hc_arena *arena, hc_diagnostic *diagnostic);

// The hc_emitter, for the whole network.
void hc_tiled_emit(hc_builder *builder, void *context);

// The model with only the `count` parts of most weight, from 0 to 1; the others' outputs are 0.
// Without feedthrough its best separable bound is at least as good as the whole model's, so one
// that is near the tiles' shows that those lost nothing. Like a recast model, it need not pass
// hc_model_check. Returns false if the arena is exhausted.
bool hc_core_of(hc_model *core, const hc_network *network, uint32_t count, hc_arena *arena);

#endif
