// After a failure, finds what stands in the way: a part that has no storage function even by
// itself, and which of its modes; or else the wiring, around the largest multipliers.
#include "lmi/coupling.h"
#include "model/check.h"
#include "solve/state.h"

enum {
    DIAGNOSE_LISTED_MODES = 6
};

// Shares of the largest multiplier.
#define DIAGNOSE_MINOR HC_REAL(1e-3)
#define DIAGNOSE_MAJOR 0.03F

static void diagnose_next_part(hc_solver *solver);

// Where a search ended at a point, the parts at fault are those whose storage is not positive.
static void diagnose_weigh_parts(hc_solver *solver) {
    const hc_program *program = &solver->search.program;
    hc_part *parts = solver->network.parts;
    solver->hopeless = false;
    for (uint32_t i = 0; solver->search.points > 0 && i < solver->network.part_count; i++) {
        if (!hc_search_storage_is_definite(solver, i)) {
            parts[i].weight = 1;
            solver->hopeless = true;
        }
    }
    solver->too_narrow = solver->search.points > 0 && !solver->hopeless;
    if (solver->hopeless) {
        return;
    }
    hc_real largest = HC_REAL_MIN;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        if (program->lmis[k].tag != HC_NO_INDEX) {
            largest = hc_max(hc_admm_weight(&solver->search.admm, &program->lmis[k]), largest);
        }
    }
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        if (program->lmis[k].tag != HC_NO_INDEX) {
            hc_part *part = &parts[program->lmis[k].tag];
            const float weight =
                (float)(hc_admm_weight(&solver->search.admm, &program->lmis[k]) / largest);
            part->weight = weight > part->weight ? weight : part->weight;
        }
    }
}

// Blames each part that may be at fault, until a search clears it. One that feedback may hold
// needs no storage function by itself, so it takes large multipliers too; and a merged loop is
// closed only by the wiring.
static void diagnose_list_suspects(hc_solver *solver) {
    hc_coupling coupling;
    hc_plan_clear(solver);
    const bool known =
        HC_MERGE_ADVICE && hc_coupling_open(&coupling, &solver->network, &solver->arena);
    for (uint32_t i = 0; i < solver->network.part_count; i++) {
        hc_part *part = &solver->network.parts[i];
        part->blamed =
            part->shape.states > 0 && (!known || !coupling.held[i] ||
                                       (part->group.count == 1 && part->weight > DIAGNOSE_MAJOR));
    }
}

static void diagnose_tell_part(hc_solver *solver, uint32_t part) {
    hc_append_group(solver->message, HC_MESSAGE_BYTES, solver->model,
                    solver->network.parts[part].group);
}

static void diagnose_tell_move(hc_solver *solver, uint32_t move) {
    const hc_network *network = &solver->network;
    const hc_group group = network->parts[solver->cursor].group;
    for (uint32_t i = 0; i < group.count && i < DIAGNOSE_LISTED_MODES; i++) {
        HC_TELL(solver, "%s%u", i > 0 ? "+" : "",
                (unsigned)hc_group_mode(network->moves, group, move, i));
    }
}

// Whether move `a` has lower modes than move `b`, by the first member in which they differ.
static bool diagnose_precedes(const hc_solver *solver, uint32_t a, uint32_t b) {
    const hc_network *network = &solver->network;
    const hc_group group = network->parts[solver->cursor].group;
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
static uint32_t diagnose_next_move(const hc_solver *solver, uint32_t last, hc_real least) {
    const hc_program *program = &solver->search.program;
    uint32_t next = HC_NONE;
    for (const hc_lmi *lmi = program->lmis; lmi < program->lmis + program->lmi_count; lmi++) {
        if ((last == HC_NONE || diagnose_precedes(solver, last, lmi->tag)) &&
            (next == HC_NONE || diagnose_precedes(solver, lmi->tag, next)) &&
            !(hc_admm_weight(&solver->search.admm, lmi) < least)) {
            next = lmi->tag;
        }
    }
    return next;
}

// Lists the modes whose multipliers matter in the search that has just failed.
static void diagnose_tell_modes(hc_solver *solver) {
    const hc_program *program = &solver->search.program;
    hc_real least = 0;
    for (uint32_t k = 0; solver->search.points == 0 && k < program->lmi_count; k++) {
        least =
            hc_max(DIAGNOSE_MINOR * hc_admm_weight(&solver->search.admm, &program->lmis[k]), least);
    }
    uint32_t move = diagnose_next_move(solver, HC_NONE, least);
    for (uint32_t count = 0; move != HC_NONE && count < DIAGNOSE_LISTED_MODES; count++) {
        HC_TELL(solver, "%s", count > 0 ? ", " : "");
        diagnose_tell_move(solver, move);
        move = diagnose_next_move(solver, move, least);
    }
    HC_TELL(solver, "%s", move == HC_NONE ? "" : ", ...");
}

static void diagnose_end(hc_solver *solver) {
    if (HC_MERGE_ADVICE && !solver->failed) {
        solver->stage = hc_merge_begin;
    } else {
        hc_finish(solver);
    }
}

// Whether the claim is 0 wherever z is, as passivity's is.
static bool diagnose_needs_feedthrough(const hc_solver *solver) {
    const hc_model *model = solver->model;
    bool needs = solver->options.property == HC_SUPPLY && model->inputs >= model->outputs;
    for (size_t k = 0; needs && k < (size_t)model->inputs * model->inputs; k++) {
        needs = model->supply[k / model->inputs * model->outputs + k] == 0;
    }
    return needs || solver->options.property == HC_OUTPUT_PASSIVITY;
}

// Plain passivity, for one, does not bound the output.
static void diagnose_tell_open_contract(hc_solver *solver) {
    const hc_model *model = solver->model;
    for (uint32_t i = 0; HC_MESSAGES && i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const size_t order = (size_t)subsystem->inputs + subsystem->outputs;
        for (size_t k = subsystem->inputs; subsystem->contract && k < order; k++) {
            if (subsystem->contract[k * order + k] >= 0) {
                HC_TELL(solver, "; a strict inequality may need the contract of ");
                hc_append_name(solver->message, HC_MESSAGE_BYTES, model, i);
                HC_TELL(solver, " to bound its output, as an output index above 0 does");
                return;
            }
        }
    }
}

static void diagnose_wiring(hc_solver *solver) {
    const hc_network *network = &solver->network;
    uint32_t heaviest = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        heaviest = network->parts[i].weight > network->parts[heaviest].weight ? i : heaviest;
    }
    solver->message[0] = '\0';
    if (diagnose_needs_feedthrough(solver) &&
        hc_network_lacks_feedthrough(network, hc_plan_clear(solver))) {
        HC_TELL(solver, "with no feedthrough from d to z, strict passivity is impossible, whatever "
                        "the index; input-passivity shows how near the network is");
        hc_finish(solver);
        return;
    }
    HC_TELL(solver, "the wiring stands in the way, above all around ");
    diagnose_tell_part(solver, heaviest);
    HC_TELL(solver, ": %s%s",
            solver->too_narrow ? "the inequalities hold at best too narrowly for the verifier"
                               : "no storage functions and supply rates add up to the claim",
            solver->options.margin > 0 ? " with that margin" : "");
    diagnose_tell_open_contract(solver);
    hc_merge_suggest(solver, heaviest, true, "a shared storage function may help: try");
    diagnose_end(solver);
}

static bool diagnose_repeats(const hc_network *network, uint32_t index) {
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
static void diagnose_leave_part(hc_solver *solver) {
    const hc_network *network = &solver->network;
    const bool blamed = network->parts[solver->cursor].blamed;
    while (++solver->cursor < network->part_count && diagnose_repeats(network, solver->cursor)) {
        network->parts[solver->cursor].blamed &= blamed;
    }
    solver->stage = diagnose_next_part;
}

// The first culprit is explained in full. Only merging needs to know the others.
static void diagnose_after_culprit(hc_solver *solver) {
    hc_merge_suggest(solver, solver->cursor, false, "if feedback holds it, try");
    if (solver->failed) {
        hc_finish(solver);
    } else {
        diagnose_leave_part(solver);
    }
}

static void diagnose_take_point(hc_solver *solver) {
    hc_search_stop(solver);
    if (hc_search_storage_is_definite(solver, solver->cursor)) {
        solver->search.end = HC_ADMM_CONVERGED;
    }
}

static void diagnose_search(hc_solver *solver, hc_scope_kind kind, hc_stage *on_end) {
    hc_scope *scope = &solver->network.scope;
    scope->kind = kind;
    scope->part = solver->cursor;
    scope->margin = 0;
    hc_search_begin(solver, hc_network_emit, &solver->network, diagnose_take_point, on_end);
    solver->search.goal.homogeneous = true;
}

static void diagnose_tell_mode_alone(hc_solver *solver) {
    solver->message[0] = '\0';
    diagnose_tell_part(solver, solver->cursor);
    HC_TELL(solver, ", mode ");
    diagnose_tell_move(solver, solver->network.scope.move);
    HC_TELL(solver, ": no storage function falls in this mode, even with the inputs at 0");
}

static void diagnose_judge_mode(hc_solver *solver) {
    hc_scope *scope = &solver->network.scope;
    if (solver->search.end == HC_ADMM_INFEASIBLE) {
        diagnose_tell_mode_alone(solver);
    } else if (++scope->move < solver->network.parts[solver->cursor].shape.move_count) {
        diagnose_search(solver, HC_SCOPE_MODE, diagnose_judge_mode);
        return;
    }
    diagnose_after_culprit(solver);
}

static void diagnose_explain_part(hc_solver *solver) {
    const hc_part *part = &solver->network.parts[solver->cursor];
    const uint32_t segments = hc_part_segments(&solver->network, part);
    solver->network.scope.move = 0;
    if (part->shape.move_count == 1) {
        diagnose_tell_mode_alone(solver);
        diagnose_after_culprit(solver);
        return;
    }
    solver->message[0] = '\0';
    diagnose_tell_part(solver, solver->cursor);
    HC_TELL(solver, ", modes ");
    diagnose_tell_modes(solver);
    if (part->shape.storage_count > 1) { // its machine may well leave a growing mode in time
        HC_TELL(solver, ": no storage functions fall along every transition of the machine");
        diagnose_after_culprit(solver);
        return;
    }
    if (segments > 0) {
        HC_TELL(solver,
                ": no storage function covers the switching between them, with the dwell time in "
                "%u segment%s",
                (unsigned)segments, segments > 1 ? "s" : "");
    } else {
        HC_TELL(solver, ": they have no common storage function");
    }
    diagnose_search(solver, HC_SCOPE_MODE, diagnose_judge_mode);
}

static void diagnose_judge_part(hc_solver *solver) {
    hc_part *part = &solver->network.parts[solver->cursor];
    part->blamed = solver->search.end == HC_ADMM_INFEASIBLE;
    if (part->blamed && solver->culprit == HC_NONE) {
        solver->culprit = solver->cursor;
        diagnose_explain_part(solver);
    } else {
        diagnose_leave_part(solver);
    }
}

static void diagnose_next_part(hc_solver *solver) {
    const hc_network *network = &solver->network;
    if (solver->cursor == network->part_count) {
        solver->stage = solver->culprit == HC_NONE ? diagnose_wiring : diagnose_end;
    } else if (network->parts[solver->cursor].blamed) {
        diagnose_search(solver, HC_SCOPE_ALONE, diagnose_judge_part);
    } else {
        solver->cursor++;
    }
}

void hc_diagnose_begin(hc_solver *solver) {
    diagnose_weigh_parts(solver);
    diagnose_list_suspects(solver);
    solver->failed = !solver->options.merge_automatically || solver->hopeless;
    solver->message[0] = '\0';
    HC_TELL(solver, "the inequalities have no solution, and a limit cut short the search for why");
    solver->cursor = 0;
    solver->culprit = HC_NONE;
    solver->stage = diagnose_next_part;
}
