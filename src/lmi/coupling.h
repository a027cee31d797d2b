// Questions about how the wiring joins the parts, for explaining a failure.
#ifndef HC_LMI_COUPLING_H
#define HC_LMI_COUPLING_H

#include "base/config.h"
#include "lmi/network.h"

typedef struct hc_coupling {
    const hc_network *network;
    uint32_t *owner; // [signal_count] the part of each signal, or HC_NONE for d and z
    uint32_t *loop;  // [part_count] the same number for parts that feed one another
    // [part_count] its outputs may come back to its inputs at the same instant. Such a part can be
    // held even if it has no storage function by itself.
    bool *held;
} hc_coupling;

// Returns false if the arena is exhausted.
bool hc_coupling_open(hc_coupling *coupling, const hc_network *network, hc_arena *arena);

// The part with modes that is most worth merging with `part`, or HC_NONE: the one that it shares
// the strongest loop with. If `by_weight`, each counts by the weight of its multipliers too. A
// part outside its loops can only help with a supply rate or output passivity.
uint32_t hc_coupling_partner(const hc_coupling *coupling, uint32_t part, bool by_weight);

// Takes a part out of later answers.
void hc_coupling_remove(const hc_coupling *coupling, uint32_t part);

// Whether some z depends on no d at the same instant. marks[signal_count] is scratch.
bool hc_network_lacks_feedthrough(const hc_network *network, uint32_t *marks);

#endif
