// The product of wired machines, written out in full, and its exact discrete gain.
#ifndef TESTS_SUPPORT_CYCLE_RATIO_H
#define TESTS_SUPPORT_CYCLE_RATIO_H

#include "random_machines.h"

// One tick of all machines. A product state has one digit a machine, to base MACHINE_STATES_MOST.
typedef struct product_step {
    uint32_t from, to;
    const hc_transition *taken[MACHINES_MOST];
    int64_t input_energy, output_energy; // mu'mu and zeta'zeta
} product_step;

typedef struct product_machine {
    uint32_t initial;
    size_t count;
    product_step *steps; // [count], out of every reachable state; free it
} product_machine;

product_machine product_of(const wired_machines *wired);

// The squared gain as a fraction. It is infinite if `input` is 0.
typedef struct energy_ratio {
    int64_t output, input;
} energy_ratio;

// The greatest ratio of output to input energy on any cycle, in integer arithmetic.
energy_ratio greatest_cycle_ratio(const product_machine *product);

#endif
