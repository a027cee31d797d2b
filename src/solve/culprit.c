// Tries each suspect part by itself, with its inputs at 0, and a failing one mode by mode.
#include "model/check.h"
#include "solve/merge.h"
#include "solve/state.h"

enum {
    CULPRIT_LISTED_MODES = 6
};

// The phases of a pass over the parts. hc_place.cursor is the part.
enum {
    CULPRIT_NEW,
    CULPRIT_CHOOSING,
    CULPRIT_SEARCHING
};

#define CULPRIT_MINOR HC_REAL(1e-3) // a share of the largest multiplier

// Starts the message anew, with the culprit's name.
static void culprit_tell_part(hc_solver *solver) {
    solver->message[0] = '\0';
    hc_append_group(solver->message, HC_MESSAGE_BYTES, solver->model,
                    solver->network->parts[solver->findings.culprit].group);
}

static void culprit_tell_move(hc_solver *solver, uint32_t move) {
    const hc_network *network = solver->network;
    const hc_group group = network->parts[solver->findings.culprit].group;
    for (uint32_t i = 0; i < group.count && i < CULPRIT_LISTED_MODES; i++) {
        HC_TELL(solver, "%s%u", i > 0 ? "+" : "",
                (unsigned)hc_group_mode(network->moves, group, move, i));
    }
}

// Whether move `a` has lower modes than move `b`, by the first member in which they differ.
static bool culprit_precedes(const hc_solver *solver, uint32_t a, uint32_t b) {
    const hc_network *network = solver->network;
    const hc_group group = network->parts[solver->findings.culprit].group;
    for (uint32_t i = 0; i < group.count; i++) {
        const uint32_t own = hc_group_mode(network->moves, group, a, i);
        const uint32_t other = hc_group_mode(network->moves, group, b, i);
        if (own != other) {
            return own < other;
        }
    }
    return false;
}

// The move with the next modes after those of `last`, among those with this much weight.
static uint32_t culprit_next_move(const hc_solver *solver, uint32_t last, hc_real least) {
    const hc_program *program = &solver->search.program;
    uint32_t next = HC_NONE;
    for (const hc_lmi *lmi = program->lmis; lmi < program->lmis + program->lmi_count; lmi++) {
        if ((last == HC_NONE || culprit_precedes(solver, last, lmi->tag)) &&
            (next == HC_NONE || culprit_precedes(solver, lmi->tag, next)) &&
            !(hc_admm_weight(&solver->search.admm, lmi) < least)) {
            next = lmi->tag;
        }
    }
    return next;
}

// Lists the modes whose multipliers matter in the search that has just failed.
static void culprit_tell_modes(hc_solver *solver) {
    const hc_program *program = &solver->search.program;
    hc_real least = 0;
    for (uint32_t k = 0; solver->search.points == 0 && k < program->lmi_count; k++) {
        least =
            hc_max(CULPRIT_MINOR * hc_admm_weight(&solver->search.admm, &program->lmis[k]), least);
    }
    uint32_t move = culprit_next_move(solver, HC_NONE, least);
    for (uint32_t count = 0; move != HC_NONE && count < CULPRIT_LISTED_MODES; count++) {
        HC_TELL(solver, "%s", count > 0 ? ", " : "");
        culprit_tell_move(solver, move);
        move = culprit_next_move(solver, move, least);
    }
    HC_TELL(solver, "%s", move == HC_NONE ? "" : ", ...");
}

static void culprit_tell_mode_alone(hc_solver *solver, uint32_t move) {
    culprit_tell_part(solver);
    HC_TELL(solver, ", mode ");
    culprit_tell_move(solver, move);
    HC_TELL(solver, ": no storage function falls in this mode, even with the inputs at 0");
}

// Explains the search that has just failed.
static void culprit_tell(hc_solver *solver) {
    const hc_part *part = &solver->network->parts[solver->findings.culprit];
    const uint32_t segments = hc_part_segments(solver->network, part);
    if (part->shape.move_count == 1) {
        culprit_tell_mode_alone(solver, 0);
        return;
    }
    culprit_tell_part(solver);
    HC_TELL(solver, ", modes ");
    culprit_tell_modes(solver);
    if (part->shape.storage_count > 1) {
        HC_TELL(solver, ": no storage functions fall along every transition of the machine");
    } else if (segments > 0) {
        HC_TELL(solver,
                ": no storage function covers the switching between them, with the dwell time in "
                "%u %ssegment%s",
                (unsigned)segments, solver->network->scope.degree > 1 ? "cubic " : "",
                segments > 1 ? "s" : "");
    } else {
        HC_TELL(solver, ": they have no common storage function");
    }
}

static void culprit_begin_search(hc_solver *solver, hc_scope_kind kind, uint32_t part,
                                 uint32_t move) {
    hc_scope *scope = &solver->network->scope;
    scope->kind = kind;
    scope->part = part;
    scope->move = move;
    scope->margin = 0;
    hc_search_begin(solver, hc_network_emit, solver->network);
    solver->search.goal.homogeneous = true;
}

// A slice of that search. At its end: whether it has shown that no storage function falls.
static hc_outcome culprit_search(hc_solver *solver) {
    const hc_search_event event = hc_search_step(solver);
    if (event == HC_SEARCH_POINT) {
        return hc_answer(!hc_search_storage_is_definite(solver, solver->network->scope.part));
    }
    if (event == HC_SEARCH_OVER) {
        return hc_answer(solver->search.end == HC_ADMM_INFEASIBLE);
    }
    return event == HC_SEARCH_CUT ? HC_CUT : HC_BUSY;
}

static bool culprit_repeats(const hc_network *network, uint32_t index) {
    const hc_part *part = &network->parts[index];
    if (part->group.count > 1 || part[-1].group.count > 1) {
        return false;
    }
    const uint32_t own = part->group.members[0], other = part[-1].group.members[0];
    return network->model->subsystems[own].modes == network->model->subsystems[other].modes &&
           network->moves[own].moves == network->moves[other].moves &&
           part->shape.states == part[-1].shape.states && part->dwell == part[-1].dwell;
}

// Leaves a part that was searched, and the copies that follow it.
static void culprit_leave_part(const hc_network *network, hc_place *place) {
    const bool blamed = network->parts[place->cursor].blamed;
    while (++place->cursor < network->part_count && culprit_repeats(network, place->cursor)) {
        network->parts[place->cursor].blamed &= blamed;
    }
    place->phase = CULPRIT_CHOOSING;
}

// Goes on to the next suspect that fails by itself, if there is one.
static hc_outcome culprit_next(hc_solver *solver, hc_place *place) {
    const hc_network *network = solver->network;
    if (place->phase == CULPRIT_SEARCHING) {
        const hc_outcome fails = culprit_search(solver);
        if (fails != HC_NO) {
            return fails;
        }
        network->parts[place->cursor].blamed = false;
        culprit_leave_part(network, place);
    } else if (place->cursor == network->part_count) {
        return HC_NO;
    } else if (network->parts[place->cursor].blamed) {
        culprit_begin_search(solver, HC_SCOPE_ALONE, place->cursor, 0);
        place->phase = CULPRIT_SEARCHING;
    } else {
        place->cursor++;
    }
    return HC_BUSY;
}

hc_outcome hc_culprit_find(hc_solver *solver, hc_place *place) {
    const hc_outcome found = culprit_next(solver, place);
    solver->findings.culprit = found == HC_YES ? place->cursor : HC_NONE;
    if (found == HC_YES) {
        culprit_tell(solver);
    }
    return found;
}

// A machine may well leave a growing mode in time, so its modes are not tried.
hc_outcome hc_culprit_mode(hc_solver *solver, hc_place *place) {
    const uint32_t culprit = solver->findings.culprit;
    const hc_group_shape shape = solver->network->parts[culprit].shape;
    if (shape.move_count > 1 && shape.storage_count == 1 && place->cursor < shape.move_count) {
        if (hc_place_is_new(place)) {
            culprit_begin_search(solver, HC_SCOPE_MODE, culprit, place->cursor);
        }
        const hc_outcome fails = culprit_search(solver);
        if (fails == HC_NO) {
            *place = (hc_place){.cursor = place->cursor + 1};
            return HC_BUSY;
        }
        if (fails != HC_YES) {
            return fails;
        }
        culprit_tell_mode_alone(solver, place->cursor);
    }
    hc_merge_suggest(solver, culprit, false, "if feedback holds it, try");
    return hc_answer(!solver->findings.is_final);
}

// The first culprit is explained in full. Only merging needs to know the others.
hc_outcome hc_culprit_others(hc_solver *solver, hc_place *place) {
    hc_outcome found = HC_YES;
    if (place->phase == CULPRIT_NEW) {
        place->cursor = solver->findings.culprit;
    } else {
        found = culprit_next(solver, place);
    }
    if (found == HC_YES) {
        culprit_leave_part(solver->network, place);
        return HC_BUSY;
    }
    return found == HC_NO ? HC_YES : found;
}
