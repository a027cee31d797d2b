// Plans a check from the certificate's shapes, and lays out its memory.
#include "model/check.h"
#include "recast/recast.h"
#include "verify/integer.h"
#include "verify/state.h"
#include "verify/verify.h"

static bool verifier_plan_real_side(hc_verifier *verifier, hc_check_needs *needs, hc_arena *arena) {
    const hc_recast *recast = verifier->certificate->recast;
    hc_split_request request = {0};
    if (recast && !recast->recasting) {
        return hc_refuse(verifier, "the certificate does not say how it recasts the model");
    }
    if (recast && !recast->recasting->checks->plan(verifier, &request, needs, arena)) {
        return false;
    }
    if (verifier->model->tick.most > 0 || verifier->certificate->property == HC_DECAY) {
        return hc_refuse(verifier, "digital subsystems and decay each need their recast");
    }
    return hc_real_plan(verifier, request, needs, arena);
}

static bool verifier_claim_fits(hc_verifier *verifier, hc_arena *arena) {
    const hc_property property = verifier->certificate->property;
    const hc_discrete_property discrete = verifier->certificate->discrete_property;
    const size_t borrowed = arena->borrowed;
    hc_diagnostic *reason = HC_BORROW(arena, hc_diagnostic, 1);
    bool fits =
        reason && (hc_check_properties(verifier->model, property, discrete, reason) == HC_OK ||
                   hc_refuse(verifier, reason->message));
    arena->borrowed = borrowed;
    return fits;
}

static bool verifier_plan_sides(hc_verifier *verifier, hc_check_needs *needs, hc_arena *arena) {
    const hc_certificate *certificate = verifier->certificate;
    if (!verifier_claim_fits(verifier, arena) ||
        (certificate->property != HC_PROPERTY_NONE &&
         !verifier_plan_real_side(verifier, needs, arena))) {
        return false;
    }
    if (HC_INTEGER_SIDE && certificate->discrete_property != HC_DISCRETE_NONE &&
        !hc_integer_plan(verifier, needs, arena)) {
        return false;
    }
    return needs->order <= HC_FORM_MAX_ORDER ||
           hc_refuse(verifier, "the wiring is too dense: it has a front of order above 32768");
}

// Takes all that depends on the shapes but for the buffers. NULL if the arena is exhausted.
static hc_verifier *verifier_plan(const hc_model *model, const hc_certificate *certificate,
                                  hc_check_needs *needs, hc_arena *arena) {
    hc_verifier *verifier = HC_TAKE(arena, hc_verifier, 1);
    if (!verifier) {
        return NULL;
    }
    verifier->given = verifier->model = model;
    verifier->certificate = certificate;
    verifier->failed_part = HC_NONE;
    if (!verifier_plan_sides(verifier, needs, arena)) {
        verifier->part_count = 0;
        verifier->status = HC_NOT_CERTIFIED;
        *needs = (hc_check_needs){0};
    }
    return arena->exhausted ? NULL : verifier;
}

// The bytes of the buffers, which verifier_attach_buffers lays out.
static size_t verifier_buffer_bytes(const hc_check_needs *needs) {
    size_t pairs = hc_size_add(needs->order * (needs->order + 5) / 2, needs->row_entries);
    size_t doubles = hc_size_add(hc_size_multiply(pairs, 2), needs->guess_doubles);
    return hc_size_add(hc_size_multiply(doubles, sizeof(double)), needs->exact_bytes);
}

// Planning stays a step short of the total, so that memory a little too small still gets as far
// as the exact size.
static size_t verifier_total_bytes(const hc_check_needs *needs, const hc_arena *arena) {
    return hc_size_max(hc_size_add(arena->used, verifier_buffer_bytes(needs)),
                       hc_size_add(arena->peak, HC_ALIGNMENT));
}

static void verifier_attach_buffers(hc_verifier *verifier, const hc_check_needs *needs,
                                    hc_arena *arena) {
    hc_form *form = &verifier->form;
    form->entries = HC_TAKE(arena, hc_tracked, needs->order * (needs->order + 1) / 2);
    form->rows = HC_TAKE(arena, hc_tracked, needs->row_entries);
    form->sum = HC_TAKE(arena, hc_tracked, needs->order);
    form->scale = HC_TAKE(arena, double, needs->order);
    form->margin = HC_TAKE(arena, double, needs->order);
    verifier->guess_scratch = HC_TAKE(arena, double, needs->guess_doubles);
    verifier->exact_scratch = hc_arena_take(arena, needs->exact_bytes, 1);
}

size_t hc_verifier_measure(const hc_model *model, const hc_certificate *certificate,
                           hc_arena *arena) {
    const size_t held = arena->used + arena->borrowed;
    hc_arena spare = {0};
    if (arena->memory && !arena->exhausted) {
        spare = (hc_arena){.memory = arena->memory + arena->used, .size = arena->size - held};
    }
    hc_check_needs needs = {0};
    const bool planned = verifier_plan(model, certificate, &needs, &spare) != NULL;
    arena->peak = hc_size_max(arena->peak, hc_size_add(held, spare.peak));
    arena->exhausted = !planned;
    return planned ? verifier_total_bytes(&needs, &spare) : 0;
}

hc_verifier *hc_verifier_place(const hc_model *model, const hc_certificate *certificate,
                               void *memory, size_t bytes) {
    hc_arena arena;
    hc_check_needs needs = {0};
    if (hc_arena_open(&arena, memory, bytes, NULL) != HC_OK) {
        return NULL;
    }
    hc_verifier *verifier = verifier_plan(model, certificate, &needs, &arena);
    if (verifier) {
        verifier_attach_buffers(verifier, &needs, &arena);
    }
    return arena.exhausted ? NULL : verifier;
}

// Checks the model, plans in `memory` and finds the size. With `verifier`, it starts the check.
static hc_error verifier_prepare(hc_verifier **verifier, const hc_model *model,
                                 const hc_certificate *certificate, void *memory, size_t bytes,
                                 size_t *needed, hc_diagnostic *diagnostic) {
    if (!model || !certificate) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the model or the certificate is NULL");
    }
    hc_arena arena;
    hc_error error = hc_arena_open(&arena, memory, bytes, diagnostic);
    error = error == HC_OK ? hc_check_model(model, &arena, diagnostic) : error;
    if (error != HC_OK && error != HC_ERROR_WORKSPACE) {
        return error;
    }
    hc_check_needs needs = {0};
    hc_verifier *planned =
        error == HC_OK ? verifier_plan(model, certificate, &needs, &arena) : NULL;
    if (!planned) {
        // Too small even to plan in: ask for enough to find the exact size. A recast model's
        // is not known beforehand.
        const size_t asked = hc_size_multiply(arena.peak, certificate->recast ? 2 : 1);
        return hc_fail_workspace(diagnostic, bytes, hc_size_max(hc_scratch_bytes(model), asked));
    }
    *needed = verifier_total_bytes(&needs, &arena);
    if (*needed == SIZE_MAX) {
        return hc_fail(diagnostic, HC_ERROR_TOO_LARGE, "the check does not fit the address space");
    }
    if (verifier) {
        if (*needed > bytes) {
            return hc_fail_workspace(diagnostic, bytes, *needed);
        }
        verifier_attach_buffers(planned, &needs, &arena);
        *verifier = planned;
    }
    return HC_OK;
}

hc_error hc_verifier_size(const hc_model *model, const hc_certificate *certificate, void *scratch,
                          size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic) {
    if (!bytes) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the size is NULL");
    }
    *bytes = 0;
    return verifier_prepare(NULL, model, certificate, scratch, scratch_bytes, bytes, diagnostic);
}

hc_error hc_verifier_create(hc_verifier **verifier, const hc_model *model,
                            const hc_certificate *certificate, void *memory, size_t bytes,
                            hc_diagnostic *diagnostic) {
    if (!verifier) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the verifier is NULL");
    }
    size_t needed = 0;
    *verifier = NULL;
    return verifier_prepare(verifier, model, certificate, memory, bytes, &needed, diagnostic);
}
