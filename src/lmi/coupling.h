// Questions about how the wiring joins the parts, for explaining a failure.
#ifndef HC_LMI_COUPLING_H
#define HC_LMI_COUPLING_H

#include "lmi/network.h"

// Writes to owner[signal_count] the part of each signal, or HC_NONE for d and z.
void hc_network_find_owners(const hc_network *network, uint32_t *owner);

// The part with modes that is most worth merging with `part`, or HC_NONE: the one that it shares
// the strongest loop with, or else the strongest link. If `by_weight`, each counts by the weight
// of its multipliers too.
uint32_t hc_network_partner(const hc_network *network, const uint32_t *owner, uint32_t part,
                            bool by_weight);

// Whether some z depends on no d at the same instant. marks[signal_count] is scratch.
bool hc_network_lacks_feedthrough(const hc_network *network, uint32_t *marks);

#endif
