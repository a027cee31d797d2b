// A lower bound on the gain, from trajectories under random switching.
#ifndef TESTS_SUPPORT_SIMULATION_H
#define TESTS_SUPPORT_SIMULATION_H

#include "dice.h"
#include "network.h"

// Draws a switching signal that the machines allow, and returns |z| / |d| from rest for the worst
// input that it finds. `step` is the time between samples.
double simulated_gain(const network *net, double step, dice *random);

#endif
