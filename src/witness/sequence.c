// Playing a script, and the dwell times.
#include "model/machine.h"
#include "witness/script.h"

#include <float.h>
#include <string.h>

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
    bool is_wired = model->discrete && hc_is_switched_by_machine(part->subsystem);
    return part->known && !is_wired ? part->subsystem->mode_count : 1;
}

double hc_sequence_period(const hc_sequence *sequence) {
    double period = 0;
    for (uint32_t k = 0; k < sequence->step_count; k++) {
        period += sequence->durations[k];
    }
    return period;
}

static bool sequence_step_is(const hc_sequence *sequence, const hc_player *player, uint32_t step,
                             const uint32_t *modes) {
    const uint32_t *own = hc_sequence_modes(sequence, player->loop->model, step);
    size_t bytes = (player->end - player->first) * sizeof *modes;
    return memcmp(own + player->first, modes + player->first, bytes) == 0;
}

bool hc_sequence_append(hc_sequence *sequence, const hc_player *player, hc_line line,
                        uint32_t ticks) {
    const hc_model *model = player->loop->model;
    uint32_t count = sequence->step_count;
    if (count == 0 || !sequence_step_is(sequence, player, count - 1, player->modes)) {
        if (count == HC_SEQUENCE_STEPS) {
            return false;
        }
        memcpy(hc_sequence_modes(sequence, model, count) + player->first,
               player->modes + player->first, (player->end - player->first) * sizeof(uint32_t));
        sequence->durations[sequence->step_count++] = 0;
    }
    double tick = model->time == HC_DISCRETE_TIME ? 1 : line.duration / line.ticks;
    sequence->durations[sequence->step_count - 1] += tick * ticks;
    return true;
}

static bool sequence_repeats_after(const hc_sequence *sequence, const hc_player *player,
                                   uint32_t steps) {
    for (uint32_t k = steps; k < sequence->step_count; k++) {
        const uint32_t *earlier = hc_sequence_modes(sequence, player->loop->model, k - steps);
        if (sequence->durations[k] != sequence->durations[k - steps] ||
            !sequence_step_is(sequence, player, k, earlier)) {
            return false;
        }
    }
    return sequence->step_count % steps == 0;
}

// Joins the last step to an equal first one, and keeps one period.
static void sequence_shorten(hc_sequence *sequence, const hc_player *player) {
    uint32_t last = sequence->step_count - 1;
    if (last > 0 && sequence_step_is(sequence, player, last, sequence->modes)) {
        sequence->durations[0] += sequence->durations[last];
        sequence->step_count--;
    }
    uint32_t steps = 1;
    while (!sequence_repeats_after(sequence, player, steps)) {
        steps++;
    }
    sequence->step_count = steps;
}

// Lengthens each stay of a subsystem in one mode that is shorter than its dwell time.
static void sequence_keep_dwell(hc_sequence *sequence, const hc_model *model, uint32_t subsystem) {
    const uint32_t count = sequence->step_count;
    const double dwell = model->subsystems[subsystem].dwell;
    for (uint32_t first = 0; first < count; first++) {
        uint32_t mode = hc_sequence_modes(sequence, model, first)[subsystem];
        if (hc_sequence_modes(sequence, model, (first + count - 1) % count)[subsystem] == mode) {
            continue;
        }
        uint32_t end = first;
        double stay = 0;
        for (; hc_sequence_modes(sequence, model, end % count)[subsystem] == mode; end++) {
            stay += sequence->durations[end % count];
        }
        // A sum of shares must not round to less than the whole.
        double whole = end == first + 1 ? dwell : dwell * (1 + HC_SEQUENCE_STEPS * DBL_EPSILON);
        for (uint32_t k = first; stay < whole && k < end; k++) {
            sequence->durations[k % count] = sequence->durations[k % count] / stay * whole;
        }
    }
}

static void sequence_copy_lines(hc_player *player, const hc_script *script, hc_sequence *sequence) {
    for (uint32_t l = 0; l < script->line_count; l++) {
        const uint32_t *choices = hc_script_line(script, player, l);
        for (uint32_t i = player->first; i < player->end; i++) {
            player->modes[i] = player->loop->parts[i].known ? choices[i] : HC_NO_MODE;
        }
        hc_sequence_append(sequence, player, script->lines[l], script->lines[l].ticks);
    }
}

bool hc_play(hc_player *player, hc_script *script, hc_sequence *sequence) {
    const hc_model *model = player->loop->model;
    sequence->step_count = 0;
    player->loop->kit->work += 4.0 * script->line_count * player->dial_count;
    if (model->discrete ? !hc_run_machines(player, script, sequence)
                        : !hc_steer_machines(player, script)) {
        return false;
    }
    if (!model->discrete) {
        sequence_copy_lines(player, script, sequence);
    }
    sequence_shorten(sequence, player);
    for (uint32_t i = player->first; i < player->end; i++) {
        if (model->time == HC_CONTINUOUS_TIME && model->subsystems[i].dwell > 0) {
            sequence_keep_dwell(sequence, model, i);
        }
    }
    return true;
}
