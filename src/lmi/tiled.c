#include "lmi/tiled.h"

#include "base/text.h"
#include "recast/modes.h"
#include "recast/rewire.h"

enum {
    TILED_ELEMENTS = 10,
    TILED_BISECTIONS = 60
};

hc_error hc_tiled_open(hc_tiled *tiled, const hc_scales *scales, const hc_partition *partition,
                       hc_arena *arena, hc_diagnostic *diagnostic) {
    hc_side *side = &tiled->network.side;
    const hc_error error =
        hc_network_open(&tiled->network, scales, partition, true, arena, diagnostic);
    if (error != HC_OK) {
        return error;
    }
    const bool is_tiled = hc_split_tile(&side->split, &tiled->tiling, TILED_ELEMENTS, arena);
    side->omega = HC_TAKE(arena, uint32_t, side->split.front_count);
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    return is_tiled ? HC_OK : hc_fail(diagnostic, HC_ERROR_TOO_LARGE, "the wiring is not a mesh");
}

// The seams come after all supply rates, and before the objective.
void hc_tiled_emit(hc_builder *builder, void *context) {
    hc_tiled *tiled = context;
    hc_network *network = &tiled->network;
    hc_side *side = &network->side;
    const hc_seam *seams = tiled->tiling.seams;
    uint32_t first_seam = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        hc_network_add_storage(network, i, builder);
    }
    for (uint32_t f = 0; f < side->split.front_count; f++) {
        hc_side_add_front_variables(side, f, builder);
    }
    for (uint32_t k = 0; k < tiled->tiling.seam_count; k++) {
        first_seam = hc_add_variable(builder, seams[k].count) - k;
    }
    hc_side_add_objective(side, builder);
    hc_network_add_parts(network, builder);
    for (uint32_t f = 0; f < side->split.front_count; f++) {
        hc_side_add_front(side, f, builder);
        for (uint32_t k = 0; k < tiled->tiling.seam_count; k++) {
            if (seams[k].first == f || seams[k].second == f) {
                hc_side_add_square(side, f, first_seam + k, seams[k].columns, seams[k].count,
                                   seams[k].first == f ? 1 : -1, builder);
            }
        }
    }
}

// The weight that at most `count` parts are above.
static float tiled_threshold(const hc_network *network, uint32_t count) {
    float low = 0, high = 1;
    for (int round = 0; round < TILED_BISECTIONS; round++) {
        const float middle = (low + high) / 2;
        uint32_t above = 0;
        for (uint32_t i = 0; i < network->part_count; i++) {
            above += network->parts[i].weight > middle;
        }
        *(above > count ? &low : &high) = middle;
    }
    return high;
}

static void tiled_wire_core(hc_model *core, const hc_model *model, uint32_t *map, hc_arena *arena) {
    const hc_matrix *old = &model->wiring;
    uint32_t cols = 0, column = 0, row = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        for (uint32_t k = 0; k < model->subsystems[i].outputs; k++) {
            map[column++] = core->subsystems[i].outputs > 0 ? cols++ : HC_NO_PLACE;
        }
    }
    while (column < old->cols) {
        map[column++] = cols++;
    }
    hc_rewiring writer;
    hc_rewire_open(&writer, &core->wiring, cols, old->rows, hc_count_entries(old, 0, old->rows),
                   arena);
    for (uint32_t i = 0; !arena->exhausted && i <= model->subsystem_count; i++) {
        const bool is_z = i == model->subsystem_count;
        for (uint32_t k = 0; k < (is_z ? model->outputs : core->subsystems[i].inputs); k++) {
            hc_rewire_copy(&writer, old, row + k, map);
            hc_rewire_end_row(&writer);
        }
        row += is_z ? 0 : model->subsystems[i].inputs;
    }
}

bool hc_core_of(hc_model *core, const hc_network *network, uint32_t count, hc_arena *arena) {
    const hc_model *model = network->model;
    const size_t borrowed = arena->borrowed;
    const float threshold = tiled_threshold(network, count);
    uint32_t *map = HC_BORROW(arena, uint32_t, model->wiring.cols);
    hc_subsystem *list = hc_copy_model(core, model, 0, arena);
    for (uint32_t i = 0; list && i < network->part_count; i++) {
        const hc_part *part = &network->parts[i];
        for (uint32_t k = 0; !(part->weight > threshold) && k < part->group.count; k++) {
            list[part->group.members[k]] = (hc_subsystem){0};
        }
    }
    if (list) {
        tiled_wire_core(core, model, map, arena);
    }
    arena->borrowed = borrowed;
    return !arena->exhausted;
}
