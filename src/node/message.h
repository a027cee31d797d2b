// A share as bytes: six 32-bit words, then 64-bit ones, all with the lowest byte first.
//
//     format, subsystem, inputs, outputs, round, flags
//     an order:  barrier, smoothing, 0, the penalties, the upper triangles of target and supply
//     a reply:   order, drift, the checksum of the order that it answers, the upper triangle of
//                the proposal, and zeros
//     the checksum of all that comes before
#ifndef HC_NODE_MESSAGE_H
#define HC_NODE_MESSAGE_H

#include "consensus/share.h"
#include "hycert/node.h"

enum {
    HC_MESSAGE_REPLY = 1,
    HC_MESSAGE_DISCRETE_TIME = 2,
    HC_MESSAGE_KEEP = 4, // the proof that the last reply vouched for is now the best
    HC_MESSAGE_LAST = 8
};

typedef struct hc_envelope {
    uint32_t subsystem, inputs, outputs, round;
    uint32_t flags;
    uint64_t seal; // the checksum of the order, or of the one that a reply answers
} hc_envelope;

// The envelope of round 0.
hc_envelope hc_envelope_for(const hc_subsystem *subsystem, hc_time time, uint32_t number);

// Writes an order or a reply, as the flags say, and sets an order's seal.
hc_error hc_message_write(hc_envelope *envelope, const hc_share *share, void *message, size_t bytes,
                          hc_diagnostic *diagnostic);

// Reads the envelope, if the message is whole and is a reply exactly if `reply`.
hc_error hc_message_open(hc_envelope *envelope, bool reply, const void *message, size_t bytes,
                         hc_diagnostic *diagnostic);

// Whether both ends mean the same subsystem.
hc_error hc_message_match(const hc_envelope *given, const hc_envelope *own,
                          hc_diagnostic *diagnostic);

// Copies the sender's half of the share from a message that was opened and matched.
void hc_message_read(const void *message, hc_share *share);

#endif
