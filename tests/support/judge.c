#include "judge.h"

#include "judge_sum.h"

#include <string.h>

// One way for one subsystem to move, with its storage before and after.
typedef struct choice {
    uint32_t before, mode, after;
} choice;

static table form, dynamics, signals;
static const hc_model *user;
static const hc_certificate *claimed;
static const judged_model *recast;

// form <- form + weight x'P[index] x
static void add_storage(long double weight, const hc_part_proof *part, uint32_t index) {
    const uint32_t n = part->states;
    for (uint32_t i = 0; i < n * n; i++) {
        form.at[i / n][i % n] += weight * (long double)part->P[index * n * n + i];
    }
}

static bool form_is_definite(void) {
    return table_is_definite(&form);
}

static bool is_switched(const hc_subsystem *subsystem) {
    return subsystem->machine && subsystem->mode_count > 1 &&
           subsystem->switching == HC_SWITCHING_BY_MACHINE;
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
    bool seen[JUDGED_MODES] = {false};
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
static choice stack_members(const hc_part_proof *part, uint32_t index) {
    uint32_t inputs = 0, x = 0, w = 0, y = 0;
    choice all = {0};
    for (uint32_t i = 0; i < part->group.count; i++) {
        inputs += recast->subsystems[part->group.members[i]].inputs;
    }
    table_clear(&dynamics, part->states, part->states + inputs);
    table_clear(&signals, part->signals, part->states + inputs);
    for (uint32_t j = 0; j < inputs; j++) {
        signals.at[j][part->states + j] = 1;
    }
    for (uint32_t i = 0; i < part->group.count; i++) {
        const judged_subsystem *own = &recast->subsystems[part->group.members[i]];
        const uint32_t n = own->states, choices = choice_count(own->user);
        const choice picked = choice_of(own->user, index % choices);
        const uint32_t radix = is_switched(own->user) ? own->user->machine->state_count : 1;
        for (uint32_t k = 0; k < n + own->outputs; k++) {
            long double *row = k < n ? dynamics.at[x + k] : signals.at[inputs + y + k - n];
            memcpy(row + x, own->modes[picked.mode][k], n * sizeof *row);
            memcpy(row + part->states + w, own->modes[picked.mode][k] + n,
                   own->inputs * sizeof *row);
        }
        all = (choice){all.before * radix + picked.before,
                       all.mode + mode_rank(own->user, picked.mode),
                       all.after * radix + picked.after};
        index /= choices;
        x += n;
        w += own->inputs;
        y += own->outputs;
    }
    return all;
}

static void begin_with_supply(const hc_part_proof *part) {
    table_clear(&form, signals.cols, signals.cols);
    table_add_congruent(&form, 1, part->S, &signals);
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

static uint32_t degree_of(const hc_part_proof *part) {
    return part->degree > 1 ? part->degree : 1;
}

// Bernstein's coefficient j of a piece's inequality. With degree g, length h and control points
// from P[first] on, that of the rate of P is (j (P_j - P_j-1) + (g - j) (P_j+1 - P_j)) / h.
static bool piece_holds(const hc_part_proof *part, uint32_t first, uint32_t j, long double h) {
    const uint32_t degree = degree_of(part), at = first + j;
    form_flow(part, at);
    add_storage(((long double)degree - 2 * j) / h, part, at);
    add_storage(j / h, part, j > 0 ? at - 1 : at);
    add_storage(-((degree - j) / h), part, j < degree ? at + 1 : at);
    return form_is_definite();
}

static flaw judge_move(const hc_part_proof *part, uint32_t index) {
    const choice move = stack_members(part, index);
    if (user->time == HC_DISCRETE_TIME) {
        begin_with_supply(part);
        add_storage(1, part, move.before);
        if (part->states > 0) {
            table_add_congruent(&form, -1, part->P + move.after * part->states * part->states,
                                &dynamics);
        }
        return form_is_definite() ? FLAW_NONE : FLAW_JUMP;
    }
    const uint32_t degree = degree_of(part), span = degree * part->segments;
    const uint32_t first = part->segments > 0 ? move.mode * (span + 1) : 0;
    const long double dwell = (long double)user->subsystems[part->group.members[0]].dwell;
    for (uint32_t k = first; k < first + span; k += degree) {
        for (uint32_t j = 0; j <= degree; j++) {
            if (!piece_holds(part, k, j, dwell / part->segments)) {
                return FLAW_SEGMENT;
            }
        }
    }
    form_flow(part, first + span);
    return form_is_definite() ? FLAW_NONE : FLAW_FLOW;
}

static bool changes_drop(const hc_subsystem *member, const hc_part_proof *part) {
    const uint32_t count = choice_count(member), knots = degree_of(part) * part->segments + 1;
    for (uint32_t pair = 0; count > 0 && pair < count * count; pair++) {
        const choice first = choice_of(member, pair / count);
        const choice second = choice_of(member, pair % count);
        if (first.after == second.before && first.mode != second.mode) {
            table_clear(&form, part->states, part->states);
            add_storage(1, part, mode_rank(member, first.mode) * knots + knots - 1);
            add_storage(-1, part, mode_rank(member, second.mode) * knots);
            if (!form_is_definite()) {
                return false;
            }
        }
    }
    return true;
}

static flaw judge_part(const hc_part_proof *part) {
    if (user->subsystems[part->group.members[0]].contract) {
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
        const hc_subsystem *member = &user->subsystems[part->group.members[i]];
        combinations *= choice_count(member);
        if (part->segments > 0 && !changes_drop(member, part)) {
            return FLAW_CHANGE;
        }
    }
    flaw found = FLAW_NONE;
    for (uint32_t i = 0; i < combinations && !found; i++) {
        found = judge_move(part, i);
    }
    return found;
}

static flaw judge_each_part(uint32_t *part) {
    for (*part = 0; *part < claimed->part_count; ++*part) {
        const flaw found = judge_part(&claimed->parts[*part]);
        if (found) {
            return found;
        }
    }
    *part = UINT32_MAX;
    return FLAW_NONE;
}

static void open_case(const hc_model *model, const hc_certificate *certificate) {
    user = model;
    claimed = certificate;
    recast = judged_recast(model, certificate);
}

flaw judge_parts(const proof *judged, uint32_t *part) {
    open_case(&judged->model, &judged->certificate);
    return judge_each_part(part);
}

flaw judge_wiring(const proof *judged) {
    open_case(&judged->model, &judged->certificate);
    return judge_sum(user, claimed, recast) ? FLAW_NONE : FLAW_WIRING;
}

flaw judge_certificate(const hc_model *model, const hc_certificate *certificate) {
    open_case(model, certificate);
    if (!judge_shared_storage(claimed, recast)) {
        return FLAW_SHARED_STORAGE;
    }
    uint32_t part = 0;
    const flaw found = judge_each_part(&part);
    return found || judge_sum(user, claimed, recast) ? found : FLAW_WIRING;
}
