// Nodes and a coordinator in one process: a bad transport, bad calls and early ends.
#include "support/harness.h"
#include "support/stations.h"
#include "support/typed.h"

#include <string.h>

enum {
    NODES = 2,
    BYTES = HC_NODE_MESSAGE_BYTES(2)
};

// Two lags of gain 1 and 2 in a row.
#define SERIES(time, a, b)                                                                         \
    "'time': '" time                                                                               \
    "', " NETWORK(LAG(first, a, b, 1) LAG(second, a, b, 2),                                        \
                  WIRE("d", "first.w", 1) WIRE("first.y", "second.w", 1) WIRE("second.y", "z", 1))

typedef struct pair {
    const hc_model *model;
    hc_coordinator *coordinator;
    hc_local_node *nodes[NODES];
} pair;

// Carries one node's messages in one round.
typedef void transport(const pair *both, uint32_t number);

static pair pair_with(const hc_options *options) {
    const hc_model *model = typed_model(SERIES("continuous", -1, 1));
    return (pair){model,
                  station_coordinator(model, options),
                  {station_node(model, 0, options), station_node(model, 1, options)}};
}

static pair default_pair(void) {
    const hc_options options = hc_default_options();
    return pair_with(&options);
}

static void expect_refusal(hc_error error, const hc_diagnostic *diagnostic, const char *words) {
    assert_int_equal(error, HC_ERROR_ARGUMENT);
    if (!strstr(diagnostic->message, words)) {
        fail_msg("\"%s\" lacks \"%s\"", diagnostic->message, words);
    }
}

static void faithful(const pair *both, uint32_t number) {
    unsigned char message[BYTES];
    assert_int_equal(hc_coordinator_write(both->coordinator, number, message, BYTES, NULL), HC_OK);
    assert_int_not_equal(station_answer(both->nodes[number], message, BYTES), HC_TURN_WORK);
    assert_int_equal(hc_coordinator_read(both->coordinator, message, BYTES, NULL), HC_OK);
}

// Each message comes damaged, cut short, to the wrong place, late, and then twice.
static void unreliable(const pair *both, uint32_t number) {
    static unsigned char old_order[NODES][BYTES], old_reply[NODES][BYTES];
    hc_coordinator *coordinator = both->coordinator;
    hc_local_node *node = both->nodes[number];
    const uint32_t round = hc_coordinator_progress(coordinator)->iterations;
    const size_t at = (size_t)round * 7 % BYTES;
    unsigned char order[BYTES], reply[BYTES];
    hc_diagnostic why;
    assert_int_equal(hc_coordinator_write(coordinator, number, order, BYTES, NULL), HC_OK);
    order[at] ^= 4;
    expect_refusal(hc_local_node_read(node, order, BYTES, &why), &why, "the message is");
    order[at] ^= 4;
    expect_refusal(hc_local_node_read(node, order, BYTES - 8, &why), &why, "length");
    expect_refusal(hc_local_node_read(both->nodes[!number], order, BYTES, &why), &why, "is for");
    expect_refusal(hc_coordinator_read(coordinator, order, BYTES, &why), &why, "wrong way");
    assert_int_not_equal(station_answer(node, memcpy(reply, order, BYTES), BYTES), HC_TURN_WORK);
    if (round > 0) {
        expect_refusal(hc_local_node_read(node, old_order[number], BYTES, &why), &why, "turn");
        expect_refusal(hc_coordinator_read(coordinator, old_reply[number], BYTES, &why), &why,
                       "does not answer");
    }
    reply[at] ^= 4;
    expect_refusal(hc_coordinator_read(coordinator, reply, BYTES, &why), &why, "the message is");
    reply[at] ^= 4;
    memcpy(old_order[number], order, BYTES);
    memcpy(old_reply[number], reply, BYTES);
    faithful(both, number);
    faithful(both, number);
}

// Runs to the end, or to the first certificate. Returns the status.
static hc_status run(const pair *both, transport *carry, bool to_the_end) {
    hc_node_turn turn = HC_TURN_WORK;
    while (turn != HC_TURN_DONE && (to_the_end || !hc_coordinator_certificate(both->coordinator))) {
        for (uint32_t i = 0; turn == HC_TURN_EXCHANGE && i < NODES; i++) {
            assert_int_equal(hc_coordinator_step(both->coordinator), HC_TURN_EXCHANGE);
            carry(both, i);
        }
        turn = hc_coordinator_step(both->coordinator);
    }
    return hc_coordinator_status(both->coordinator);
}

static double verified_gain(const pair *both) {
    hc_part_proof proofs[NODES];
    for (uint32_t i = 0; i < NODES; i++) {
        assert_non_null(hc_local_node_proof(both->nodes[i]));
        proofs[i] = *hc_local_node_proof(both->nodes[i]);
    }
    station_verify_whole(both->model, both->coordinator, proofs);
    return hc_coordinator_certificate(both->coordinator)->bound;
}

static void a_bad_transport_changes_nothing(void **state) {
    (void)state;
    const pair good = default_pair(), bad = default_pair();
    assert_int_equal(run(&good, faithful, true), HC_CERTIFIED);
    assert_int_equal(run(&bad, unreliable, true), HC_CERTIFIED);
    assert_true(verified_gain(&good) > 2 && verified_gain(&good) < 2.002);
    assert_true(verified_gain(&bad) == verified_gain(&good));
}

static void early_ends_keep_the_best_certificate(void **state) {
    (void)state;
    const pair cancelled = default_pair();
    assert_int_equal(run(&cancelled, faithful, false), HC_RUNNING);
    hc_coordinator_cancel(cancelled.coordinator);
    assert_int_equal(run(&cancelled, faithful, true), HC_CERTIFIED);
    assert_true(verified_gain(&cancelled) > 2.01);
    assert_non_null(strstr(hc_coordinator_message(cancelled.coordinator), "cancelled"));

    hc_options options = hc_default_options();
    options.stop_at_target = true;
    options.target = 2.2;
    const pair content = pair_with(&options);
    assert_int_equal(run(&content, faithful, true), HC_CERTIFIED);
    assert_true(verified_gain(&content) <= 2.2 && verified_gain(&content) > 2.002);

    options.iteration_limit = 1;
    const pair limited = pair_with(&options);
    assert_int_equal(run(&limited, faithful, true), HC_LIMIT);
    assert_null(hc_coordinator_certificate(limited.coordinator));
    assert_null(hc_local_node_proof(limited.nodes[0]));
}

static void both_ends_must_mean_the_same_subsystem(void **state) {
    (void)state;
    const hc_options options = hc_default_options();
    const pair both = default_pair();
    unsigned char message[BYTES];
    hc_diagnostic why;
    assert_int_equal(hc_coordinator_write(both.coordinator, 0, message, BYTES, NULL), HC_OK);
    hc_local_node *sampled = station_node(typed_model(SERIES("discrete", 0.5, 0.5)), 0, &options);
    hc_local_node *wider = station_node(typed_case("paper-1"), 0, &options);
    expect_refusal(hc_local_node_read(sampled, message, BYTES, &why), &why, "differ");
    expect_refusal(hc_local_node_read(wider, message, BYTES, &why), &why, "differ");
}

static void bad_calls_are_named(void **state) {
    (void)state;
    const pair both = default_pair();
    static double scratch[8192];
    unsigned char message[BYTES];
    hc_options options = hc_default_options();
    hc_diagnostic why;
    size_t bytes = 0;
    expect_refusal(hc_local_node_write(both.nodes[0], message, BYTES, &why), &why, "no reply");
    expect_refusal(hc_local_node_read(both.nodes[0], NULL, BYTES, &why), &why, "format");
    expect_refusal(hc_coordinator_write(both.coordinator, NODES, message, BYTES, &why), &why,
                   "no node");
    expect_refusal(hc_coordinator_write(both.coordinator, 0, message, BYTES - 1, &why), &why,
                   "exactly 120 bytes");
    expect_refusal(hc_local_node_size(&(hc_subsystem){0}, HC_CONTINUOUS_TIME, &options, scratch,
                                      sizeof scratch, &bytes, &why),
                   &why, "with modes");
    expect_refusal(hc_coordinator_size(NULL, &options, scratch, sizeof scratch, &bytes, &why), &why,
                   "NULL");
    hc_model miswired = *both.model;
    miswired.inputs++;
    assert_int_equal(
        hc_coordinator_size(&miswired, &options, scratch, sizeof scratch, &bytes, &why),
        HC_ERROR_MODEL);
    options.discrete_property = HC_DISCRETE_GAIN;
    expect_refusal(hc_coordinator_size(both.model, &options, scratch, sizeof scratch, &bytes, &why),
                   &why, "discrete");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_bad_transport_changes_nothing, stations_free),
        cmocka_unit_test_teardown(early_ends_keep_the_best_certificate, stations_free),
        cmocka_unit_test_teardown(both_ends_must_mean_the_same_subsystem, stations_free),
        cmocka_unit_test_teardown(bad_calls_are_named, stations_free),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
