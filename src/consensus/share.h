// All that passes between one part and the wiring in a round, and the part's side of that round.
#ifndef HC_CONSENSUS_SHARE_H
#define HC_CONSENSUS_SHARE_H

#include "consensus/agent.h"

// The matrices are full, of order `signals`.
typedef struct hc_share {
    uint32_t signals;

    // To the part.
    double barrier, smoothing;
    bool recentre;   // move the smoothing's anchor first
    double *penalty; // [signals]: see hc_agent_pull
    double *target;  // v - s, after their momentum
    double *supply;  // v, the wiring's last supply rate

    // From the part.
    bool holds;       // its last storage meets `supply`
    bool failed;      // it could not solve its program
    uint32_t order;   // see hc_agent_order
    double drift;     // what the smoothing may cost in the objective
    double *proposal; // b, its own supply rate
} hc_share;

// The doubles that a share takes.
size_t hc_share_numbers(size_t signals);

// Lays a share out in `numbers`, and returns their end.
double *hc_share_open(hc_share *share, uint32_t signals, double *numbers);

// A part's agent has its own variables first, and then its supply rate.
uint32_t hc_local_own_variables(const hc_agent *agent);

// Whether the part's last storage meets share->supply, to working accuracy.
bool hc_local_step_holds(const hc_agent *agent, const hc_share *share);

// b <- argmin F(b) + rho |b - target|^2 / 2. Between these two, hc_agent_step does the work.
void hc_local_step_begin(hc_agent *agent, hc_engine *engine, const hc_share *share);
void hc_local_step_end(const hc_agent *agent, hc_share *share);

#endif
