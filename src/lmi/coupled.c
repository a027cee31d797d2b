// Opens a coupled program: its model, its blocks, its fronts and their patterns.
#include "lmi/coupled.h"

#include "base/sort.h"
#include "base/text.h"
#include "lmi/reach.h"
#include "lmi/roles.h"
#include "recast/blocks.h"

enum {
    COUPLED_MOST_ENTRIES = 1 << 22 // of all blocks
};

// The recast model's partition keeps the groups that have storage of their own.
static hc_error coupled_recast(hc_coupled *coupled, const hc_model *ticks,
                               const hc_partition *given, hc_partition *kept, hc_arena *arena,
                               hc_diagnostic *diagnostic) {
    const hc_model *model = coupled->original->model;
    const size_t borrowed = arena->borrowed;
    hc_role *roles = HC_BORROW(arena, hc_role, model->subsystem_count);
    if (!roles || !hc_choose_roles(roles, model, given, arena)) {
        return HC_ERROR_WORKSPACE;
    }
    for (uint32_t i = 0; ticks && i < model->subsystem_count; i++) {
        roles[i] = model->subsystems[i].states > 0 ? HC_ROLE_STORES : HC_ROLE_PART;
    }
    const char *fault = hc_couple_model(&coupled->recast, model, ticks, roles, arena);
    if (fault && !arena->exhausted) {
        return hc_fail(diagnostic, HC_ERROR_TOO_LARGE, "%s", fault);
    }
    if (fault || !hc_partition_open(kept, &coupled->recast.model, arena)) {
        return HC_ERROR_WORKSPACE;
    }
    for (uint32_t i = 0; given && i < model->subsystem_count; i++) {
        if (roles[i] == HC_ROLE_STORES) {
            kept->next[i] = given->next[i];
            kept->follows[i] = given->follows[i];
            coupled->has_own_storage = true;
        }
    }
    arena->borrowed = borrowed;
    return HC_OK;
}

// first[subsystem] is where its states start in the pattern.
static void coupled_place_block(const hc_storage_block *block, const uint32_t *first,
                                hc_pattern_place *places) {
    for (uint32_t a = 0; a < block->rows; a++) {
        for (uint32_t b = block->first == block->second ? a : 0; b < block->cols; b++) {
            *places++ = (hc_pattern_place){first[block->first] + a, first[block->second] + b};
        }
    }
}

static void coupled_open_front(hc_coupled *coupled, uint32_t index, uint32_t *first,
                               hc_arena *arena) {
    const hc_front *front = &coupled->network.side.split.fronts[index];
    const hc_element *end = front->elements + front->element_count, *begin = end;
    hc_shared_front *own = &coupled->fronts[index];
    for (; begin > front->elements && begin[-1].kind == HC_ELEMENT_BLOCK; begin--) {
        own->pattern.count += begin[-1].unknowns;
    }
    own->subsystems = HC_TAKE(arena, uint32_t, 2 * (size_t)(end - begin));
    hc_pattern_place *places = HC_TAKE(arena, hc_pattern_place, own->pattern.count);
    if (!places) {
        return;
    }
    for (const hc_element *element = begin; element < end; element++) {
        own->subsystems[own->subsystem_count++] = coupled->blocks[element->index].first;
        own->subsystems[own->subsystem_count++] = coupled->blocks[element->index].second;
    }
    own->subsystem_count = hc_sort_numbers(own->subsystems, own->subsystem_count);
    for (uint32_t k = 0; k < own->subsystem_count; k++) {
        first[own->subsystems[k]] = own->pattern.order;
        own->pattern.order += coupled->recast.states[own->subsystems[k]].count;
    }
    own->pattern.places = places;
    for (const hc_element *element = begin; element < end; places += element++->unknowns) {
        coupled_place_block(&coupled->blocks[element->index], first, places);
    }
}

static bool coupled_open_fronts(hc_coupled *coupled, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    const uint32_t count = coupled->network.side.split.front_count;
    coupled->rate = HC_TAKE(arena, double, coupled->recast.state_count);
    coupled->is_state = HC_TAKE(arena, bool, coupled->recast.model.wiring.cols);
    coupled->fronts = HC_TAKE(arena, hc_shared_front, count);
    uint32_t *first = HC_BORROW(arena, uint32_t, coupled->recast.model.subsystem_count);
    for (uint32_t f = 0; !arena->exhausted && f < count; f++) {
        coupled_open_front(coupled, f, first, arena);
    }
    for (uint32_t i = 0; !arena->exhausted && i < coupled->original->model->subsystem_count; i++) {
        const hc_state_signals states = coupled->recast.states[i];
        for (uint32_t k = 0; k < states.count; k++) {
            coupled->is_state[states.state + k] = true;
            coupled->rate[states.number + k] = 1;
        }
    }
    arena->borrowed = borrowed;
    return !arena->exhausted;
}

hc_error hc_coupled_open(hc_coupled *coupled, const hc_scales *scales,
                         const hc_partition *partition, hc_coupled_shape shape, hc_arena *arena,
                         hc_diagnostic *diagnostic) {
    *coupled = (hc_coupled){.original = scales};
    hc_partition kept;
    hc_error error = coupled_recast(coupled, shape.ticks, shape.own_storage ? partition : NULL,
                                    &kept, arena, diagnostic);
    if (error != HC_OK) {
        return error;
    }
    hc_reach reach;
    if (!hc_reach_find(&reach, &coupled->recast, shape.reach, COUPLED_MOST_ENTRIES, arena)) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(diagnostic, HC_ERROR_TOO_LARGE,
                                          "shared storage of reach %u has over 2^22 entries",
                                          (unsigned)shape.reach);
    }
    coupled->block_count = reach.block_count;
    coupled->blocks = reach.blocks;
    coupled->is_complete = reach.is_complete;
    const hc_split_request request = {
        .block_count = reach.block_count,
        .blocks = hc_block_elements(&coupled->recast, reach.blocks, reach.block_count, true, arena),
        .single_front = shape.single_front};
    if (!hc_scales_open(&coupled->scales, &coupled->recast.model, scales->property, arena)) {
        return HC_ERROR_WORKSPACE;
    }
    error = hc_network_open_with(&coupled->network, &coupled->scales, &kept, request, arena,
                                 diagnostic);
    return error != HC_OK || coupled_open_fronts(coupled, arena) ? error : HC_ERROR_WORKSPACE;
}
