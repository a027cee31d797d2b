// The dwell time that a proof can use, and the mode changes that it must cover.
#ifndef HC_MODEL_DWELL_H
#define HC_MODEL_DWELL_H

#include "model/switching.h"

// T, if time is continuous, exactly one member has more than one mode that can occur, and that
// member promises a dwell time T > 0. Otherwise 0.
double hc_group_dwell(const hc_model *model, const hc_moves *moves, hc_group group);

// Whether such a group can go straight from its move `from` to its other move `to`: always, unless
// a machine restricts the order; then a transition that outputs the first mode must lead to a
// state with a transition that outputs the second.
bool hc_group_can_change(const hc_model *model, const hc_moves *moves, hc_group group,
                         uint32_t from, uint32_t to);

#endif
