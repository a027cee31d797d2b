#include "verify/integer.h"

#include "base/bits.h"
#include "model/check.h"
#include "verify/wide.h"

enum integer_stage {
    INTEGER_MACHINES,
    INTEGER_FRONTS,
    INTEGER_ELIMINATION,
    INTEGER_DONE
};

struct hc_integer_check {
    hc_wiring_check wiring;
    enum integer_stage stage;
    uint32_t machine_count;
    uint32_t machine, step, front; // what comes next
};

static const hc_machine *integer_machine(const hc_verifier *verifier,
                                         const hc_machine_proof *proof) {
    return verifier->given->subsystems[proof->subsystem].machine;
}

bool hc_integer_plan(hc_verifier *verifier, hc_check_needs *needs, hc_arena *arena) {
    const hc_certificate *certificate = verifier->certificate;
    const uint32_t count = certificate->machines ? certificate->machine_count : 0;
    const uint32_t columns = verifier->given->discrete->wiring.cols;
    hc_integer_check *check = HC_TAKE(arena, hc_integer_check, 1);
    hc_group *groups = HC_TAKE(arena, hc_group, count);
    bool *idle = HC_TAKE(arena, bool, columns);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        groups[i] = (hc_group){1, &certificate->machines[i].subsystem};
    }
    if (!hc_fit_cover(verifier, groups, count, true, arena)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        const hc_machine_proof *proof = &certificate->machines[i];
        const hc_machine *machine = integer_machine(verifier, proof);
        if (!hc_fit_count(verifier, groups[i], "the number of levels", proof->level_count,
                          machine->state_count) ||
            !hc_fit_count(verifier, groups[i], "the order of R", proof->signals,
                          machine->inputs + 1)) {
            return false;
        }
    }
    check->machine_count = count;
    check->wiring.idle = idle;
    verifier->integer = check;
    needs->exact_bytes = hc_exact_bytes(columns);
    const hc_split_request request = {.model = verifier->given,
                                      .integer_side = true,
                                      .outside =
                                          hc_discrete_outside_of(certificate->discrete_property),
                                      .part_count = count,
                                      .parts = groups};
    return hc_fronts_plan(&check->wiring, &request, needs, arena);
}

static bool integer_numbers_fit(hc_verifier *verifier, const hc_machine_proof *proof) {
    const hc_group group = {1, &proof->subsystem};
    for (uint32_t q = 0; q < proof->level_count; q++) {
        if (!proof->level || !hc_bits_finite(proof->level[q])) {
            hc_say_group(verifier, group);
            HC_SAY(verifier, ": level %u is missing or not finite", (unsigned)q);
            return false;
        }
    }
    return hc_fit_matrix(verifier, group, "R", proof->R, proof->signals);
}

// level[q+] - level[q] <= s(R, u, p)
static bool integer_check_transition(hc_verifier *verifier, const hc_machine_proof *proof,
                                     uint32_t index) {
    const hc_machine *machine = integer_machine(verifier, proof);
    const hc_transition *transition = &machine->transitions[index];
    uint32_t *slack = memset(verifier->exact_scratch, 0, HC_SUM_WORDS * sizeof *slack);
    hc_sum_add(slack, proof->level[transition->from], 1.0, 1.0, 1.0);
    hc_sum_add(slack, proof->level[transition->to], -1.0, 1.0, 1.0);
    for (size_t a = 0; a < proof->signals; a++) {
        for (size_t b = 0; b < proof->signals; b++) {
            hc_sum_add(slack, proof->R[a * proof->signals + b], 1.0,
                       a < machine->inputs ? transition->input[a] : transition->output,
                       b < machine->inputs ? transition->input[b] : transition->output);
        }
    }
    if (hc_wide_sign(slack, HC_SUM_WORDS) >= 0) {
        return true;
    }
    hc_say_group(verifier, (hc_group){1, &proof->subsystem});
    HC_SAY(verifier, ", transition %u from state ", (unsigned)index);
    hc_append_state(verifier->message, HC_REFUSAL_BYTES, machine, transition->from);
    HC_SAY(verifier, " to ");
    hc_append_state(verifier->message, HC_REFUSAL_BYTES, machine, transition->to);
    return hc_refuse(verifier, "the level rises by more than R supplies");
}

// Each machine's numbers come first, then each of its transitions.
static bool integer_step_machines(hc_verifier *verifier, hc_integer_check *check) {
    const hc_certificate *certificate = verifier->certificate;
    if (check->machine == check->machine_count) {
        check->stage = INTEGER_FRONTS;
        hc_exact_find_idle(verifier, &check->wiring);
        return certificate->discrete_property != HC_DISCRETE_GAIN ||
               hc_fit_gain(verifier, certificate->discrete_gain);
    }
    const hc_machine_proof *proof = &certificate->machines[check->machine];
    const uint32_t step = check->step++;
    if (step == integer_machine(verifier, proof)->transition_count) {
        check->machine++;
        check->step = 0;
    }
    return step == 0 ? integer_numbers_fit(verifier, proof)
                     : integer_check_transition(verifier, proof, step - 1);
}

// The strict test settles most certificates, at any size.
static void integer_step_fronts(hc_verifier *verifier, hc_integer_check *check) {
    if (check->front == check->wiring.split.front_count) {
        check->stage = INTEGER_DONE;
    } else if (hc_front_holds(verifier, &check->wiring, check->front)) {
        check->front++;
    } else {
        check->stage = INTEGER_ELIMINATION;
    }
}

static bool integer_eliminate(hc_verifier *verifier, hc_integer_check *check) {
    const hc_exact_verdict verdict = hc_exact_decide(verifier, &check->wiring);
    if (verdict == HC_EXACT_HOLDS) {
        check->stage = INTEGER_DONE;
        return true;
    }
    hc_say_front(verifier, &check->wiring, check->front);
    return hc_refuse(verifier, verdict == HC_EXACT_FAILS
                                   ? "the supply rates do not add up to the claim"
                                   : "the inequality does not hold with a margin, and is too "
                                     "large to decide exactly");
}

bool hc_integer_step(hc_verifier *verifier) {
    hc_integer_check *check = verifier->integer;
    if (check->stage == INTEGER_MACHINES) {
        return integer_step_machines(verifier, check);
    }
    if (check->stage == INTEGER_FRONTS) {
        integer_step_fronts(verifier, check);
        return true;
    }
    return integer_eliminate(verifier, check);
}

bool hc_integer_is_done(const hc_integer_check *check) {
    return check->stage == INTEGER_DONE;
}
