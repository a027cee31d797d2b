// Forms a part's dissipation inequalities, in the coordinates (x, w), each stacked over the
// group's members.
#include "model/dwell.h"
#include "verify/state.h"

// One move of one part.
typedef struct part_move {
    const hc_verifier *verifier;
    const hc_part_proof *part;
    uint32_t index;
    hc_form *form;
} part_move;

// One member of the group, and where its states, inputs and outputs start.
typedef struct part_member {
    const hc_subsystem *subsystem;
    const hc_mode *mode;
    uint32_t position, state, input, output;
} part_member;

// Moves on to the next member; a zeroed part_member comes before the first.
static bool part_next_member(const part_move *move, part_member *member) {
    const hc_group group = move->part->group;
    if (member->subsystem) {
        member->position++;
        member->state += member->subsystem->states;
        member->input += member->subsystem->inputs;
        member->output += member->subsystem->outputs;
    }
    if (member->position == group.count) {
        return false;
    }
    uint32_t mode = hc_group_mode(move->verifier->moves, group, move->index, member->position);
    member->subsystem = &move->verifier->model->subsystems[group.members[member->position]];
    member->mode = &member->subsystem->modes[mode];
    return true;
}

// Row `target` of R <- row `source` of the member's [A B; C D].
static void part_load_row(const part_move *move, const part_member *member, uint32_t target,
                          size_t source) {
    const uint32_t n = member->subsystem->states, m = member->subsystem->inputs;
    const hc_mode *mode = member->mode;
    const double *on_states = source < n ? mode->A : mode->C;
    const double *on_inputs = source < n ? mode->B : mode->D;
    const size_t own = source < n ? source : source - n;
    hc_tracked *row = hc_form_row(move->form, target);
    hc_tracked *states = row + member->state, *inputs = row + move->part->states + member->input;
    if (on_states) {
        hc_form_load(states, on_states + own * n, n);
    }
    if (on_inputs) {
        hc_form_load(inputs, on_inputs + own * m, m);
    }
    if (mode->remainder) {
        hc_form_widen(move->form, states, mode->remainder + source * (n + m), n);
        hc_form_widen(move->form, inputs, mode->remainder + source * (n + m) + n, m);
    }
}

// F <- weight s(S, w, y)
static void part_begin_with_supply(const part_move *move, double weight) {
    static const double one = 1.0;
    const uint32_t states = move->part->states;
    const uint32_t inputs = hc_part_shape(move->verifier, move->part).inputs;
    hc_form_begin(move->form, states + inputs);
    for (uint32_t j = 0; j < inputs; j++) {
        hc_form_load(hc_form_row(move->form, j) + states + j, &one, 1);
    }
    for (part_member member = {0}; part_next_member(move, &member);) {
        for (uint32_t i = 0; i < member.subsystem->outputs; i++) {
            part_load_row(move, &member, inputs + member.output + i, member.subsystem->states + i);
        }
    }
    hc_form_add(move->form, weight, move->part->S, move->part->signals);
}

// F <- weight (s(S, w, y) - 2 x'P (A x + B w)), as a sum over k of (P x)_k (A x + B w)_k.
static void part_form_flow(const part_move *move, double weight, const double *storage) {
    static const double minus_twice_the_product[4] = {0.0, -1.0, -1.0, 0.0};
    const uint32_t states = move->part->states;
    part_begin_with_supply(move, weight);
    for (part_member member = {0}; part_next_member(move, &member);) {
        for (uint32_t k = 0; k < member.subsystem->states; k++) {
            const double *storage_row = storage + (size_t)(member.state + k) * states;
            hc_form_load(hc_form_row(move->form, 0), storage_row, states);
            part_load_row(move, &member, 1, k);
            hc_form_add(move->form, weight, minus_twice_the_product, 2);
        }
    }
}

// F <- s(S, w, y) + x'P[before] x - (A x + B w)' P[after] (A x + B w). With a clock, the tick comes
// at the control point `point` of the one, and starts the other anew.
void hc_part_form_jump(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                       uint32_t point) {
    const part_move *move = &(part_move){verifier, part, index, &verifier->form};
    const hc_move storage = hc_group_move(move->verifier->moves, part->group, move->index);
    const uint32_t points = hc_part_points(part);
    part_begin_with_supply(move, 1.0);
    for (part_member member = {0}; part_next_member(move, &member);) {
        for (uint32_t k = 0; k < member.subsystem->states; k++) {
            part_load_row(move, &member, member.state + k, k);
        }
    }
    hc_form_add(move->form, -1.0, hc_part_storage(part, storage.after * points), part->states);
    hc_form_add_leading(move->form, 1.0, hc_part_storage(part, storage.before * points + point),
                        part->states);
}

// On a piece of length h = span / count, P is a polynomial of degree k with the control points
// P[first], ..., P[first + k]. The dissipation is then such a polynomial too, and so it lies
// between its own control points. F <- span times number j of those:
//
//     span (s - 2 x'P[j] (A x + B w)) - count x'(j (P[j] - P[j-1]) + (k - j) (P[j+1] - P[j])) x
void hc_part_form_piece(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                        uint32_t first, uint32_t j, double span, uint32_t count) {
    const int32_t before = (int32_t)(count * j),
                  after = (int32_t)(count * (hc_part_degree(part) - j));
    const int32_t weights[3] = {before, after - before, -after};
    part_form_flow(&(part_move){verifier, part, index, &verifier->form}, span,
                   hc_part_storage(part, first + j));
    for (uint32_t k = 0; k < 3; k++) {
        if (weights[k] != 0) {
            hc_form_add_leading(&verifier->form, weights[k],
                                hc_part_storage(part, first + j + k - 1), part->states);
        }
    }
}

// With a dwell time, the pieces' control points and then the time after them.
uint32_t hc_part_ends(const hc_verifier *verifier, const hc_part_proof *part) {
    return verifier->clock ? verifier->clock->ends(verifier, part)
                           : (hc_part_degree(part) + 1) * part->segments + 1;
}

bool hc_part_dissipates(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                        uint32_t end) {
    const uint32_t degree = hc_part_degree(part), piece = end / (degree + 1);
    const uint32_t first = part->segments > 0 ? index * hc_part_points(part) + piece * degree : 0;
    if (verifier->clock) {
        verifier->clock->form(verifier, part, index, end);
    } else if (verifier->model->time == HC_DISCRETE_TIME) {
        hc_part_form_jump(verifier, part, index, 0);
    } else if (piece < part->segments) {
        hc_part_form_piece(verifier, part, index, first, end % (degree + 1),
                           hc_group_dwell(verifier->model, verifier->moves, part->group),
                           part->segments);
    } else {
        part_form_flow(&(part_move){verifier, part, index, &verifier->form}, 1.0,
                       hc_part_storage(part, first));
    }
    return hc_form_is_definite(&verifier->form);
}
