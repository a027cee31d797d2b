#include "closed_loop.h"

#include <math.h>
#include <string.h>

void switch_at_random(const network *net, switch_position *position, dice *random) {
    for (uint32_t i = 0; i < net->part_count; i++) {
        const network_part *part = &net->parts[i];
        if (part->machine_states == 0 || part->switching == HC_SWITCHING_ARBITRARY) {
            position->mode[i] = dice_integer(random, 0, part->mode_count - 1);
            continue;
        }
        uint32_t state = position->machine_state[i];
        uint32_t letter = dice_integer(random, 0, NETWORK_LETTERS - 1);
        position->mode[i] = part->next_mode[state][letter];
        position->machine_state[i] = part->next_state[state][letter];
    }
}

void system_clear(linear_system *system, uint32_t states, uint32_t inputs, uint32_t outputs,
                  uint32_t border) {
    system->states = states;
    system->inputs = inputs;
    system->outputs = outputs;
    for (uint32_t row = 0; row < border + states + outputs; row++) {
        memset(system->at[row], 0, (border + states + inputs) * sizeof(wide));
    }
}

static long double magnitude(wide value) {
    return fabsl(creall(value)) + fabsl(cimagl(value));
}

static void bring_up_pivot(linear_system *system, uint32_t k, uint32_t border, uint32_t cols) {
    uint32_t best = k;
    for (uint32_t row = k + 1; row < border; row++) {
        if (magnitude(system->at[row][k]) > magnitude(system->at[best][k])) {
            best = row;
        }
    }
    for (uint32_t column = k; column < cols; column++) {
        wide kept = system->at[k][column];
        system->at[k][column] = system->at[best][column];
        system->at[best][column] = kept;
    }
}

void system_eliminate(linear_system *system, uint32_t border) {
    uint32_t rows = border + system->states + system->outputs;
    uint32_t cols = border + system->states + system->inputs;
    for (uint32_t k = 0; k < border; k++) {
        bring_up_pivot(system, k, border, cols);
        wide inverse = 1 / system->at[k][k];
        for (uint32_t row = k + 1; row < rows; row++) {
            wide factor = system->at[row][k] * inverse;
            for (uint32_t column = k + 1; factor != 0 && column < cols; column++) {
                system->at[row][column] -= factor * system->at[k][column];
            }
        }
    }
    for (uint32_t row = border; row < rows; row++) {
        memmove(system->at[row - border], &system->at[row][border], (cols - border) * sizeof(wide));
    }
}

static void place(linear_system *system, uint32_t top, uint32_t left, const double *values,
                  uint32_t rows, uint32_t cols) {
    for (uint32_t row = 0; row < rows; row++) {
        for (uint32_t column = 0; column < cols; column++) {
            system->at[top + row][left + column] = (long double)values[row * cols + column];
        }
    }
}

// The border holds the equations 0 = -w + M [y; d] and 0 = -y + C x + D w, in that order.
void close_loop(const network *net, const switch_position *position, linear_system *loop) {
    uint32_t w_count = network_first_row(net, net->part_count);
    uint32_t y_count = network_first_column(net, net->part_count);
    uint32_t border = w_count + y_count, states = 0;
    for (uint32_t i = 0; i < net->part_count; i++) {
        states += net->parts[i].states;
    }
    system_clear(loop, states, net->inputs, net->outputs, border);
    for (uint32_t k = 0; k < border; k++) {
        loop->at[k][k] = -1;
    }
    for (uint32_t row = 0; row < w_count + net->outputs; row++) {
        uint32_t top = row < w_count ? row : row + y_count + states;
        place(loop, top, w_count, net->wiring[row], 1, y_count);
        place(loop, top, border + states, &net->wiring[row][y_count], 1, net->inputs);
    }
    for (uint32_t i = 0, x = border; i < net->part_count; x += net->parts[i++].states) {
        const network_part *part = &net->parts[i];
        const network_mode *mode = &part->modes[position->mode[i]];
        uint32_t w = network_first_row(net, i), y = w_count + network_first_column(net, i);
        place(loop, x, x, mode->A, part->states, part->states);
        place(loop, x, w, mode->B, part->states, part->inputs);
        place(loop, y, x, mode->C, part->outputs, part->states);
        place(loop, y, w, mode->D, part->outputs, part->inputs);
    }
    system_eliminate(loop, border);
}
