#include "linear/rebase.h"

#include "linear/transform.h"
#include "recast/coordinates.h"

#include <string.h>

enum {
    REBASE_ENCLOSURE_COST = 400 // of one product
};

enum {
    REBASE_FETCH, // these four for each mode
    REBASE_LOAD,
    REBASE_SCHUR,
    REBASE_GRAMIANS,
    REBASE_FACTOR,
    REBASE_DIAGONALISE,
    REBASE_COMPOSE,
    REBASE_APPLY
};

// The pool's blocks.
enum {
    REBASE_REACH,
    REBASE_SIGHT,
    REBASE_ROOT,
    REBASE_PRODUCT,
    REBASE_VECTORS,
    REBASE_SCRATCH
};

size_t hc_rebase_spare(const hc_subsystem *subsystem) {
    return hc_size_multiply(hc_change_work(subsystem), sizeof(hc_enclosure));
}

static hc_subsystem rebase_one_mode(const hc_subsystem *subsystem, uint32_t mode) {
    hc_subsystem one = *subsystem;
    one.mode_count = 1;
    one.modes = mode ? subsystem->modes + mode : subsystem->modes;
    return one;
}

void hc_rebase_carve(hc_rebase *rebase, const hc_subsystem *subsystem, hc_time time,
                     hc_schur *schur, hc_carver *carver) {
    const size_t n = subsystem->states;
    *rebase = (hc_rebase){.original = subsystem,
                          .current = rebase_one_mode(subsystem, 0),
                          .exact = rebase_one_mode(subsystem, 0),
                          .gramians = {.schur = schur, .discrete = time == HC_DISCRETE_TIME}};
    rebase->gramians.diagonals = HC_CARVE(carver, hc_real, n, 2);
    hc_carver modes = {0};
    HC_CARVE(&modes, hc_mode, 1, 1);
    HC_CARVE(&modes, double, n + subsystem->outputs, n + subsystem->inputs);
    HC_CARVE(&modes, hc_remainder, n + subsystem->outputs, n + subsystem->inputs);
    void *memory = hc_carve(carver, modes.used, 1, 1);
    hc_arena arena;
    if (memory && hc_arena_open(&arena, memory, modes.used, NULL) == HC_OK) {
        hc_new_modes_take(&rebase->modes, &rebase->exact, &arena);
    }
}

void hc_rebase_reset(hc_rebase *rebase) {
    rebase->changed = false;
    rebase->current = rebase_one_mode(rebase->original, 0);
}

void hc_rebase_balance(hc_rebase *rebase, hc_real enough) {
    rebase->enough = enough;
    rebase->stage = REBASE_LOAD;
    rebase->mode = rebase->step = 0;
}

void hc_rebase_turn(hc_rebase *rebase) {
    hc_rebase_balance(rebase, -1);
}

static hc_rebase_outcome rebase_fail(hc_rebase *rebase) {
    hc_rebase_reset(rebase);
    return HC_REBASE_FAILED;
}

// Makes `current` the present mode in the coordinates T.
static hc_rebase_outcome rebase_fetch(hc_rebase *rebase, hc_dense *dense) {
    const hc_subsystem one = rebase_one_mode(rebase->original, rebase->mode);
    const hc_coordinates coordinates = {0, one.states, rebase->T, rebase->L};
    rebase->current = rebase->changed ? rebase->exact : one;
    if (!rebase->changed) {
        return HC_REBASE_KEPT;
    }
    if (!hc_change_coordinates(&one, 0, &coordinates, rebase->step, hc_dense_spare(dense),
                               &rebase->modes)) {
        return rebase_fail(rebase);
    }
    dense->work += REBASE_ENCLOSURE_COST * (double)one.states * ((double)one.states + one.inputs);
    rebase->step = (rebase->step + 1) % hc_change_steps(&one);
    return rebase->step == 0 ? HC_REBASE_CHANGED : HC_REBASE_BUSY;
}

static void rebase_load(hc_rebase *rebase, const hc_dense *dense) {
    hc_schur *schur = rebase->gramians.schur;
    hc_load_entries(&rebase->current, rebase->current.modes, rebase->gramians.discrete, 0, 0,
                    schur->n, schur->n, schur->T);
    hc_schur_begin(schur, rebase->enough >= 0);
    if (rebase->mode == 0) {
        memset(dense->pool, 0, 2 * dense->block * sizeof *dense->pool);
    }
}

static hc_real rebase_measure(size_t n, const hc_dense *dense) {
    const hc_real *reach = hc_dense_block(dense, REBASE_REACH);
    const hc_real *sight = hc_dense_block(dense, REBASE_SIGHT);
    hc_real sum = 0;
    for (size_t k = 0; k < n * n; k += n + 1) {
        sum += reach[k] * sight[k];
    }
    return sum / hc_max(dense->kernels->dot(n * n, reach, sight), HC_EPSILON * sum);
}

// With the first Gramian R'R and the second W, this starts on the eigenvalues of R W R'. Their
// diagonals are raised by what rounding has left unknown.
static bool rebase_factor(hc_rebase *rebase, hc_dense *dense) {
    const size_t n = rebase->original->states;
    hc_real *reach = hc_dense_block(dense, REBASE_REACH),
            *root = hc_dense_block(dense, REBASE_ROOT);
    hc_real *sight = hc_dense_block(dense, REBASE_SIGHT), *noise = rebase->gramians.diagonals;
    hc_real *packed = hc_dense_block(dense, REBASE_SCRATCH);
    hc_real *product = hc_dense_block(dense, REBASE_PRODUCT);
    bool factored = false;
    for (int bits = 4; !factored && bits < (HC_FLOAT32 ? 23 : 52); bits += 8) {
        const hc_real share = (hc_real)ldexp((double)HC_EPSILON, bits);
        for (size_t k = 0; k < n * n; k += n + 1) {
            reach[k] = hc_abs(reach[k]) * (1 + share);
            sight[k] = hc_abs(sight[k]) * (1 + share);
        }
        factored = hc_factor_definite(dense, n, reach, packed);
    }
    memset(root, 0, n * n * sizeof *root);
    for (size_t i = 0; factored && i < n; i++) {
        for (size_t j = i; j < n; j++) {
            const hc_real entry = packed[hc_packed_row(n, i) + j];
            root[j * n + i] = i == j ? 1 / entry : entry;
        }
    }
    hc_congruence(dense, n, n, 1, root, sight, packed, false, product);
    rebase->qr = (hc_qr){.n = n,
                         .T = product,
                         .vectors = hc_dense_block(dense, REBASE_VECTORS),
                         .real = noise,
                         .imaginary = noise + n};
    hc_set_identity(n, rebase->qr.vectors, n);
    return factored;
}

// With R W R' = V diag(s)^2 V', the balancing factor is R'V diag(s)^-1/2.
static void rebase_form_factor(hc_rebase *rebase, hc_dense *dense) {
    const size_t n = rebase->original->states;
    hc_real *V = hc_dense_block(dense, REBASE_SCRATCH), *factor = hc_dense_block(dense, 0);
    hc_real largest = 0;
    for (size_t k = 0; k < n; k++) {
        largest = hc_max(largest, rebase->qr.real[k]);
    }
    for (size_t k = 0; k < n; k++) {
        const hc_real square = hc_max(rebase->qr.real[k], 16 * HC_EPSILON * largest);
        for (size_t i = 0; i < n; i++) {
            V[i * n + k] = rebase->qr.vectors[k * n + i] / hc_sqrt(hc_sqrt(square));
        }
    }
    hc_dense_product(dense, n, n, n, 1, hc_as_is(hc_dense_block(dense, REBASE_ROOT), n), V, n,
                     false, factor, n);
    rebase->factor = factor;
}

// After a mode's Gramians: the next mode, or the verdict on their sums.
static hc_rebase_outcome rebase_next_mode(hc_rebase *rebase, const hc_dense *dense) {
    if (++rebase->mode < rebase->original->mode_count) {
        rebase->stage = REBASE_FETCH;
        return HC_REBASE_BUSY;
    }
    rebase->mode = 0;
    rebase->imbalance = rebase_measure(rebase->original->states, dense);
    rebase->stage = REBASE_FACTOR;
    return rebase->imbalance > rebase->enough ? HC_REBASE_BUSY : HC_REBASE_KEPT;
}

static hc_rebase_outcome rebase_step_mode(hc_rebase *rebase, hc_dense *dense) {
    hc_schur *schur = rebase->gramians.schur;
    if (rebase->stage == REBASE_FETCH) {
        const hc_rebase_outcome outcome = rebase_fetch(rebase, dense);
        if (outcome == HC_REBASE_BUSY || outcome == HC_REBASE_FAILED) {
            return outcome;
        }
    } else if (rebase->stage == REBASE_LOAD) {
        rebase_load(rebase, dense);
    } else if (rebase->stage == REBASE_GRAMIANS) {
        return hc_gramians_step(&rebase->gramians, dense) ? rebase_next_mode(rebase, dense)
                                                          : HC_REBASE_BUSY;
    } else if (!hc_schur_step(schur, dense)) {
        return HC_REBASE_BUSY;
    } else if (schur->qr.failed) {
        return rebase_fail(rebase);
    } else if (rebase->enough < 0) {
        rebase->factor = schur->U;
        rebase->stage = REBASE_COMPOSE;
        return HC_REBASE_BUSY;
    } else {
        hc_gramians_begin(&rebase->gramians, &rebase->current);
    }
    rebase->stage++;
    return HC_REBASE_BUSY;
}

hc_rebase_outcome hc_rebase_step(hc_rebase *rebase, hc_dense *dense) {
    const hc_transform transform = {rebase->original->states, rebase->T, rebase->L,
                                    hc_dense_spare(dense)};
    switch (rebase->stage) {
    case REBASE_FACTOR:
        if (!rebase_factor(rebase, dense)) {
            return rebase_fail(rebase);
        }
        break;
    case REBASE_DIAGONALISE:
        if (!hc_qr_step(&rebase->qr, dense)) {
            return HC_REBASE_BUSY;
        }
        rebase_form_factor(rebase, dense);
        break;
    case REBASE_COMPOSE:
        dense->work += 4.0 * HC_DENSE_SLOW * (double)(transform.n * transform.n);
        if (!hc_transform_step(&transform, rebase->factor, !rebase->changed, rebase->step)) {
            return rebase_fail(rebase);
        }
        if (++rebase->step < hc_transform_steps(&transform)) {
            return HC_REBASE_BUSY;
        }
        rebase->changed = true;
        rebase->step = 0;
        break;
    case REBASE_APPLY:
        return rebase_fetch(rebase, dense);
    default:
        return rebase_step_mode(rebase, dense);
    }
    rebase->stage++;
    return HC_REBASE_BUSY;
}
