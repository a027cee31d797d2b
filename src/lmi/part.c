// A part's own inequalities, on (x, w) in the units of lmi/scales.h.
#include "lmi/network.h"
#include "model/dwell.h"

#include <math.h>

// One move of a part, on its way into the program.
typedef struct part_emission {
    const hc_network *network;
    const hc_part *part;
    hc_builder *builder;
    uint32_t index, move;
    uint32_t order; // of the inequality: the states, and the inputs unless they are 0
    double decay;   // that the margin asks of the storage
} part_emission;

// One member of the part in that move, and where its states and signals start in the part's.
typedef struct part_share {
    const hc_subsystem *subsystem;
    const hc_mode *mode;
    hc_nodes nodes, at;
    uint32_t position;
} part_share;

static bool part_next_share(const part_emission *own, part_share *share) {
    const hc_network *network = own->network;
    if (share->subsystem) {
        share->at.state += share->subsystem->states;
        share->at.input += share->subsystem->inputs;
        share->at.output += share->subsystem->outputs;
        share->position++;
    }
    if (share->position == own->part->group.count) {
        return false;
    }
    const uint32_t member = own->part->group.members[share->position];
    const uint32_t mode =
        hc_group_mode(network->moves, own->part->group, own->move, share->position);
    share->subsystem = &network->model->subsystems[member];
    share->mode = &share->subsystem->modes[mode];
    share->nodes = network->scales->first[member];
    return true;
}

static double part_node_unit(const hc_scales *scales, uint32_t node) {
    return scales->unit[node] * sqrt(scales->rate[node - scales->signal_count]);
}

double hc_part_storage_unit(const hc_network *network, const hc_part *part, uint32_t state) {
    const uint32_t *member = part->group.members;
    for (; state >= network->model->subsystems[*member].states; member++) {
        state -= network->model->subsystems[*member].states;
    }
    return part_node_unit(network->scales, network->scales->first[*member].state + state);
}

// row <- factor (row i of [on_states on_inputs]), with `diagonal` added to its entry i.
static void part_write_row(const part_emission *own, const part_share *share,
                           const double *on_states, const double *on_inputs, size_t i,
                           double factor, double diagonal, hc_real *row) {
    const double *unit = own->network->scales->unit;
    const size_t n = share->subsystem->states, m = share->subsystem->inputs;
    for (size_t j = 0; j < n; j++) {
        const double entry = factor * on_states[i * n + j] + (i == j ? diagonal : 0);
        row[share->at.state + j] = (hc_real)(entry * unit[share->nodes.state + j]);
    }
    row += own->part->shape.states + share->at.input;
    for (size_t j = 0; on_inputs && own->order > own->part->shape.states && j < m; j++) {
        row[j] = (hc_real)(factor * on_inputs[i * m + j] * unit[share->nodes.input + j]);
    }
}

// rows <- a x + b (A x + B w), in the storage's units.
static void part_write_states(const part_emission *own, double a, double b, hc_real *rows) {
    for (part_share share = {0}; rows && part_next_share(own, &share);) {
        for (uint32_t i = 0; i < share.subsystem->states; i++, rows += own->order) {
            const double unit = part_node_unit(own->network->scales, share.nodes.state + i);
            part_write_row(own, &share, share.mode->A, share.mode->B, i, b / unit, a / unit, rows);
        }
    }
}

// rows <- (w, y)
static void part_write_signals(const part_emission *own, hc_real *rows) {
    const hc_group_shape shape = own->part->shape;
    for (size_t j = 0; rows && j < shape.inputs; j++, rows += own->order) {
        rows[shape.states + j] = 1;
    }
    for (part_share share = {0}; rows && part_next_share(own, &share);) {
        for (uint32_t i = 0; i < share.subsystem->outputs; i++, rows += own->order) {
            const double unit = own->network->scales->unit[share.nodes.output + i];
            part_write_row(own, &share, share.mode->C, share.mode->D, i, 1 / unit, 0, rows);
        }
    }
}

static void part_add_supply(const part_emission *own) {
    const hc_network *network = own->network;
    const hc_supply *supply = &network->side.supplies[own->index];
    const uint32_t count = supply->element->signal_count;
    if (network->scope.kind == HC_SCOPE_FIXED) {
        const hc_rows rows = hc_add_product(own->builder, HC_NO_INDEX, count, 1);
        part_write_signals(own, rows.left);
        hc_side_apply_supply(&network->side, supply->element, network->scope.supply, 1, own->order,
                             rows);
    } else {
        part_write_signals(own, hc_add_square(own->builder, supply->variable, count, 1));
    }
}

static bool part_is_alone(const hc_network *network) {
    return network->scope.kind == HC_SCOPE_ALONE || network->scope.kind == HC_SCOPE_MODE;
}

static void part_begin_dissipation(part_emission *own) {
    const bool alone = part_is_alone(own->network);
    own->order = own->part->shape.states + (alone ? 0 : own->part->shape.inputs);
    hc_add_lmi(own->builder, own->order, alone ? own->move : own->index);
    if (!alone) {
        part_add_supply(own);
    }
}

// Adds weight v'P v, for v = a x + b (A x + B w).
static void part_add_storage(const part_emission *own, uint32_t storage, float weight, double a,
                             double b) {
    const uint32_t variable = hc_part_variable(own->network, own->part, storage);
    part_write_states(own, a, b,
                      hc_add_square(own->builder, variable, own->part->shape.states, weight));
}

static hc_rows part_add_storage_product(const part_emission *own, uint32_t storage, float weight) {
    const uint32_t variable = hc_part_variable(own->network, own->part, storage);
    return hc_add_product(own->builder, variable, own->part->shape.states, weight);
}

// s(S, w, y) - 2 x'P (A x + B w) - growth x'P x
static void part_add_flow(part_emission *own, uint32_t storage, double growth) {
    part_begin_dissipation(own);
    const hc_rows rows = part_add_storage_product(own, storage, -2);
    part_write_states(own, 1, 0, rows.left);
    part_write_states(own, (growth + own->decay) / 2, 1, rows.right);
}

// s(S, w, y) + x'P[before] x - x+'P[after] x+. Under one P that is (x - x+)'P (x + x+), which
// loses nothing when A is near I.
static void part_add_tick(part_emission *own, hc_move move) {
    const double kept = sqrt(1 - own->decay);
    part_begin_dissipation(own);
    if (move.before == move.after) {
        const hc_rows rows = part_add_storage_product(own, move.before, 1);
        part_write_states(own, kept, -1, rows.left);
        part_write_states(own, kept, 1, rows.right);
    } else {
        part_add_storage(own, move.before, 1, kept, 0);
        part_add_storage(own, move.after, -1, 0, 1);
    }
}

static void part_begin_storage_alone(part_emission *own) {
    own->order = own->part->shape.states;
    hc_add_lmi(own->builder, own->order, part_is_alone(own->network) ? own->move : own->index);
}

// The control points of the dissipation on one piece, which verify/dissipation.c derives.
static void part_add_piece(part_emission *own, uint32_t first, double speed) {
    const uint32_t degree = own->network->scope.degree > 0 ? own->network->scope.degree : 1;
    for (uint32_t j = 0; j <= degree; j++) {
        part_add_flow(own, first + j, (2.0 * j - degree) * speed);
        if (j > 0) {
            part_add_storage(own, first + j - 1, 1, sqrt(j * speed), 0);
        }
        if (j < degree) {
            part_add_storage(own, first + j + 1, -1, sqrt((degree - j) * speed), 0);
        }
    }
}

// P stays at its last control point until the mode changes, and then drops.
static void part_add_dwell(part_emission *own, uint32_t segments) {
    const hc_network *network = own->network;
    const uint32_t points = hc_part_point_count(network, own->part);
    const uint32_t first = own->move * points, last = first + points - 1;
    for (uint32_t k = first; k < last; k += (points - 1) / segments) {
        part_add_piece(own, k, segments / own->part->dwell);
    }
    part_add_flow(own, last, 0);
    for (uint32_t to = 0; to < own->part->shape.move_count; to++) {
        if (to != own->move &&
            hc_group_can_change(network->model, network->moves, own->part->group, own->move, to)) {
            part_begin_storage_alone(own);
            part_add_storage(own, last, 1, sqrt(1 / own->part->dwell), 0);
            part_add_storage(own, to * points, -1, sqrt(1 / own->part->dwell), 0);
        }
    }
}

static void part_add_positivity(part_emission *own) {
    const size_t n = own->part->shape.states;
    for (uint32_t k = 0; n > 0 && k < hc_part_storage_count(own->network, own->part); k++) {
        part_begin_storage_alone(own);
        const uint32_t variable = hc_part_variable(own->network, own->part, k);
        hc_real *rows = hc_add_square(own->builder, variable, own->part->shape.states, 1);
        for (size_t i = 0; rows && i < n; i++) {
            rows[i * n + i] = 1;
        }
    }
}

// A rate at which the storage can be expected to fall: that of the slowest state, or the mean
// of -Re(eigenvalues) if that is less. In discrete time the same for A - I, and at most 1.
static double part_natural_decay(const part_emission *own) {
    const hc_scales *scales = own->network->scales;
    const bool ticks = own->network->model->time == HC_DISCRETE_TIME;
    double decay = ticks ? 1 : HUGE_VAL;
    for (part_share share = {0}; part_next_share(own, &share);) {
        const size_t n = share.subsystem->states;
        double mean = 0;
        for (size_t i = 0; i < n; i++) {
            const double rate = scales->rate[share.nodes.state + i - scales->signal_count];
            decay = rate < decay ? rate : decay;
            mean += ((ticks ? 1 : 0) - share.mode->A[i * n + i]) / (double)n;
        }
        decay = mean > 0 && mean < decay ? mean : decay;
    }
    return decay < HUGE_VAL ? decay : 0;
}

static void part_begin_move(part_emission *own, uint32_t move) {
    const double margin = own->network->scope.margin;
    own->move = move;
    own->decay = margin > 0 ? margin * part_natural_decay(own) : 0;
}

static void part_add_move(part_emission *own, uint32_t move) {
    const hc_network *network = own->network;
    const uint32_t segments = hc_part_segments(network, own->part);
    part_begin_move(own, move);
    if (segments > 0) {
        part_add_dwell(own, segments);
    } else if (network->model->time == HC_CONTINUOUS_TIME) {
        part_add_flow(own, 0, 0);
    } else {
        part_add_tick(own, hc_group_move(network->moves, own->part->group, own->move));
    }
}

static part_emission part_open(const hc_network *network, uint32_t index, hc_builder *builder) {
    return (part_emission){
        .network = network, .part = &network->parts[index], .builder = builder, .index = index};
}

void hc_part_add_positivity(const hc_network *network, uint32_t index, hc_builder *builder) {
    part_emission own = part_open(network, index, builder);
    if (!hc_network_implies_positivity(network)) {
        part_add_positivity(&own);
    }
}

void hc_part_add_piece(const hc_network *network, uint32_t index, uint32_t move, uint32_t first,
                       double length, hc_builder *builder) {
    part_emission own = part_open(network, index, builder);
    part_begin_move(&own, move);
    part_add_piece(&own, first, 1 / length);
}

void hc_part_add_tick(const hc_network *network, uint32_t index, uint32_t move, uint32_t before,
                      uint32_t after, hc_builder *builder) {
    part_emission own = part_open(network, index, builder);
    own.move = move;
    part_add_tick(&own, (hc_move){before, 0, after});
}

void hc_part_emit(const hc_network *network, uint32_t index, hc_builder *builder) {
    part_emission own = part_open(network, index, builder);
    if (own.part->shape.states + (part_is_alone(network) ? 0 : own.part->shape.inputs) == 0) {
        return;
    }
    hc_part_add_positivity(network, index, builder);
    for (uint32_t move = 0; move < own.part->shape.move_count; move++) {
        if (network->scope.kind != HC_SCOPE_MODE || move == network->scope.move) {
            part_add_move(&own, move);
        }
    }
}
