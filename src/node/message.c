#include "node/message.h"

#include "base/bits.h"
#include "base/text.h"
#include "model/check.h"

#if HC_CONSENSUS

enum {
    MESSAGE_FORMAT = 0x316E6368, // "hcn1"
    MESSAGE_SHORT = 4,
    MESSAGE_LONG = 8,
    MESSAGE_FLAGS_AT = 5 * MESSAGE_SHORT,
    MESSAGE_SEAL_AT = 6 * MESSAGE_SHORT + 2 * MESSAGE_LONG,
    // A share's own flags, beside the envelope's.
    MESSAGE_RECENTRE = 0x100,
    MESSAGE_HOLDS = 0x200,
    MESSAGE_FAILED = 0x400
};

static void message_put(unsigned char **at, uint64_t word, size_t bytes) {
    for (; bytes > 0; bytes--, word >>= 8) {
        *(*at)++ = (unsigned char)word;
    }
}

static uint64_t message_get(const unsigned char **at, size_t bytes) {
    uint64_t word = 0;
    for (size_t i = 0; i < bytes; i++) {
        word |= (uint64_t) * (*at)++ << 8 * i;
    }
    return word;
}

static uint32_t message_get_short(const unsigned char **at) {
    return (uint32_t)message_get(at, MESSAGE_SHORT);
}

static void message_put_number(unsigned char **at, double number) {
    message_put(at, hc_bits_of(number), MESSAGE_LONG);
}

static double message_get_number(const unsigned char **at) {
    const uint64_t bits = message_get(at, MESSAGE_LONG);
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static void message_put_matrix(unsigned char **at, size_t n, const double *X) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i; j < n; j++) {
            message_put_number(at, X[i * n + j]);
        }
    }
}

static void message_get_matrix(const unsigned char **at, size_t n, double *X) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i; j < n; j++) {
            X[i * n + j] = message_get_number(at);
            X[j * n + i] = X[i * n + j];
        }
    }
}

// FNV-1a, of all but the last word. It guards against accidents, and not against forgery.
static uint64_t message_checksum(const unsigned char *message, size_t bytes) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i + MESSAGE_LONG < bytes; i++) {
        hash = (hash ^ message[i]) * 0x100000001B3U;
    }
    return hash;
}

hc_envelope hc_envelope_for(const hc_subsystem *subsystem, hc_time time, uint32_t number) {
    return (hc_envelope){.subsystem = number,
                         .inputs = subsystem->inputs,
                         .outputs = subsystem->outputs,
                         .flags = time == HC_DISCRETE_TIME ? HC_MESSAGE_DISCRETE_TIME : 0};
}

static void message_put_order(unsigned char **at, const hc_envelope *envelope,
                              const hc_share *share) {
    message_put(at, envelope->flags | (share->recentre ? MESSAGE_RECENTRE : 0U), MESSAGE_SHORT);
    message_put_number(at, share->barrier);
    message_put_number(at, share->smoothing);
    message_put(at, 0, MESSAGE_LONG);
    for (size_t a = 0; a < share->signals; a++) {
        message_put_number(at, share->penalty[a]);
    }
    message_put_matrix(at, share->signals, share->target);
    message_put_matrix(at, share->signals, share->supply);
}

static void message_put_reply(unsigned char **at, const hc_envelope *envelope,
                              const hc_share *share) {
    const uint32_t own =
        (share->holds ? MESSAGE_HOLDS : 0U) | (share->failed ? MESSAGE_FAILED : 0U);
    message_put(at, envelope->flags | own, MESSAGE_SHORT);
    message_put(at, share->order, MESSAGE_LONG);
    message_put_number(at, share->drift);
    message_put(at, envelope->seal, MESSAGE_LONG);
    message_put_matrix(at, share->signals, share->proposal);
}

hc_error hc_message_write(hc_envelope *envelope, const hc_share *share, void *message, size_t bytes,
                          hc_diagnostic *diagnostic) {
    const size_t wanted = HC_NODE_MESSAGE_BYTES(share->signals);
    if (!message || bytes != wanted) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "subsystem %u: its messages take a buffer of exactly %zu bytes",
                       (unsigned)envelope->subsystem, wanted);
    }
    const uint32_t words[] = {MESSAGE_FORMAT, envelope->subsystem, envelope->inputs,
                              envelope->outputs, envelope->round};
    const bool reply = envelope->flags & HC_MESSAGE_REPLY;
    unsigned char *at = memset(message, 0, bytes), *last = at + (bytes - MESSAGE_LONG);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        message_put(&at, words[i], MESSAGE_SHORT);
    }
    if (reply) {
        message_put_reply(&at, envelope, share);
    } else {
        message_put_order(&at, envelope, share);
    }
    const uint64_t checksum = message_checksum(message, bytes);
    message_put(&last, checksum, MESSAGE_LONG);
    envelope->seal = reply ? envelope->seal : checksum;
    return HC_OK;
}

static const char *message_fault(hc_envelope *envelope, bool reply, const unsigned char *message,
                                 size_t bytes) {
    const unsigned char *at = message;
    if (!message || bytes < HC_NODE_MESSAGE_BYTES(0) || message_get_short(&at) != MESSAGE_FORMAT) {
        return "is not in this version's format";
    }
    envelope->subsystem = message_get_short(&at);
    envelope->inputs = message_get_short(&at);
    envelope->outputs = message_get_short(&at);
    envelope->round = message_get_short(&at);
    envelope->flags = message_get_short(&at);
    at = message + (bytes - MESSAGE_LONG);
    envelope->seal = message_get(&at, MESSAGE_LONG);
    if (envelope->inputs > HC_MAX_ORDER || envelope->outputs > HC_MAX_ORDER ||
        bytes != HC_NODE_MESSAGE_BYTES(envelope->inputs + envelope->outputs) ||
        envelope->seal != message_checksum(message, bytes)) {
        return "is damaged, or has the wrong length";
    }
    if (reply) {
        at = message + MESSAGE_SEAL_AT;
        envelope->seal = message_get(&at, MESSAGE_LONG);
    }
    return reply == ((envelope->flags & HC_MESSAGE_REPLY) != 0) ? NULL : "is going the wrong way";
}

hc_error hc_message_open(hc_envelope *envelope, bool reply, const void *message, size_t bytes,
                         hc_diagnostic *diagnostic) {
    const char *fault = message_fault(envelope, reply, message, bytes);
    return fault ? hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the message %s", fault) : HC_OK;
}

hc_error hc_message_match(const hc_envelope *given, const hc_envelope *own,
                          hc_diagnostic *diagnostic) {
    if (given->subsystem != own->subsystem) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "subsystem %u: the message is for subsystem %u", (unsigned)own->subsystem,
                       (unsigned)given->subsystem);
    }
    if (given->inputs != own->inputs || given->outputs != own->outputs ||
        (given->flags ^ own->flags) & HC_MESSAGE_DISCRETE_TIME) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "subsystem %u: its node and the coordinator differ on its inputs, its "
                       "outputs or the kind of time",
                       (unsigned)own->subsystem);
    }
    return HC_OK;
}

void hc_message_read(const void *message, hc_share *share) {
    const unsigned char *at = (const unsigned char *)message + MESSAGE_FLAGS_AT;
    const uint32_t flags = message_get_short(&at);
    if (flags & HC_MESSAGE_REPLY) {
        share->holds = flags & MESSAGE_HOLDS;
        share->failed = flags & MESSAGE_FAILED;
        share->order = (uint32_t)message_get(&at, MESSAGE_LONG);
        share->drift = message_get_number(&at);
        at += MESSAGE_LONG;
        message_get_matrix(&at, share->signals, share->proposal);
        return;
    }
    share->recentre = flags & MESSAGE_RECENTRE;
    share->barrier = message_get_number(&at);
    share->smoothing = message_get_number(&at);
    at += MESSAGE_LONG;
    for (size_t a = 0; a < share->signals; a++) {
        share->penalty[a] = message_get_number(&at);
    }
    message_get_matrix(&at, share->signals, share->target);
    message_get_matrix(&at, share->signals, share->supply);
}

#endif
