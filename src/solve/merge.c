// Automatic merging. Each round pairs every suspect part with its closest partner, so that a
// network of many small loops is mended in one round and its groups stay small.
#include "lmi/coupling.h"
#include "solve/state.h"

// A group's cost grows with its modes and the sixth power of its states. Past these sizes it is
// for the user to ask.
enum {
    MERGE_MOST_STATES = 64,
    MERGE_MOST_MOVES = 256,
    MERGE_MOST_MOVE_STATES = 1024,
    MERGE_TOLD_GROUPS = 4
};

#define MERGE_SUSPECT 0.03F // of the largest multiplier

static bool merge_is_small(const hc_part *a, const hc_part *b) {
    const uint64_t states = (uint64_t)a->shape.states + b->shape.states;
    const uint64_t moves = (uint64_t)a->shape.move_count * b->shape.move_count;
    return states <= MERGE_MOST_STATES && moves <= MERGE_MOST_MOVES &&
           states * moves <= MERGE_MOST_MOVE_STATES;
}

// Joins a part and its partner, and takes both out of this round by disowning their signals.
static bool merge_pair(hc_solver *solver, uint32_t *owner, uint32_t index) {
    const hc_network *network = &solver->network;
    const uint32_t partner = hc_network_partner(network, owner, index, solver->culprit == HC_NONE);
    if (partner == HC_NONE || !merge_is_small(&network->parts[index], &network->parts[partner])) {
        return false;
    }
    const uint32_t pair[2] = {index < partner ? index : partner, index < partner ? partner : index};
    hc_partition_join(&solver->partition, network->parts[pair[0]].group.members[0],
                      network->parts[pair[1]].group.members[0]);
    for (size_t k = 0; k < 2; k++) {
        const hc_element *element = network->side.supplies[pair[k]].element;
        for (uint32_t a = 0; a < element->signal_count; a++) {
            owner[element->signals[a]] = HC_NONE;
        }
    }
    return true;
}

// Parts that fail by themselves are the suspects; without any, those with large multipliers.
static bool merge_suspects(hc_solver *solver) {
    const hc_network *network = &solver->network;
    uint32_t *owner = hc_plan_clear(solver);
    bool merged = false;
    hc_network_find_owners(network, owner);
    for (float least = 1; least > MERGE_SUSPECT; least /= 2) { // NOLINT(cert-flp30-c): it is exact
        for (uint32_t i = 0; i < network->part_count; i++) {
            const hc_part *part = &network->parts[i];
            const hc_element *element = network->side.supplies[i].element;
            const bool suspect = solver->culprit == HC_NONE ? part->weight >= least : part->blamed;
            if (suspect && part->shape.move_count > 0 && element->signal_count > 0 &&
                owner[element->signals[0]] == i) {
                merged |= merge_pair(solver, owner, i);
            }
        }
    }
    return merged;
}

void hc_merge_tell(hc_solver *solver) {
    const hc_network *network = &solver->network;
    uint32_t count = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        if (network->parts[i].group.count > 1 && count++ < MERGE_TOLD_GROUPS) {
            HC_TELL(solver, "%s%s", solver->message[0] && count == 1 ? "; " : "",
                    count == 1 ? "merged " : " and ");
            hc_tell_members(solver, network->parts[i].group);
        }
    }
    if (count > MERGE_TOLD_GROUPS) {
        HC_TELL(solver, " and %u more groups", (unsigned)(count - MERGE_TOLD_GROUPS));
    }
}

void hc_merge_begin(hc_solver *solver) {
    hc_arena *arena = &solver->arena;
    if (!merge_suspects(solver)) {
        hc_finish(solver);
        return;
    }
    size_t needed = 0;
    *arena =
        (hc_arena){.memory = arena->memory, .size = solver->capacity, .used = solver->network_mark};
    if (hc_plan_network(solver, sizeof(hc_real), true, &needed, NULL) != HC_OK) {
        HC_TELL(solver, "; merging needs more memory");
        if (needed > 0) {
            HC_TELL(solver, ": %zu bytes", needed);
        }
        solver->closing = true;
        hc_finish(solver);
        return;
    }
    solver->merged = true;
    solver->network.scope.segments = 0;
    hc_real_side_search(solver);
}
