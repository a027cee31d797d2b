// Random networks whose parts differ in size, feedthrough and switching.
#ifndef TESTS_SUPPORT_RANDOM_NETWORK_H
#define TESTS_SUPPORT_RANDOM_NETWORK_H

#include "dice.h"
#include "network.h"

typedef struct network_recipe {
    uint32_t least_parts, most_parts;
    uint32_t most_states;
    uint32_t most_modes; // below NETWORK_MODES: a machine's part gains a mode that never occurs
    // A bound on the loop gain. Below 1 a certificate exists, by the small-gain theorem.
    double coupling;
} network_recipe;

void random_network(network *net, const network_recipe *recipe, dice *random);

#endif
