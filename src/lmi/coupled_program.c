// A coupled program's inequalities, and the way back from its unknowns to a proof. The variable of
// a front holds P_ij q_i q_j, where q is a state's unit times the root of its rate.
#include "lmi/coupled.h"
#include "lmi/proof.h"

#include <math.h>

static double shared_storage_unit(const hc_coupled *coupled, uint32_t subsystem, uint32_t k) {
    const hc_state_signals *states = &coupled->recast.states[subsystem];
    return coupled->scales.unit[states->state + k] * sqrt(coupled->rate[states->number + k]);
}

// row <- row + factor signal, in the front's coordinates and their units.
static void shared_add_signal(const hc_side *side, const hc_front *front, hc_signal signal,
                              double factor, hc_real *row) {
    hc_split_express(&side->split, front, signal, side->row);
    for (uint32_t i = 0; factor != 0 && i < front->order; i++) {
        if (side->row[i] != 0) {
            row[i] += (hc_real)(factor * side->row[i] * hc_side_unit(side, front->coordinates[i]));
        }
    }
}

// rows <- a x + b (its rate), for the states of a front's variable.
static void shared_write_states(const hc_coupled *coupled, uint32_t index, double a, double b,
                                hc_real *rows) {
    const hc_side *side = &coupled->network.side;
    const hc_front *front = &side->split.fronts[index];
    const hc_shared_front *own = &coupled->fronts[index];
    for (uint32_t i = 0; rows && i < own->subsystem_count; i++) {
        const hc_state_signals states = coupled->recast.states[own->subsystems[i]];
        for (uint32_t k = 0; k < states.count; k++, rows += front->order) {
            const double unit = shared_storage_unit(coupled, own->subsystems[i], k);
            shared_add_signal(side, front, states.state + k, a / unit, rows);
            shared_add_signal(side, front, states.rate + k, b / unit, rows);
        }
    }
}

// -x'P (2 x' + decay x), or with k^2 = 1 - decay, (k x - x+)'P (k x + x+).
static void shared_add_growth(const hc_coupled *coupled, uint32_t index, hc_builder *builder) {
    const hc_shared_front *own = &coupled->fronts[index];
    const double decay = coupled->network.scope.margin * coupled->decay;
    const hc_rows rows = hc_add_product(builder, own->variable, own->pattern.order, 1);
    if (coupled->recast.model.time == HC_DISCRETE_TIME) {
        shared_write_states(coupled, index, sqrt(1 - decay) - 1, -1, rows.left);
        shared_write_states(coupled, index, sqrt(1 - decay) + 1, 1, rows.right);
    } else {
        shared_write_states(coupled, index, 1, 0, rows.left);
        shared_write_states(coupled, index, -decay, -2, rows.right);
    }
}

// The storage's positivity is split along the same tree, with all but the states left out.
static bool shared_is_state(const hc_coupled *coupled, hc_signal signal) {
    return signal < coupled->recast.model.wiring.cols && coupled->is_state[signal];
}

// How many of these signals are states below `end`.
static uint32_t shared_count_states(const hc_coupled *coupled, const hc_signal *signals,
                                    uint32_t count, hc_signal end) {
    uint32_t states = 0;
    for (uint32_t k = 0; k < count; k++) {
        states += signals[k] < end && shared_is_state(coupled, signals[k]);
    }
    return states;
}

static uint32_t shared_place(const hc_coupled *coupled, const hc_front *front, hc_signal state) {
    return shared_count_states(coupled, front->coordinates, front->order, state);
}

static uint32_t shared_separator(const hc_coupled *coupled, const hc_front *front) {
    return shared_count_states(coupled, front->separator, front->separator_count, HC_NONE);
}

static void shared_add_omega(const hc_coupled *coupled, const hc_front *front, uint32_t owner,
                             float weight, hc_builder *builder) {
    const hc_front *lower = &coupled->network.side.split.fronts[owner];
    const uint32_t order = shared_place(coupled, front, HC_NONE);
    hc_real *row = hc_add_square(builder, coupled->fronts[owner].omega,
                                 shared_separator(coupled, lower), weight);
    for (uint32_t k = 0; row && k < lower->separator_count; k++) {
        if (shared_is_state(coupled, lower->separator[k])) {
            row[shared_place(coupled, front, lower->separator[k])] = 1;
            row += order;
        }
    }
}

static void shared_add_positivity(const hc_coupled *coupled, uint32_t index, hc_builder *builder) {
    const hc_front *fronts = coupled->network.side.split.fronts, *front = &fronts[index];
    const hc_shared_front *own = &coupled->fronts[index];
    const uint32_t order = shared_place(coupled, front, HC_NONE);
    if (order == 0) {
        return;
    }
    hc_add_lmi(builder, order, HC_NO_INDEX);
    hc_real *row = hc_add_square(builder, own->variable, own->pattern.order, 1);
    for (uint32_t i = 0; row && i < own->subsystem_count; i++) {
        const hc_state_signals states = coupled->recast.states[own->subsystems[i]];
        for (uint32_t k = 0; k < states.count; k++, row += order) {
            row[shared_place(coupled, front, states.state + k)] = 1;
        }
    }
    for (uint32_t c = front->first_child; c != HC_NONE; c = fronts[c].next_sibling) {
        shared_add_omega(coupled, front, c, 1, builder);
    }
    shared_add_omega(coupled, front, index, -1, builder);
}

static void shared_add_variables(hc_coupled *coupled, uint32_t index, bool with_positivity,
                                 hc_builder *builder) {
    const hc_front *fronts = coupled->network.side.split.fronts;
    hc_shared_front *own = &coupled->fronts[index];
    if (own->pattern.order > 0) {
        own->variable = hc_add_patterned_variable(builder, &own->pattern);
    }
    for (uint32_t c = fronts[index].first_child; with_positivity && c != HC_NONE;
         c = fronts[c].next_sibling) {
        coupled->fronts[c].omega = hc_add_variable(builder, shared_separator(coupled, &fronts[c]));
    }
    hc_side_add_front_variables(&coupled->network.side, index, builder);
}

// Storage can pass between a part's own matrices and the blocks with no change but in S. Only the
// positivity of each then says where it belongs.
void hc_coupled_add_variables(hc_coupled *coupled, hc_builder *builder) {
    hc_network *network = &coupled->network;
    network->scope.explicit_positivity |= coupled->has_own_storage;
    for (uint32_t f = 0; f < network->side.split.front_count; f++) {
        shared_add_variables(coupled, f, !hc_network_implies_positivity(network), builder);
    }
    hc_side_add_objective(&network->side, builder);
}

void hc_coupled_add_fronts(hc_coupled *coupled, hc_builder *builder) {
    hc_network *network = &coupled->network;
    const hc_split *split = &network->side.split;
    for (uint32_t f = 0; f < split->front_count; f++) {
        if (split->fronts[f].order > 0) {
            hc_side_add_front(&network->side, f, builder);
            shared_add_growth(coupled, f, builder);
        }
        if (!hc_network_implies_positivity(network)) {
            shared_add_positivity(coupled, f, builder);
        }
    }
}

void hc_coupled_emit(hc_builder *builder, void *context) {
    hc_coupled *coupled = context;
    hc_network *network = &coupled->network;
    for (uint32_t i = 0; i < network->part_count; i++) {
        if (network->parts[i].shape.states > 0) {
            hc_network_add_storage(network, i, builder);
        }
    }
    hc_coupled_add_variables(coupled, builder);
    hc_network_add_parts(network, builder);
    hc_coupled_add_fronts(coupled, builder);
}

size_t hc_coupled_lay_out(const hc_coupled *coupled, hc_part_proof *proofs,
                          hc_storage_block *blocks, const double *numbers) {
    size_t count = hc_proofs_lay_out(&coupled->network, proofs, numbers);
    for (uint32_t k = 0; k < coupled->block_count; k++) {
        blocks[k] = coupled->blocks[k];
        blocks[k].P = numbers ? numbers + count : NULL;
        count = hc_size_add(count, (size_t)blocks[k].rows * blocks[k].cols);
    }
    return count;
}

// The block's unknowns are those of `variable` from number `place` on.
static void shared_read_block(const hc_coupled *coupled, const hc_storage_block *block,
                              const hc_program *program, uint32_t variable, uint32_t place,
                              double *P) {
    const bool is_square = block->first == block->second;
    for (uint32_t a = 0; a < block->rows; a++) {
        for (uint32_t b = is_square ? a : 0; b < block->cols; b++) {
            const double entry = hc_place_value(program, variable, place++) /
                                 shared_storage_unit(coupled, block->first, a) /
                                 shared_storage_unit(coupled, block->second, b);
            P[(size_t)a * block->cols + b] = entry;
            if (is_square) {
                P[(size_t)b * block->cols + a] = entry;
            }
        }
    }
}

void hc_coupled_read(const hc_coupled *coupled, const hc_program *program, hc_part_proof *proofs,
                     hc_storage_block *blocks, double *numbers) {
    const hc_split *split = &coupled->network.side.split;
    hc_coupled_lay_out(coupled, proofs, blocks, numbers);
    hc_proofs_read(&coupled->network, program, proofs, numbers);
    for (uint32_t f = 0; f < split->front_count; f++) {
        for (uint32_t e = 0, at = 0; e < split->fronts[f].element_count; e++) {
            const hc_element *element = &split->fronts[f].elements[e];
            if (element->kind == HC_ELEMENT_BLOCK) {
                const hc_storage_block *block = &blocks[element->index];
                shared_read_block(coupled, block, program, coupled->fronts[f].variable, at,
                                  numbers + (block->P - numbers));
                at += element->unknowns;
            }
        }
    }
}
