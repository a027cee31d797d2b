// Passivity with no feedthrough holds only with P B = C' / 2 exactly. With K = C B symmetric and
// positive definite, and x1 the pivots among the states (x1, x2), let
//
//     eta = x2 - B2 K^-1 z,    so that    x = B K^-1 z + (-C1^-1 C2 eta, eta).
//
// Then eta' = (A x)2 - B2 K^-1 C A x has no d in it, and with u = -K^-1 C A x,
//
//     (z'K^-1 z / 2)' = d'z - z'u.
//
// So if the system from z to u, with the state eta, has the input index nu, then the sum of its
// storage and z'K^-1 z / 2 proves the output index nu of the given one.
#include "base/bits.h"
#include "recast/recast.h"

#include <string.h>

typedef struct inverse_job {
    const hc_subsystem *old;
    size_t n, m;
    uint32_t *order;       // [n] the states: x1, then x2
    hc_enclosure *by_K;    // [m * (m + 2 n)]: K^-1 [K, C, B']
    hc_enclosure *by_C1;   // [m * n]: C1^-1 [C1, C2]
    hc_enclosure *x, *A_x; // [n * n] each: on (eta, z)
    hc_enclosure *u;       // [m * n]
} inverse_job;

static hc_enclosure inverse_B(const inverse_job *job, size_t state, size_t input) {
    return hc_mode_entry(job->old, job->old->modes, state, job->n + input);
}

static hc_enclosure inverse_C(const inverse_job *job, size_t output, size_t state) {
    return hc_mode_entry(job->old, job->old->modes, job->n + output, state);
}

// Whether D is exactly 0, and B and C are exactly the same in all modes.
static bool inverse_applies(const inverse_job *job) {
    const hc_subsystem *old = job->old;
    const size_t width = job->n + job->m;
    for (uint32_t mode = 0; mode < old->mode_count; mode++) {
        for (size_t k = 0; k < width * width; k++) {
            const size_t row = k / width, column = k % width;
            const hc_enclosure entry = hc_mode_entry(old, &old->modes[mode], row, column);
            if (row >= job->n && column >= job->n
                    ? !hc_enclosure_is_zero(entry)
                    : (row >= job->n || column >= job->n) && mode > 0 &&
                          !hc_enclosures_are_same(entry,
                                                  hc_mode_entry(old, old->modes, row, column))) {
                return false;
            }
        }
    }
    return true;
}

// K_ij - K_ji, in which products of the very same two numbers cancel.
static bool inverse_is_symmetric(const inverse_job *job, size_t i, size_t j) {
    hc_enclosure difference = hc_enclose(0);
    for (size_t k = 0; k < job->n; k++) {
        const hc_enclosure Ci = inverse_C(job, i, k), Cj = inverse_C(job, j, k);
        const hc_enclosure Bi = inverse_B(job, k, i), Bj = inverse_B(job, k, j);
        if (!hc_enclosures_are_same(Ci, Bi) || !hc_enclosures_are_same(Cj, Bj)) {
            difference = hc_enclose_add_product(difference, Ci, Bj);
            difference = hc_enclose_add_product(difference, hc_enclosure_negative(Cj), Bi);
        }
    }
    return hc_enclosure_is_zero(difference);
}

static bool inverse_order(const inverse_job *job, const hc_recast *recast) {
    if (recast->pivot_count != job->m || job->m > job->n || !recast->pivots) {
        return false;
    }
    size_t count = job->m;
    memcpy(job->order, recast->pivots, job->m * sizeof *job->order);
    for (uint32_t state = 0; state < job->n; state++) {
        bool is_pivot = false;
        for (size_t k = 0; k < job->m; k++) {
            is_pivot = is_pivot || recast->pivots[k] == state;
        }
        if (!is_pivot && count == job->n) {
            return false; // a pivot is repeated, or is no state
        }
        if (!is_pivot) {
            job->order[count++] = state;
        }
    }
    return true;
}

// A symmetric K whose pivots are all positive is positive definite.
static const char *inverse_eliminate(const inverse_job *job) {
    const size_t n = job->n, m = job->m, width = m + 2 * n;
    for (size_t i = 0; i < m; i++) {
        hc_enclosure *row = job->by_K + i * width;
        for (size_t k = 0; k < n; k++) {
            for (size_t j = 0; j < m; j++) {
                row[j] = hc_enclose_add_product(row[j], inverse_C(job, i, k), inverse_B(job, k, j));
            }
            row[m + k] = inverse_C(job, i, k);
            row[m + n + k] = inverse_B(job, k, i);
            job->by_C1[i * n + k] = inverse_C(job, i, job->order[k]);
        }
        for (size_t j = 0; j < i; j++) {
            if (!inverse_is_symmetric(job, i, j)) {
                return "with no feedthrough, passivity needs C B to be exactly symmetric";
            }
        }
    }
    for (size_t i = 0; i < m; i++) {
        if (!(job->by_K[i * width + i].high > 0) || !hc_enclose_eliminate(job->by_K, m, width, i)) {
            return "with no feedthrough, passivity needs C B to be positive definite";
        }
        if (!hc_enclose_eliminate(job->by_C1, m, n, i)) {
            return "the outputs do not determine the states that are pivots";
        }
    }
    return NULL;
}

static void inverse_write_states(const inverse_job *job) {
    const size_t n = job->n, m = job->m;
    for (size_t k = 0; k < n; k++) {
        hc_enclosure *row = job->x + job->order[k] * n;
        for (size_t j = m; j < n; j++) {
            row[j - m] = k < m ? hc_enclosure_negative(job->by_C1[k * n + j]) : hc_enclose(j == k);
        }
        for (size_t i = 0; i < m; i++) {
            row[n - m + i] = job->by_K[i * (m + 2 * n) + m + n + job->order[k]];
        }
    }
}

static void inverse_write_mode(const inverse_job *job, const hc_new_modes *modes, uint32_t mode) {
    const size_t n = job->n, m = job->m;
    memset(job->A_x, 0, n * n * sizeof *job->A_x);
    memset(job->u, 0, m * n * sizeof *job->u);
    for (size_t k = 0; k < n; k++) {
        for (size_t j = 0; j < n; j++) { // a row of x2 has one entry on eta
            const size_t state = job->order[j], first = j < m ? 0 : j - m;
            const hc_enclosure entry = hc_mode_entry(job->old, &job->old->modes[mode], k, state);
            hc_enclosure *sums = job->A_x + k * n;
            hc_enclose_add_row(sums + first, entry, job->x + state * n + first, j < m ? n - m : 1);
            hc_enclose_add_row(sums + n - m, entry, job->x + state * n + n - m, m);
        }
        for (size_t i = 0; i < m; i++) {
            hc_enclose_add_row(job->u + i * n,
                               hc_enclosure_negative(job->by_K[i * (m + 2 * n) + m + k]),
                               job->A_x + k * n, n);
        }
    }
    for (size_t row = 0; row < n; row++) {
        hc_enclosure *own =
            row < n - m ? job->A_x + job->order[m + row] * n : job->u + (row + m - n) * n;
        for (size_t i = 0; row < n - m && i < m; i++) {
            hc_enclose_add_row(own, inverse_B(job, job->order[m + row], i), job->u + i * n, n);
        }
        for (size_t column = 0; column < n; column++) {
            hc_new_modes_set(modes, mode, row, column, own[column]);
        }
    }
}

static const char *inverse_write(inverse_job *job, const hc_recast *recast, hc_subsystem *own,
                                 hc_arena *arena) {
    const size_t n = job->n, m = job->m;
    job->order = HC_BORROW(arena, uint32_t, n);
    job->by_K = HC_BORROW(arena, hc_enclosure, m * (m + 2 * n));
    job->by_C1 = HC_BORROW(arena, hc_enclosure, m * n);
    job->x = HC_BORROW(arena, hc_enclosure, n * n);
    job->A_x = HC_BORROW(arena, hc_enclosure, n * n);
    job->u = HC_BORROW(arena, hc_enclosure, m * n);
    if (arena->exhausted || !inverse_order(job, recast)) {
        return "there must be one pivot among the states for each output";
    }
    own->states -= own->inputs;
    hc_new_modes modes;
    const char *fault =
        hc_new_modes_take(&modes, own, arena) ? inverse_eliminate(job) : HC_NO_MEMORY;
    if (!fault) {
        inverse_write_states(job);
    }
    for (uint32_t mode = 0; !fault && mode < own->mode_count; mode++) {
        inverse_write_mode(job, &modes, mode);
    }
    return fault;
}

const char *hc_apply_inverse(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const hc_model *model = state->model;
    if (state->holder == HC_NO_PLACE || model->time != HC_CONTINUOUS_TIME) {
        return "the inverse needs the whole loop, in continuous time";
    }
    if (state->property != HC_OUTPUT_PASSIVITY &&
        !(state->property == HC_INPUT_PASSIVITY && hc_bits_zero(state->bound))) {
        return "the inverse proves an output index, or an input index of 0";
    }
    const hc_subsystem *old = &model->subsystems[state->holder];
    inverse_job job = {.old = old, .n = old->states, .m = old->inputs};
    if (!inverse_applies(&job)) {
        return "the inverse needs no feedthrough, and exactly the same B and C in all modes";
    }
    const size_t borrowed = arena->borrowed;
    hc_model *changed = HC_TAKE(arena, hc_model, 1);
    hc_subsystem *list = changed ? hc_copy_model(changed, model, 0, arena) : NULL;
    const char *fault =
        list ? inverse_write(&job, recast, &list[state->holder], arena) : HC_NO_MEMORY;
    arena->borrowed = borrowed;
    state->model = changed;
    state->property = HC_INPUT_PASSIVITY;
    return fault;
}
