#include "recast/difference.h"

#include "model/machine.h"

static bool difference_is_feedthrough(const hc_subsystem *subsystem, size_t row, size_t column) {
    return row >= subsystem->states && column >= subsystem->states;
}

// The exact number that an entry's differences are taken from.
static hc_enclosure difference_centre(const hc_difference *own, size_t row, size_t column) {
    if (own->role != HC_ROLE_SUBSTITUTED &&
        difference_is_feedthrough(own->subsystem, row, column)) {
        return hc_enclose(0);
    }
    const hc_enclosure entry = hc_mode_entry(own->subsystem, own->first, row, column);
    return (hc_enclosure){entry.high, entry.low, 0};
}

static void difference_find_modes(hc_difference *own) {
    const hc_subsystem *subsystem = own->subsystem;
    const hc_machine *machine = hc_is_switched_by_machine(subsystem) ? subsystem->machine : NULL;
    const uint32_t count = machine ? machine->transition_count : subsystem->mode_count;
    for (uint32_t k = count; k-- > 0;) {
        const uint32_t mode = machine ? (uint32_t)machine->transitions[k].output : k;
        own->occurs[mode] = true;
        own->first = &subsystem->modes[mode];
    }
}

// Marks the row and the column of each entry that differs from its centre. Returns whether any
// does.
static bool difference_mark(const hc_difference *own) {
    const hc_subsystem *subsystem = own->subsystem;
    const size_t n = subsystem->states, width = n + subsystem->inputs;
    bool differs = false;
    for (uint32_t mode = 0; mode < subsystem->mode_count; mode++) {
        const bool may_differ =
            own->occurs[mode] && (own->role != HC_ROLE_SUBSTITUTED || subsystem->mode_count > 1);
        for (size_t k = 0; may_differ && k < (n + subsystem->outputs) * width; k++) {
            const size_t row = k / width, column = k % width;
            const hc_enclosure centre = difference_centre(own, row, column);
            const hc_enclosure entry =
                hc_mode_entry(subsystem, &subsystem->modes[mode], row, column);
            if (entry.high != centre.high || entry.low != centre.low) {
                own->free_place[row] = own->read_place[column] = 1;
                differs = true;
            }
        }
    }
    return differs;
}

// Numbers the places that are marked, or all of them, and returns how many those are.
static uint32_t difference_number(uint32_t *places, uint32_t count, bool all) {
    uint32_t next = 0;
    for (uint32_t k = 0; k < count; k++) {
        places[k] = all || places[k] ? next++ : HC_NO_PLACE;
    }
    return next;
}

static bool difference_open(hc_difference *own, hc_arena *arena) {
    const hc_subsystem *subsystem = own->subsystem;
    const uint32_t rows = subsystem->states + subsystem->outputs;
    const uint32_t columns = subsystem->states + subsystem->inputs;
    const bool contract = subsystem->contract != NULL;
    own->occurs = HC_BORROW(arena, bool, subsystem->mode_count);
    own->free_place = HC_BORROW(arena, uint32_t, rows);
    own->read_place = HC_BORROW(arena, uint32_t, columns);
    if (arena->exhausted) {
        return false;
    }
    difference_find_modes(own);
    if (own->role == HC_ROLE_SUBSTITUTED && (contract || difference_mark(own))) {
        own->role = HC_ROLE_PART;
    }
    if (own->role != HC_ROLE_SUBSTITUTED) {
        difference_mark(own);
    }
    own->free_count = difference_number(own->free_place, rows, contract);
    own->read_count =
        difference_number(own->read_place, columns, contract || own->role == HC_ROLE_STORES);
    return true;
}

hc_difference *hc_differences_list(const hc_model *model, const hc_role *roles, hc_arena *arena) {
    hc_difference *list = HC_BORROW(arena, hc_difference, model->subsystem_count);
    for (uint32_t i = 0, input = 0, output = 0; list && i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        list[i] = (hc_difference){.subsystem = subsystem, .input = input, .output = output};
        list[i].role = roles && subsystem->mode_count > 0 ? roles[i] : HC_ROLE_SUBSTITUTED;
        input += subsystem->inputs;
        output += subsystem->outputs;
        if (!difference_open(&list[i], arena)) {
            return NULL;
        }
    }
    return list;
}

// Outside the differences, every mode has the same centre, and the sum of their radii covers each.
hc_enclosure hc_shared_entry(const hc_difference *difference, size_t row, size_t column) {
    const hc_subsystem *subsystem = difference->subsystem;
    if (subsystem->contract) {
        return hc_enclose(0);
    }
    hc_enclosure shared = difference_centre(difference, row, column);
    const bool differs =
        difference->free_place[row] != HC_NO_PLACE && difference->read_place[column] != HC_NO_PLACE;
    for (uint32_t mode = 0; !differs && mode < subsystem->mode_count; mode++) {
        if (difference->occurs[mode]) {
            shared.radius += hc_mode_entry(subsystem, &subsystem->modes[mode], row, column).radius;
        }
    }
    return shared;
}

hc_enclosure hc_difference_entry(const hc_difference *difference, uint32_t mode, size_t row,
                                 size_t column) {
    const hc_subsystem *subsystem = difference->subsystem;
    const hc_mode *own = difference->occurs[mode] ? &subsystem->modes[mode] : difference->first;
    return hc_enclose_add_product(hc_mode_entry(subsystem, own, row, column), hc_enclose(-1),
                                  difference_centre(difference, row, column));
}
