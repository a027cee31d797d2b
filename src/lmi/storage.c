// A part's storage matrices in the current scope: how many, and which variables they are.
#include "lmi/network.h"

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
static uint32_t storage_curves(const hc_network *network, const hc_part *part) {
    return hc_part_segments(network, part) > 0 && !network->has_clock ? part->shape.move_count
                                                                      : part->shape.storage_count;
}

uint32_t hc_part_storage_count(const hc_network *network, const hc_part *part) {
    return storage_curves(network, part) * hc_part_point_count(network, part);
}

bool hc_part_tests_storage(const hc_network *network, const hc_part *part, uint32_t storage) {
    const uint32_t points = hc_part_point_count(network, part);
    return network->scope.degree <= 1 || storage % points == (network->has_clock ? 0 : points - 1);
}

// The control points inside a curve are eliminated first, each into the next, so that their cost is
// linear. Machine states go last to first, since most machines return to their first.
uint32_t hc_part_variable(const hc_network *network, const hc_part *part, uint32_t storage) {
    const uint32_t points = hc_part_point_count(network, part),
                   curves = storage_curves(network, part);
    const uint32_t curve = storage / points, point = storage % points;
    const uint32_t ends = points > 1 && !network->has_clock ? 2 : 1, inside = points - ends;
    if (point > 0 && point <= inside) {
        return part->storage + curve * inside + point - 1;
    }
    return part->storage + curves * inside +
           (ends == 1 ? curves - 1 - curve : 2 * curve + (point > 0));
}
