// The decisions between rounds: the barrier, the smoothing's anchor, the penalty, and when to stop.
#ifndef HC_CONSENSUS_POLICY_H
#define HC_CONSENSUS_POLICY_H

#include "consensus/exchange.h"

void hc_policy_start(hc_exchange *exchange);

// After a global step. Returns whether it changed the problem, so that the momentum is stale.
bool hc_policy_next(hc_exchange *exchange);

#endif
