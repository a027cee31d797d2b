#include "random_network.h"

#include <math.h>
#include <string.h>

// Fills `values` with a random direction of this length.
static void random_direction(double *values, uint32_t count, double length, dice *random) {
    double norm = 0;
    for (uint32_t i = 0; i < count; i++) {
        values[i] = dice_real(random, -1, 1);
        norm = hypot(norm, values[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        values[i] *= length / norm;
    }
}

// A = skew - diagonal, with the diagonal at least 1, and |B| |C| + |D| <= 1. So every mode has a
// gain of at most 1, under the same multiple of x'x.
static void random_mode(const network_part *part, network_mode *mode, dice *random) {
    uint32_t n = part->states;
    double spin = 3 * dice_factor(random, 1.5);
    for (uint32_t i = 0; i < n; i++) {
        mode->A[i * n + i] = dice_chance(random, 0.7) ? -1 : -dice_real(random, 1, 8);
        for (uint32_t j = 0; j < i; j++) {
            mode->A[i * n + j] = dice_real(random, -spin, spin);
            mode->A[j * n + i] = -mode->A[i * n + j];
        }
    }
    double direct = part->feedthrough ? 0.2 : 0;
    random_direction(mode->B, n * part->inputs, 1, random);
    random_direction(mode->C, part->outputs * n, 1 - direct, random);
    random_direction(mode->D, part->outputs * part->inputs, direct, random);
}

// The last letter leads round a ring, so that every state is reachable.
static void random_machine(network_part *part, dice *random) {
    part->machine_states = dice_integer(random, 1, NETWORK_MACHINE_STATES);
    for (uint32_t state = 0; state < part->machine_states; state++) {
        for (uint32_t letter = 0; letter < NETWORK_LETTERS; letter++) {
            part->next_state[state][letter] = dice_integer(random, 0, part->machine_states - 1);
            part->next_mode[state][letter] = dice_integer(random, 0, part->mode_count - 1);
        }
        part->next_state[state][NETWORK_LETTERS - 1] = (state + 1) % part->machine_states;
    }
}

// An unstable mode that the machine never outputs, and that must not count.
static void add_unused_mode(network_part *part) {
    network_mode *unused = &part->modes[part->mode_count++];
    *unused = part->modes[0];
    for (uint32_t i = 0; i < part->states * part->states; i++) {
        unused->A[i] = -unused->A[i];
    }
}

static void random_part(network_part *part, const network_recipe *recipe, dice *random) {
    part->states = dice_integer(random, 1, recipe->most_states);
    part->inputs = dice_integer(random, 1, NETWORK_SIGNALS);
    part->outputs = dice_integer(random, 1, NETWORK_SIGNALS);
    part->mode_count = dice_integer(random, 1, recipe->most_modes);
    part->feedthrough = dice_chance(random, 0.5);
    for (uint32_t p = 0; p < part->mode_count; p++) {
        random_mode(part, &part->modes[p], random);
    }
    if (part->mode_count > 1 && dice_chance(random, 0.6)) {
        random_machine(part, random);
        if (dice_chance(random, 0.3)) {
            part->switching = HC_SWITCHING_ARBITRARY;
        } else {
            add_unused_mode(part);
        }
    }
    // Other coordinates, in which the storage matrix is no multiple of the identity.
    for (uint32_t state = 1; state < part->states; state++) {
        uint32_t other = dice_integer(random, 0, state - 1);
        network_shear_state(part, state, other, dice_real(random, -2, 2));
    }
}

// Scales the block from y to w, so that sqrt(largest row sum * largest column sum), a bound on
// its norm, is `coupling`.
static void limit_loop_gain(network *net, uint32_t rows, uint32_t cols, double coupling) {
    double column_sums[NETWORK_WIRES] = {0};
    double row_most = 0, column_most = 0;
    for (uint32_t row = 0; row < rows; row++) {
        double row_sum = 0;
        for (uint32_t column = 0; column < cols; column++) {
            row_sum += fabs(net->wiring[row][column]);
            column_sums[column] += fabs(net->wiring[row][column]);
            column_most = fmax(column_most, column_sums[column]);
        }
        row_most = fmax(row_most, row_sum);
    }
    for (uint32_t row = 0; row < rows && row_most > 0; row++) {
        for (uint32_t column = 0; column < cols; column++) {
            net->wiring[row][column] *= coupling / sqrt(row_most * column_most);
        }
    }
}

static void random_wiring(network *net, double coupling, dice *random) {
    uint32_t w_count = network_first_row(net, net->part_count);
    uint32_t y_count = network_first_column(net, net->part_count);
    double density = dice_real(random, 0.2, 1);
    double direct = dice_chance(random, 0.3) ? 0.2 : 0;
    for (uint32_t row = 0; row < w_count + net->outputs; row++) {
        for (uint32_t column = 0; column < y_count + net->inputs; column++) {
            double size = row >= w_count && column >= y_count ? direct : 1;
            if (dice_chance(random, density)) {
                net->wiring[row][column] = dice_real(random, -size, size);
            }
        }
    }
    // A path from d through the first part to z, so that the gain is not zero.
    net->wiring[0][y_count] = 1;
    net->wiring[w_count][0] = 1;
    limit_loop_gain(net, w_count, y_count, coupling);
    net->compressed = dice_chance(random, 0.5);
}

void random_network(network *net, const network_recipe *recipe, dice *random) {
    memset(net, 0, sizeof *net);
    net->part_count = dice_integer(random, recipe->least_parts, recipe->most_parts);
    net->inputs = dice_integer(random, 1, NETWORK_SIGNALS);
    net->outputs = dice_integer(random, 1, NETWORK_SIGNALS);
    for (uint32_t i = 0; i < net->part_count; i++) {
        random_part(&net->parts[i], recipe, random);
    }
    random_wiring(net, recipe->coupling, random);
}
