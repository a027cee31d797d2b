// Machines whose inputs are free.
//
// Where several transitions share a state and an input, the continuous state decides by a rule
// that the model does not give. A certificate must cover them all; a witness can count on none.
// Only a machine with no input at all, such as that of missed deadlines, may take any transition.
// All machines tick together, so each starts its repetition after the same number of ticks.
#include "base/sort.h"
#include "model/machine.h"
#include "witness/script.h"

#include <string.h>

enum {
    STEER_MAX_ROUNDS = 1024, // ticks of lead-in, and repetitions of a script
    STEER_ATTEMPTS = 6
};

// The sign of the difference of two transitions, by state and input.
static int steer_compare_causes(const hc_machine *machine, uint32_t a, uint32_t b) {
    const hc_transition *first = &machine->transitions[a], *second = &machine->transitions[b];
    if (first->from != second->from) {
        return first->from < second->from ? -1 : 1;
    }
    for (uint32_t i = 0; i < machine->inputs; i++) {
        if (first->input[i] != second->input[i]) {
            return first->input[i] < second->input[i] ? -1 : 1;
        }
    }
    return 0;
}

static bool steer_precedes(const void *a, const void *b, const void *context) {
    const hc_machine *machine = context;
    uint32_t i = *(const uint32_t *)a, j = *(const uint32_t *)b;
    int sign = steer_compare_causes(machine, i, j);
    const hc_transition *first = &machine->transitions[i], *second = &machine->transitions[j];
    if (sign != 0) {
        return sign < 0;
    }
    return first->to != second->to ? first->to < second->to : first->output < second->output;
}

// Returns whether all are.
static bool steer_keep_decided(hc_course *course, const hc_machine *machine) {
    uint32_t *list = course->transitions;
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        list[t] = t;
    }
    uint32_t count =
        hc_sort_distinct(list, machine->transition_count, sizeof *list, steer_precedes, machine);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && steer_compare_causes(machine, list[first], list[end]) == 0) {
            end++;
        }
        for (uint32_t k = first; k < end && (end == first + 1 || machine->inputs == 0); k++) {
            list[course->count++] = list[k];
        }
    }
    return course->count == count;
}

// Drops transitions into states that have none. Returns whether there were any.
static bool steer_drop_dead_ends(hc_course *course, const hc_machine *machine, bool *leads_on) {
    memset(leads_on, 0, machine->state_count * sizeof *leads_on);
    uint32_t count = course->count;
    for (uint32_t k = 0; k < count; k++) {
        leads_on[machine->transitions[course->transitions[k]].from] = true;
    }
    course->count = 0;
    for (uint32_t k = 0; k < count; k++) {
        if (leads_on[machine->transitions[course->transitions[k]].to]) {
            course->transitions[course->count++] = course->transitions[k];
        }
    }
    return course->count < count;
}

// Moves a set of states on by a tick with this mode, or with any for HC_NO_MODE. If no state can
// follow, leaves the set as it is and returns false.
static bool steer_advance(hc_player *player, uint32_t subsystem, uint32_t mode, bool *set) {
    const hc_machine *machine = player->loop->model->subsystems[subsystem].machine;
    const hc_course *course = &player->courses[subsystem];
    bool *next = player->sets, moved = false;
    memset(next, 0, machine->state_count * sizeof *next);
    for (uint32_t k = 0; k < course->count; k++) {
        const hc_transition *step = &machine->transitions[course->transitions[k]];
        if (set[step->from] && (mode == HC_NO_MODE || (uint32_t)step->output == mode)) {
            next[step->to] = moved = true;
        }
    }
    if (moved) {
        memcpy(set, next, machine->state_count * sizeof *next);
    }
    player->loop->kit->work += 4.0 * course->count + 32;
    return moved;
}

// Returns whether the machine can run for ever on decided transitions.
static bool steer_find_course(hc_player *player, uint32_t subsystem, uint32_t lead) {
    const hc_machine *machine = player->loop->model->subsystems[subsystem].machine;
    hc_course *course = &player->courses[subsystem];
    if (!steer_keep_decided(course, machine)) {
        player->met_undecided = true;
    }
    for (bool dropped = true; dropped;) {
        dropped = steer_drop_dead_ends(course, machine, player->sets);
    }
    course->start[machine->initial] = true;
    bool runs = true;
    for (uint32_t tick = 0; runs && tick < lead; tick++) {
        runs = steer_advance(player, subsystem, HC_NO_MODE, course->start);
    }
    return runs;
}

static uint32_t steer_lead_ticks(const hc_model *model) {
    uint32_t lead = 1;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (machine && machine->state_count > lead) {
            lead = hc_fewer(machine->state_count, STEER_MAX_ROUNDS);
        }
    }
    return lead;
}

hc_done hc_player_prepare(hc_player *player) {
    const hc_model *model = player->loop->model;
    hc_steering *own = &player->steering;
    HC_BEGIN(own->place);
    own->lead = steer_lead_ticks(model);
    for (own->subsystem = 0; own->subsystem < model->subsystem_count; own->subsystem++) {
        HC_PAUSE(player->loop->kit);
        const hc_subsystem *subsystem = &model->subsystems[own->subsystem];
        bool undecided = hc_is_switched_by_machine(subsystem) &&
                         !steer_find_course(player, own->subsystem, own->lead);
        player->loop->parts[own->subsystem].known = subsystem->mode_count > 0 && !undecided;
    }
    HC_END;
}

// A mode that some state of the set can output, at random.
static uint32_t steer_possible_mode(hc_player *player, uint32_t subsystem, const bool *set) {
    const hc_machine *machine = player->loop->model->subsystems[subsystem].machine;
    const hc_course *course = &player->courses[subsystem];
    uint32_t mode = 0;
    for (uint32_t k = 0, met = 0; k < course->count; k++) {
        const hc_transition *step = &machine->transitions[course->transitions[k]];
        if (set[step->from] && hc_draw_below(player->loop->kit, ++met) == 0) {
            mode = (uint32_t)step->output;
        }
    }
    return mode;
}

// Follows the script once. Where the machine cannot, changes that line and returns false.
static bool steer_round(hc_player *player, hc_script *script, uint32_t subsystem, bool *set) {
    bool unchanged = true;
    for (uint32_t l = 0; l < script->line_count; l++) {
        uint32_t *mode = &hc_script_line(script, player, l)[subsystem];
        for (uint32_t tick = 0; tick < script->lines[l].ticks; tick++) {
            if (steer_advance(player, subsystem, *mode, set)) {
                continue;
            }
            unchanged = false;
            if (tick > 0) {
                script->lines[l].ticks = tick;
            } else {
                *mode = steer_possible_mode(player, subsystem, set);
                steer_advance(player, subsystem, *mode, set);
            }
        }
    }
    return unchanged;
}

// The script can repeat for ever once a round loses no state, or after as many rounds as states.
static hc_done steer_follow(hc_player *player, hc_script *script, uint32_t subsystem) {
    const uint32_t states = player->loop->model->subsystems[subsystem].machine->state_count;
    bool *set = player->sets + states, *before = set + states;
    hc_steering *own = &player->steering;
    HC_BEGIN(own->following);
    memcpy(set, player->courses[subsystem].start, states * sizeof *set);
    own->follows = false;
    for (own->round = 1; !own->follows && own->round <= STEER_MAX_ROUNDS; own->round++) {
        HC_PAUSE(player->loop->kit);
        memcpy(before, set, states * sizeof *set);
        if (!steer_round(player, script, subsystem, set)) {
            break;
        }
        bool lost = false;
        for (uint32_t q = 0; q < states; q++) {
            lost = lost || (before[q] && !set[q]);
        }
        own->follows = !lost || own->round == states;
    }
    HC_END;
}

// Bending a script for one machine can spoil it for another, so a whole pass must need none.
hc_done hc_steer_machines(hc_player *player, hc_script *script) {
    hc_steering *own = &player->steering;
    HC_BEGIN(own->place);
    player->is_playable = false;
    for (own->attempt = 0; own->attempt < STEER_ATTEMPTS && !player->is_playable; own->attempt++) {
        player->is_playable = true;
        for (own->subsystem = player->first; own->subsystem < player->end; own->subsystem++) {
            const hc_loop_part *part = &player->loop->parts[own->subsystem];
            if (part->known && hc_is_switched_by_machine(part->subsystem)) {
                HC_AWAIT(steer_follow(player, script, own->subsystem));
                player->is_playable = player->is_playable && own->follows;
            }
        }
    }
    HC_END;
}
