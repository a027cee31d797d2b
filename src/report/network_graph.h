// Who feeds whom: the wiring of a checked model, with a node for each subsystem.
#ifndef HC_REPORT_NETWORK_GRAPH_H
#define HC_REPORT_NETWORK_GRAPH_H

#include "base/arena.h"
#include "hycert/model.h"

typedef struct hc_link {
    uint32_t from, to;
} hc_link;

// Node `subsystems` is the outside input, and the next one the outside output.
typedef struct hc_network_graph {
    uint32_t subsystems;
    uint32_t link_count;
    const hc_link *links;     // [link_count], sorted and distinct
    uint32_t nonzeros;        // of the wiring matrix
    uint32_t pairs;           // of subsystems with a link either way
    uint32_t most_neighbours; // of one subsystem
    uint32_t reach;           // the greatest distance of two linked subsystems, in the file's order
    uint32_t pieces;          // sets of subsystems with no link between them
} hc_network_graph;

// The graph of the real or the integer wiring. Returns false if the arena is exhausted.
bool hc_network_graph_build(hc_network_graph *graph, const hc_model *model, bool integer_side,
                            hc_arena *arena);

// Such as "a chain" or "a ring".
const char *hc_network_shape(const hc_network_graph *graph);

// What a model holds, summed over its subsystems.
typedef struct hc_network_totals {
    size_t states, modes, contracts, dwell_times, digital;
    size_t machines, machine_states, transitions;
    size_t most_states, most_modes; // of one subsystem
} hc_network_totals;

hc_network_totals hc_network_count(const hc_model *model);

#endif
