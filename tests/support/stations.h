// Nodes and coordinators as a user makes them, each in dirty memory of exactly the size asked for.
#ifndef TESTS_SUPPORT_STATIONS_H
#define TESTS_SUPPORT_STATIONS_H

#include "hycert/hycert.h"

enum {
    STATIONS_MOST = 24,
    STATION_MESSAGE_BYTES = HC_NODE_MESSAGE_BYTES(8) // the most
};

// Both last until stations_free. The coordinator is given no modes and no machines.
hc_local_node *station_node(const hc_model *model, uint32_t number, const hc_options *options);
hc_coordinator *station_coordinator(const hc_model *model, const hc_options *options);

// A cmocka tear-down.
int stations_free(void **state);

// 0 for a contract, which has no node.
size_t station_message_bytes(const hc_model *model, uint32_t number);

// Has a node read a message, and replaces that by its reply. Returns HC_TURN_WORK on any error.
hc_node_turn station_answer(hc_local_node *node, void *message, size_t bytes);

// Fails the test unless the coordinator's certificate, with proofs[i] for each node i, is accepted
// for the whole model.
void station_verify_whole(const hc_model *model, const hc_coordinator *coordinator,
                          const hc_part_proof *proofs);

#endif
