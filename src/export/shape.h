// The shape of a proof: the options with which a target repeats the one search that found a
// certificate, in a workspace for just that.
#ifndef HC_EXPORT_SHAPE_H
#define HC_EXPORT_SHAPE_H

#include "base/arena.h"
#include "hycert/solver.h"

// Sets the proof, its recast, reach, merges and target, and with a dwell time the segment limit,
// from a verified certificate that has a real property. They may point into the certificate.
// Returns false if the arena is exhausted.
bool hc_take_shape(hc_options *options, const hc_model *model, const hc_certificate *certificate,
                   hc_arena *arena);

// Gives each machine a graph of at most so many nodes, with no memory of past modes. Returns false
// if no machine chooses modes at ticks, or the arena is exhausted.
bool hc_limit_graphs(hc_options *options, const hc_model *model, uint32_t nodes, hc_arena *arena);

// Changes options that have the certificate's shape, if a search in float32 would end far from its
// bound in that. Returns whether it did; the caller looks for an exhausted arena.
bool hc_suit_float32(hc_options *options, const hc_certificate *certificate, hc_arena *arena);

#endif
