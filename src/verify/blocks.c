#include "verify/blocks.h"

#include "model/check.h"
#include "recast/blocks.h"

// A block's term of the storage is this times (a'P b + b'P'a), for its two subsystems' states.
static double blocks_weight(const hc_storage_block *block) {
    return block->first == block->second ? 0.5 : 1.0;
}

// F <- F + the term, from the rows (a, b).
static void blocks_add_value(hc_form *form, const hc_storage_block *block, hc_time time) {
    (void)time;
    const hc_row_range a = {0, block->rows}, b = {block->rows, block->cols};
    hc_form_add_product(form, blocks_weight(block), block->P, a, b);
}

// F <- F - the term's growth, from the rows (a, b, da, db). In discrete time the rates are
// differences, and (a + da)'P (b + db) - a'P b has a third product.
static void blocks_subtract_growth(hc_form *form, const hc_storage_block *block, hc_time time) {
    const uint32_t half = block->rows + block->cols;
    const hc_row_range a = {0, block->rows}, b = {block->rows, block->cols};
    const hc_row_range da = {half, block->rows}, db = {half + block->rows, block->cols};
    hc_form_add_product(form, -blocks_weight(block), block->P, a, db);
    hc_form_add_product(form, -blocks_weight(block), block->P, da, b);
    if (time == HC_DISCRETE_TIME) {
        hc_form_add_product(form, -blocks_weight(block), block->P, da, db);
    }
}

// The sizes have the wiring's pattern, so a signal's are found as its values were.
static bool blocks_widen(hc_form *form, const hc_wiring_check *wiring, const hc_front *front,
                         hc_signal signal, hc_tracked *row) {
    hc_split sized = wiring->split;
    sized.wiring = wiring->extras->sizes;
    const bool is_written = hc_split_express(&sized, front, signal, form->scale);
    for (uint32_t i = 0; i < form->order; i++) {
        row[i].size = form->scale[i] <= row[i].size ? row[i].size : form->scale[i];
    }
    form->is_enclosed = true;
    return is_written;
}

static bool blocks_side_fits(const hc_model *model, const hc_state_signals *shared,
                             uint32_t subsystem, uint32_t states) {
    return subsystem < model->subsystem_count && states > 0 && states == shared[subsystem].count;
}

// A subsystem's block with itself also puts each of its shared states in some element. Any other
// is in its part's, since the check at a tick needs a part with storage for every subsystem.
static bool blocks_fit(hc_verifier *verifier, const hc_state_signals *shared, bool *has_own) {
    const hc_model *model = verifier->model;
    const hc_recast *recast = verifier->certificate->recast;
    if (recast->block_count > HC_MAX_TOTAL || (recast->block_count > 0 && !recast->blocks)) {
        return hc_refuse(verifier, "the blocks of shared storage are missing, or more than 2^24");
    }
    for (uint32_t k = 0; k < recast->block_count; k++) {
        const hc_storage_block *block = &recast->blocks[k];
        if (!blocks_side_fits(model, shared, block->first, block->rows) ||
            !blocks_side_fits(model, shared, block->second, block->cols)) {
            HC_SAY(verifier, "block %u of the shared storage", (unsigned)k);
            return hc_refuse(verifier, "its shape is not that of its subsystems' states");
        }
        has_own[block->first] |= block->first == block->second;
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (shared[i].count > 0 && !has_own[i]) {
            hc_say_group(verifier, (hc_group){1, &i});
            return hc_refuse(verifier, "the shared storage has no block on its states alone");
        }
    }
    return true;
}

// Members that the model lacks are refused later, with the parts.
static void blocks_find_roles(const hc_verifier *verifier, hc_role *roles) {
    const hc_certificate *certificate = verifier->certificate;
    for (uint32_t i = 0; certificate->parts && i < certificate->part_count; i++) {
        const hc_part_proof *part = &certificate->parts[i];
        for (uint32_t k = 0; part->group.members && k < part->group.count; k++) {
            if (part->group.members[k] < verifier->model->subsystem_count) {
                roles[part->group.members[k]] = part->states > 0 ? HC_ROLE_STORES : HC_ROLE_PART;
            }
        }
    }
}

static bool blocks_recast(hc_verifier *verifier, const hc_model *ticks, hc_coupled_model *coupled,
                          hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    bool *has_own = HC_BORROW(arena, bool, verifier->model->subsystem_count);
    hc_role *roles = HC_BORROW(arena, hc_role, verifier->model->subsystem_count);
    if (!roles) {
        return false;
    }
    blocks_find_roles(verifier, roles);
    const char *fault = hc_couple_model(coupled, verifier->model, ticks, roles, arena);
    const bool fits =
        fault ? hc_refuse(verifier, fault) : blocks_fit(verifier, coupled->states, has_own);
    arena->borrowed = borrowed;
    return fits;
}

static bool blocks_plan_positivity(const hc_recast *recast, hc_blocks_check *check,
                                   hc_check_needs *needs, hc_arena *arena) {
    static const hc_front_extras values = {.add_block = blocks_add_value};
    check->all.outputs = check->states.wiring.cols = check->coupled.state_count;
    check->states.subsystem_count = 1;
    check->states.subsystems = &check->all;
    check->positivity.extras = &values;
    const hc_split_request request = {
        .model = &check->states,
        .block_count = recast->block_count,
        .blocks =
            hc_block_elements(&check->coupled, recast->blocks, recast->block_count, false, arena)};
    return request.blocks && hc_fronts_plan(&check->positivity, &request, needs, arena);
}

bool hc_blocks_plan(hc_verifier *verifier, hc_blocks_check *check, const hc_model *ticks,
                    hc_split_request *request, hc_check_needs *needs, hc_arena *arena) {
    const hc_recast *recast = verifier->certificate->recast;
    if (!blocks_recast(verifier, ticks, &check->coupled, arena) ||
        !blocks_plan_positivity(recast, check, needs, arena)) {
        return false;
    }
    verifier->model = &check->coupled.model;
    check->rates = (hc_front_extras){blocks_widen, &check->coupled.sizes, blocks_subtract_growth};
    verifier->wiring.extras = &check->rates;
    request->block_count = recast->block_count;
    request->blocks =
        hc_block_elements(&check->coupled, recast->blocks, recast->block_count, true, arena);
    return request->blocks != NULL;
}

// Every block is in a front here, so none that is missing gets further.
bool hc_blocks_step(hc_verifier *verifier, hc_blocks_check *check) {
    const hc_front *front = &check->positivity.split.fronts[check->front];
    for (uint32_t e = 0; e < front->element_count; e++) {
        if (!verifier->certificate->recast->blocks[front->elements[e].index].P) {
            return hc_refuse(verifier, "a block of the shared storage is missing");
        }
    }
    if (!hc_front_holds(verifier, &check->positivity, check->front)) {
        return hc_refuse(verifier,
                         "the shared storage is not positive definite, or is too close to tell");
    }
    check->front++;
    return true;
}
