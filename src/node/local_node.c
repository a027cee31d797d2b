// One subsystem's end of the consensus method. Its model is that subsystem, wired to nothing.
#include "base/text.h"
#include "lmi/proof.h"
#include "node/message.h"
#include "node/station.h"

#if HC_CONSENSUS

enum node_stage {
    NODE_IDLE, // before the first order
    NODE_BALANCE,
    NODE_OPEN,
    NODE_CHECK,
    NODE_BEGIN,
    NODE_SOLVE,
    NODE_REPLY
};

struct hc_local_node {
    hc_station station;
    hc_subsystem subsystem;
    enum node_stage stage;
    hc_envelope envelope; // of the reply
    hc_share share;
    hc_part_proof trial, best; // best.S is NULL until there is one
    double *numbers;           // of the trial, and then of the best
    size_t draft;              // the numbers of one
};

static hc_error node_plan(hc_local_node *node, const hc_subsystem *subsystem, hc_time time,
                          hc_diagnostic *diagnostic) {
    hc_station *station = &node->station;
    if (!subsystem || subsystem->mode_count == 0) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "a node needs a subsystem with modes");
    }
    node->subsystem = *subsystem;
    const uint32_t *empty_rows =
        HC_TAKE(&station->arena, uint32_t, hc_size_add(subsystem->inputs, 1));
    station->model = (hc_model){
        .time = time,
        .subsystem_count = 1,
        .subsystems = &node->subsystem,
        .wiring = {.rows = subsystem->inputs, .cols = subsystem->outputs, .row_start = empty_rows}};
    const hc_error error = hc_station_describe(station, HC_STABILITY, diagnostic);
    if (error != HC_OK) {
        return error;
    }
    station->network.scope = (hc_scope){.kind = HC_SCOPE_PART,
                                        .segments = station->options.segment_limit,
                                        .margin = station->options.margin};
    station->trial =
        (hc_certificate){.property = HC_STABILITY, .part_count = 1, .parts = &node->trial};
    node->draft = hc_proofs_lay_out(&station->network, &node->trial, NULL);
    const size_t numbers =
        hc_size_add(hc_size_multiply(node->draft, 2), hc_share_numbers(node->trial.signals));
    return hc_station_measure(station, hc_size_multiply(numbers, sizeof(double)), diagnostic);
}

// Plans in the memory, and finds the size; or with `needed` NULL, that the memory is enough.
static hc_error node_prepare(hc_station **station, const hc_subsystem *subsystem, hc_time time,
                             const hc_options *options, void *memory, size_t bytes, size_t *needed,
                             hc_diagnostic *diagnostic) {
    hc_error error =
        hc_station_open(station, sizeof(hc_local_node), options, memory, bytes, diagnostic);
    if (*station) {
        error = node_plan((hc_local_node *)*station, subsystem, time, diagnostic);
    }
    return hc_station_conclude(*station, error, bytes, needed, diagnostic);
}

hc_error hc_local_node_size(const hc_subsystem *subsystem, hc_time time, const hc_options *options,
                            void *scratch, size_t scratch_bytes, size_t *bytes,
                            hc_diagnostic *diagnostic) {
    hc_station *station = NULL;
    return bytes ? node_prepare(&station, subsystem, time, options, scratch, scratch_bytes, bytes,
                                diagnostic)
                 : hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the size is NULL");
}

hc_error hc_local_node_create(hc_local_node **node, const hc_subsystem *subsystem, hc_time time,
                              uint32_t number, const hc_options *options, void *memory,
                              size_t bytes, hc_diagnostic *diagnostic) {
    if (!node) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the node is NULL");
    }
    hc_station *station = NULL;
    const hc_error error =
        node_prepare(&station, subsystem, time, options, memory, bytes, NULL, diagnostic);
    hc_local_node *own = error == HC_OK ? (hc_local_node *)station : NULL;
    if (own) {
        const uint32_t signals = own->trial.signals;
        own->envelope = hc_envelope_for(subsystem, time, number);
        own->envelope.flags |= HC_MESSAGE_REPLY;
        own->numbers = HC_TAKE(&station->arena, double, 2 * own->draft + hc_share_numbers(signals));
        hc_share_open(&own->share, signals, own->numbers + 2 * own->draft);
        hc_proofs_lay_out(&station->network, &own->trial, own->numbers);
    }
    *node = own;
    return error;
}

static void node_keep_trial(hc_local_node *node) {
    memcpy(node->numbers + node->draft, node->numbers, node->draft * sizeof(double));
    node->best = node->trial;
    node->best.group.members = &node->envelope.subsystem;
    node->best.P += node->draft;
    node->best.S += node->draft;
}

hc_error hc_local_node_read(hc_local_node *node, const void *message, size_t bytes,
                            hc_diagnostic *diagnostic) {
    if (!node) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the node is NULL");
    }
    hc_envelope order, *own = &node->envelope;
    hc_error error = hc_message_open(&order, false, message, bytes, diagnostic);
    error = error == HC_OK ? hc_message_match(&order, own, diagnostic) : error;
    if (error != HC_OK || (node->stage != NODE_IDLE && order.seal == own->seal)) {
        return error;
    }
    if (order.round != own->round + 1 || (own->flags & HC_MESSAGE_LAST) ||
        (node->stage != NODE_IDLE && node->stage != NODE_REPLY)) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "subsystem %u: the message of round %u is out of turn in round %u",
                       (unsigned)own->subsystem, (unsigned)order.round, (unsigned)own->round);
    }
    if ((order.flags & HC_MESSAGE_KEEP) && node->share.holds) {
        node_keep_trial(node);
    }
    hc_message_read(message, &node->share);
    node->share.holds = false;
    own->round = order.round;
    own->seal = order.seal;
    own->flags |= order.flags & HC_MESSAGE_LAST;
    node->stage = node->station.agent ? NODE_CHECK : NODE_BALANCE;
    node->stage = order.flags & HC_MESSAGE_LAST ? NODE_REPLY : node->stage;
    return HC_OK;
}

// Both ends must measure S alike, so the signals go back to the model's units. The states keep
// their balance against the signals' geometric mean.
static void node_drop_signal_units(const hc_scales *scales) {
    double mean = 1;
    for (uint32_t i = 0; i < scales->signal_count; i++) {
        mean *= pow(scales->unit[i], 1.0 / scales->signal_count);
    }
    for (uint32_t i = 0; i < scales->node_count; i++) {
        scales->unit[i] = i < scales->signal_count ? 1 : scales->unit[i] / mean;
    }
}

// Whether the verifier accepts the last storage under the coordinator's very numbers.
static bool node_vouches(hc_local_node *node) {
    const hc_station *station = &node->station;
    if (!hc_local_step_holds(station->agent, &node->share)) {
        return false;
    }
    const size_t entries = (size_t)node->share.signals * node->share.signals;
    hc_proof_read_storage(&station->network, &station->agent->program, 0, node->numbers);
    memcpy(node->numbers + (node->draft - entries), node->share.supply, entries * sizeof(double));
    return hc_verifier_check_part(hc_station_verifier(station), 0);
}

// Does a slice of the present stage, and returns whether that is complete.
static bool node_advance(hc_local_node *node) {
    hc_station *station = &node->station;
    switch (node->stage) {
    case NODE_BALANCE:
        return hc_scales_step(&station->scales, hc_station_spare(station));
    case NODE_OPEN:
        node_drop_signal_units(&station->scales);
        hc_station_open_agent(station);
        hc_engine_open(&station->engine, hc_station_spare(station));
        return true;
    case NODE_CHECK:
        node->share.holds = node_vouches(node);
        return true;
    case NODE_BEGIN:
        hc_local_step_begin(station->agent, &station->engine, &node->share);
        return true;
    case NODE_SOLVE:
        if (hc_agent_step(station->agent)) {
            return false;
        }
        hc_local_step_end(station->agent, &node->share);
        return true;
    default:
        return false;
    }
}

hc_node_turn hc_local_node_step(hc_local_node *node) {
    if (!node || (node->envelope.flags & HC_MESSAGE_LAST)) {
        return HC_TURN_DONE;
    }
    if (node_advance(node)) {
        node->stage++;
    }
    return node->stage == NODE_IDLE || node->stage == NODE_REPLY ? HC_TURN_EXCHANGE : HC_TURN_WORK;
}

hc_error hc_local_node_write(const hc_local_node *node, void *message, size_t bytes,
                             hc_diagnostic *diagnostic) {
    if (!node || node->stage != NODE_REPLY) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "there is no reply until a node has read a message and done its steps");
    }
    hc_envelope envelope = node->envelope;
    return hc_message_write(&envelope, &node->share, message, bytes, diagnostic);
}

const hc_part_proof *hc_local_node_proof(const hc_local_node *node) {
    return node && node->best.S ? &node->best : NULL;
}

#endif
