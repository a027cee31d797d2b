// A network as one linear system, in long double and with none of the library's code.
#ifndef TESTS_SUPPORT_CLOSED_LOOP_H
#define TESTS_SUPPORT_CLOSED_LOOP_H

#include "dice.h"
#include "network.h"

#include <complex.h>

typedef long double complex wide;

enum {
    LOOP_ORDER = 2 * NETWORK_PARTS * NETWORK_STATES + NETWORK_SIGNALS
};

// The matrix [A B; C D], from (x, d) to (x', z). The rest of `at` is room to work in.
typedef struct linear_system {
    uint32_t states, inputs, outputs;
    wide at[LOOP_ORDER][LOOP_ORDER];
} linear_system;

// Where each part's switching stands. All zeros is the start.
typedef struct switch_position {
    uint32_t machine_state[NETWORK_PARTS];
    uint32_t mode[NETWORK_PARTS];
} switch_position;

// Gives every part a next mode at random, among those that its machine allows.
void switch_at_random(const network *net, switch_position *position, dice *random);

// The whole network while its parts hold these modes.
void close_loop(const network *net, const switch_position *position, linear_system *loop);

// Sets the sizes, and clears the matrix with a border of `border` rows and columns before it.
void system_clear(linear_system *system, uint32_t states, uint32_t inputs, uint32_t outputs,
                  uint32_t border);

// From the bordered matrix [E F; G H], leaves H - G E^-1 F in the top left corner.
void system_eliminate(linear_system *system, uint32_t border);

#endif
