#include "lmi/sampled.h"

#include "base/text.h"
#include "lmi/signal_units.h"

enum {
    SAMPLED_DEGREE = 3,
    SAMPLED_MOST_POINTS = 1 << 24 // pairs of a move and a control point, as the verifier takes
};

// Each mode becomes A + (J - I) / period, where J is the tick's mode that moves the state most.
static void sampled_average(hc_subsystem *own, const hc_subsystem *flow, const hc_subsystem *tick,
                            double period, hc_arena *arena) {
    const size_t n = flow->states, width = n + flow->inputs;
    hc_new_modes modes;
    for (size_t k = hc_new_modes_take(&modes, own, arena) ? (n + flow->outputs) * width : 0;
         k-- > 0;) {
        const size_t row = k / width, column = k % width;
        double jump = 0;
        for (uint32_t mode = 0; row < n && column < n && mode < tick->mode_count; mode++) {
            const double change = tick->modes[mode].A[row * n + column] - (row == column);
            jump = fabs(change) > fabs(jump) ? change : jump;
        }
        for (uint32_t mode = 0; mode < flow->mode_count; mode++) {
            const double entry = hc_mode_entry(flow, &flow->modes[mode], row, column).high;
            hc_new_modes_set(&modes, mode, row, column, hc_enclose(entry + jump / period));
        }
    }
}

// The flow's storage has a curve for each state of the tick's machine.
hc_error hc_sampled_join(hc_sampled *sampled, hc_network *flows, hc_diagnostic *diagnostic) {
    const hc_recast *recast = sampled->state->sampled;
    const uint32_t pieces = recast->knot_count - 1;
    sampled->flows = flows;
    flows->has_clock = sampled->ticks.has_clock = true;
    flows->scope.degree = sampled->ticks.scope.degree = SAMPLED_DEGREE;
    flows->scope.segments = sampled->ticks.scope.segments = pieces;
    for (uint32_t k = 1; k <= pieces && recast->knots[k] <= sampled->state->tick.least; k++) {
        sampled->first_tick = SAMPLED_DEGREE * k;
    }
    for (uint32_t i = 0; i < flows->part_count; i++) {
        hc_group_shape *flow = &flows->parts[i].shape;
        const hc_group_shape *tick = &sampled->ticks.parts[i].shape;
        const uint64_t moves = hc_size_max(flow->move_count, tick->move_count);
        flow->storage_count = tick->storage_count;
        if (moves * tick->storage_count * (SAMPLED_DEGREE * pieces + 1) > SAMPLED_MOST_POINTS) {
            return hc_fail(diagnostic, HC_ERROR_TOO_LARGE,
                           "a task's machine has too many states for so many pieces");
        }
    }
    return HC_OK;
}

hc_error hc_sampled_open(hc_sampled *sampled, const hc_recast_state *state, hc_arena *arena,
                         hc_diagnostic *diagnostic) {
    const hc_model *flows = state->model;
    *sampled = (hc_sampled){.state = state};
    hc_subsystem *list = hc_copy_model(&sampled->average, flows, 0, arena);
    for (uint32_t i = 0; list && i < flows->subsystem_count; i++) {
        if (list[i].states > 0) {
            sampled_average(&list[i], &flows->subsystems[i], &state->ticks->subsystems[i],
                            state->tick.most, arena);
        }
    }
    hc_partition partition;
    if (!list || !hc_scales_open(&sampled->scales, &sampled->average, state->property, arena) ||
        !hc_scales_open(&sampled->flow_scales, flows, state->property, arena) ||
        !hc_scales_open(&sampled->tick_scales, state->ticks, HC_STABILITY, arena) ||
        !hc_partition_open(&partition, state->ticks, arena)) {
        return HC_ERROR_WORKSPACE;
    }
    return hc_network_open(&sampled->ticks, &sampled->tick_scales, &partition, false, arena,
                           diagnostic);
}

// Copies the balanced units. At a tick, units over the root of the period and rates times the
// period give the same variables, and inequalities of the size of the flow's.
void hc_sampled_set_units(hc_sampled *sampled) {
    const hc_scales *from = &sampled->scales, *flows = &sampled->flow_scales;
    const hc_scales *ticks = &sampled->tick_scales;
    const double period = sampled->state->tick.most;
    for (uint32_t k = 0; k < from->node_count; k++) {
        flows->unit[k] = from->unit[k];
    }
    for (uint32_t k = 0; k < from->node_count - from->signal_count; k++) {
        flows->rate[k] = from->rate[k];
        ticks->rate[k] = from->rate[k] * period;
        ticks->unit[ticks->signal_count + k] = from->unit[from->signal_count + k] / sqrt(period);
    }
    hc_fit_signal_units(ticks);
}

static void sampled_add_part(const hc_sampled *sampled, uint32_t index, hc_builder *builder) {
    const hc_network *flows = sampled->flows, *ticks = &sampled->ticks;
    const hc_part *flow = &flows->parts[index], *tick = &ticks->parts[index];
    const double *knots = sampled->state->sampled->knots;
    const uint32_t points = hc_part_point_count(flows, flow), pieces = flows->scope.segments;
    hc_part_add_positivity(flows, index, builder);
    for (uint32_t move = 0;
         flow->shape.states + flow->shape.inputs > 0 && move < flow->shape.move_count; move++) {
        for (uint32_t k = 0; k < flow->shape.storage_count * pieces; k++) {
            const uint32_t piece = k % pieces;
            hc_part_add_piece(flows, index, move, k / pieces * points + SAMPLED_DEGREE * piece,
                              knots[piece + 1] - knots[piece], builder);
        }
    }
    for (uint32_t move = 0;
         tick->shape.states + tick->shape.inputs > 0 && move < tick->shape.move_count; move++) {
        const hc_move own = hc_group_move(ticks->moves, tick->group, move);
        for (uint32_t point = sampled->first_tick; point < points; point++) {
            hc_part_add_tick(ticks, index, move, own.before * points + point, own.after * points,
                             builder);
        }
    }
}

void hc_sampled_add_variables(hc_sampled *sampled, hc_builder *builder) {
    for (uint32_t i = 0; i < sampled->flows->part_count; i++) {
        hc_network_add_storage(sampled->flows, i, builder);
        sampled->ticks.parts[i].storage = sampled->flows->parts[i].storage;
    }
    hc_side_add_variables(&sampled->ticks.side, builder);
}

void hc_sampled_add_parts(hc_sampled *sampled, hc_builder *builder) {
    for (uint32_t i = 0; i < sampled->flows->part_count; i++) {
        sampled_add_part(sampled, i, builder);
    }
    hc_network_add_parts(sampled->flows, builder);
    hc_network_add_parts(&sampled->ticks, builder);
}

// The objective must be the last variable.
void hc_sampled_emit(hc_builder *builder, void *context) {
    hc_sampled *sampled = context;
    hc_sampled_add_variables(sampled, builder);
    hc_side_add_variables(&sampled->flows->side, builder);
    hc_sampled_add_parts(sampled, builder);
    hc_side_add_fronts(&sampled->flows->side, builder);
    hc_side_add_fronts(&sampled->ticks.side, builder);
}

size_t hc_sampled_lay_out(const hc_sampled *sampled, hc_part_proof *tick_parts,
                          const double *numbers) {
    size_t count = 0;
    for (uint32_t i = 0; i < sampled->ticks.part_count; i++) {
        const hc_group_shape shape = sampled->ticks.parts[i].shape;
        const uint32_t signals = shape.inputs + shape.outputs;
        tick_parts[i] = (hc_part_proof){.signals = signals, .S = numbers ? numbers + count : NULL};
        count = hc_size_add(count, hc_size_multiply(signals, signals));
    }
    return count;
}

void hc_sampled_read(const hc_sampled *sampled, const hc_program *program,
                     hc_part_proof *tick_parts, double *numbers) {
    const hc_side *side = &sampled->ticks.side;
    hc_sampled_lay_out(sampled, tick_parts, numbers);
    for (uint32_t i = 0; i < side->part_count; i++) {
        const hc_supply *supply = &side->supplies[i];
        if (supply->contract) {
            tick_parts[i].scale = hc_variable_value(program, supply->variable, 0, 0) / supply->size;
        } else {
            hc_side_read_supply(side, program, i, numbers + (tick_parts[i].S - numbers));
        }
    }
}
