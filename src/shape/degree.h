// The order of a graph's nodes. The search eliminates their storage matrices from the last to the
// first, and each elimination joins the neighbours that are left.
#ifndef HC_SHAPE_DEGREE_H
#define HC_SHAPE_DEGREE_H

#include "base/arena.h"
#include "hycert/certificate.h"

// The new number of each node, such that the one with the fewest neighbours always goes next. It is
// borrowed from the arena, and NULL if that is exhausted.
const uint32_t *hc_order_by_degree(const hc_proof_edge *edges, uint32_t edge_count, uint32_t nodes,
                                   hc_arena *arena);

#endif
