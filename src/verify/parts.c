// A part's own inequalities, one a step: P > 0, dissipation in each move, and with a dwell time
// the drop of the storage at each change of mode.
#include "base/bits.h"
#include "model/dwell.h"
#include "verify/state.h"

enum {
    PART_LISTED_MODES = 8
};

static const double *part_contract(const hc_verifier *verifier, const hc_part_proof *part) {
    return verifier->model->subsystems[part->group.members[0]].contract;
}

static void part_say_modes(hc_verifier *verifier, hc_group group, const char *lead, uint32_t move) {
    HC_SAY(verifier, "%s mode%s", lead, group.count > 1 ? "s" : "");
    for (uint32_t i = 0; i < group.count && i < PART_LISTED_MODES; i++) {
        HC_SAY(verifier, "%s %u", i ? " +" : "",
               (unsigned)hc_group_mode(verifier->moves, group, move, i));
    }
    if (group.count > PART_LISTED_MODES) {
        HC_SAY(verifier, " + ...");
    }
}

static bool part_check_scale(hc_verifier *verifier, const hc_part_proof *part) {
    if (hc_bits_finite(part->scale) && !hc_bits_zero(part->scale) &&
        !hc_bits_negative(part->scale)) {
        return true;
    }
    hc_say_group(verifier, part->group);
    return hc_refuse(verifier, "the contract's scale must be finite and positive");
}

// Storage that falls with d = 0 is at least what it will be after the next tick, or after the dwell
// time. So only those control points need a test. At a tick, the flow's tests have covered them.
static bool part_must_be_positive(const hc_verifier *verifier, const hc_part_proof *part,
                                  uint32_t index) {
    const uint32_t points = hc_part_points(part);
    if (verifier->clock && verifier->model->time == HC_DISCRETE_TIME) {
        return false;
    }
    return !verifier->storage_falls || part->degree <= 1 ||
           index % points == (verifier->clock ? 0 : points - 1);
}

static bool part_check_storage(hc_verifier *verifier, const hc_part_proof *part, uint32_t index) {
    const double *storage = hc_part_storage(part, index);
    char name[sizeof "P[4294967295]"] = "P";
    if (part->storage_count > 1) {
        hc_append(name, sizeof name, "[%u]", (unsigned)index);
    }
    if (!hc_fit_matrix(verifier, part->group, name, storage, part->states)) {
        return false;
    }
    if (!part_must_be_positive(verifier, part, index)) {
        return true;
    }
    hc_form_begin(&verifier->form, part->states);
    hc_form_add_leading(&verifier->form, 1.0, storage, part->states);
    if (hc_form_is_definite(&verifier->form)) {
        return true;
    }
    hc_say_group(verifier, part->group);
    HC_SAY(verifier, ": %s is not positive definite, or is too close to tell", name);
    return false;
}

static bool part_check_move(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                            uint32_t end) {
    if (hc_part_dissipates(verifier, part, index, end)) {
        return true;
    }
    hc_say_group(verifier, part->group);
    part_say_modes(verifier, part->group, ",", index);
    const uint32_t piece = end / (hc_part_degree(part) + 1);
    if (verifier->model->time == HC_CONTINUOUS_TIME && part->segments > 0) {
        if (verifier->clock || piece < part->segments) {
            HC_SAY(verifier, ", segment %u", (unsigned)(piece % part->segments));
        } else {
            HC_SAY(verifier, ", after the dwell time");
        }
    } else if (part->storage_count > 1) {
        const hc_move move = hc_group_move(verifier->moves, part->group, index);
        HC_SAY(verifier, ", transition from P[%u] to P[%u]", (unsigned)move.before,
               (unsigned)move.after);
    }
    return hc_refuse(verifier, "the dissipation inequality fails, or is too close to tell");
}

// P[to, 0] < P[from, N], if the group can make that change.
static bool part_check_change(hc_verifier *verifier, const hc_part_proof *part, uint32_t from,
                              uint32_t to) {
    hc_form *form = &verifier->form;
    const uint32_t points = hc_part_points(part);
    if (from == to ||
        !hc_group_can_change(verifier->model, verifier->moves, part->group, from, to)) {
        return true;
    }
    hc_form_begin(form, part->states);
    hc_form_add_leading(form, 1.0, hc_part_storage(part, (from + 1) * points - 1), part->states);
    hc_form_add_leading(form, -1.0, hc_part_storage(part, to * points), part->states);
    if (hc_form_is_definite(form)) {
        return true;
    }
    hc_say_group(verifier, part->group);
    part_say_modes(verifier, part->group, ", change from", from);
    part_say_modes(verifier, part->group, " to", to);
    return hc_refuse(verifier, "the storage does not drop, or it is too close to tell");
}

void hc_part_needs(const hc_verifier *verifier, const hc_part_proof *part, hc_check_needs *needs) {
    if (!part_contract(verifier, part)) {
        size_t dynamics_rows = verifier->model->time == HC_DISCRETE_TIME ? part->states : 2;
        hc_needs_include(needs, part->states + hc_part_shape(verifier, part).inputs,
                         hc_size_max(dynamics_rows, part->signals));
    }
}

// The limits of hc_fit_part keep this count below 2^26.
uint32_t hc_part_steps(const hc_verifier *verifier, const hc_part_proof *part) {
    if (part_contract(verifier, part)) {
        return 1;
    }
    const uint32_t moves = hc_part_shape(verifier, part).move_count;
    const uint32_t changes = part->segments > 0 && !verifier->clock ? moves * moves : 0;
    return 1 + part->storage_count + moves * hc_part_ends(verifier, part) + changes;
}

// The supply rate comes first, then each storage matrix, each end of each move, and each change.
bool hc_part_check(hc_verifier *verifier, const hc_part_proof *part, uint32_t step) {
    if (part_contract(verifier, part)) {
        return part_check_scale(verifier, part);
    }
    if (step == 0) {
        return hc_fit_matrix(verifier, part->group, "S", part->S, part->signals);
    }
    step -= 1;
    if (step < part->storage_count) {
        return part_check_storage(verifier, part, step);
    }
    step -= part->storage_count;
    const uint32_t moves = hc_part_shape(verifier, part).move_count;
    const uint32_t ends = hc_part_ends(verifier, part);
    if (step < moves * ends) {
        return part_check_move(verifier, part, step / ends, step % ends);
    }
    step -= moves * ends;
    return part_check_change(verifier, part, step / moves, step % moves);
}
