// A random model with a certificate that is valid by construction, and whose numbers a test can
// move.
#ifndef TESTS_SUPPORT_PROOF_H
#define TESTS_SUPPORT_PROOF_H

#include "dice.h"
#include "hycert/verifier.h"

enum {
    PROOF_SUBSYSTEMS = 64,
    PROOF_SIZE = 3, // the most states, inputs, outputs, modes or machine states of a subsystem
    PROOF_WIRES = (PROOF_SUBSYSTEMS + 1) * PROOF_SIZE,
    PROOF_BLOCKS = 32 * PROOF_SUBSYSTEMS,
    PROOF_NUMBERS = 1 << 17
};

typedef enum proof_shape {
    PROOF_DENSE,
    PROOF_CHAIN,
    PROOF_RING,
    PROOF_TREE,
    PROOF_STAR,
    PROOF_GRID
} proof_shape;

typedef struct proof_recipe {
    hc_time time;
    hc_property property;
    proof_shape shape;
    uint32_t subsystems;
    double decades;    // over which the units of states, signals and time are spread
    uint32_t segments; // for each part that can use a dwell time
    // Supply rates so generous that P can lose its definiteness first. The wiring then fails.
    bool lavish;
} proof_recipe;

// One matrix of the model or the certificate.
typedef struct proof_block {
    double *values;
    uint32_t rows, cols;
    bool symmetric;
} proof_block;

typedef struct proof {
    hc_model model;
    hc_certificate certificate;
    hc_subsystem subsystems[PROOF_SUBSYSTEMS];
    hc_mode modes[PROOF_SUBSYSTEMS][PROOF_SIZE];
    hc_machine machines[PROOF_SUBSYSTEMS];
    hc_transition transitions[PROOF_SUBSYSTEMS][2 * PROOF_SIZE];
    uint32_t members[PROOF_SUBSYSTEMS];
    hc_part_proof parts[PROOF_SUBSYSTEMS];
    uint32_t block_count;
    proof_block blocks[PROOF_BLOCKS]; // the last two are the wiring, which is dense, and the claim
    size_t number_count;
    double numbers[PROOF_NUMBERS];
} proof;

void random_proof(proof *made, const proof_recipe *recipe, dice *random);

#endif
