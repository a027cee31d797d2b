#include "model/dwell.h"

#include "model/machine.h"

enum {
    DWELL_WINDOW = 32 // machine states that one word marks
};

// The position of the only member with several moves, or the group's count.
static uint32_t dwell_switching_member(const hc_moves *moves, hc_group group) {
    uint32_t position = group.count;
    for (uint32_t i = 0; i < group.count; i++) {
        if (moves[group.members[i]].count > 1) {
            if (position < group.count) {
                return group.count;
            }
            position = i;
        }
    }
    return position;
}

double hc_group_dwell(const hc_model *model, const hc_moves *moves, hc_group group) {
    const uint32_t position = dwell_switching_member(moves, group);
    if (model->time != HC_CONTINUOUS_TIME || position == group.count) {
        return 0.0;
    }
    return model->subsystems[group.members[position]].dwell;
}

// Whether some state is entered with the output `first` and left with the output `second`.
static bool dwell_outputs_meet(const hc_machine *machine, uint32_t first, uint32_t second) {
    for (uint32_t window = 0; window * DWELL_WINDOW < machine->state_count; window++) {
        uint32_t entered = 0, left = 0;
        for (uint32_t t = 0; t < machine->transition_count; t++) {
            const hc_transition *step = &machine->transitions[t];
            if ((uint32_t)step->output == first && step->to / DWELL_WINDOW == window) {
                entered |= UINT32_C(1) << step->to % DWELL_WINDOW;
            }
            if ((uint32_t)step->output == second && step->from / DWELL_WINDOW == window) {
                left |= UINT32_C(1) << step->from % DWELL_WINDOW;
            }
        }
        if ((entered & left) != 0) {
            return true;
        }
    }
    return false;
}

bool hc_group_can_change(const hc_model *model, const hc_moves *moves, hc_group group,
                         uint32_t from, uint32_t to) {
    const uint32_t member = group.members[dwell_switching_member(moves, group)];
    const hc_subsystem *subsystem = &model->subsystems[member];
    const hc_move *own = moves[member].moves;
    return !hc_is_switched_by_machine(subsystem) ||
           dwell_outputs_meet(subsystem->machine, own[from].mode, own[to].mode);
}
