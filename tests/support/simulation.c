// The implicit midpoint rule changes a quadratic storage function by exactly the step times its
// derivative at the midpoint. So a valid certificate bounds the simulated gain at any step size,
// and comparisons need no allowance for the error of integration.
#include "simulation.h"

#include "closed_loop.h"

#include <math.h>
#include <string.h>

enum {
    SEGMENTS = 16, // stretches of time between switches
    MOST_STEPS = 16,
    ROUNDS = 12,
    VECTOR = NETWORK_PARTS * NETWORK_STATES + NETWORK_SIGNALS
};

// [x+; z] = map [x; d], for `steps` steps.
typedef struct segment {
    uint32_t steps;
    double map[VECTOR][VECTOR];
} segment;

typedef struct trajectory {
    uint32_t states, inputs, outputs;
    segment segments[SEGMENTS];
    double signal[SEGMENTS][MOST_STEPS][NETWORK_SIGNALS]; // d before a forward pass, z after it
} trajectory;

// Eliminates the midpoint m from 0 = x - m + h/2 (A m + B d), x+ = 2 m - x and z = C m + D d.
static void discretise(const linear_system *loop, double step, segment *stretch) {
    uint32_t n = loop->states;
    linear_system sampled;
    system_clear(&sampled, n, loop->inputs, loop->outputs, n);
    for (uint32_t row = 0; row < n + loop->outputs; row++) {
        long double weight = row < n ? (long double)step / 2 : 1;
        for (uint32_t column = 0; column < n + loop->inputs; column++) {
            sampled.at[row < n ? row : n + row][column < n ? column : n + column] =
                weight * loop->at[row][column];
        }
    }
    for (uint32_t i = 0; i < n; i++) {
        sampled.at[i][i] -= 1;
        sampled.at[i][n + i] = 1;
        sampled.at[n + i][i] = 2;
        sampled.at[n + i][n + i] = -1;
    }
    system_eliminate(&sampled, n);
    for (uint32_t row = 0; row < n + loop->outputs; row++) {
        for (uint32_t column = 0; column < n + loop->inputs; column++) {
            stretch->map[row][column] = (double)creall(sampled.at[row][column]);
        }
    }
}

// [state; signal] <- map [state; signal], or the same by the map's transpose.
static void advance(const trajectory *run, const segment *stretch, bool adjoint, double *state,
                    double *signal) {
    uint32_t n = run->states;
    uint32_t taken = adjoint ? run->outputs : run->inputs;
    uint32_t given = adjoint ? run->inputs : run->outputs;
    double next[VECTOR] = {0};
    memcpy(&state[n], signal, taken * sizeof *signal);
    for (uint32_t i = 0; i < n + given; i++) {
        for (uint32_t j = 0; j < n + taken; j++) {
            next[i] += (adjoint ? stretch->map[j][i] : stretch->map[i][j]) * state[j];
        }
    }
    memcpy(state, next, n * sizeof *state);
    memset(signal, 0, NETWORK_SIGNALS * sizeof *signal);
    memcpy(signal, &next[n], given * sizeof *signal);
}

// Takes the signal, divided by `norm`, through the system, or backwards in time through its
// adjoint. Returns the norm of the result.
static double pass(trajectory *run, bool adjoint, double norm) {
    double state[VECTOR] = {0}, energy = 0;
    for (uint32_t s = 0; s < SEGMENTS; s++) {
        uint32_t index = adjoint ? SEGMENTS - 1 - s : s;
        const segment *stretch = &run->segments[index];
        for (uint32_t k = 0; k < stretch->steps; k++) {
            double *signal = run->signal[index][adjoint ? stretch->steps - 1 - k : k];
            for (uint32_t i = 0; i < NETWORK_SIGNALS; i++) {
                signal[i] /= norm;
            }
            advance(run, stretch, adjoint, state, signal);
            for (uint32_t i = 0; i < NETWORK_SIGNALS; i++) {
                energy += signal[i] * signal[i];
            }
        }
    }
    return sqrt(energy);
}

// A power iteration: the adjoint turns each output into a worse input.
double simulated_gain(const network *net, double step, dice *random) {
    trajectory run = {.inputs = net->inputs, .outputs = net->outputs};
    switch_position position = {{0}, {0}};
    for (uint32_t s = 0; s < SEGMENTS; s++) {
        linear_system loop;
        switch_at_random(net, &position, random);
        close_loop(net, &position, &loop);
        discretise(&loop, step, &run.segments[s]);
        run.states = loop.states;
        run.segments[s].steps = dice_integer(random, 1, MOST_STEPS);
        for (uint32_t i = 0; i < net->outputs; i++) {
            run.signal[s][0][i] = dice_real(random, -1, 1);
        }
    }
    double gain = 1;
    for (uint32_t round = 0; round < ROUNDS && gain > 0; round++) {
        double input_norm = pass(&run, true, gain);
        gain = input_norm == 0 ? 0 : pass(&run, false, input_norm);
    }
    return gain;
}
