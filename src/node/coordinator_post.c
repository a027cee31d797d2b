// The coordinator's messages. A reply counts only if it quotes the checksum of this round's order,
// so a node's word is always about the S that the coordinator holds.
#include "base/text.h"
#include "node/coordinator.h"

#if HC_CONSENSUS

// The seat of a subsystem that has a node, and the envelope of this round's order; or NULL.
static hc_seat *post_find(const hc_coordinator *coordinator, uint32_t number, hc_envelope *envelope,
                          hc_diagnostic *diagnostic) {
    if (!coordinator) {
        hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the coordinator is NULL");
        return NULL;
    }
    const hc_model *model = &coordinator->station.model;
    if (number >= model->subsystem_count || !coordinator->seats[number].member) {
        hc_fail(diagnostic, HC_ERROR_ARGUMENT, "subsystem %u has no node", (unsigned)number);
        return NULL;
    }
    *envelope = hc_envelope_for(&model->subsystems[number], model->time, number);
    envelope->round = coordinator->round;
    envelope->flags |= coordinator->flags;
    return &coordinator->seats[number];
}

hc_error hc_coordinator_write(hc_coordinator *coordinator, uint32_t number, void *message,
                              size_t bytes, hc_diagnostic *diagnostic) {
    hc_envelope envelope;
    hc_seat *seat = post_find(coordinator, number, &envelope, diagnostic);
    if (!seat) {
        return HC_ERROR_ARGUMENT;
    }
    if (coordinator->stage != HC_COORDINATOR_WAIT) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "the coordinator has messages only at HC_TURN_EXCHANGE");
    }
    const hc_error error =
        hc_message_write(&envelope, &seat->member->share, message, bytes, diagnostic);
    if (error == HC_OK) {
        seat->seal = envelope.seal;
        seat->written = true;
    }
    return error;
}

hc_error hc_coordinator_read(hc_coordinator *coordinator, const void *message, size_t bytes,
                             hc_diagnostic *diagnostic) {
    hc_envelope reply, own;
    if (hc_message_open(&reply, true, message, bytes, diagnostic) != HC_OK) {
        return HC_ERROR_ARGUMENT;
    }
    hc_seat *seat = post_find(coordinator, reply.subsystem, &own, diagnostic);
    if (!seat || hc_message_match(&reply, &own, diagnostic) != HC_OK) {
        return HC_ERROR_ARGUMENT;
    }
    if (!seat->written || reply.seal != seat->seal) {
        return hc_fail(
            diagnostic, HC_ERROR_ARGUMENT,
            "subsystem %u: its reply of round %u does not answer the message of round %u",
            (unsigned)reply.subsystem, (unsigned)reply.round, (unsigned)own.round);
    }
    if (!seat->answered) {
        hc_message_read(message, &seat->member->share);
        seat->answered = true;
        coordinator->awaited--;
    }
    return HC_OK;
}

#endif
