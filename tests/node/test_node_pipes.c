// One process for each subsystem, joined to the coordinator's by pipes.
#define _XOPEN_SOURCE 700

#include "support/harness.h"
#include "support/stations.h"
#include "support/typed.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PROOF_NUMBERS = 2048 // the most of one P, or of one S
};

// One end of a pair of pipes.
typedef struct line {
    FILE *in, *out;
} line;

typedef struct remote {
    size_t bytes; // of its messages, or 0 if there is no node
    pid_t process;
    line ends;
    uint32_t number;
    double P[PROOF_NUMBERS], S[PROOF_NUMBERS];
} remote;

static remote remotes[STATIONS_MOST];

static bool put(line ends, const void *data, size_t bytes) {
    return fwrite(data, 1, bytes, ends.out) == bytes && fflush(ends.out) == 0;
}

static bool get(line ends, void *data, size_t bytes) {
    return fread(data, 1, bytes, ends.in) == bytes;
}

static size_t storage_bytes(const hc_part_proof *proof) {
    return sizeof(double) * proof->storage_count * proof->states * proof->states;
}

static size_t supply_bytes(const hc_part_proof *proof) {
    return sizeof(double) * proof->signals * proof->signals;
}

// A node's whole life. At the end it hands over its proof, so that the test can check everything.
static bool serve(hc_local_node *node, line ends, size_t bytes) {
    unsigned char message[STATION_MESSAGE_BYTES];
    for (hc_node_turn turn = HC_TURN_EXCHANGE; turn != HC_TURN_DONE;) {
        turn = get(ends, message, bytes) ? station_answer(node, message, bytes) : HC_TURN_WORK;
        if (turn == HC_TURN_WORK || !put(ends, message, bytes)) {
            return false;
        }
    }
    const hc_part_proof *proof = hc_local_node_proof(node);
    return !proof ||
           (put(ends, proof, sizeof *proof) && put(ends, proof->P, storage_bytes(proof)) &&
            put(ends, proof->S, supply_bytes(proof)));
}

static void launch(remote *far, hc_local_node *node) {
    int down[2] = {0}, up[2] = {0};
    assert_true(pipe(down) == 0 && pipe(up) == 0);
    far->process = fork();
    assert_true(far->process >= 0);
    const bool child = far->process == 0;
    close(down[child]);
    close(up[!child]);
    far->ends =
        (line){fdopen(child ? down[0] : up[0], "rb"), fdopen(child ? up[1] : down[1], "wb")};
    if (child) {
        _exit(!serve(node, far->ends, far->bytes));
    }
}

// The nodes work side by side, and are heard in reverse.
static void exchange(hc_coordinator *coordinator, uint32_t count) {
    unsigned char message[STATION_MESSAGE_BYTES];
    for (const remote *far = remotes; far < remotes + count; far++) {
        if (far->bytes > 0) {
            assert_int_equal(
                hc_coordinator_write(coordinator, far->number, message, far->bytes, NULL), HC_OK);
            assert_true(put(far->ends, message, far->bytes));
        }
    }
    while (count-- > 0) {
        const remote *far = &remotes[count];
        if (far->bytes > 0) {
            assert_true(get(far->ends, message, far->bytes));
            assert_int_equal(hc_coordinator_read(coordinator, message, far->bytes, NULL), HC_OK);
        }
    }
}

// Takes the node's proof, which it must have exactly if `certified`, and sees its process end.
static hc_part_proof collect(remote *far, bool certified) {
    hc_part_proof proof = {0};
    int status = 0;
    assert_int_equal(get(far->ends, &proof, sizeof proof), certified);
    assert_true(storage_bytes(&proof) <= sizeof far->P && supply_bytes(&proof) <= sizeof far->S);
    assert_true(get(far->ends, far->P, storage_bytes(&proof)));
    assert_true(get(far->ends, far->S, supply_bytes(&proof)));
    proof.group.members = &far->number;
    proof.P = far->P;
    proof.S = far->S;
    assert_true(fclose(far->ends.in) == 0 && fclose(far->ends.out) == 0);
    assert_true(waitpid(far->process, &status, 0) == far->process && status == 0);
    return proof;
}

static outcome over_pipes(const char *name, hc_property property) {
    const hc_model *model = typed_case(name);
    const hc_options options = options_for(property);
    hc_coordinator *coordinator = station_coordinator(model, &options);
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        remotes[i] = (remote){.bytes = station_message_bytes(model, i), .number = i};
        if (remotes[i].bytes > 0) {
            launch(&remotes[i], station_node(model, i, &options));
        }
    }
    for (hc_node_turn turn = HC_TURN_WORK; turn != HC_TURN_DONE;
         turn = hc_coordinator_step(coordinator)) {
        if (turn == HC_TURN_EXCHANGE) {
            exchange(coordinator, model->subsystem_count);
        }
    }
    outcome found = {.status = hc_coordinator_status(coordinator),
                     .iterations = hc_coordinator_progress(coordinator)->iterations,
                     .converged = hc_coordinator_progress(coordinator)->converged};
    hc_append(found.message, sizeof found.message, "%s", hc_coordinator_message(coordinator));
    hc_part_proof proofs[STATIONS_MOST] = {0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (remotes[i].bytes > 0) {
            proofs[i] = collect(&remotes[i], found.status == HC_CERTIFIED);
        }
    }
    if (found.status == HC_CERTIFIED) {
        station_verify_whole(model, coordinator, proofs);
        found.bound = hc_coordinator_certificate(coordinator)->bound;
    }
    return found;
}

static void processes_reach_the_reference_gains(void **state) {
    (void)state;
    static const struct {
        const char *name;
        double optimum;
    } cases[] = {{"paper-2", 0.2095621},
                 {"sector-loop", 1.207107},
                 {"deadline-3", 5.456138},
                 {"oscillators-mixed-units", 5.764085},
                 {"chain-24", 0.1890622}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const outcome found = over_pipes(cases[k].name, HC_L2_GAIN);
        assert_true(outcome_meets(&found, cases[k].optimum, 2e-6) && found.converged);
    }
}

static void processes_prove_stability_and_passivity(void **state) {
    (void)state;
    const outcome dwell = over_pipes("dwell-3.0", HC_STABILITY);
    const outcome passive = over_pipes("passive-third-order", HC_INPUT_PASSIVITY);
    assert_true(outcome_is(&dwell, HC_CERTIFIED) && outcome_is(&passive, HC_CERTIFIED));
    assert_true(passive.bound <= 0.025 && passive.bound >= 0.999 * 0.025);
}

static void processes_end_without_a_certificate(void **state) {
    (void)state;
    static const char *const names[] = {"paper-overloaded", "switching-destabilises"};
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        const result search = {.found = over_pipes(names[k], HC_L2_GAIN)};
        assert_true(result_is_refused(search, "around subsystem"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(processes_reach_the_reference_gains, stations_free),
        cmocka_unit_test_teardown(processes_prove_stability_and_passivity, stations_free),
        cmocka_unit_test_teardown(processes_end_without_a_certificate, stations_free),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
