#include "dice.h"

#include <math.h>

// Uniform on [0, 1), by the SplitMix64 generator.
static double dice_fraction(dice *random) {
    random->state += 0x9E3779B97F4A7C15U;
    uint64_t bits = random->state;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return ldexp((double)((bits ^ (bits >> 31)) >> 11), -53);
}

double dice_real(dice *random, double low, double high) {
    return low + (high - low) * dice_fraction(random);
}

uint32_t dice_integer(dice *random, uint32_t low, uint32_t high) {
    return low + (uint32_t)(dice_fraction(random) * (high - low + 1));
}

bool dice_chance(dice *random, double probability) {
    return dice_fraction(random) < probability;
}

double dice_factor(dice *random, double decades) {
    return pow(10, dice_real(random, -decades / 2, decades / 2));
}
