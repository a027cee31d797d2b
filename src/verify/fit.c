// Whether a certificate fits its model: coverage, shapes, symmetry and finiteness.
#include "base/bits.h"
#include "model/check.h"
#include "model/dwell.h"
#include "verify/state.h"

enum {
    FIT_MAX_COMBINATIONS = 1 << 20, // moves, or storage matrices, of one part
    FIT_MAX_DWELL_MODES = 1 << 12
};

bool hc_refuse(hc_verifier *verifier, const char *cause) {
    HC_SAY(verifier, "%s%s", verifier->message[0] ? ": " : "", cause);
    return false;
}

void hc_say_group(hc_verifier *verifier, hc_group group) {
    hc_append_group(verifier->message, HC_REFUSAL_BYTES, verifier->model, group);
}

static bool fit_refuse_subsystem(hc_verifier *verifier, uint32_t subsystem, const char *cause) {
    hc_say_group(verifier, (hc_group){1, &subsystem});
    return hc_refuse(verifier, cause);
}

bool hc_fit_count(hc_verifier *verifier, hc_group group, const char *what, uint32_t given,
                  uint32_t needed) {
    if (given != needed) {
        hc_say_group(verifier, group);
        HC_SAY(verifier, ": %s is %u in the certificate, and must be %u", what, (unsigned)given,
               (unsigned)needed);
    }
    return given == needed;
}

static bool fit_needs_proof(const hc_subsystem *subsystem, bool machines) {
    return machines ? subsystem->machine != NULL : subsystem->mode_count > 0 || subsystem->contract;
}

static bool fit_mark_members(hc_verifier *verifier, hc_group group, bool machines, bool *covered) {
    const hc_model *model = machines ? verifier->given : verifier->model;
    if (group.count == 0 || !group.members) {
        return hc_refuse(verifier, "the certificate has an entry for no subsystem");
    }
    for (uint32_t i = 0; i < group.count; i++) {
        uint32_t member = group.members[i];
        if (member >= model->subsystem_count) {
            HC_SAY(verifier, "subsystem %u", (unsigned)member);
            return hc_refuse(verifier, "it is in the certificate, and not in the model");
        }
        const char *cause = NULL;
        if (!fit_needs_proof(&model->subsystems[member], machines)) {
            cause = machines ? "it has no machine, so it takes no R"
                             : "it has no modes and no contract, so it takes no S";
        } else if (covered[member]) {
            cause = "the certificate covers it twice";
        } else if (group.count > 1 && model->subsystems[member].contract) {
            cause = "a contract cannot be merged";
        }
        if (cause) {
            return fit_refuse_subsystem(verifier, member, cause);
        }
        covered[member] = true;
    }
    return true;
}

bool hc_fit_cover(hc_verifier *verifier, const hc_group *groups, uint32_t count, bool machines,
                  hc_arena *arena) {
    const hc_model *model = machines ? verifier->given : verifier->model;
    const size_t borrowed = arena->borrowed;
    bool *covered = HC_BORROW(arena, bool, model->subsystem_count);
    bool fits = covered != NULL;
    for (uint32_t i = 0; fits && i < count; i++) {
        fits = fit_mark_members(verifier, groups[i], machines, covered);
    }
    for (uint32_t i = 0; fits && i < model->subsystem_count; i++) {
        if (!covered[i] && fit_needs_proof(&model->subsystems[i], machines)) {
            fits = fit_refuse_subsystem(verifier, i,
                                        machines ? "the certificate does not cover its machine"
                                                 : "the certificate does not cover it");
        }
    }
    arena->borrowed = borrowed;
    return fits;
}

// Why the part cannot be checked at all, or NULL. Counts the control points in its shape.
static const char *fit_part_fault(const hc_verifier *verifier, const hc_part_proof *part,
                                  hc_group_shape *shape) {
    if (shape->move_count > FIT_MAX_COMBINATIONS || shape->storage_count > FIT_MAX_COMBINATIONS) {
        return "there are more than 2^20 combinations of modes or machine states";
    }
    if (shape->states + shape->inputs + shape->outputs > HC_FORM_MAX_ORDER) {
        return "there are more than 32768 states and signals";
    }
    if (part->degree > 3) {
        return "the degree is above 3";
    }
    if (verifier->clock && shape->move_count > 0) {
        return verifier->clock->fit(verifier, part, shape);
    }
    if (part->segments == 0) {
        return NULL;
    }
    if (!(hc_group_dwell(verifier->model, verifier->moves, part->group) > 0.0)) {
        return "segments need exactly one subsystem that switches, with a dwell time";
    }
    if (shape->move_count > FIT_MAX_DWELL_MODES ||
        (uint64_t)shape->move_count * part->segments > FIT_MAX_COMBINATIONS) {
        return "a dwell time takes at most 2^12 modes, and 2^20 segments in all";
    }
    shape->storage_count = shape->move_count * hc_part_points(part);
    return NULL;
}

bool hc_fit_part(hc_verifier *verifier, const hc_part_proof *part) {
    hc_group_shape shape = {0};
    if (!verifier->model->subsystems[part->group.members[0]].contract) {
        shape = hc_part_shape(verifier, part);
    }
    const char *fault = fit_part_fault(verifier, part, &shape);
    if (fault) {
        hc_say_group(verifier, part->group);
        return hc_refuse(verifier, fault);
    }
    return hc_fit_count(verifier, part->group, "the number of matrices P", part->storage_count,
                        shape.storage_count) &&
           hc_fit_count(verifier, part->group, "the order of P", part->states, shape.states) &&
           hc_fit_count(verifier, part->group, "the order of S", part->signals,
                        shape.inputs + shape.outputs);
}

static const char *fit_entry_fault(double entry, double mirror) {
    if (!hc_bits_finite(entry) || !hc_bits_finite(mirror)) {
        return "finite";
    }
    return hc_bits_equal(entry, mirror) ? NULL : "symmetric";
}

bool hc_fit_matrix(hc_verifier *verifier, hc_group group, const char *name, const double *matrix,
                   uint32_t order) {
    if (order > 0 && !matrix) {
        hc_say_group(verifier, group);
        HC_SAY(verifier, ": %s is missing", name);
        return false;
    }
    for (size_t i = 0; i < order; i++) {
        for (size_t j = 0; j <= i; j++) {
            const char *fault = fit_entry_fault(matrix[i * order + j], matrix[j * order + i]);
            if (fault) {
                hc_say_group(verifier, group);
                HC_SAY(verifier, ": %s is not %s at (%zu, %zu)", name, fault, i, j);
                return false;
            }
        }
    }
    return true;
}

bool hc_fit_gain(hc_verifier *verifier, double gain) {
    return (hc_bits_finite(gain) && !hc_bits_negative(gain)) ||
           hc_refuse(verifier, "the gain must be finite and not negative");
}
