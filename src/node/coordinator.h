// The coordinator's state. In its model each node's subsystem is a contract, whose supply rate is
// the S that the node has vouched for. The verifier judges that model, with those scales at 1.
#ifndef HC_NODE_COORDINATOR_H
#define HC_NODE_COORDINATOR_H

#include "consensus/exchange.h"
#include "node/message.h"
#include "node/station.h"

#include <signal.h>

// What the coordinator keeps for each subsystem.
typedef struct hc_seat {
    double *contract, *best; // its S in the trial and in the best; NULL if it has no node
    hc_member *member;
    uint64_t seal; // of this round's order, once that is written
    bool written, answered;
} hc_seat;

typedef enum hc_coordinator_stage {
    HC_COORDINATOR_WAIT,
    HC_COORDINATOR_VERIFY,
    HC_COORDINATOR_SOLVE,
    HC_COORDINATOR_DONE
} hc_coordinator_stage;

struct hc_coordinator {
    hc_station station;
    hc_exchange exchange;
    hc_progress progress;
    hc_seat *seats;                          // [subsystem_count]
    hc_part_proof *trial_parts, *best_parts; // [subsystem_count]
    hc_certificate best;
    hc_verifier *verifier;
    hc_coordinator_stage stage;
    uint32_t round, flags; // of the orders
    uint32_t awaited;      // replies
    bool has_best, limited;
    volatile sig_atomic_t cancelled;
    double start_time;
    char message[HC_MESSAGE_BYTES];
};

// Starts the clock and the first round.
void hc_coordinator_begin(hc_coordinator *coordinator);

#endif
