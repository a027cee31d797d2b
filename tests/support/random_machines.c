#include "random_machines.h"

#include <string.h>

// Every signal takes the first two or three of these, times a sign.
static const int32_t letters[MACHINE_LETTERS_MOST] = {0, 1, -2};

typedef struct machine_plan {
    uint32_t letter_count;
    uint32_t rank; // a machine reads those of lower rank, and any that is delayed
    bool delayed;  // its output depends on its state alone
    bool settling;
    int32_t signs[MACHINE_INPUTS_MOST];
} machine_plan;

static int32_t random_letter(dice *random, const machine_plan *plan) {
    return letters[dice_integer(random, 0, plan->letter_count - 1)];
}

static void add_transition(wired_machines *drawn, uint32_t k, dice *random,
                           const machine_plan *plan, hc_transition transition, uint32_t word) {
    hc_machine *machine = &drawn->machines[k];
    int32_t *input = drawn->inputs[k][machine->transition_count];
    for (uint32_t i = 0, rest = word; i < machine->inputs; i++, rest /= plan->letter_count) {
        input[i] = plan->signs[i] * letters[rest % plan->letter_count];
    }
    transition.input = input;
    transition.to = dice_integer(random, 0, machine->state_count - 1);
    if (!plan->delayed) {
        transition.output = dice_chance(random, 0.4) ? 0 : random_letter(random, plan);
    }
    if (plan->settling && word == 0) {
        transition.to = transition.from > 0 ? transition.to % transition.from : 0;
        transition.output = transition.from > 0 ? transition.output : 0;
    }
    drawn->transitions[k][machine->transition_count++] = transition;
}

static void draw_transitions(wired_machines *drawn, uint32_t k, dice *random,
                             const machine_plan *plan) {
    const hc_machine *machine = &drawn->machines[k];
    uint32_t words =
        machine->inputs == 1 ? plan->letter_count : plan->letter_count * plan->letter_count;
    for (uint32_t from = 0; from < machine->state_count; from++) {
        hc_transition transition = {.from = from,
                                    .output = from > 0 ? random_letter(random, plan) : 0};
        for (uint32_t word = 0; word < words; word++) {
            add_transition(drawn, k, random, plan, transition, word);
            if (dice_chance(random, 0.1)) {
                add_transition(drawn, k, random, plan, transition, word);
            }
        }
    }
}

static uint32_t draw_source(dice *random, const machine_plan *plans, uint32_t count, uint32_t k,
                            uint32_t columns) {
    for (;;) {
        uint32_t column = dice_integer(random, 0, columns - 1);
        if (column >= count || plans[column].rank < plans[k].rank ||
            (plans[column].delayed && !plans[k].settling)) {
            return column;
        }
    }
}

static void draw_wiring(wired_machines *drawn, dice *random, const machine_plan *plans,
                        uint32_t count) {
    uint32_t columns = count + drawn->discrete.inputs;
    uint32_t row = 0;
    for (uint32_t k = 0; k < count; k++) {
        for (uint32_t i = 0; i < drawn->machines[k].inputs; i++, row++) {
            uint32_t source = draw_source(random, plans, count, k, columns);
            drawn->wiring[row * columns + source] = plans[k].signs[i];
        }
    }
    for (uint32_t i = 0; i < drawn->discrete.outputs; i++, row++) {
        drawn->wiring[row * columns + dice_integer(random, 0, columns - 1)] = -1;
        drawn->wiring[row * columns + dice_integer(random, 0, count - 1)] =
            dice_integer(random, 1, 2);
    }
    drawn->discrete.wiring = (hc_matrix){.rows = row, .cols = columns, .values = drawn->wiring};
}

void random_machines(wired_machines *drawn, dice *random, uint32_t count, bool settling) {
    memset(drawn, 0, sizeof *drawn);
    machine_plan plans[MACHINES_MOST];
    uint32_t letter_count = dice_integer(random, 2, MACHINE_LETTERS_MOST);
    for (uint32_t k = 0; k < count; k++) {
        machine_plan *plan = &plans[k];
        *plan = (machine_plan){.letter_count = letter_count, .settling = settling};
        plan->rank = dice_integer(random, 0, 9);
        plan->delayed = dice_chance(random, 0.3);
        for (uint32_t i = 0; i < MACHINE_INPUTS_MOST; i++) {
            plan->signs[i] = dice_chance(random, 0.2) ? -1 : 1;
        }
        hc_machine *machine = &drawn->machines[k];
        machine->state_count = dice_integer(random, 1, MACHINE_STATES_MOST);
        machine->initial = dice_integer(random, 0, machine->state_count - 1);
        machine->inputs = dice_chance(random, 0.3) ? 2 : 1;
        machine->transitions = drawn->transitions[k];
        draw_transitions(drawn, k, random, plan);
        drawn->subsystems[k].machine = machine;
    }
    drawn->discrete.inputs = dice_integer(random, 1, OUTSIDE_SIGNALS_MOST);
    drawn->discrete.outputs = dice_integer(random, 1, OUTSIDE_SIGNALS_MOST);
    drawn->discrete.alphabets = drawn->alphabets;
    for (uint32_t j = 0; j < drawn->discrete.inputs; j++) {
        drawn->alphabets[j] = (hc_alphabet){letter_count, letters};
    }
    draw_wiring(drawn, random, plans, count);
    drawn->model = (hc_model){
        .subsystem_count = count, .subsystems = drawn->subsystems, .discrete = &drawn->discrete};
}
