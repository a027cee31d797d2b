// Seeded random numbers that are the same on every platform.
#ifndef TESTS_SUPPORT_DICE_H
#define TESTS_SUPPORT_DICE_H

#include <stdbool.h>
#include <stdint.h>

// Start with any seed: `dice random = {seed};`.
typedef struct dice {
    uint64_t state;
} dice;

double dice_real(dice *random, double low, double high);

// From `low` to `high`, both included.
uint32_t dice_integer(dice *random, uint32_t low, uint32_t high);

bool dice_chance(dice *random, double probability);

// 10^t, for t within `decades` / 2 of zero.
double dice_factor(dice *random, double decades);

#endif
