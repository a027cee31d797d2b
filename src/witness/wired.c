// Machines that the integer wiring drives: only the outside letters can be chosen.
//
// What the continuous state decides is unknown, and so is whatever then depends on it. A script
// is of use only while every mode stays known.
#include "model/machine.h"
#include "model/wiring.h"
#include "witness/script.h"

#include <string.h>

#define WIRED_UNKNOWN INT64_MIN
#define WIRED_MAX_WORK 2e7 // in waiting for the machines to repeat

enum {
    WIRED_MAX_ROUNDS = 4096
};

static uint32_t wired_machine_count(const hc_player *player) {
    return player->loop->model->discrete->wiring.cols - player->letter_dials;
}

// The model's check has shown that the whole sum is a letter. Parts of it may wrap.
static int64_t wired_row_value(const hc_player *player, uint32_t row) {
    const hc_matrix *wiring = &player->loop->model->discrete->wiring;
    uint64_t sum = 0;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        int64_t value = player->values[hc_entry_column(wiring, k)];
        if (wiring->values[k] != 0 && value == WIRED_UNKNOWN) {
            return WIRED_UNKNOWN;
        }
        sum += (uint64_t)(int64_t)wiring->values[k] * (uint64_t)value;
    }
    player->loop->kit->work += 4.0 * (hc_row_start(wiring, row + 1) - hc_row_start(wiring, row));
    return (int64_t)sum;
}

static bool wired_may_be(int64_t value, int64_t candidate) {
    return value == WIRED_UNKNOWN || value == candidate;
}

// Sets a machine's output and next state to what all its possible transitions agree on.
static void wired_answer(hc_player *player, const hc_machine *machine, uint32_t index,
                         uint32_t row) {
    for (uint32_t j = 0; j < machine->inputs; j++) {
        player->input[j] = wired_row_value(player, row + j);
    }
    int64_t output = WIRED_UNKNOWN, next = WIRED_UNKNOWN;
    bool is_first = true;
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        const hc_transition *step = &machine->transitions[t];
        bool possible = wired_may_be(player->states[index], step->from);
        for (uint32_t j = 0; possible && j < machine->inputs; j++) {
            possible = wired_may_be(player->input[j], step->input[j]);
        }
        if (possible) {
            output = is_first || output == step->output ? step->output : WIRED_UNKNOWN;
            next = is_first || next == step->to ? step->to : WIRED_UNKNOWN;
            is_first = false;
        }
    }
    player->values[index] = output;
    player->states[wired_machine_count(player) + index] = next;
    player->loop->kit->work += 4.0 * machine->transition_count + 32;
}

// A machine with no input takes a transition that outputs this mode, or else any.
static void wired_choose(hc_player *player, const hc_machine *machine, uint32_t index,
                         uint32_t mode) {
    const hc_transition *chosen = NULL;
    for (const hc_transition *step = machine->transitions;
         step < machine->transitions + machine->transition_count; step++) {
        if (step->from == player->states[index] && (!chosen || (uint32_t)step->output == mode)) {
            chosen = step;
        }
    }
    player->values[index] = chosen ? chosen->output : WIRED_UNKNOWN;
    player->states[wired_machine_count(player) + index] = chosen ? chosen->to : WIRED_UNKNOWN;
    player->loop->kit->work += 4.0 * machine->transition_count + 32;
}

// One pass over the machines. Returns whether another output became known.
static bool wired_pass(hc_player *player) {
    const hc_model *model = player->loop->model;
    bool learnt = false;
    for (uint32_t i = 0, index = 0, row = 0; i < model->subsystem_count; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (machine) {
            int64_t before = player->values[index];
            if (machine->inputs > 0) {
                wired_answer(player, machine, index, row);
            } else {
                wired_choose(player, machine, index,
                             player->wired.choices ? player->wired.choices[i] : 0);
            }
            learnt = learnt || player->values[index] != before;
            index++;
            row += machine->inputs;
        }
    }
    return learnt;
}

// Past the limit, outputs are left unknown.
static hc_done wired_tick(hc_player *player, const uint32_t *letters) {
    const uint32_t machines = wired_machine_count(player);
    hc_toolkit *kit = player->loop->kit;
    HC_BEGIN(player->wired.ticking);
    for (uint32_t index = 0; index < machines; index++) {
        player->values[index] = WIRED_UNKNOWN;
    }
    for (uint32_t j = 0; j < player->letter_dials; j++) {
        const hc_alphabet *alphabet = &player->loop->model->discrete->alphabets[j];
        player->values[machines + j] = alphabet->letters[letters[j]];
    }
    do {
        HC_PAUSE(kit);
    } while (kit->work <= player->wired.work_limit && wired_pass(player));
    memcpy(player->states, player->states + machines, machines * sizeof *player->states);
    HC_END;
}

// Writes the last tick's modes. False if one that counts is unknown.
static bool wired_read_modes(hc_player *player, const uint32_t *choices) {
    for (uint32_t i = 0, index = 0; i < player->end; i++) {
        const hc_loop_part *part = &player->loop->parts[i];
        int64_t mode = part->known ? choices[i] : HC_NO_MODE;
        if (part->known && hc_is_switched_by_machine(part->subsystem)) {
            mode = player->values[index];
        }
        if (mode == WIRED_UNKNOWN && i >= player->first) {
            player->met_undecided = true;
            return false;
        }
        player->modes[i] = (uint32_t)mode;
        index += part->subsystem->machine != NULL;
    }
    return true;
}

// Follows the script once, and appends it to the sequence if there is one.
static hc_done wired_round(hc_player *player, const hc_script *script, hc_sequence *sequence) {
    const uint32_t first_letter = player->loop->model->subsystem_count;
    hc_wired_run *own = &player->wired;
    HC_BEGIN(own->rounding);
    for (own->line = 0; own->line < script->line_count; own->line++) {
        own->choices = hc_script_line(script, player, own->line);
        for (own->tick = 0; own->tick < script->lines[own->line].ticks; own->tick++) {
            HC_AWAIT(wired_tick(player, hc_script_line(script, player, own->line) + first_letter));
            if (player->loop->kit->work > own->work_limit ||
                (sequence &&
                 !(wired_read_modes(player, own->choices) &&
                   hc_sequence_append(sequence, player, script->lines[own->line], 1)))) {
                player->is_playable = false;
                return true;
            }
        }
    }
    HC_END;
}

// Brent's method: the number of rounds after which the machines' states repeat.
static hc_done wired_find_period(hc_player *player, const hc_script *script) {
    const size_t machines = wired_machine_count(player);
    int64_t *earlier = player->states + 2 * machines;
    hc_wired_run *own = &player->wired;
    HC_BEGIN(own->waiting);
    for (own->patience = 1; own->patience <= WIRED_MAX_ROUNDS; own->patience *= 2) {
        memcpy(earlier, player->states, machines * sizeof *earlier);
        for (own->period = 1; own->period <= own->patience; own->period++) {
            HC_AWAIT(wired_round(player, script, NULL));
            if (!player->is_playable ||
                memcmp(earlier, player->states, machines * sizeof *earlier) == 0) {
                return true;
            }
        }
    }
    player->is_playable = false;
    HC_END;
}

hc_done hc_run_machines(hc_player *player, const hc_script *script, hc_sequence *sequence) {
    const hc_model *model = player->loop->model;
    const double machines = wired_machine_count(player);
    hc_wired_run *own = &player->wired;
    HC_BEGIN(own->place);
    for (uint32_t i = 0, index = 0; i < model->subsystem_count; i++) {
        if (model->subsystems[i].machine) {
            player->states[index++] = model->subsystems[i].machine->initial;
        }
    }
    player->is_playable = true;
    own->choices = NULL;
    // A change can take a tick to pass through each machine of a row.
    own->work_limit = player->loop->kit->work + WIRED_MAX_WORK +
                      400 * machines * fmin(machines, WIRED_MAX_ROUNDS);
    for (own->lead = 0; own->lead < script->lead_count; own->lead++) {
        HC_AWAIT(wired_tick(player, script->lead + (size_t)own->lead * player->letter_dials));
    }
    HC_AWAIT(wired_find_period(player, script));
    own->work_limit = HUGE_VAL;
    for (own->round = 0; player->is_playable && own->round < own->period; own->round++) {
        HC_AWAIT(wired_round(player, script, sequence));
    }
    HC_END;
}
