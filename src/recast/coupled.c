#include "recast/coupled.h"

#include "model/check.h"
#include "recast/substitute.h"

static uint32_t coupled_own_states(const hc_difference *difference) {
    return difference->role == HC_ROLE_STORES ? difference->subsystem->states : 0;
}

// [A B; I 0; difference] for a part with storage, and [difference] without.
static void coupled_write_mode(const hc_difference *difference, const hc_new_modes *modes,
                               uint32_t mode) {
    const hc_subsystem *old = difference->subsystem;
    const uint32_t own = coupled_own_states(difference);
    for (uint32_t column = 0; column < old->states + old->inputs; column++) {
        const uint32_t place = difference->read_place[column];
        for (uint32_t row = 0; row < own; row++) {
            hc_new_modes_set(modes, mode, row, place,
                             hc_mode_entry(old, &old->modes[mode], row, column));
            hc_new_modes_set(modes, mode, own + row, place, hc_enclose(row == column));
        }
        for (uint32_t row = 0; place != HC_NO_PLACE && row < old->states + old->outputs; row++) {
            if (difference->free_place[row] != HC_NO_PLACE) {
                hc_new_modes_set(modes, mode, 2 * own + difference->free_place[row], place,
                                 hc_difference_entry(difference, mode, row, column));
            }
        }
    }
}

// Without storage of its own, a part has nothing to gain from the order of its modes.
static void coupled_write_subsystem(const hc_difference *difference, hc_subsystem *subsystem,
                                    hc_arena *arena) {
    subsystem->states = coupled_own_states(difference);
    subsystem->inputs = difference->read_count - subsystem->states;
    subsystem->outputs = difference->free_count + subsystem->states;
    if (difference->role != HC_ROLE_STORES) {
        subsystem->switching = HC_SWITCHING_ARBITRARY;
    }
    if (difference->role == HC_ROLE_SUBSTITUTED) {
        subsystem->mode_count = 0;
    }
    hc_new_modes modes;
    if (subsystem->mode_count > 0 && hc_new_modes_take(&modes, subsystem, arena)) {
        for (uint32_t mode = 0; mode < subsystem->mode_count; mode++) {
            coupled_write_mode(difference, &modes, mode);
        }
    }
}

// How many of the first states have exactly x+ = x in every mode.
static uint32_t coupled_still_states(const hc_subsystem *tick) {
    const size_t width = (size_t)tick->states + tick->inputs;
    for (uint32_t row = 0; row < tick->states; row++) {
        for (size_t k = 0; k < tick->mode_count * width; k++) {
            if (!hc_enclosures_are_same(
                    hc_mode_entry(tick, &tick->modes[k / width], row, k % width),
                    hc_enclose(k % width == row))) {
                return row;
            }
        }
    }
    return tick->states;
}

// Writes the subsystems, and so numbers the columns and the rows.
static void coupled_lay_out(hc_coupled_model *coupled, const hc_model *model, const hc_model *ticks,
                            hc_difference *differences, hc_arena *arena) {
    const uint32_t count = model->subsystem_count;
    hc_subsystem *list = hc_copy_model(&coupled->model, model, 1, arena);
    hc_state_signals *states = HC_TAKE(arena, hc_state_signals, count);
    uint32_t columns = 0, rows = 0;
    for (uint32_t i = 0; states && i < count; i++) {
        coupled_write_subsystem(&differences[i], &list[i], arena);
        differences[i].state_column = columns;
        differences[i].free_column = columns + list[i].states;
        columns += list[i].outputs;
        rows += list[i].inputs;
        states[i].count =
            ticks ? coupled_still_states(&ticks->subsystems[i]) : model->subsystems[i].states;
        list[count].inputs += states[i].count;
        list[count].outputs += model->subsystems[i].states - list[i].states;
    }
    if (arena->exhausted) {
        return;
    }
    hc_matrix *wiring = &coupled->model.wiring;
    *wiring = (hc_matrix){.rows = rows + list[count].inputs + model->outputs,
                          .cols = columns + list[count].outputs + model->inputs};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t n = states[i].count, number = coupled->state_count;
        if (differences[i].role != HC_ROLE_STORES) {
            differences[i].state_column = columns;
            columns += model->subsystems[i].states;
        }
        states[i] = (hc_state_signals){n, number, differences[i].state_column,
                                       wiring->cols + rows + number};
        coupled->state_count += n;
    }
    coupled->states = states;
}

// rows <- what each subsystem reads, then the rates, then z.
static void coupled_substitute(hc_substitution *substitution, const hc_difference *differences,
                               const hc_state_signals *states, hc_sparse_row *rows) {
    const hc_model *model = substitution->model;
    const hc_difference *end = differences + model->subsystem_count;
    for (const hc_difference *own = differences; own < end; own++) {
        const uint32_t width = own->subsystem->states + own->subsystem->inputs;
        for (uint32_t column = coupled_own_states(own); column < width; column++) {
            if (own->read_place[column] != HC_NO_PLACE) {
                *rows++ = hc_substitute_column(substitution, own, column);
            }
        }
    }
    for (const hc_difference *own = differences; own < end; own++) {
        for (uint32_t k = 0; k < states[own - differences].count; k++) {
            *rows++ = hc_substitute_rate(substitution, own, k, model->time == HC_DISCRETE_TIME);
        }
    }
    for (uint32_t row = model->wiring.rows - model->outputs; row < model->wiring.rows; row++) {
        *rows++ = substitution->wired[row];
    }
}

// An entry that is only known to be near 0 is given as its radius, so that it counts.
static const char *coupled_write_wiring(hc_coupled_model *coupled, const hc_sparse_row *rows,
                                        hc_arena *arena) {
    hc_matrix *wiring = &coupled->model.wiring;
    size_t count = 0;
    for (uint32_t r = 0; r < wiring->rows; r++) {
        count = hc_size_add(count, rows[r].count);
    }
    if (count > HC_MAX_ENTRIES) {
        return "the substituted wiring has more than 2^26 entries";
    }
    uint32_t *row_start = HC_TAKE(arena, uint32_t, wiring->rows + 1);
    uint32_t *columns = HC_TAKE(arena, uint32_t, count);
    double *values = HC_TAKE(arena, double, count), *sizes = HC_TAKE(arena, double, count);
    for (uint32_t r = 0, at = 0; !arena->exhausted && r < wiring->rows; row_start[++r] = at) {
        for (uint32_t k = 0; k < rows[r].count; k++, at++) {
            const hc_enclosure entry = rows[r].values[k];
            columns[at] = rows[r].columns[k];
            values[at] = entry.high != 0 ? entry.high : entry.radius;
            sizes[at] = hc_size_with_error(values[at], entry.high != 0 ? entry.low : entry.radius,
                                           entry.radius);
        }
    }
    *wiring = (hc_matrix){wiring->rows, wiring->cols, values, row_start, columns};
    coupled->sizes = (hc_matrix){wiring->rows, wiring->cols, sizes, row_start, columns};
    return NULL;
}

static const char *coupled_write(hc_coupled_model *coupled, const hc_model *model,
                                 hc_difference *differences, hc_arena *arena) {
    const hc_matrix *wiring = &coupled->model.wiring;
    hc_sparse_row *rows = HC_BORROW(arena, hc_sparse_row, wiring->rows);
    hc_substitution substitution;
    if (!rows || !hc_substitution_open(&substitution, model, differences, wiring->cols, arena)) {
        return "an algebraic loop may not have one solution";
    }
    coupled_substitute(&substitution, differences, coupled->states, rows);
    return coupled_write_wiring(coupled, rows, arena);
}

const char *hc_couple_model(hc_coupled_model *coupled, const hc_model *model, const hc_model *ticks,
                            const hc_role *roles, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    *coupled = (hc_coupled_model){0};
    hc_difference *differences = hc_differences_list(model, roles, arena);
    if (differences) {
        coupled_lay_out(coupled, model, ticks, differences, arena);
    }
    const char *fault = differences ? coupled_write(coupled, model, differences, arena) : NULL;
    arena->borrowed = borrowed;
    return arena->exhausted ? HC_NO_MEMORY : fault;
}
