#include "judge.h"

#include <string.h>

// A symmetric matrix, or a list of signals with one row each.
typedef struct table {
    uint32_t rows, cols;
    long double at[PROOF_WIRES][PROOF_WIRES];
} table;

// One way for one subsystem to move, with its storage before and after.
typedef struct choice {
    uint32_t before, mode, after;
} choice;

static table form, dynamics, signals;

static void table_clear(table *cleared, uint32_t rows, uint32_t cols) {
    cleared->rows = rows;
    cleared->cols = cols;
    for (uint32_t i = 0; i < rows; i++) {
        memset(cleared->at[i], 0, cols * sizeof(long double));
    }
}

static void table_put(table *target, uint32_t row, uint32_t column, const double *values,
                      uint32_t rows, uint32_t cols) {
    for (uint32_t i = 0; values && i < rows * cols; i++) {
        target->at[row + i / cols][column + i % cols] = (long double)values[i];
    }
}

// form <- form + weight R' theta R
static void add_congruent(long double weight, const double *theta, const table *R) {
    for (uint32_t ab = 0; ab < R->rows * R->rows; ab++) {
        for (uint32_t i = 0; i < R->cols; i++) {
            const long double left = weight * (long double)theta[ab] * R->at[ab / R->rows][i];
            for (uint32_t j = 0; left != 0 && j < R->cols; j++) {
                form.at[i][j] += left * R->at[ab % R->rows][j];
            }
        }
    }
}

// form <- form + weight x'P[index] x
static void add_storage(long double weight, const hc_part_proof *part, uint32_t index) {
    const uint32_t n = part->states;
    for (uint32_t i = 0; i < n * n; i++) {
        form.at[i / n][i % n] += weight * (long double)part->P[index * n * n + i];
    }
}

static bool form_is_definite(void) {
    for (uint32_t k = 0; k < form.rows; k++) {
        if (!(form.at[k][k] > 0)) {
            return false;
        }
        for (uint32_t i = k + 1; i < form.rows; i++) {
            const long double factor = form.at[i][k] / form.at[k][k];
            for (uint32_t j = k + 1; factor != 0 && j <= i; j++) {
                form.at[i][j] -= factor * form.at[j][k];
            }
        }
    }
    return true;
}

static bool is_switched(const hc_subsystem *subsystem) {
    return subsystem->machine && subsystem->mode_count > 1;
}

static uint32_t choice_count(const hc_subsystem *subsystem) {
    return is_switched(subsystem) ? subsystem->machine->transition_count : subsystem->mode_count;
}

static choice choice_of(const hc_subsystem *subsystem, uint32_t index) {
    if (!is_switched(subsystem)) {
        return (choice){0, index, 0};
    }
    const hc_transition *step = &subsystem->machine->transitions[index];
    return (choice){step->from, (uint32_t)step->output, step->to};
}

// How many lower modes can occur.
static uint32_t mode_rank(const hc_subsystem *subsystem, uint32_t mode) {
    bool seen[PROOF_SIZE] = {false};
    uint32_t rank = 0;
    for (uint32_t i = 0; i < choice_count(subsystem); i++) {
        const uint32_t other = choice_of(subsystem, i).mode;
        rank += other < mode && !seen[other];
        seen[other] = true;
    }
    return rank;
}

// Fills `dynamics` with [A B] and `signals` with (w, y) for one combination of choices. The mode
// that it returns is the sum of the members' ranks.
static choice stack_members(const proof *judged, const hc_part_proof *part, uint32_t index) {
    uint32_t inputs = 0, x = 0, w = 0, y = 0;
    choice all = {0};
    for (uint32_t i = 0; i < part->group.count; i++) {
        inputs += judged->subsystems[part->group.members[i]].inputs;
    }
    table_clear(&dynamics, part->states, part->states + inputs);
    table_clear(&signals, part->signals, part->states + inputs);
    for (uint32_t j = 0; j < inputs; j++) {
        signals.at[j][part->states + j] = 1;
    }
    for (uint32_t i = 0; i < part->group.count; i++) {
        const hc_subsystem *own = &judged->subsystems[part->group.members[i]];
        const choice picked = choice_of(own, index % choice_count(own));
        const hc_mode *mode = &own->modes[picked.mode];
        const uint32_t radix = is_switched(own) ? own->machine->state_count : 1;
        table_put(&dynamics, x, x, mode->A, own->states, own->states);
        table_put(&dynamics, x, part->states + w, mode->B, own->states, own->inputs);
        table_put(&signals, inputs + y, x, mode->C, own->outputs, own->states);
        table_put(&signals, inputs + y, part->states + w, mode->D, own->outputs, own->inputs);
        all = (choice){all.before * radix + picked.before, all.mode + mode_rank(own, picked.mode),
                       all.after * radix + picked.after};
        index /= choice_count(own);
        x += own->states;
        w += own->inputs;
        y += own->outputs;
    }
    return all;
}

static void begin_with_supply(const hc_part_proof *part) {
    table_clear(&form, signals.cols, signals.cols);
    add_congruent(1, part->S, &signals);
}

// form <- s(S, w, y) - 2 x'P[index] (A x + B w)
static void form_flow(const hc_part_proof *part, uint32_t index) {
    const uint32_t n = part->states;
    begin_with_supply(part);
    for (uint32_t ik = 0; ik < n * n; ik++) {
        for (uint32_t j = 0; j < dynamics.cols; j++) {
            long double term = (long double)part->P[index * n * n + ik] * dynamics.at[ik % n][j];
            form.at[ik / n][j] -= term;
            form.at[j][ik / n] -= term;
        }
    }
}

static flaw judge_move(const proof *judged, const hc_part_proof *part, uint32_t index) {
    const choice move = stack_members(judged, part, index);
    if (judged->model.time == HC_DISCRETE_TIME) {
        begin_with_supply(part);
        add_storage(1, part, move.before);
        add_congruent(-1, part->P + move.after * part->states * part->states, &dynamics);
        return form_is_definite() ? FLAW_NONE : FLAW_JUMP;
    }
    const uint32_t first = part->segments > 0 ? move.mode * (part->segments + 1) : 0;
    const long double dwell = (long double)judged->subsystems[part->group.members[0]].dwell;
    for (uint32_t k = first; k < first + part->segments; k++) {
        for (uint32_t j = k; j <= k + 1; j++) {
            form_flow(part, j);
            add_storage(part->segments / dwell, part, k);
            add_storage(-(part->segments / dwell), part, k + 1);
            if (!form_is_definite()) {
                return FLAW_SEGMENT;
            }
        }
    }
    form_flow(part, first + part->segments);
    return form_is_definite() ? FLAW_NONE : FLAW_FLOW;
}

static bool changes_drop(const hc_subsystem *member, const hc_part_proof *part) {
    const uint32_t count = choice_count(member), knots = part->segments + 1;
    for (uint32_t pair = 0; count > 0 && pair < count * count; pair++) {
        const choice first = choice_of(member, pair / count);
        const choice second = choice_of(member, pair % count);
        if (first.after == second.before && first.mode != second.mode) {
            table_clear(&form, part->states, part->states);
            add_storage(1, part, mode_rank(member, first.mode) * knots + part->segments);
            add_storage(-1, part, mode_rank(member, second.mode) * knots);
            if (!form_is_definite()) {
                return false;
            }
        }
    }
    return true;
}

static flaw judge_part(const proof *judged, const hc_part_proof *part) {
    if (judged->subsystems[part->group.members[0]].contract) {
        return part->scale > 0 ? FLAW_NONE : FLAW_SCALE;
    }
    for (uint32_t i = 0; i < part->storage_count; i++) {
        table_clear(&form, part->states, part->states);
        add_storage(1, part, i);
        if (!form_is_definite()) {
            return FLAW_STORAGE;
        }
    }
    uint32_t combinations = 1;
    for (uint32_t i = 0; i < part->group.count; i++) {
        const hc_subsystem *member = &judged->subsystems[part->group.members[i]];
        combinations *= choice_count(member);
        if (part->segments > 0 && !changes_drop(member, part)) {
            return FLAW_CHANGE;
        }
    }
    flaw found = FLAW_NONE;
    for (uint32_t i = 0; i < combinations && !found; i++) {
        found = judge_move(judged, part, i);
    }
    return found;
}

flaw judge_parts(const proof *judged, uint32_t *part) {
    for (*part = 0; *part < judged->certificate.part_count; ++*part) {
        const flaw found = judge_part(judged, &judged->parts[*part]);
        if (found) {
            return found;
        }
    }
    *part = UINT32_MAX;
    return FLAW_NONE;
}

// signals <- some rows of the wiring and some of its columns, in either order.
static void pick_signals(const hc_matrix *wiring, uint32_t row, uint32_t rows, uint32_t column,
                         uint32_t columns, bool columns_first) {
    table_clear(&signals, rows + columns, wiring->cols);
    table_put(&signals, columns_first ? columns : 0, 0, wiring->values + row * wiring->cols, rows,
              wiring->cols);
    for (uint32_t j = 0; j < columns; j++) {
        signals.at[(columns_first ? 0 : rows) + j][column + j] = 1;
    }
}

// form <- form + W(d, z)
static void add_claim(const proof *judged, uint32_t z, uint32_t d) {
    static const double dd[] = {1, 0, 0, 0}, dz[] = {0, 0.5, 0.5, 0}, zz[] = {0, 0, 0, 1};
    const hc_model *model = &judged->model;
    const hc_property property = judged->certificate.property;
    const long double bound = (long double)judged->certificate.bound;
    if (property == HC_SUPPLY) {
        pick_signals(&model->wiring, z, model->outputs, d, model->inputs, true);
        add_congruent(1, model->supply, &signals);
        return;
    }
    for (uint32_t j = 0; j < model->inputs; j++) {
        pick_signals(&model->wiring, z + j, 1, d + j, 1, true);
        if (property == HC_L2_GAIN) {
            add_congruent(bound * bound, dd, &signals);
            add_congruent(-1, zz, &signals);
        } else {
            add_congruent(1, dz, &signals);
            add_congruent(-bound, property == HC_INPUT_PASSIVITY ? dd : zz, &signals);
        }
    }
}

flaw judge_wiring(const proof *judged) {
    const hc_matrix *wiring = &judged->model.wiring;
    uint32_t w = 0, y = 0;
    table_clear(&form, wiring->cols, wiring->cols);
    for (uint32_t k = 0; k < judged->certificate.part_count; k++) {
        const hc_part_proof *part = &judged->parts[k];
        const double *contract = judged->subsystems[part->group.members[0]].contract;
        uint32_t inputs = 0, outputs = 0;
        for (uint32_t i = 0; i < part->group.count; i++) {
            inputs += judged->subsystems[part->group.members[i]].inputs;
            outputs += judged->subsystems[part->group.members[i]].outputs;
        }
        pick_signals(wiring, w, inputs, y, outputs, false);
        add_congruent(contract ? -(long double)part->scale : -1, contract ? contract : part->S,
                      &signals);
        w += inputs;
        y += outputs;
    }
    if (judged->certificate.property == HC_STABILITY) {
        form.rows = y;
    } else {
        add_claim(judged, w, y);
    }
    return form_is_definite() ? FLAW_NONE : FLAW_WIRING;
}
