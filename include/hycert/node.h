// The consensus method across processes or boards. Each subsystem has a node, which knows only its
// own model. One coordinator knows only the wiring. In each round the coordinator sends every node
// a message and gets one back, over whatever transport you have. See docs/consensus.md.
//
// A node has the verifier check its own inequalities under a supply rate S. The coordinator has it
// check the wiring under those same rates. So the verdict rests on each node's word for its part.
#ifndef HYCERT_NODE_H
#define HYCERT_NODE_H

#include "hycert/solver.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hc_local_node hc_local_node;
typedef struct hc_coordinator hc_coordinator;

// The size of every message to or from a subsystem with this many inputs + outputs. Messages are
// the same bytes on every processor, and have a checksum.
#define HC_NODE_MESSAGE_BYTES(signals) (56 + (size_t)8 * (signals) * ((signals) + 2))

// What a node or the coordinator needs next.
typedef enum hc_node_turn {
    HC_TURN_WORK = 0, // another step
    HC_TURN_EXCHANGE, // messages: write its own, and read the other side's
    HC_TURN_DONE      // nothing; but a node has a last reply to write
} hc_node_turn;

// The workspace of a node for a subsystem with modes. Of the options it uses `margin`, and
// `segment_limit` as the number of segments in a dwell time. If the scratch is too small, ask again
// with hc_diagnostic.needed_bytes of it.
hc_error hc_local_node_size(const hc_subsystem *subsystem, hc_time time, const hc_options *options,
                            void *scratch, size_t scratch_bytes, size_t *bytes,
                            hc_diagnostic *diagnostic);

// `number` is the subsystem's place in the coordinator's model. Its arrays must outlive the node.
hc_error hc_local_node_create(hc_local_node **node, const hc_subsystem *subsystem, hc_time time,
                              uint32_t number, const hc_options *options, void *memory,
                              size_t bytes, hc_diagnostic *diagnostic);

// Takes the coordinator's message. One that is damaged, misdirected or out of turn is an
// HC_ERROR_ARGUMENT and changes nothing. A repeat of the last one is harmless.
hc_error hc_local_node_read(hc_local_node *node, const void *message, size_t bytes,
                            hc_diagnostic *diagnostic);

// Does one slice of the local step.
hc_node_turn hc_local_node_step(hc_local_node *node);

// Writes the reply, once the steps are done. It can be written again until the next read.
hc_error hc_local_node_write(const hc_local_node *node, void *message, size_t bytes,
                             hc_diagnostic *diagnostic);

// This subsystem's P and S in the coordinator's certificate, as of the last message; or NULL.
const hc_part_proof *hc_local_node_proof(const hc_local_node *node);

// The workspace of a coordinator. Of the model's subsystems it reads only names, inputs, outputs
// and contracts; each one without a contract needs a node. It proves a property of the real
// signals, with no merges and no previous certificate. The scratch is as for a node.
hc_error hc_coordinator_size(const hc_model *model, const hc_options *options, void *scratch,
                             size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic);

// The options are copied; the model's arrays must outlive the coordinator.
hc_error hc_coordinator_create(hc_coordinator **coordinator, const hc_model *model,
                               const hc_options *options, void *memory, size_t bytes,
                               hc_diagnostic *diagnostic);

// Does one slice of the global step. It stays at HC_TURN_EXCHANGE until every node has replied.
hc_node_turn hc_coordinator_step(hc_coordinator *coordinator);

// Writes this round's message for the node of subsystem `number`, as often as you like.
hc_error hc_coordinator_write(hc_coordinator *coordinator, uint32_t number, void *message,
                              size_t bytes, hc_diagnostic *diagnostic);

// Takes any node's reply. Faults and repeats are as for hc_local_node_read.
hc_error hc_coordinator_read(hc_coordinator *coordinator, const void *message, size_t bytes,
                             hc_diagnostic *diagnostic);

// Makes the next round the last. It only sets a flag, so an interrupt handler may call it.
void hc_coordinator_cancel(hc_coordinator *coordinator);

// HC_RUNNING until HC_TURN_DONE.
hc_status hc_coordinator_status(const hc_coordinator *coordinator);

// The best claim that the verifiers have accepted so far, or NULL. Part i has the scale of
// subsystem i's contract, or else its S and no P. With each node's proof in its place, it is a
// whole certificate, which hc_verifier_create can check without trusting anyone.
const hc_certificate *hc_coordinator_certificate(const hc_coordinator *coordinator);

// As hc_solver_progress and hc_solver_message. An iteration is a round.
const hc_progress *hc_coordinator_progress(const hc_coordinator *coordinator);
const char *hc_coordinator_message(const hc_coordinator *coordinator);

#ifdef __cplusplus
}
#endif

#endif
