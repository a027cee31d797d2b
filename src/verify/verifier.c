// Steps through the inequalities. This is the one place that says HC_CERTIFIED.
#include "recast/recast.h"
#include "verify/integer.h"
#include "verify/state.h"
#include "verify/verify.h"

static bool verifier_step_recast(hc_verifier *verifier) {
    const hc_recast *recast = verifier->certificate->recast;
    bool is_done = true;
    if (verifier->recast && !recast->recasting->checks->step(verifier, &is_done)) {
        return false;
    }
    verifier->stage += is_done;
    return true;
}

static bool verifier_advance(hc_verifier *verifier) {
    if (!hc_rounds_to_nearest()) {
        return hc_refuse(verifier, HC_WRONG_ROUNDING);
    }
    // The integer side has another way to go when a test says false, so it takes no slices.
    verifier->form.slice.is_open = verifier->stage != HC_VERIFY_INTEGER_SIDE;
    if (verifier->stage == HC_VERIFY_RECAST) {
        return verifier_step_recast(verifier);
    }
    if (verifier->stage < HC_VERIFY_INTEGER_SIDE) {
        return hc_real_step(verifier);
    }
    if (HC_INTEGER_SIDE && verifier->integer && !hc_integer_is_done(verifier->integer)) {
        return hc_integer_step(verifier);
    }
    verifier->stage++;
    return true;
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
        } else if (verifier->stage == HC_VERIFY_DONE) {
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
    return verifier->status == HC_NOT_CERTIFIED && verifier->stage == HC_VERIFY_RECAST;
}

uint32_t hc_verifier_failed_part(const hc_verifier *verifier) {
    return verifier->failed_part;
}

bool hc_verifier_check_part(hc_verifier *verifier, uint32_t part) {
    while (verifier->status == HC_RUNNING && verifier->stage == HC_VERIFY_RECAST) {
        hc_verifier_step(verifier);
    }
    if (part >= verifier->part_count || verifier->stage == HC_VERIFY_RECAST ||
        !hc_rounds_to_nearest()) {
        return false;
    }
    verifier->form.slice.first = 0; // a form that is half done must start again
    const hc_part_proof *proof = &verifier->certificate->parts[part];
    const uint32_t steps = hc_part_steps(verifier, proof);
    const size_t said = hc_text_length(verifier->message, sizeof verifier->message);
    uint32_t step = 0;
    while (step < steps && hc_part_check(verifier, proof, step)) {
        step++;
    }
    verifier->message[said] = '\0';
    return step == steps;
}
