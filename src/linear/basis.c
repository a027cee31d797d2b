#include "linear/basis.h"

#include "linear/rebase.h"

// An imbalance that costs a search no digits that it needs.
#define BASIS_FAIR (HC_FLOAT32 ? HC_REAL(300.0) : HC_REAL(1e4))

enum {
    BASIS_PASSES = 5
};

struct hc_basis {
    hc_dense dense;
    hc_schur schur;
    hc_rebase rebase;
    unsigned passes;
    hc_basis_outcome outcome;
};

static void basis_carve(hc_basis *basis, const hc_subsystem *subsystem, hc_time time,
                        hc_carver *carver) {
    hc_dense_carve(&basis->dense, hc_plant_side(subsystem), hc_rebase_spare(subsystem), carver);
    hc_schur_carve(&basis->schur, subsystem->states, carver);
    hc_rebase_carve(&basis->rebase, subsystem, time, &basis->schur, carver);
}

size_t hc_basis_bytes(const hc_subsystem *subsystem) {
    hc_basis basis;
    hc_carver carver = {NULL, hc_size_align(sizeof basis)};
    basis_carve(&basis, subsystem, HC_CONTINUOUS_TIME, &carver);
    return carver.used;
}

hc_basis *hc_basis_open(const hc_subsystem *subsystem, hc_time time, bool insist, double *T,
                        double *L, hc_arena *arena) {
    hc_carver carver = {hc_arena_take(arena, hc_basis_bytes(subsystem), 1), 0};
    hc_basis *basis = HC_CARVE(&carver, hc_basis, 1, 1);
    if (!basis) {
        return NULL;
    }
    basis_carve(basis, subsystem, time, &carver);
    basis->rebase.T = T;
    basis->rebase.L = L;
    hc_rebase_balance(&basis->rebase, insist ? 2 : BASIS_FAIR);
    basis->outcome = subsystem->states > 1 && subsystem->mode_count ? HC_BASIS_BUSY : HC_BASIS_KEPT;
    return basis;
}

hc_basis_outcome hc_basis_step(hc_basis *basis) {
    const double end = basis->dense.work + HC_DENSE_SLICE;
    while (basis->outcome == HC_BASIS_BUSY && basis->dense.work < end) {
        const hc_rebase_outcome outcome = hc_rebase_step(&basis->rebase, &basis->dense);
        if (outcome == HC_REBASE_CHANGED && ++basis->passes < BASIS_PASSES) {
            hc_rebase_balance(&basis->rebase, HC_REBASE_SETTLED);
        } else if (outcome != HC_REBASE_BUSY) {
            basis->outcome = basis->rebase.changed ? HC_BASIS_CHANGED : HC_BASIS_KEPT;
        }
    }
    return basis->outcome;
}
