// Re-certifying from an earlier certificate: as it is, then with new storage matrices for the
// parts that no longer meet their S, and last as the start of a whole search.
#include "solve/state.h"

#include <string.h>

static bool reuse_same_group(hc_group a, hc_group b) {
    return a.count == b.count && b.members &&
           memcmp(a.members, b.members, a.count * sizeof *a.members) == 0;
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
    hc_network *network = &solver->network;
    hc_part_proof *proofs = solver->real_drafts.proofs[solver->real_drafts.spare];
    double *numbers = solver->real_drafts.numbers[solver->real_drafts.spare];
    bool fits = previous->property == solver->options.property && previous->parts &&
                previous->part_count == network->part_count;
    for (uint32_t i = 0; fits && i < previous->part_count; i++) {
        if (previous->parts[i].segments > 0) {
            network->scope.segments = previous->parts[i].segments;
            fits = network->scope.segments <= solver->options.segment_limit;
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

static void reuse_warm(hc_solver *solver) {
    hc_proofs_write(&solver->network, &solver->search.program, &solver->trial);
    solver->search.admm.goal.warm = true;
}

static void reuse_start_cold(hc_solver *solver) {
    if (!solver->has_best) {
        solver->network.scope.segments = 0;
    }
    hc_real_side_search(solver);
}

// The answer must not depend on the earlier certificate, so a start that leads astray is dropped.
static void reuse_judge_start(hc_solver *solver) {
    if (solver->search.end == HC_ADMM_CONVERGED ||
        (solver->has_best && hc_meets_target(solver, &solver->best))) {
        solver->stage = solver->after_balancing;
    } else if (solver->pending) {
        hc_check_begin(solver, reuse_start_cold);
    } else {
        solver->stage = reuse_start_cold;
    }
}

static void reuse_as_start(hc_solver *solver) {
    solver->progress.reuse = HC_REUSE_START;
    solver->message[0] = '\0';
    hc_real_side_search(solver);
    solver->search.on_start = reuse_warm;
    solver->after_balancing = solver->search.on_end;
    solver->search.on_end = reuse_judge_start;
}

// An old bound that still holds is the answer, unless it misses the target.
static bool reuse_suffices(hc_solver *solver, hc_reuse reuse) {
    const bool has_bound =
        solver->options.property != HC_STABILITY && solver->options.property != HC_SUPPLY;
    if (!solver->accepted ||
        (solver->options.stop_at_target && has_bound && !hc_meets_target(solver, &solver->best))) {
        return false;
    }
    solver->progress.reuse = reuse;
    solver->message[0] = '\0';
    hc_finish(solver);
    return true;
}

static void reuse_mend(hc_solver *solver);

static void reuse_judge_mended(hc_solver *solver) {
    if (reuse_suffices(solver, HC_REUSE_MENDED)) {
        return;
    }
    const uint32_t failed = hc_verifier_failed_part(solver->verifier);
    if (failed != HC_NONE && failed > solver->cursor) {
        solver->cursor = failed;
        solver->stage = reuse_mend;
    } else {
        reuse_as_start(solver);
    }
}

static void reuse_scan(hc_solver *solver) {
    solver->phase = HC_PHASE_VERIFY;
    if (++solver->cursor == solver->network.part_count) {
        hc_check_begin(solver, reuse_judge_mended);
    } else if (!hc_verifier_check_part(solver->verifier, solver->cursor)) {
        solver->stage = reuse_mend;
    }
}

static void reuse_take_storage(hc_solver *solver) {
    double *numbers = solver->real_drafts.numbers[solver->real_drafts.spare];
    hc_proof_read_storage(&solver->network, &solver->search.program, solver->cursor,
                          numbers + (solver->trial.parts[solver->cursor].P - numbers));
    // Most often one part has changed. If there are more, a check for each would be quadratic.
    if (solver->cursor == solver->culprit) {
        hc_check_begin(solver, reuse_judge_mended);
    } else {
        hc_check_place(solver);
        solver->stage = reuse_scan;
    }
}

static void reuse_warm_part(hc_solver *solver) {
    hc_proof_write_storage(&solver->network, &solver->search.program, solver->cursor,
                           solver->trial.parts[solver->cursor].P);
    solver->search.admm.goal.warm = true;
}

static void reuse_mend(hc_solver *solver) {
    hc_scope *scope = &solver->network.scope;
    const hc_part_proof *proof = &solver->trial.parts[solver->cursor];
    if (proof->states == 0) {
        reuse_as_start(solver);
        return;
    }
    *scope = (hc_scope){.kind = HC_SCOPE_FIXED,
                        .part = solver->cursor,
                        .supply = proof->S,
                        .segments = scope->segments};
    hc_search_begin(solver, hc_network_emit, &solver->network, reuse_take_storage, reuse_as_start);
    solver->search.on_start = reuse_warm_part;
}

static void reuse_judge_whole(hc_solver *solver) {
    if (!reuse_suffices(solver, HC_REUSE_WHOLE)) {
        solver->cursor = solver->verifier ? hc_verifier_failed_part(solver->verifier) : HC_NONE;
        solver->culprit = solver->cursor;
        solver->after_balancing = solver->cursor == HC_NONE ? reuse_as_start : reuse_mend;
        solver->stage = hc_real_side_balance;
    }
}

void hc_reuse_begin(hc_solver *solver) {
    if (reuse_copy(solver)) {
        hc_real_side_write_trial(solver, solver->options.previous->bound);
        hc_check_begin(solver, reuse_judge_whole);
    } else {
        solver->network.scope.segments = 0;
        solver->stage = hc_real_side_balance;
    }
}
