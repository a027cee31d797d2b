// Re-certifying from an earlier certificate: as it is, then with new storage matrices for the
// parts that no longer meet their S, and last as the start of a whole search.
#include "solve/descent.h"
#include "solve/options.h"
#include "solve/real.h"
#include "solve/state.h"

#include <string.h>

// The phases of mending. hc_place.cursor is the part.
enum {
    REUSE_NEW,
    REUSE_SEARCHING,
    REUSE_SCANNING,
    REUSE_CHECKING
};

static bool reuse_same_group(hc_group a, hc_group b) {
    bool same = a.count == b.count && b.members;
    for (uint32_t k = 0; same && k < a.count; k++) {
        same = a.members[k] == b.members[k];
    }
    return same;
}

// The earlier proof for the same group, which is most often at the same place; or NULL.
static const hc_part_proof *reuse_find(const hc_certificate *previous, hc_group group,
                                       uint32_t place) {
    for (uint32_t k = 0; k < previous->part_count; k++) {
        const hc_part_proof *proof = &previous->parts[(place + k) % previous->part_count];
        if (reuse_same_group(group, proof->group)) {
            return proof;
        }
    }
    return NULL;
}

static bool reuse_copy_numbers(double *draft, const double *to, const double *from, size_t count) {
    if (count > 0 && from) {
        memcpy(draft + (to - draft), from, count * sizeof *from);
    }
    return count == 0 || from;
}

// Copies the earlier certificate to the spare draft, if it has the shapes of this search.
static bool reuse_copy(hc_solver *solver) {
    const hc_certificate *previous = solver->options.previous;
    hc_network *network = solver->network;
    hc_part_proof *proofs = solver->real_drafts.proofs[solver->real_drafts.spare];
    double *numbers = solver->real_drafts.numbers[solver->real_drafts.spare];
    const hc_scope finest = hc_finest_scope(&solver->options);
    bool fits = previous->property == solver->options.property && previous->parts &&
                previous->part_count == network->part_count;
    for (uint32_t i = 0; fits && i < previous->part_count; i++) {
        const hc_part_proof *old = &previous->parts[i];
        if (old->segments > 0) {
            network->scope.segments = old->segments;
            network->scope.degree = old->degree > 1 ? old->degree : 0;
            fits = network->scope.degree == finest.degree && old->segments <= finest.segments;
        }
    }
    if (fits) {
        hc_proofs_lay_out(network, proofs, numbers);
    }
    for (uint32_t i = 0; fits && i < network->part_count; i++) {
        hc_part_proof *proof = &proofs[i];
        const hc_part_proof *old = reuse_find(previous, proof->group, i);
        const size_t n = proof->states;
        fits = old && old->states == n && old->signals == proof->signals &&
               old->storage_count == proof->storage_count && old->segments == proof->segments &&
               reuse_copy_numbers(numbers, proof->P, old->P, proof->storage_count * n * n) &&
               reuse_copy_numbers(numbers, proof->S, old->S, proof->signals * proof->signals);
        proof->scale = old ? old->scale : 0;
    }
    return fits;
}

// An old bound that still holds is the answer, unless it misses the target.
static bool reuse_suffices(hc_solver *solver, hc_outcome verdict, hc_reuse reuse) {
    const bool has_bound = hc_has_bound(solver->options.property);
    if (verdict != HC_YES ||
        (solver->options.stop_at_target && has_bound && !hc_check_has_enough(solver))) {
        return false;
    }
    solver->progress.reuse = reuse;
    solver->progress.improvable = has_bound;
    solver->message[0] = '\0';
    return true;
}

// Makes the previous certificate the trial. One with the shapes of a plain separable search is
// copied, so that it can be mended.
static bool reuse_write_trial(hc_solver *solver) {
    const hc_certificate *previous = solver->options.previous;
    const hc_proof *proof = solver->options.proof;
    if (solver->network && !solver->working && !proof->recasting && !previous->recast) {
        solver->findings.has_start = reuse_copy(solver);
        if (solver->findings.has_start) {
            hc_real_write_trial(solver, previous->bound);
            return true;
        }
        solver->network->scope.segments = 0;
    }
    return proof->take_previous && proof->take_previous(solver);
}

hc_outcome hc_reuse_whole(hc_solver *solver, hc_place *place) {
    if (hc_place_is_new(place)) {
        return solver->options.previous && reuse_write_trial(solver) ? HC_BUSY : HC_NO;
    }
    const hc_outcome verdict = hc_check_step(solver);
    if (verdict == HC_BUSY) {
        return HC_BUSY;
    }
    const hc_verifier *verifier = solver->check.verifier;
    solver->findings.broken_part = verifier ? hc_verifier_failed_part(verifier) : HC_NONE;
    return hc_answer(reuse_suffices(solver, verdict, HC_REUSE_WHOLE));
}

static void reuse_warm_part(hc_solver *solver) {
    const uint32_t part = solver->network->scope.part;
    hc_proof_write_storage(solver->network, &solver->search.program, part,
                           solver->check.trial.parts[part].P);
}

// Starts the search for a part's storage under its old S.
static hc_outcome reuse_begin_part(hc_solver *solver, hc_place *place, uint32_t part) {
    if (part == HC_NONE || solver->check.trial.parts[part].states == 0) {
        return HC_NO;
    }
    hc_scope *scope = &solver->network->scope;
    *scope = (hc_scope){.kind = HC_SCOPE_FIXED,
                        .part = part,
                        .supply = solver->check.trial.parts[part].S,
                        .segments = scope->segments,
                        .degree = scope->degree};
    hc_search_begin(solver, hc_network_emit, solver->network);
    solver->search.warm = reuse_warm_part;
    *place = (hc_place){REUSE_SEARCHING, part};
    return HC_BUSY;
}

static hc_outcome reuse_search_part(hc_solver *solver, hc_place *place) {
    const hc_search_event event = hc_search_step(solver);
    if (event == HC_SEARCH_POINT) {
        double *numbers = solver->real_drafts.numbers[solver->real_drafts.spare];
        hc_proof_read_storage(solver->network, &solver->search.program, place->cursor,
                              numbers + (solver->check.trial.parts[place->cursor].P - numbers));
        // Most often one part has changed. If there are more, a check for each would be quadratic.
        place->phase = REUSE_CHECKING;
        if (place->cursor != solver->findings.broken_part) {
            hc_check_place(solver);
            place->phase = REUSE_SCANNING;
        }
    }
    if (event == HC_SEARCH_OVER) {
        return HC_NO;
    }
    return event == HC_SEARCH_CUT ? HC_CUT : HC_BUSY;
}

static hc_outcome reuse_scan(hc_solver *solver, hc_place *place) {
    solver->phase = HC_PHASE_VERIFY;
    if (++place->cursor == solver->network->part_count) {
        place->phase = REUSE_CHECKING;
    } else if (!hc_verifier_check_part(solver->check.verifier, place->cursor)) {
        return reuse_begin_part(solver, place, place->cursor);
    }
    return HC_BUSY;
}

static hc_outcome reuse_check_mended(hc_solver *solver, hc_place *place) {
    const hc_outcome verdict = hc_check_step(solver);
    if (verdict == HC_BUSY || reuse_suffices(solver, verdict, HC_REUSE_MENDED)) {
        return verdict;
    }
    const uint32_t failed = hc_verifier_failed_part(solver->check.verifier);
    return failed > place->cursor ? reuse_begin_part(solver, place, failed) : HC_NO;
}

hc_outcome hc_reuse_mend(hc_solver *solver, hc_place *place) {
    switch (place->phase) {
    case REUSE_NEW:
        return solver->findings.has_start
                   ? reuse_begin_part(solver, place, solver->findings.broken_part)
                   : HC_NO;
    case REUSE_SEARCHING:
        return reuse_search_part(solver, place);
    case REUSE_SCANNING:
        return reuse_scan(solver, place);
    default:
        return reuse_check_mended(solver, place);
    }
}

static void reuse_warm(hc_solver *solver) {
    hc_proofs_write(solver->network, &solver->search.program, &solver->check.trial);
}

// The answer must not depend on the earlier certificate, so a start that leads astray is dropped.
hc_outcome hc_reuse_start(hc_solver *solver, hc_place *place) {
    if (!solver->findings.has_start) {
        return HC_NO;
    }
    if (hc_place_is_new(place)) {
        solver->progress.reuse = HC_REUSE_START;
        hc_real_begin_search(solver);
        solver->search.warm = reuse_warm;
    }
    const hc_outcome outcome = hc_descent_step(solver, hc_real_read_point);
    if (outcome == HC_BUSY || outcome == HC_CUT) {
        return outcome;
    }
    if (solver->search.end == HC_ADMM_CONVERGED || hc_check_has_enough(solver)) {
        return HC_YES;
    }
    if (!solver->check.has_best) {
        solver->network->scope.segments = 0;
    }
    return HC_NO;
}
