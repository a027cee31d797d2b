#include "lmi/network.h"

#include "base/text.h"
#include "model/check.h"
#include "model/dwell.h"

enum {
    NETWORK_MOST_MOVES = 1 << 20,
    NETWORK_MOST_ORDER = 1 << 14 // states and signals of a merged group
};

static hc_error network_open_part(hc_network *network, uint32_t index, hc_group group,
                                  hc_diagnostic *diagnostic) {
    const hc_model *model = network->model;
    hc_part *part = &network->parts[index];
    part->group = group;
    if (model->subsystems[group.members[0]].contract) {
        network->has_contracts = true;
        return HC_OK;
    }
    const hc_group_shape shape = hc_group_measure(model, network->moves, group);
    part->shape = shape;
    part->dwell = shape.states > 0 ? hc_group_dwell(model, network->moves, group) : 0;
    network->has_dwell = network->has_dwell || part->dwell > 0;
    if (shape.move_count > NETWORK_MOST_MOVES || shape.storage_count > NETWORK_MOST_MOVES ||
        shape.states + shape.inputs + shape.outputs > NETWORK_MOST_ORDER) {
        hc_fail(diagnostic, HC_ERROR_TOO_LARGE,
                "its merge has over 2^20 combinations of modes, or 2^14 states and signals");
        return hc_blame_subsystem(diagnostic, HC_ERROR_TOO_LARGE, model, group.members[0]);
    }
    return HC_OK;
}

hc_error hc_network_open(hc_network *network, const hc_scales *scales,
                         const hc_partition *partition, bool single_front, hc_arena *arena,
                         hc_diagnostic *diagnostic) {
    return hc_network_open_with(network, scales, partition,
                                (hc_split_request){.single_front = single_front}, arena,
                                diagnostic);
}

hc_error hc_network_open_with(hc_network *network, const hc_scales *scales,
                              const hc_partition *partition, hc_split_request request,
                              hc_arena *arena, hc_diagnostic *diagnostic) {
    const hc_model *model = scales->model;
    *network = (hc_network){.model = model, .scales = scales, .moves = hc_moves_list(model, arena)};
    const hc_group *groups = hc_partition_groups(partition, model, &network->part_count, arena);
    network->parts = HC_TAKE(arena, hc_part, network->part_count);
    hc_error error = arena->exhausted ? HC_ERROR_WORKSPACE : HC_OK;
    for (uint32_t i = 0; error == HC_OK && i < network->part_count; i++) {
        error = network_open_part(network, i, groups[i], diagnostic);
    }
    if (error != HC_OK) {
        return error;
    }
    request.model = model;
    request.outside = hc_outside_of(scales->property);
    request.part_count = network->part_count;
    request.parts = groups;
    if (!hc_side_open(&network->side, &request, arena)) {
        return HC_ERROR_WORKSPACE;
    }
    network->side.property = scales->property;
    network->side.claim = model->supply;
    network->side.unit = scales->unit;
    for (uint32_t i = 0; i < network->part_count; i++) {
        network->side.supplies[i].contract = model->subsystems[groups[i].members[0]].contract;
    }
    return HC_OK;
}

bool hc_network_implies_positivity(const hc_network *network) {
    const hc_property property = network->side.property;
    const hc_scope_kind kind = network->scope.kind;
    if (kind == HC_SCOPE_ALONE || kind == HC_SCOPE_MODE) {
        return true;
    }
    return kind == HC_SCOPE_NETWORK && !network->has_contracts &&
           !network->scope.explicit_positivity && property != HC_OUTPUT_PASSIVITY &&
           property != HC_SUPPLY;
}

uint32_t hc_part_segments(const hc_network *network, const hc_part *part) {
    const bool timed = network->has_clock ? part->shape.move_count > 0 : part->dwell > 0;
    return timed && network->scope.kind != HC_SCOPE_MODE ? network->scope.segments : 0;
}

uint32_t hc_part_point_count(const hc_network *network, const hc_part *part) {
    return (network->scope.degree > 0 ? network->scope.degree : 1) *
               hc_part_segments(network, part) +
           1;
}

// What has control points of its own: a mode under a dwell time, and otherwise a machine state.
static uint32_t network_curves(const hc_network *network, const hc_part *part) {
    return hc_part_segments(network, part) > 0 && !network->has_clock ? part->shape.move_count
                                                                      : part->shape.storage_count;
}

uint32_t hc_part_storage_count(const hc_network *network, const hc_part *part) {
    return network_curves(network, part) * hc_part_point_count(network, part);
}

bool hc_part_tests_storage(const hc_network *network, const hc_part *part, uint32_t storage) {
    const uint32_t points = hc_part_point_count(network, part);
    return network->scope.degree <= 1 || storage % points == (network->has_clock ? 0 : points - 1);
}

// The control points inside a curve are eliminated first, each into the next, so that their cost is
// linear. Machine states go last to first, since most machines return to their first.
uint32_t hc_part_variable(const hc_network *network, const hc_part *part, uint32_t storage) {
    const uint32_t points = hc_part_point_count(network, part),
                   curves = network_curves(network, part);
    const uint32_t curve = storage / points, point = storage % points;
    const uint32_t ends = points > 1 && !network->has_clock ? 2 : 1, inside = points - ends;
    if (point > 0 && point <= inside) {
        return part->storage + curve * inside + point - 1;
    }
    return part->storage + curves * inside +
           (ends == 1 ? curves - 1 - curve : 2 * curve + (point > 0));
}

void hc_network_add_storage(hc_network *network, uint32_t index, hc_builder *builder) {
    hc_part *part = &network->parts[index];
    const uint32_t count = hc_part_storage_count(network, part);
    for (uint32_t k = 0; k < count; k++) {
        part->storage = hc_add_variable(builder, part->shape.states) - k;
    }
}

// scale > 0
static void network_add_contract(hc_network *network, uint32_t index, hc_builder *builder) {
    const uint32_t member = network->parts[index].group.members[0];
    const hc_subsystem *subsystem = &network->model->subsystems[member];
    const hc_nodes first = network->scales->first[member];
    hc_supply *supply = &network->side.supplies[index];
    supply->size = hc_scales_supply(network->scales, supply->contract, first.input,
                                    subsystem->inputs, first.output, subsystem->outputs);
    hc_add_lmi(builder, 1, index);
    hc_real *row = hc_add_square(builder, supply->variable, 1, 1);
    if (row) {
        *row = 1;
    }
}

static void network_emit_one_part(hc_network *network, hc_builder *builder) {
    const uint32_t index = network->scope.part;
    hc_network_add_storage(network, index, builder);
    if (network->scope.kind == HC_SCOPE_PART) {
        hc_supply *supply = &network->side.supplies[index];
        supply->variable = hc_add_variable(builder, supply->element->signal_count);
    }
    hc_part_emit(network, index, builder);
}

void hc_network_add_parts(hc_network *network, hc_builder *builder) {
    for (uint32_t i = 0; i < network->part_count; i++) {
        if (network->side.supplies[i].contract) {
            network_add_contract(network, i, builder);
        } else if (network->scope.kind == HC_SCOPE_NETWORK && !network->has_clock) {
            hc_part_emit(network, i, builder);
        }
    }
}

void hc_network_emit(hc_builder *builder, void *context) {
    hc_network *network = context;
    const bool with_parts = network->scope.kind == HC_SCOPE_NETWORK;
    if (!with_parts && network->scope.kind != HC_SCOPE_WIRING) {
        network_emit_one_part(network, builder);
        return;
    }
    for (uint32_t i = 0; with_parts && i < network->part_count; i++) {
        hc_network_add_storage(network, i, builder);
    }
    hc_side_add_variables(&network->side, builder);
    hc_network_add_parts(network, builder);
    hc_side_add_fronts(&network->side, builder);
}
