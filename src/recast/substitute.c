#include "recast/substitute.h"

#include "base/sort.h"
#include "model/wiring.h"

static void substitute_add(hc_substitution *own, uint32_t column, hc_enclosure a, hc_enclosure b) {
    if (!own->is_listed[column]) {
        own->is_listed[column] = true;
        own->list[own->list_count++] = column;
    }
    hc_enclose_add_row(&own->sum[column], a, &b, 1);
}

static void substitute_add_row(hc_substitution *own, hc_enclosure factor, hc_sparse_row row) {
    for (uint32_t k = 0; k < row.count; k++) {
        substitute_add(own, row.columns[k], factor, row.values[k]);
    }
}

// Keeps the sum as a row, and starts a new one.
static hc_sparse_row substitute_keep(hc_substitution *own) {
    uint32_t *columns = HC_BORROW(own->arena, uint32_t, own->list_count);
    hc_enclosure *values = HC_BORROW(own->arena, hc_enclosure, own->list_count);
    hc_sparse_row row = {0, columns, values};
    for (uint32_t k = 1; k < own->list_count; k++) {
        if (own->list[k] < own->list[k - 1]) { // a dense row is in order already
            hc_sort_numbers(own->list, own->list_count);
        }
    }
    for (uint32_t k = 0; k < own->list_count; k++) {
        const uint32_t column = own->list[k];
        if (values && !hc_enclosure_is_zero(own->sum[column])) {
            columns[row.count] = column;
            values[row.count++] = own->sum[column];
        }
        own->sum[column] = hc_enclose(0);
        own->is_listed[column] = false;
    }
    own->list_count = 0;
    return row;
}

static bool substitute_is_solved(const hc_substitution *own, const hc_sparse_row *row) {
    return row->columns && (row->count == 0 || row->columns[row->count - 1] < own->column_count);
}

static void substitute_add_output(hc_substitution *own, uint32_t k, hc_enclosure a,
                                  hc_enclosure b) {
    if (substitute_is_solved(own, &own->outputs[k])) {
        substitute_add_row(own, hc_enclose_add_product(hc_enclose(0), a, b), own->outputs[k]);
    } else {
        substitute_add(own, own->column_count + k, a, b);
    }
}

// Adds factor times a row of the wiring, on (y, d).
static void substitute_add_wired(hc_substitution *own, hc_enclosure factor, uint32_t row) {
    const hc_matrix *wiring = &own->model->wiring;
    if (own->wired[row].columns) {
        substitute_add_row(own, factor, own->wired[row]);
        return;
    }
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        const hc_enclosure entry = hc_enclose(wiring->values[k]);
        const uint32_t column = hc_entry_column(wiring, k);
        if (hc_enclosure_is_zero(entry)) {
            continue;
        }
        if (column < own->output_count) {
            substitute_add_output(own, column, factor, entry);
        } else {
            substitute_add(own, own->column_count - (wiring->cols - column), factor, entry);
        }
    }
}

static void substitute_add_column(hc_substitution *own, const hc_difference *difference,
                                  hc_enclosure factor, uint32_t column) {
    const uint32_t n = difference->subsystem->states;
    if (hc_enclosure_is_zero(factor)) {
        return;
    }
    if (column < n) {
        substitute_add(own, difference->state_column + column, factor, hc_enclose(1));
    } else {
        substitute_add_wired(own, factor, difference->input + column - n);
    }
}

// Adds a row of a subsystem's (x', y).
static void substitute_add_dynamics(hc_substitution *own, const hc_difference *difference,
                                    uint32_t row) {
    for (uint32_t k = 0; k < difference->subsystem->states + difference->subsystem->inputs; k++) {
        substitute_add_column(own, difference, hc_shared_entry(difference, row, k), k);
    }
    if (difference->free_place[row] != HC_NO_PLACE) {
        substitute_add(own, difference->free_column + difference->free_place[row], hc_enclose(1),
                       hc_enclose(1));
    }
}

// Takes an output's coefficient out of the sum.
static hc_enclosure substitute_take(hc_substitution *own, uint32_t k) {
    const hc_enclosure coefficient = own->sum[own->column_count + k];
    own->sum[own->column_count + k] = hc_enclose(0);
    return coefficient;
}

// The first output in the sum, or output_count.
static uint32_t substitute_first_output(const hc_substitution *own) {
    uint32_t first = own->output_count;
    for (uint32_t k = 0; k < own->list_count; k++) {
        const uint32_t column = own->list[k];
        if (column >= own->column_count && column - own->column_count < first &&
            !hc_enclosure_is_zero(own->sum[column])) {
            first = column - own->column_count;
        }
    }
    return first;
}

// Gaussian elimination: turns the sum, which equals y[k], into a row on later outputs only.
static bool substitute_eliminate(hc_substitution *own, uint32_t k) {
    for (uint32_t j = substitute_first_output(own); j < k; j = substitute_first_output(own)) {
        substitute_add_row(own, substitute_take(own, j), own->outputs[j]);
    }
    const hc_enclosure self = substitute_take(own, k);
    const hc_enclosure pivot = hc_enclose_add_product(hc_enclose(1), hc_enclose(-1), self);
    for (uint32_t j = 0; !hc_enclosure_is_zero(self) && j < own->list_count; j++) {
        own->sum[own->list[j]] = hc_enclose_quotient(own->sum[own->list[j]], pivot);
    }
    own->outputs[k] = substitute_keep(own);
    return hc_enclosure_is_finite(hc_enclose_quotient(hc_enclose(1), pivot));
}

static void substitute_back(hc_substitution *own, hc_sparse_row *row) {
    for (uint32_t j = 0; j < row->count; j++) {
        const uint32_t column = row->columns[j];
        if (column < own->column_count) {
            substitute_add(own, column, row->values[j], hc_enclose(1));
        } else {
            substitute_add_row(own, row->values[j], own->outputs[column - own->column_count]);
        }
    }
    *row = substitute_keep(own);
}

static bool substitute_solve(hc_substitution *own, const hc_difference *differences) {
    const hc_difference *end = differences + own->model->subsystem_count;
    for (const hc_difference *difference = differences; difference < end; difference++) {
        for (uint32_t k = 0; k < difference->subsystem->outputs; k++) {
            substitute_add_dynamics(own, difference, difference->subsystem->states + k);
            if (!substitute_eliminate(own, difference->output + k) || own->arena->exhausted) {
                return false;
            }
        }
    }
    for (uint32_t k = own->output_count; k-- > 0;) {
        if (!substitute_is_solved(own, &own->outputs[k])) {
            substitute_back(own, &own->outputs[k]);
        }
    }
    return !own->arena->exhausted;
}

bool hc_substitution_open(hc_substitution *substitution, const hc_model *model,
                          const hc_difference *differences, uint32_t column_count,
                          hc_arena *arena) {
    const uint32_t outputs = model->wiring.cols - model->inputs, width = column_count + outputs;
    *substitution = (hc_substitution){
        .model = model, .arena = arena, .column_count = column_count, .output_count = outputs};
    substitution->outputs = HC_BORROW(arena, hc_sparse_row, outputs);
    substitution->wired = HC_BORROW(arena, hc_sparse_row, model->wiring.rows);
    substitution->sum = HC_BORROW(arena, hc_enclosure, width);
    substitution->is_listed = HC_BORROW(arena, bool, width);
    substitution->list = HC_BORROW(arena, uint32_t, width);
    if (arena->exhausted || !substitute_solve(substitution, differences)) {
        return false;
    }
    for (uint32_t row = 0; row < model->wiring.rows; row++) {
        substitute_add_wired(substitution, hc_enclose(1), row);
        substitution->wired[row] = substitute_keep(substitution);
    }
    return !arena->exhausted;
}

hc_sparse_row hc_substitute_column(hc_substitution *substitution, const hc_difference *difference,
                                   uint32_t column) {
    substitute_add_column(substitution, difference, hc_enclose(1), column);
    return substitute_keep(substitution);
}

hc_sparse_row hc_substitute_rate(hc_substitution *substitution, const hc_difference *difference,
                                 uint32_t state, double shift) {
    substitute_add_dynamics(substitution, difference, state);
    substitute_add_column(substitution, difference, hc_enclose(-shift), state);
    return substitute_keep(substitution);
}
