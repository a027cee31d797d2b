// The real side of one model: each part's inequalities, and then the wiring's.
#include "base/bits.h"
#include "verify/state.h"

bool hc_real_plan(hc_verifier *verifier, hc_split_request request, hc_check_needs *needs,
                  hc_arena *arena) {
    const hc_certificate *certificate = verifier->certificate;
    const hc_property property = certificate->property;
    const uint32_t count = certificate->parts ? certificate->part_count : 0;
    hc_group *groups = HC_TAKE(arena, hc_group, count);
    verifier->moves = hc_moves_list(verifier->model, arena);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        groups[i] = certificate->parts[i].group;
    }
    if (!hc_fit_cover(verifier, groups, count, false, arena)) {
        return false;
    }
    verifier->storage_falls =
        property == HC_L2_GAIN || property == HC_STABILITY || property == HC_INPUT_PASSIVITY;
    for (uint32_t i = 0; i < count; i++) {
        if (!hc_fit_part(verifier, &certificate->parts[i])) {
            return false;
        }
        hc_part_needs(verifier, &certificate->parts[i], needs);
        verifier->storage_falls &= !verifier->model->subsystems[groups[i].members[0]].contract;
    }
    verifier->part_count = count;
    request.model = verifier->model;
    request.outside = hc_outside_of(property);
    request.part_count = count;
    request.parts = groups;
    return hc_fronts_plan(&verifier->wiring, &request, needs, arena);
}

static bool verify_bound_fits(hc_verifier *verifier) {
    const hc_certificate *certificate = verifier->certificate;
    if (certificate->property == HC_L2_GAIN) {
        return hc_fit_gain(verifier, certificate->bound);
    }
    return hc_outside_of(certificate->property) != HC_OUTSIDE_PAIRED ||
           hc_bits_finite(certificate->bound) || hc_refuse(verifier, "the index must be finite");
}

static bool verify_next_stage(hc_verifier *verifier) {
    verifier->stage++;
    verifier->item = 0;
    return true;
}

static bool verify_check_parts(hc_verifier *verifier) {
    if (verifier->item == verifier->part_count) {
        return verify_bound_fits(verifier) && verify_next_stage(verifier);
    }
    const hc_part_proof *part = &verifier->certificate->parts[verifier->item];
    if (!hc_part_check(verifier, part, verifier->substep)) {
        verifier->failed_part = verifier->form.slice.goes_on ? HC_NONE : verifier->item;
        return false;
    }
    if (++verifier->substep == hc_part_steps(verifier, part)) {
        verifier->item++;
        verifier->substep = 0;
    }
    return true;
}

static bool verify_check_wiring(hc_verifier *verifier) {
    if (verifier->item == verifier->wiring.split.front_count) {
        return verify_next_stage(verifier);
    }
    if (hc_front_holds(verifier, &verifier->wiring, verifier->item)) {
        verifier->item++;
        return true;
    }
    hc_say_front(verifier, &verifier->wiring, verifier->item);
    return hc_refuse(verifier,
                     "the supply rates do not add up to the claim, or it is too close to tell");
}

bool hc_real_step(hc_verifier *verifier) {
    return verifier->stage == HC_VERIFY_PARTS ? verify_check_parts(verifier)
                                              : verify_check_wiring(verifier);
}
