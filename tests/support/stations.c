#include "stations.h"

#include "harness.h"
#include "search.h"

#include <stdlib.h>
#include <string.h>

static void *blocks[8 * STATIONS_MOST];
static size_t block_count;

static void *dirty_memory(size_t bytes) {
    assert_true(block_count < COUNT_OF(blocks));
    blocks[block_count] = malloc(bytes);
    if (!blocks[block_count]) {
        abort();
    }
    return memset(blocks[block_count++], 0xFF, bytes);
}

int stations_free(void **state) {
    (void)state;
    while (block_count > 0) {
        free(blocks[--block_count]);
    }
    return 0;
}

// A node's size, or without a subsystem the coordinator's. It starts with no scratch at all.
static size_t station_bytes(const hc_model *model, const hc_subsystem *subsystem,
                            const hc_options *options) {
    hc_diagnostic diagnostic = {0};
    hc_error error = HC_ERROR_WORKSPACE;
    size_t bytes = 0;
    while (error == HC_ERROR_WORKSPACE) {
        const size_t given = diagnostic.needed_bytes;
        void *scratch = test_malloc(given);
        error = subsystem
                    ? hc_local_node_size(subsystem, model->time, options, scratch, given, &bytes,
                                         &diagnostic)
                    : hc_coordinator_size(model, options, scratch, given, &bytes, &diagnostic);
        test_free(scratch);
        assert_true(error != HC_ERROR_WORKSPACE || diagnostic.needed_bytes > given);
    }
    if (error != HC_OK) {
        fail_msg("%s", diagnostic.message);
    }
    return bytes;
}

hc_local_node *station_node(const hc_model *model, uint32_t number, const hc_options *options) {
    const hc_subsystem *own = &model->subsystems[number];
    const size_t bytes = station_bytes(model, own, options);
    void *memory = dirty_memory(bytes);
    hc_local_node *node = NULL;
    hc_diagnostic diagnostic;
    assert_int_equal(hc_local_node_create(&node, own, model->time, number, options, memory,
                                          bytes - 1, &diagnostic),
                     HC_ERROR_WORKSPACE);
    assert_int_equal(diagnostic.needed_bytes, bytes);
    assert_int_equal(
        hc_local_node_create(&node, own, model->time, number, options, memory, bytes, NULL), HC_OK);
    return node;
}

hc_coordinator *station_coordinator(const hc_model *model, const hc_options *options) {
    hc_subsystem ports[STATIONS_MOST];
    hc_model wiring = *model;
    assert_true(model->subsystem_count <= STATIONS_MOST);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *whole = &model->subsystems[i];
        ports[i] = (hc_subsystem){.name = whole->name,
                                  .inputs = whole->inputs,
                                  .outputs = whole->outputs,
                                  .contract = whole->contract};
    }
    wiring.subsystems = ports;
    const size_t bytes = station_bytes(&wiring, NULL, options);
    void *memory = dirty_memory(bytes);
    hc_coordinator *coordinator = NULL;
    hc_diagnostic diagnostic;
    assert_int_equal(
        hc_coordinator_create(&coordinator, &wiring, options, memory, bytes - 1, &diagnostic),
        HC_ERROR_WORKSPACE);
    assert_int_equal(diagnostic.needed_bytes, bytes);
    assert_int_equal(hc_coordinator_create(&coordinator, &wiring, options, memory, bytes, NULL),
                     HC_OK);
    return coordinator;
}

size_t station_message_bytes(const hc_model *model, uint32_t number) {
    const hc_subsystem *subsystem = &model->subsystems[number];
    const size_t bytes = HC_NODE_MESSAGE_BYTES(subsystem->inputs + subsystem->outputs);
    assert_true(bytes <= STATION_MESSAGE_BYTES);
    return subsystem->contract ? 0 : bytes;
}

hc_node_turn station_answer(hc_local_node *node, void *message, size_t bytes) {
    hc_node_turn turn = HC_TURN_WORK;
    if (hc_local_node_read(node, message, bytes, NULL) != HC_OK) {
        return HC_TURN_WORK;
    }
    while (turn == HC_TURN_WORK) {
        turn = hc_local_node_step(node);
    }
    return hc_local_node_write(node, message, bytes, NULL) == HC_OK ? turn : HC_TURN_WORK;
}

void station_verify_whole(const hc_model *model, const hc_coordinator *coordinator,
                          const hc_part_proof *proofs) {
    hc_part_proof parts[STATIONS_MOST];
    assert_non_null(hc_coordinator_certificate(coordinator));
    hc_certificate whole = *hc_coordinator_certificate(coordinator);
    for (uint32_t i = 0; i < whole.part_count; i++) {
        const hc_part_proof *known = &whole.parts[i];
        parts[i] = model->subsystems[i].contract ? *known : proofs[i];
        assert_memory_equal(parts[i].S, known->S, sizeof(double) * known->signals * known->signals);
    }
    whole.parts = parts;
    search_expect_verified(model, &whole);
}
