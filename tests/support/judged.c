#include "judged.h"

#include "harness.h"

#include <string.h>

// Which rows of [A B; C D] get a term v of their own, and which columns v reads.
typedef struct difference {
    bool is_free[JUDGED_ORDER], is_read[JUDGED_ORDER];
    long double centre[JUDGED_ORDER][JUDGED_ORDER];
    uint32_t first_v; // among the unknowns
} difference;

static judged_model made;
static difference differences[JUDGED_SUBSYSTEMS];
static table wiring, left, right, product;

static void keep_mode(judged_subsystem *own, uint32_t mode, const table *values) {
    assert_true(mode < JUDGED_MODES && values->rows <= JUDGED_ORDER &&
                values->cols <= JUDGED_ORDER);
    for (uint32_t i = 0; i < values->rows; i++) {
        memcpy(own->modes[mode][i], values->at[i], values->cols * sizeof(long double));
    }
}

static void read_subsystem(judged_subsystem *own, const hc_subsystem *user) {
    const uint32_t n = user->states, m = user->inputs, p = user->outputs;
    own->user = user;
    own->states = n;
    own->inputs = m;
    own->outputs = p;
    for (uint32_t k = 0; k < user->mode_count; k++) {
        table_clear(&left, n + p, n + m);
        table_put(&left, 0, 0, user->modes[k].A, n, n);
        table_put(&left, 0, n, user->modes[k].B, n, m);
        table_put(&left, n, 0, user->modes[k].C, p, n);
        table_put(&left, n, n, user->modes[k].D, p, m);
        keep_mode(own, k, &left);
    }
}

static void read_model(const hc_model *model) {
    const hc_matrix *M = &model->wiring;
    made.count = model->subsystem_count;
    for (uint32_t i = 0, x = 0, w = 0, y = 0; i < made.count; i++) {
        judged_subsystem *own = &made.subsystems[i];
        read_subsystem(own, &model->subsystems[i]);
        own->first_state = (x += own->states) - own->states;
        own->first_input = (w += own->inputs) - own->inputs;
        own->first_output = (y += own->outputs) - own->outputs;
    }
    table_clear(&made.inputs, M->rows, M->cols);
    table_put(&made.inputs, 0, 0, M->row_start ? NULL : M->values, M->rows, M->cols);
    for (uint32_t i = 0; M->row_start && i < M->rows; i++) {
        for (uint32_t k = M->row_start[i]; k < M->row_start[i + 1]; k++) {
            made.inputs.at[i][M->columns[k]] = (long double)M->values[k];
        }
    }
    table_clear(&made.outputs, 0, M->cols);
    table_append_units(&made.outputs, 0, M->cols);
    made.states.rows = made.rates.rows = 0;
}

// [T 0; 0 I]
static void put_coordinates(table *target, const hc_coordinates *change, uint32_t signals) {
    table_clear(target, change->states, change->states + signals);
    table_put(target, 0, 0, change->T, change->states, change->states);
    table_append_units(target, change->states, signals);
}

static void change_coordinates(const hc_recast *recast) {
    for (uint32_t k = 0; k < recast->coordinates_count; k++) {
        judged_subsystem *own = &made.subsystems[recast->coordinates[k].subsystem];
        for (uint32_t mode = 0; mode < own->user->mode_count; mode++) {
            table_clear(&left, own->states + own->outputs, own->states + own->inputs);
            for (uint32_t i = 0; i < left.rows; i++) {
                memcpy(left.at[i], own->modes[mode][i], left.cols * sizeof(long double));
            }
            put_coordinates(&right, &recast->coordinates[k], own->inputs);
            table_clear(&product, 0, left.cols);
            table_append_product(&product, &left, &right);
            put_coordinates(&left, &recast->coordinates[k], own->outputs);
            table_solve(&left, &product);
            keep_mode(own, mode, &product);
        }
    }
}

static const hc_part_proof *part_of(const hc_certificate *certificate, uint32_t subsystem) {
    for (uint32_t k = 0; k < certificate->part_count; k++) {
        for (uint32_t i = 0; i < certificate->parts[k].group.count; i++) {
            if (certificate->parts[k].group.members[i] == subsystem) {
                return &certificate->parts[k];
            }
        }
    }
    return NULL;
}

// The centre is the first mode that can occur, without its D if the subsystem has a part. Returns
// the length of v.
static uint32_t find_difference(difference *found, const judged_subsystem *own,
                                const hc_part_proof *part) {
    const hc_subsystem *user = own->user;
    const bool by_machine =
        user->machine && user->mode_count > 1 && user->switching == HC_SWITCHING_BY_MACHINE;
    const uint32_t n = own->states, cols = n + own->inputs, entries = (n + own->outputs) * cols;
    *found = (difference){0};
    for (uint32_t k = 0; k < (by_machine ? user->machine->transition_count : user->mode_count);
         k++) {
        const uint32_t mode = by_machine ? (uint32_t)user->machine->transitions[k].output : k;
        for (uint32_t i = 0, j = 0, e = 0; e < entries; e++, i = e / cols, j = e % cols) {
            if (k == 0 && !(part && i >= n && j >= n)) {
                found->centre[i][j] = own->modes[mode][i][j];
            }
            if (own->modes[mode][i][j] != found->centre[i][j]) {
                found->is_free[i] = found->is_read[j] = true;
            }
        }
    }
    uint32_t length = 0;
    for (uint32_t k = 0; k < JUDGED_ORDER; k++) {
        found->is_free[k] |= user->contract && k < own->outputs;
        found->is_read[k] |= (user->contract || (part && part->states > 0)) && k < cols;
        length += found->is_free[k];
    }
    return length;
}

// Adds a subsystem's rows of (x', y) = left w + right (x, v, d).
static void put_centre(const judged_subsystem *own, const difference *shared, uint32_t states) {
    const uint32_t n = own->states;
    for (uint32_t i = 0, v = shared->first_v; i < n + own->outputs; i++) {
        const uint32_t row = i < n ? own->first_state + i : states + own->first_output + i - n;
        memcpy(&right.at[row][own->first_state], shared->centre[i], n * sizeof(long double));
        memcpy(&left.at[row][own->first_input], &shared->centre[i][n],
               own->inputs * sizeof(long double));
        if (shared->is_free[i]) {
            right.at[row][v++] = 1;
        }
    }
}

// Leaves x, x' and (w, z) as rows on (x, v, d), the last in `wiring`. Without a certificate
// there is no v.
static void substitute(const hc_model *model, const hc_certificate *certificate) {
    const judged_subsystem *last = &made.subsystems[made.count - 1];
    const uint32_t n = last->first_state + last->states, y = model->wiring.cols - model->inputs;
    uint32_t d = n;
    for (uint32_t i = 0; i < made.count; i++) {
        const uint32_t length = find_difference(&differences[i], &made.subsystems[i],
                                                certificate ? part_of(certificate, i) : NULL);
        differences[i].first_v = d;
        d += length;
    }
    // (x', y, d) = left (w, z) + right (x, v, d), and (w, z) = M (y, d).
    table_clear(&left, n + y + model->inputs, model->wiring.rows);
    table_clear(&right, n + y, d + model->inputs);
    table_append_units(&right, d, model->inputs);
    for (uint32_t i = 0; i < made.count; i++) {
        put_centre(&made.subsystems[i], &differences[i], n);
    }
    table_clear(&wiring, model->wiring.rows, left.rows);
    for (uint32_t i = 0; i < wiring.rows; i++) {
        memcpy(&wiring.at[i][n], made.inputs.at[i], made.inputs.cols * sizeof(long double));
    }
    table_clear(&product, 0, left.rows);
    table_append_product(&product, &left, &wiring);
    for (uint32_t k = 0; k < left.rows * left.rows; k++) {
        long double *entry = &product.at[k / left.rows][k % left.rows];
        *entry = (k / left.rows == k % left.rows) - *entry;
    }
    table_solve(&product, &right);
    table_clear(&product, 0, right.cols);
    table_append_product(&product, &wiring, &right);
    table_clear(&wiring, 0, right.cols);
    table_append(&wiring, &product, 0, product.rows);
    table_clear(&made.rates, 0, right.cols);
    table_append(&made.rates, &right, 0, n);
    table_clear(&made.states, 0, right.cols);
    table_append_units(&made.states, 0, n);
}

// The first subsystem becomes [x'; z] on (x, d), and the others nothing.
static void close_whole_loop(const hc_model *model) {
    substitute(model, NULL);
    for (uint32_t i = 0; i < made.count; i++) {
        judged_subsystem *own = &made.subsystems[i];
        assert_int_equal(own->user->mode_count, 1);
        own->states = i == 0 ? made.states.rows : 0;
        own->inputs = i == 0 ? model->inputs : 0;
        own->outputs = i == 0 ? model->outputs : 0;
    }
    table_append(&made.rates, &wiring, wiring.rows - model->outputs, model->outputs);
    keep_mode(&made.subsystems[0], 0, &made.rates);
    made.states.rows = made.rates.rows = 0;
    table_clear(&made.inputs, 0, model->outputs + model->inputs);
    table_append_units(&made.inputs, model->outputs, model->inputs);
    table_append_units(&made.inputs, 0, model->outputs);
    table_clear(&made.outputs, 0, made.inputs.cols);
    table_append_units(&made.outputs, 0, made.inputs.cols);
}

// A mode becomes v on the read columns, after [A B; I 0] if `kept` states stay the part's own.
static void keep_difference(judged_subsystem *own, const difference *shared, uint32_t kept,
                            uint32_t mode) {
    table_clear(&left, 2 * kept + JUDGED_ORDER, JUDGED_ORDER);
    uint32_t row = 2 * kept;
    for (uint32_t i = 0; i < own->states + own->outputs; row += shared->is_free[i++]) {
        for (uint32_t j = 0, column = 0; j < JUDGED_ORDER; column += shared->is_read[j++]) {
            if (shared->is_free[i] && shared->is_read[j]) {
                left.at[row][column] = own->modes[mode][i][j] - shared->centre[i][j];
            }
        }
        if (i < kept) {
            memcpy(left.at[i], own->modes[mode][i], sizeof own->modes[mode][i]);
            left.at[kept + i][i] = 1;
        }
    }
    left.rows = row;
    keep_mode(own, mode, &left);
}

// Its signals become (the read entries of (x, w); v), or with storage of its own (w; x, v).
static void couple_subsystem(judged_subsystem *own, const difference *shared, uint32_t kept) {
    const uint32_t n = own->states, first_input = made.inputs.rows,
                   first_output = made.outputs.rows;
    for (uint32_t mode = 0; mode < own->user->mode_count; mode++) {
        keep_difference(own, shared, kept, mode);
    }
    for (uint32_t j = kept; j < n + own->inputs; j++) {
        table_append(&made.inputs, j < n ? &made.states : &wiring,
                     j < n ? own->first_state + j : own->first_input + j - n, shared->is_read[j]);
    }
    table_append_units(&made.outputs, own->first_state, kept);
    for (uint32_t i = 0, v = shared->first_v; i < JUDGED_ORDER; v += shared->is_free[i++]) {
        table_append_units(&made.outputs, v, shared->is_free[i]);
    }
    own->states = kept;
    own->first_input = first_input;
    own->first_output = first_output;
    own->inputs = made.inputs.rows - first_input;
    own->outputs = made.outputs.rows - first_output;
}

static void couple(const hc_model *model, const hc_certificate *certificate) {
    substitute(model, certificate);
    table_clear(&made.inputs, 0, wiring.cols);
    table_clear(&made.outputs, 0, wiring.cols);
    for (uint32_t i = 0; i < made.count; i++) {
        const hc_part_proof *part = part_of(certificate, i);
        couple_subsystem(&made.subsystems[i], &differences[i],
                         part && part->states > 0 ? made.subsystems[i].states : 0);
    }
    table_append(&made.inputs, &wiring, wiring.rows - model->outputs, model->outputs);
    table_append_units(&made.outputs, wiring.cols - model->inputs, model->inputs);
}

const judged_model *judged_recast(const hc_model *model, const hc_certificate *certificate) {
    const hc_recast *recast = certificate->recast;
    read_model(model);
    if (!recast) {
        return &made;
    }
    assert_null(recast->earlier);
    if (recast->recasting == &hc_recast_whole_loop) {
        close_whole_loop(model);
    }
    change_coordinates(recast);
    if (recast->recasting == &hc_recast_coupled) {
        couple(model, certificate);
    }
    return &made;
}
