// Which parts to merge. Each automatic round pairs every suspect part with its closest partner, so
// that a network of many small loops is mended in one round and its groups stay small.
#include "solve/merge.h"

#include "lmi/coupling.h"
#include "model/check.h"
#include "solve/state.h"
#include "solve/workspace.h"

// A group's cost grows with its modes and the sixth power of its states. Past these sizes it is
// for the user to ask.
enum {
    MERGE_MOST_STATES = 64,
    MERGE_MOST_MOVES = 256,
    MERGE_MOST_MOVE_STATES = 1024,
    MERGE_TOLD_GROUPS = 4,
    MERGE_TOLD_MEMBERS = 6,
    MERGE_RANKS = 5 // of suspects: down to 1/2 of the largest multiplier, then 1/4, and so on
};

// The size of a group that is being put together. Its moves start at 1.
typedef struct merge_size {
    float states, moves;
} merge_size;

// Adds a part, and returns whether the group is still small.
static bool merge_grow(merge_size *size, const hc_part *part) {
    size->states += (float)part->shape.states;
    size->moves *= (float)part->shape.move_count;
    return size->states <= MERGE_MOST_STATES && size->moves <= MERGE_MOST_MOVES &&
           size->states * size->moves <= MERGE_MOST_MOVE_STATES;
}

// Joins a part and its partner, and takes both out of this round.
static bool merge_pair(hc_solver *solver, const hc_coupling *coupling, uint32_t index) {
    const hc_part *parts = solver->network->parts;
    const uint32_t partner =
        hc_coupling_partner(coupling, index, solver->findings.culprit == HC_NONE);
    merge_size size = {0, 1};
    if (partner == HC_NONE || !merge_grow(&size, &parts[index]) ||
        !merge_grow(&size, &parts[partner])) {
        return false;
    }
    hc_partition_join(&solver->partition, parts[index < partner ? index : partner].group.members[0],
                      parts[index < partner ? partner : index].group.members[0]);
    hc_coupling_remove(coupling, index);
    hc_coupling_remove(coupling, partner);
    return true;
}

// Parts that fail by themselves are the suspects; without any, those with large multipliers.
static bool merge_round(hc_solver *solver) {
    const hc_network *network = solver->network;
    hc_coupling coupling;
    hc_clear_program(solver);
    if (!hc_coupling_open(&coupling, network, &solver->workspace.arena)) {
        return false;
    }
    bool merged = false;
    for (uint32_t rank = 0; rank < MERGE_RANKS; rank++) {
        for (uint32_t i = 0; i < network->part_count; i++) {
            const hc_part *part = &network->parts[i];
            const float weight = part->weight * (float)(1U << rank);
            const bool suspect = solver->findings.culprit == HC_NONE ? weight > 0.5F && weight <= 1
                                                                     : rank == 0 && part->blamed;
            if (suspect && part->shape.move_count > 0 && coupling.loop[i] != HC_NONE) {
                merged |= merge_pair(solver, &coupling, i);
            }
        }
    }
    return merged;
}

// Appends the names of a group's members, with commas between, as --merge takes them.
static void merge_tell_members(hc_solver *solver, hc_group group) {
    for (uint32_t i = 0; i < group.count; i++) {
        HC_TELL(solver, "%s", i > 0 ? "," : "");
        hc_append_bare_name(solver->message, HC_MESSAGE_BYTES, solver->model, group.members[i]);
    }
}

static bool merge_shares_loop(const hc_coupling *coupling, uint32_t part, uint32_t other) {
    return coupling->loop[other] == coupling->loop[part] &&
           !coupling->network->side.supplies[other].contract;
}

static bool merge_loop_is_small(const hc_coupling *coupling, uint32_t part) {
    merge_size size = {0, 1};
    uint32_t members = 0;
    bool small = true;
    for (uint32_t i = 0; small && i < coupling->network->part_count; i++) {
        if (merge_shares_loop(coupling, part, i)) {
            members += coupling->network->parts[i].group.count;
            small =
                members <= MERGE_TOLD_MEMBERS && merge_grow(&size, &coupling->network->parts[i]);
        }
    }
    return small;
}

// Half a loop is seldom enough, so a small one is suggested whole.
void hc_merge_suggest(hc_solver *solver, uint32_t part, bool by_weight, const char *lead) {
    if (!HC_MERGE_ADVICE) {
        return;
    }
    const hc_network *network = solver->network;
    hc_coupling coupling;
    hc_clear_program(solver);
    if (!HC_MESSAGES || solver->findings.hopeless || network->side.supplies[part].contract ||
        !hc_coupling_open(&coupling, network, &solver->workspace.arena)) {
        return;
    }
    const uint32_t partner = hc_coupling_partner(&coupling, part, by_weight);
    if (partner == HC_NONE ||
        network->parts[part].group.count + network->parts[partner].group.count >
            2 * MERGE_TOLD_MEMBERS) {
        return; // a longer list would be cut short
    }
    const bool whole = merge_loop_is_small(&coupling, part);
    const char *separator = " --merge ";
    HC_TELL(solver, "; %s", lead);
    for (uint32_t i = 0; i < network->part_count; i++) {
        if (i == part || i == partner || (whole && merge_shares_loop(&coupling, part, i))) {
            HC_TELL(solver, "%s", separator);
            merge_tell_members(solver, network->parts[i].group);
            separator = ",";
        }
    }
    HC_TELL(solver, "%s", solver->options.merge_automatically ? "" : " or --merge auto");
}

void hc_merge_tell(hc_solver *solver) {
    const hc_network *network = solver->network;
    uint32_t count = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        if (network->parts[i].group.count > 1 && count++ < MERGE_TOLD_GROUPS) {
            HC_TELL(solver, "%s%s", solver->message[0] && count == 1 ? "; " : "",
                    count == 1 ? "merged " : " and ");
            merge_tell_members(solver, network->parts[i].group);
        }
    }
    if (count > MERGE_TOLD_GROUPS) {
        HC_TELL(solver, " and %u more groups", (unsigned)(count - MERGE_TOLD_GROUPS));
    }
}

hc_outcome hc_merge_suspects(hc_solver *solver, hc_place *place) {
    hc_sizing sizing = {.real_bytes = sizeof(hc_real), .commit = true};
    (void)place;
    if (!merge_round(solver)) {
        return HC_NO;
    }
    if (hc_workspace_reopen(solver, &sizing) != HC_OK) {
        HC_TELL(solver, "; merging needs more memory");
        if (sizing.needed > 0) {
            HC_TELL(solver, ": %zu bytes", sizing.needed);
        }
        solver->limit = HC_LIMIT_MEMORY;
        return HC_NO;
    }
    solver->findings.merged = true;
    solver->network->scope.segments = 0;
    return HC_YES;
}
