#include "model/switching.h"

#include "base/sort.h"
#include "model/machine.h"

static bool switching_move_precedes(const void *a, const void *b, const void *context) {
    (void)context;
    const hc_move *first = a;
    const hc_move *second = b;
    if (first->before != second->before) {
        return first->before < second->before;
    }
    return first->mode != second->mode ? first->mode < second->mode : first->after < second->after;
}

// The machine that restricts the subsystem's modes, or NULL.
static const hc_machine *switching_machine(const hc_subsystem *subsystem) {
    return hc_is_switched_by_machine(subsystem) ? subsystem->machine : NULL;
}

static hc_moves switching_moves(const hc_subsystem *subsystem, hc_time time, hc_arena *arena) {
    const hc_machine *machine = switching_machine(subsystem);
    bool follows_states = machine && time == HC_DISCRETE_TIME;
    uint32_t count = machine ? machine->transition_count : subsystem->mode_count;
    hc_move *moves = HC_TAKE(arena, hc_move, count);
    if (!moves || count == 0) {
        return (hc_moves){0};
    }
    for (uint32_t i = 0; i < count; i++) {
        moves[i].mode = machine ? (uint32_t)machine->transitions[i].output : i;
        if (follows_states) {
            moves[i].before = machine->transitions[i].from;
            moves[i].after = machine->transitions[i].to;
        }
    }
    count = hc_sort_distinct(moves, count, sizeof *moves, switching_move_precedes, NULL);
    return (hc_moves){follows_states ? machine->state_count : 1, count, moves};
}

const hc_moves *hc_moves_list(const hc_model *model, hc_arena *arena) {
    hc_moves *list = HC_TAKE(arena, hc_moves, model->subsystem_count);
    for (uint32_t i = 0; list && i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        bool repeats = i > 0 && subsystem[-1].mode_count == subsystem->mode_count &&
                       switching_machine(subsystem - 1) == switching_machine(subsystem);
        list[i] = repeats ? list[i - 1] : switching_moves(subsystem, model->time, arena);
    }
    return arena->exhausted ? NULL : list;
}

static uint32_t switching_product(uint32_t a, uint32_t b) {
    return b != 0 && a > UINT32_MAX / b ? UINT32_MAX : a * b;
}

hc_group_shape hc_group_measure(const hc_model *model, const hc_moves *moves, hc_group group) {
    hc_group_shape shape = {.storage_count = 1, .move_count = 1};
    for (uint32_t i = 0; i < group.count; i++) {
        uint32_t member = group.members[i];
        shape.states += model->subsystems[member].states;
        shape.inputs += model->subsystems[member].inputs;
        shape.outputs += model->subsystems[member].outputs;
        shape.storage_count = switching_product(shape.storage_count, moves[member].storage_count);
        shape.move_count = switching_product(shape.move_count, moves[member].count);
    }
    return shape;
}

uint32_t hc_group_mode(const hc_moves *moves, hc_group group, uint32_t index, uint32_t position) {
    for (uint32_t i = group.count - 1; i > position; i--) {
        index /= moves[group.members[i]].count;
    }
    const hc_moves *own = &moves[group.members[position]];
    return own->moves[index % own->count].mode;
}

hc_move hc_group_move(const hc_moves *moves, hc_group group, uint32_t index) {
    hc_move move = {0};
    for (uint32_t i = group.count, stride = 1; i-- > 0;) {
        const hc_moves *own = &moves[group.members[i]];
        move.before += stride * own->moves[index % own->count].before;
        move.after += stride * own->moves[index % own->count].after;
        index /= own->count;
        stride *= own->storage_count;
    }
    return move;
}
