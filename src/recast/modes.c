#include "recast/modes.h"

#include <string.h>

// The address of an entry, or NULL in a D that is left out.
static const double *modes_find(const hc_subsystem *subsystem, const hc_mode *mode, size_t row,
                                size_t column) {
    const size_t n = subsystem->states, m = subsystem->inputs;
    if (row < n) {
        return column < n ? mode->A + row * n + column : mode->B + row * m + (column - n);
    }
    if (column < n) {
        return mode->C + (row - n) * n + column;
    }
    return mode->D ? mode->D + (row - n) * m + (column - n) : NULL;
}

static size_t modes_width(const hc_subsystem *subsystem) {
    return (size_t)subsystem->states + subsystem->inputs;
}

static size_t modes_entries(const hc_subsystem *subsystem) {
    return hc_size_multiply((size_t)subsystem->states + subsystem->outputs, modes_width(subsystem));
}

hc_enclosure hc_mode_entry(const hc_subsystem *subsystem, const hc_mode *mode, size_t row,
                           size_t column) {
    const double *value = modes_find(subsystem, mode, row, column);
    hc_remainder rest = {0, 0};
    if (mode->remainder) {
        rest = mode->remainder[row * modes_width(subsystem) + column];
    }
    return hc_enclose_around(value ? *value : 0, rest.low, rest.radius);
}

bool hc_new_modes_take(hc_new_modes *modes, hc_subsystem *subsystem, hc_arena *arena) {
    const size_t n = subsystem->states, each = modes_entries(subsystem);
    const size_t count = hc_size_multiply(each, subsystem->mode_count);
    hc_mode *list = HC_TAKE(arena, hc_mode, subsystem->mode_count);
    modes->subsystem = subsystem;
    modes->values = HC_TAKE(arena, double, count);
    modes->remainders = HC_TAKE(arena, hc_remainder, count);
    for (size_t k = 0; !arena->exhausted && k < subsystem->mode_count; k++) {
        const double *A = modes->values + k * each, *C = A + n * modes_width(subsystem);
        list[k] =
            (hc_mode){A, A + n * n, C, C + subsystem->outputs * n, modes->remainders + k * each};
    }
    subsystem->modes = list;
    return !arena->exhausted;
}

void hc_new_modes_set(const hc_new_modes *modes, uint32_t mode, size_t row, size_t column,
                      hc_enclosure entry) {
    const hc_subsystem *subsystem = modes->subsystem;
    modes->values[modes_find(subsystem, &subsystem->modes[mode], row, column) - modes->values] =
        entry.high;
    modes->remainders[mode * modes_entries(subsystem) + row * modes_width(subsystem) + column] =
        (hc_remainder){entry.low, entry.radius};
}

hc_subsystem *hc_copy_model(hc_model *copy, const hc_model *model, uint32_t extra,
                            hc_arena *arena) {
    hc_subsystem *list = HC_TAKE(arena, hc_subsystem, (size_t)model->subsystem_count + extra);
    if (list) {
        memcpy(list, model->subsystems, model->subsystem_count * sizeof *list);
        *copy = *model;
        copy->subsystems = list;
        copy->subsystem_count += extra;
    }
    return list;
}
