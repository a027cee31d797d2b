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
