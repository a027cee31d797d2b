// The chain of recasts that a shape stands for, but for its coordinates.
#ifndef HC_SHAPE_CHAIN_H
#define HC_SHAPE_CHAIN_H

#include "shape/shape.h"

// Sets *chain to its last step, or to NULL if it has none. `pieces` counts only for a model with
// digital subsystems. Returns NULL, or why the shape does not fit; if the arena is exhausted, that
// is the cause.
const char *hc_chain_choose(const hc_recast **chain, const hc_model *model, hc_property property,
                            hc_shape shape, uint32_t pieces, hc_arena *arena);

// Adds a step at the end of a chain. Returns it, or NULL if the arena is exhausted.
hc_recast *hc_chain_add(const hc_recast **chain, const hc_recasting *recasting, hc_arena *arena);

// The step of a chain that has this recasting, or NULL.
const hc_recast *hc_chain_find(const hc_recast *chain, const hc_recasting *recasting);

#endif
