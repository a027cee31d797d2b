// Steps through the inequalities. This is the one place that says HC_CERTIFIED.
#include "base/bits.h"
#include "verify/integer.h"
#include "verify/state.h"
#include "verify/verify.h"

enum verifier_stage {
    VERIFIER_RECAST,
    VERIFIER_PARTS,
    VERIFIER_WIRING,
    VERIFIER_INTEGER_SIDE,
    VERIFIER_DONE
};

static bool verifier_bound_fits(hc_verifier *verifier) {
    const hc_certificate *certificate = verifier->certificate;
    if (certificate->property == HC_L2_GAIN) {
        return hc_fit_gain(verifier, certificate->bound);
    }
    return hc_outside_of(certificate->property) != HC_OUTSIDE_PAIRED ||
           hc_bits_finite(certificate->bound) || hc_refuse(verifier, "the index must be finite");
}

static bool verifier_next_stage(hc_verifier *verifier) {
    verifier->stage++;
    verifier->item = 0;
    return true;
}

static bool verifier_step_recast(hc_verifier *verifier) {
    bool is_done = true;
    if (verifier->recast && !verifier->certificate->recast->recasting->step(verifier, &is_done)) {
        return false;
    }
    return !is_done || verifier_next_stage(verifier);
}

static bool verifier_step_parts(hc_verifier *verifier) {
    if (verifier->item == verifier->part_count) {
        return verifier_bound_fits(verifier) && verifier_next_stage(verifier);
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

static bool verifier_step_wiring(hc_verifier *verifier) {
    if (verifier->item == verifier->wiring.split.front_count) {
        return verifier_next_stage(verifier);
    }
    if (hc_front_holds(verifier, &verifier->wiring, verifier->item)) {
        verifier->item++;
        return true;
    }
    hc_say_front(verifier, &verifier->wiring, verifier->item);
    return hc_refuse(verifier,
                     "the supply rates do not add up to the claim, or it is too close to tell");
}

static bool verifier_advance(hc_verifier *verifier) {
    if (!hc_rounds_to_nearest()) {
        return hc_refuse(verifier, HC_WRONG_ROUNDING);
    }
    // The integer side has another way to go when a test says false, so it takes no slices.
    verifier->form.slice.is_open = verifier->stage != VERIFIER_INTEGER_SIDE;
    if (verifier->stage == VERIFIER_RECAST) {
        return verifier_step_recast(verifier);
    }
    if (verifier->stage == VERIFIER_PARTS) {
        return verifier_step_parts(verifier);
    }
    if (verifier->stage == VERIFIER_WIRING) {
        return verifier_step_wiring(verifier);
    }
#if HC_INTEGER_SIDE
    if (verifier->integer && !hc_integer_is_done(verifier->integer)) {
        return hc_integer_step(verifier);
    }
#endif
    return verifier_next_stage(verifier);
}

hc_status hc_verifier_step(hc_verifier *verifier) {
    if (!verifier) {
        return HC_NOT_CERTIFIED;
    }
    if (verifier->status == HC_RUNNING) {
        const bool holds = verifier_advance(verifier);
        if (hc_form_end_slice(&verifier->form)) {
            verifier->message[0] = '\0'; // nothing is decided, and the same step comes again
        } else if (!holds) {
            verifier->status = HC_NOT_CERTIFIED;
        } else if (verifier->stage == VERIFIER_DONE) {
            verifier->status = HC_CERTIFIED;
        }
    }
    return verifier->status;
}

hc_status hc_verifier_run(hc_verifier *verifier) {
    hc_status status = HC_RUNNING;
    while (status == HC_RUNNING) {
        status = hc_verifier_step(verifier);
    }
    return status;
}

const char *hc_verifier_message(const hc_verifier *verifier) {
    return verifier ? verifier->message : "there is no verifier";
}

bool hc_verifier_failed_recast(const hc_verifier *verifier) {
    return verifier->status == HC_NOT_CERTIFIED && verifier->stage == VERIFIER_RECAST;
}

uint32_t hc_verifier_failed_part(const hc_verifier *verifier) {
    return verifier->failed_part;
}

bool hc_verifier_check_part(hc_verifier *verifier, uint32_t part) {
    while (verifier->status == HC_RUNNING && verifier->stage == VERIFIER_RECAST) {
        hc_verifier_step(verifier);
    }
    if (part >= verifier->part_count || verifier->stage == VERIFIER_RECAST ||
        !hc_rounds_to_nearest()) {
        return false;
    }
    verifier->form.slice.first = 0; // a form that is half done must start again
    const hc_part_proof *proof = &verifier->certificate->parts[part];
    const uint32_t steps = hc_part_steps(verifier, proof);
    const size_t said = strlen(verifier->message);
    uint32_t step = 0;
    while (step < steps && hc_part_check(verifier, proof, step)) {
        step++;
    }
    verifier->message[said] = '\0';
    return step == steps;
}
