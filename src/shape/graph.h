// Graphs of a proof's own, finer or coarser than a subsystem's machine.
#ifndef HC_SHAPE_GRAPH_H
#define HC_SHAPE_GRAPH_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// Writes the nodes and edges of a graph that can follow every run of the subsystem's modes. A node
// is a path of `memory` transitions in its machine; or if `levels` is not 0, in a bucket of at most
// so many levels. Returns false if that graph is too large, or the arena is exhausted.
bool hc_graph_choose(hc_proof_graph *graph, const hc_subsystem *subsystem, uint32_t memory,
                     uint32_t levels, hc_arena *arena);

#endif
