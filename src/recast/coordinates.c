// The work holds V = [T, A T, B; 0, C T, D] and below it W = L [T, A T, B]. Elimination turns W
// into [I, T^-1 A T, T^-1 B], whatever L is.
#include "recast/coordinates.h"

#include <string.h>

enum {
    CHANGE_SLICE = 1 << 16 // products, at least, in one hc_change_step
};

static size_t change_width(const hc_subsystem *subsystem) {
    return (size_t)2 * subsystem->states + subsystem->inputs;
}

size_t hc_change_work(const hc_subsystem *subsystem) {
    return hc_size_multiply((size_t)2 * subsystem->states + subsystem->outputs,
                            change_width(subsystem));
}

static void change_begin(const hc_subsystem *subsystem, const double *T, hc_enclosure *V) {
    const size_t n = subsystem->states;
    memset(V, 0, hc_change_work(subsystem) * sizeof *V);
    for (size_t k = 0; k < n * n; k++) {
        V[k / n * change_width(subsystem) + k % n] = hc_enclose(T[k]);
    }
}

static void change_columns(const hc_subsystem *subsystem, const hc_mode *mode, size_t row,
                           hc_enclosure *V) {
    const size_t n = subsystem->states, width = change_width(subsystem);
    hc_enclosure *own = V + row * width + n;
    for (size_t k = 0; k < n; k++) {
        hc_enclose_add_row(own, hc_mode_entry(subsystem, mode, row, k), V + k * width, n);
    }
    for (size_t k = n; k < width - n; k++) {
        own[k] = hc_mode_entry(subsystem, mode, row, k);
    }
}

bool hc_change_coordinates(const hc_subsystem *subsystem, uint32_t mode,
                           const hc_coordinates *coordinates, uint32_t step, hc_enclosure *work,
                           const hc_new_modes *changed) {
    const size_t n = subsystem->states, rows = n + subsystem->outputs;
    const size_t width = change_width(subsystem);
    hc_enclosure *V = work, *W = V + rows * width;
    if (step == 0) {
        change_begin(subsystem, coordinates->T, V);
    }
    if (step < rows) {
        change_columns(subsystem, &subsystem->modes[mode], step, V);
    } else if (step < rows + n) {
        const size_t row = step - rows;
        for (size_t k = 0; k < n; k++) {
            hc_enclose_add_row(W + row * width, hc_enclose(coordinates->L[row * n + k]),
                               V + k * width, width);
        }
    } else if (step < rows + 2 * n) {
        return hc_enclose_eliminate(W, n, width, step - rows - n);
    } else {
        const size_t row = step - rows - 2 * n;
        for (size_t k = n; k < width; k++) {
            hc_new_modes_set(changed, mode, row, k - n, (row < n ? W : V)[row * width + k]);
        }
    }
    return true;
}

bool hc_coordinates_fit(const hc_model *model, const hc_coordinates *coordinates, uint32_t count) {
    bool fits = count == 0 || coordinates;
    for (uint32_t i = 0; fits && i < count; i++) {
        const hc_coordinates *own = &coordinates[i];
        fits = own->subsystem < model->subsystem_count &&
               (i == 0 || own[-1].subsystem < own->subsystem) && own->states > 0 &&
               own->states == model->subsystems[own->subsystem].states;
    }
    return fits;
}

bool hc_change_open(hc_change *change, const hc_model *model, const hc_coordinates *coordinates,
                    uint32_t count, hc_arena *arena) {
    *change = (hc_change){.original = model, .coordinates = coordinates, .count = count};
    hc_subsystem *list = hc_copy_model(&change->model, model, 0, arena);
    change->modes = HC_TAKE(arena, hc_new_modes, count);
    size_t work = 0;
    for (uint32_t i = 0; !arena->exhausted && i < count; i++) {
        hc_subsystem *subsystem = &list[coordinates[i].subsystem];
        hc_new_modes_take(&change->modes[i], subsystem, arena);
        work = hc_size_max(work, hc_change_work(subsystem));
    }
    change->work = HC_TAKE(arena, hc_enclosure, work);
    return !arena->exhausted;
}

bool hc_change_step(hc_change *change) {
    for (size_t products = 0; products < CHANGE_SLICE && change->done < change->count;) {
        const hc_coordinates *own = &change->coordinates[change->done];
        const hc_subsystem *subsystem = &change->original->subsystems[own->subsystem];
        if (!own->T || !own->L ||
            !hc_change_coordinates(subsystem, change->mode, own, change->step, change->work,
                                   &change->modes[change->done])) {
            return false;
        }
        products += subsystem->states * change_width(subsystem);
        change->step = (change->step + 1) % hc_change_steps(subsystem);
        change->mode = (change->mode + (change->step == 0)) % subsystem->mode_count;
        change->done += change->step == 0 && change->mode == 0;
    }
    return true;
}
