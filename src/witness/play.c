// Playing a script.
#include "model/machine.h"
#include "witness/script.h"

void hc_player_lay_out(hc_player *player, hc_loop *loop, hc_room *room) {
    const hc_model *model = loop->model;
    player->loop = loop;
    player->end = model->subsystem_count;
    player->letter_dials = model->discrete ? model->discrete->inputs : 0;
    player->dial_count = model->subsystem_count + player->letter_dials;
    player->courses = HC_ROOM(room, hc_course, model->subsystem_count);
    size_t machines = 0, most_states = 0, most_inputs = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (!machine) {
            continue;
        }
        hc_course course = {.transitions = HC_ROOM(room, uint32_t, machine->transition_count)};
        course.start = HC_ROOM(room, bool, machine->state_count);
        if (player->courses) {
            player->courses[i] = course;
        }
        machines++;
        most_states = hc_size_max(most_states, machine->state_count);
        most_inputs = hc_size_max(most_inputs, machine->inputs);
    }
    player->sets = HC_ROOM(room, bool, 3 * most_states);
    player->values = HC_ROOM(room, int64_t, machines + player->letter_dials);
    player->states = HC_ROOM(room, int64_t, 3 * machines);
    player->input = HC_ROOM(room, int64_t, most_inputs);
    player->modes = HC_ROOM(room, uint32_t, model->subsystem_count);
}

void hc_script_lay_out(hc_script *script, const hc_player *player, hc_room *room) {
    script->choices = HC_ROOM(room, uint32_t, (size_t)HC_SCRIPT_LINES * player->dial_count);
    script->lead = HC_ROOM(room, uint32_t, (size_t)HC_SCRIPT_LEAD * player->letter_dials);
}

uint32_t hc_dial_values(const hc_player *player, uint32_t dial) {
    const hc_model *model = player->loop->model;
    if (dial >= model->subsystem_count) {
        return model->discrete->alphabets[dial - model->subsystem_count].count;
    }
    const hc_loop_part *part = &player->loop->parts[dial];
    bool is_wired = model->discrete && hc_is_switched_by_machine(part->subsystem) &&
                    part->subsystem->machine->inputs > 0;
    return part->known && !is_wired ? part->subsystem->mode_count : 1;
}

static void play_copy_lines(hc_player *player, const hc_script *script, hc_sequence *sequence) {
    for (uint32_t l = 0; l < script->line_count; l++) {
        const uint32_t *choices = hc_script_line(script, player, l);
        for (uint32_t i = player->first; i < player->end; i++) {
            player->modes[i] = player->loop->parts[i].known ? choices[i] : HC_NO_MODE;
        }
        hc_sequence_append(sequence, player, script->lines[l], script->lines[l].ticks);
    }
}

// A contract's gain is that of the first line throughout.
static void play_fix_gains(const hc_player *player, const hc_script *script) {
    for (uint32_t i = player->first; i < player->end; i++) {
        for (uint32_t l = 1; player->loop->parts[i].subsystem->contract && l < script->line_count;
             l++) {
            hc_script_line(script, player, l)[i] = script->choices[i];
        }
    }
}

hc_done hc_play(hc_player *player, hc_script *script, hc_sequence *sequence) {
    const bool is_wired = player->loop->model->discrete;
    HC_BEGIN(player->paused);
    HC_PAUSE(player->loop->kit);
    sequence->step_count = 0;
    play_fix_gains(player, script);
    player->loop->kit->work += 4.0 * script->line_count * player->dial_count;
    HC_AWAIT(is_wired ? hc_run_machines(player, script, sequence)
                      : hc_steer_machines(player, script));
    if (player->is_playable) {
        if (!is_wired) {
            play_copy_lines(player, script, sequence);
        }
        player->is_playable = hc_sequence_finish(sequence, player);
    }
    HC_END;
}
