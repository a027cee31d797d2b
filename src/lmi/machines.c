#include "lmi/machines.h"

#include "base/config.h"
#include "lmi/silent.h"

#include <math.h>

static const hc_machine *machines_at(const hc_machines *machines, uint32_t index) {
    return machines->model->subsystems[machines->parts[index].subsystem].machine;
}

// Marks the machines that a row of the wiring reads. Returns whether any was idle until now.
static bool machines_wake(const hc_side *side, uint32_t row) {
    const hc_matrix *wiring = side->split.wiring;
    bool woke = false;
    for (uint32_t e = hc_row_start(wiring, row); e < hc_row_start(wiring, row + 1); e++) {
        const uint32_t column = hc_entry_column(wiring, e);
        if (column < side->part_count && wiring->values[e] != 0 && side->supplies[column].idle) {
            side->supplies[column].idle = false;
            woke = true;
        }
    }
    return woke;
}

// A machine that cannot influence zeta takes R = 0, which is all that one with a life of its own
// could have.
static void machines_find_idle(const hc_machines *machines) {
    const hc_side *side = &machines->side;
    const hc_matrix *wiring = side->split.wiring;
    for (uint32_t i = 0; i < side->part_count; i++) {
        side->supplies[i].idle = true;
    }
    for (uint32_t r = wiring->rows - machines->model->discrete->outputs; r < wiring->rows; r++) {
        machines_wake(side, r);
    }
    for (uint32_t sweep = 0, woke = 1; woke; sweep++) {
        woke = 0;
        for (uint32_t k = 0; k < side->part_count; k++) {
            const hc_supply *supply = &side->supplies[sweep % 2 ? k : side->part_count - 1 - k];
            for (uint32_t a = 0; !supply->idle && a + 1 < supply->element->signal_count; a++) {
                woke |= machines_wake(side, supply->element->signals[a] - wiring->cols);
            }
        }
    }
}

// Gives the side a copy of the supply rate whose largest entry is from 1 to 2.
static void machines_scale_claim(hc_machines *machines, hc_arena *arena) {
    const hc_discrete *discrete = machines->model->discrete;
    const size_t order = (size_t)discrete->inputs + discrete->outputs;
    double least = HUGE_VAL, largest = 0;
    for (size_t k = 0; k < order * order; k++) {
        const double size = fabs(discrete->supply[k]);
        least = size > 0 && size < least ? size : least;
        largest = size > largest ? size : largest;
    }
    machines->scale = largest > 0 ? ldexp(1, ilogb(largest)) : 1;
    machines->grids[0] = largest > 0 ? least : 1;
    machines->grids[1] = largest > 0 ? largest : 1;
    machines->grids[2] = ldexp(1, ilogb(machines->grids[0]));
    double *claim = HC_TAKE(arena, double, order *order);
    for (size_t k = 0; claim && k < order * order; k++) {
        claim[k] = discrete->supply[k] / machines->scale;
    }
    machines->side.claim = claim;
}

bool hc_machines_open(hc_machines *machines, const hc_model *model, hc_discrete_property property,
                      hc_arena *arena) {
    const uint32_t count = model->discrete->wiring.cols - model->discrete->inputs;
    hc_machine_part *part = HC_TAKE(arena, hc_machine_part, count);
    hc_group *groups = HC_TAKE(arena, hc_group, count), *group = groups;
    *machines = (hc_machines){.model = model, .parts = part, .scale = 1};
    for (uint32_t i = 0; !arena->exhausted && i < model->subsystem_count; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (machine) {
            part->subsystem = i;
            part->classes = HC_TAKE(arena, uint32_t, machine->state_count);
            part->class_count = hc_silent_classes(machine, part->classes, arena);
            *group++ = (hc_group){1, &part++->subsystem};
        }
    }
    const hc_split_request request = {.model = model,
                                      .integer_side = true,
                                      .outside = hc_discrete_outside_of(property),
                                      .part_count = count,
                                      .parts = groups};
    if (arena->exhausted || !hc_side_open(&machines->side, &request, arena)) {
        return false;
    }
    machines->side.property = property == HC_DISCRETE_GAIN ? HC_L2_GAIN : HC_SUPPLY;
    if (property == HC_DISCRETE_SUPPLY) {
        machines_scale_claim(machines, arena);
    }
    machines_find_idle(machines);
    return !arena->exhausted;
}

static double machines_letter(const hc_machine *machine, const hc_transition *step, size_t a) {
    return a < machine->inputs ? step->input[a] : step->output;
}

static void machines_add_level(hc_builder *builder, const hc_machine_part *part, uint32_t state,
                               float sign, double size) {
    const uint32_t class = part->classes[state];
    hc_real *row = class > 0 ? hc_add_square(builder, part->levels + class - 1, 1, sign) : NULL;
    if (row) {
        *row = (hc_real)(1 / size);
    }
}

// s(R, u, p) + level[q] - level[q+] > 0, over the size of (u, p).
static void machines_add_transition(const hc_machines *machines, uint32_t index,
                                    const hc_transition *step, hc_builder *builder) {
    const hc_machine_part *part = &machines->parts[index];
    const hc_machine *machine = machines_at(machines, index);
    const bool moves = part->classes[step->from] != part->classes[step->to];
    const bool silent = hc_is_silent(machine, step);
    if (silent && !moves) {
        return;
    }
    double size = 1;
    for (size_t a = 0; a <= machine->inputs; a++) {
        const double letter = fabs(machines_letter(machine, step, a));
        size = letter > size ? letter : size;
    }
    hc_add_lmi(builder, 1, index);
    hc_real *rows = hc_add_square(builder, machines->side.supplies[index].variable,
                                  silent ? 0 : machine->inputs + 1, 1);
    for (size_t a = 0; rows && a <= machine->inputs; a++) {
        rows[a] = (hc_real)(machines_letter(machine, step, a) / size);
    }
    if (moves) {
        machines_add_level(builder, part, step->from, 1, size);
        machines_add_level(builder, part, step->to, -1, size);
    }
    hc_side_add_slack(&machines->side, 1, builder);
}

static void machines_add_levels(const hc_machines *machines, uint32_t index, hc_builder *builder) {
    hc_machine_part *part = &machines->parts[index];
    for (uint32_t k = 0; !machines->side.supplies[index].idle && k + 1 < part->class_count; k++) {
        part->levels = hc_add_variable(builder, 1) - k;
    }
}

static void machines_add_transitions(const hc_machines *machines, uint32_t index,
                                     hc_builder *builder) {
    const hc_machine *machine = machines_at(machines, index);
    for (uint32_t t = 0; !machines->side.supplies[index].idle && t < machine->transition_count;
         t++) {
        machines_add_transition(machines, index, &machine->transitions[t], builder);
    }
}

void hc_machines_emit(hc_builder *builder, void *context) {
    hc_machines *machines = context;
    hc_side *side = &machines->side;
    for (uint32_t i = 0; i < side->part_count; i++) {
        machines_add_levels(machines, i, builder);
    }
    hc_side_add_variables(side, builder);
    for (uint32_t i = 0; i < side->part_count; i++) {
        machines_add_transitions(machines, i, builder);
    }
    hc_side_add_fronts(side, builder);
}

// Only the wiring is ever relaxed here, since a machine can make its own room by raising R.
void hc_machines_emit_piece(hc_builder *builder, hc_machines *machines, uint32_t part) {
    hc_side *side = &machines->side;
    if (part == HC_NONE) {
        hc_side_add_variables(side, builder);
        hc_side_add_fronts(side, builder);
        return;
    }
    hc_machines alone = *machines;
    alone.side.relaxed = false;
    machines_add_levels(&alone, part, builder);
    side->supplies[part].variable =
        hc_add_variable(builder, side->supplies[part].element->signal_count);
    machines_add_transitions(&alone, part, builder);
}

size_t hc_machines_lay_out(const hc_machines *machines, hc_machine_proof *proofs,
                           const double *numbers) {
    size_t count = 0;
    for (uint32_t i = 0; i < machines->side.part_count; i++) {
        const hc_machine *machine = machines_at(machines, i);
        hc_machine_proof *proof = &proofs[i];
        *proof = (hc_machine_proof){.subsystem = machines->parts[i].subsystem,
                                    .level_count = machine->state_count,
                                    .signals = machine->inputs + 1};
        if (numbers) {
            proof->level = numbers + count;
            proof->R = proof->level + proof->level_count;
        }
        count = hc_size_add(count, proof->level_count + proof->signals * proof->signals);
    }
    return count;
}

void hc_machines_read(const hc_machines *machines, const hc_program *program,
                      hc_machine_proof *proofs, double *numbers) {
    hc_machines_lay_out(machines, proofs, numbers);
    for (uint32_t i = 0; i < machines->side.part_count; i++) {
        const hc_machine_part *part = &machines->parts[i];
        double *level = numbers + (proofs[i].level - numbers);
        for (uint32_t q = 0; q < proofs[i].level_count; q++) {
            const uint32_t class = machines->side.supplies[i].idle ? 0 : part->classes[q];
            level[q] = class > 0 ? hc_variable_value(program, part->levels + class - 1, 0, 0) : 0;
        }
        hc_side_read_supply(&machines->side, program, i, level + proofs[i].level_count);
        for (uint32_t k = 0; k < proofs[i].level_count + proofs[i].signals * proofs[i].signals;
             k++) {
            level[k] *= machines->scale;
        }
    }
}

// One round of Bellman and Ford's method. Returns whether it lowered a level.
static bool machines_relax(const hc_machine *machine, const double *R, double *level) {
    const size_t count = machine->inputs + 1;
    bool lowered = false;
    for (uint32_t t = 0; t < machine->transition_count; t++) {
        const hc_transition *step = &machine->transitions[t];
        double most = level[step->from];
        for (size_t k = 0; k < count * count; k++) {
            most += R[k] * machines_letter(machine, step, k / count) *
                    machines_letter(machine, step, k % count);
        }
        if (most < level[step->to]) {
            level[step->to] = most;
            lowered = true;
        }
    }
    return lowered;
}

void hc_machines_snap(const hc_machines *machines, const hc_machine_proof *proofs, double *numbers,
                      double grid) {
    for (uint32_t i = 0; i < machines->side.part_count; i++) {
        const uint32_t states = proofs[i].level_count;
        double *level = numbers + (proofs[i].level - numbers), *R = level + states;
        for (uint32_t k = 0; k < states + proofs[i].signals * proofs[i].signals; k++) {
            level[k] = grid * floor(level[k] / grid + 0.5);
        }
        uint32_t round = 0;
        while (round < states && machines_relax(machines_at(machines, i), R, level)) {
            round++;
        }
    }
}
