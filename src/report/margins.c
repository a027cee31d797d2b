#include "report/margins.h"

#include "io/untouched.h"
#include "verify/verify.h"

#include <math.h>
#include <string.h>

enum {
    MARGIN_BISECTIONS = 10
};

typedef struct margin_trial {
    hc_verifier *verifier; // reads `parts`
    hc_part_proof *parts;
    double *S;
    uint32_t index;
    const double *original; // the part's S
    uint32_t inputs;
    bool (*is_urgent)(void);
    bool is_abandoned;
} margin_trial;

// s(S, w, k y) = s(T S T, w, y), with T = diag(I, k I).
static bool margin_holds_at(margin_trial *trial, double factor) {
    trial->is_abandoned = trial->is_abandoned || (trial->is_urgent && trial->is_urgent());
    if (trial->is_abandoned) {
        return false;
    }
    const size_t order = trial->parts[trial->index].signals;
    for (size_t i = 0; i < order; i++) {
        for (size_t j = 0; j < order; j++) {
            const double weight =
                (i < trial->inputs ? 1 : factor) * (j < trial->inputs ? 1 : factor);
            trial->S[i * order + j] = weight * trial->original[i * order + j];
        }
    }
    return hc_verifier_check_part(trial->verifier, trial->index);
}

static bool margin_holds(margin_trial *trial, double margin) {
    return margin_holds_at(trial, 1 + margin) && margin_holds_at(trial, 1 - margin);
}

static double margin_search(margin_trial *trial) {
    double held = HC_LEAST_MARGIN;
    double failed = 1;
    if (margin_holds(trial, failed)) {
        return failed;
    }
    if (!margin_holds(trial, held)) {
        return 0;
    }
    for (int i = 0; i < MARGIN_BISECTIONS; i++) {
        const double middle = sqrt(held * failed);
        *(margin_holds(trial, middle) ? &held : &failed) = middle;
    }
    return held;
}

static double margin_of_part(margin_trial *trial, const hc_model *model, uint32_t index) {
    hc_part_proof *part = &trial->parts[index];
    if (model->subsystems[part->group.members[0]].contract) {
        return -1;
    }
    trial->index = index;
    trial->original = part->S;
    trial->inputs = 0;
    for (uint32_t i = 0; i < part->group.count; i++) {
        trial->inputs += model->subsystems[part->group.members[i]].inputs;
    }
    part->S = trial->S;
    const double margin = margin_search(trial);
    part->S = trial->original;
    return margin;
}

const double *hc_part_margins(const hc_model *model, const hc_certificate *certificate,
                              bool (*is_urgent)(void), hc_arena *arena) {
    const uint32_t count = certificate->part_count;
    const size_t borrowed = arena->borrowed;
    size_t widest = 0;
    for (uint32_t i = 0; i < count; i++) {
        widest = hc_size_max(widest, certificate->parts[i].signals);
    }
    double *margins = HC_TAKE(arena, double, count);
    margin_trial trial = {.parts = HC_BORROW(arena, hc_part_proof, count),
                          .S = HC_BORROW(arena, double, widest *widest),
                          .is_urgent = is_urgent};
    const size_t bytes = hc_verifier_measure(model, certificate, arena);
    void *memory = hc_borrow_untouched(arena, bytes);
    hc_certificate copy = *certificate;
    if (!arena->exhausted && count > 0) {
        copy.parts = memcpy(trial.parts, certificate->parts, count * sizeof *trial.parts);
        trial.verifier = hc_verifier_place(model, &copy, memory, bytes);
        for (uint32_t i = 0; i < count; i++) {
            margins[i] = margin_of_part(&trial, model, i);
        }
    }
    arena->borrowed = borrowed;
    return arena->exhausted || trial.is_abandoned ? NULL : margins;
}
