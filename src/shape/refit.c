#include "shape/refit.h"

#include "shape/chain.h"

#include <math.h>

enum {
    REFIT_MOST_STATES = 64 // for which the choice is short enough for one step
};

// U <- the upper triangle with U'U = the sum of the part's storage matrices. Returns the part's
// pivot; or 1 if there is no factor, since no coordinates follow from that.
static double refit_factor(const hc_part_proof *part, double *U) {
    const size_t n = part->states;
    double least = 1;
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < part->storage_count * (n - i); k++) {
            const size_t at = i * n + i + k % (n - i);
            U[at] += part->P[k / (n - i) * n * n + at];
        }
        const double diagonal = U[i * n + i];
        for (size_t k = 0; k < i * (n - i); k++) {
            const size_t j = i + k % (n - i), row = k / (n - i);
            U[i * n + j] -= U[row * n + i] * U[row * n + j];
        }
        if (!(U[i * n + i] > 0)) {
            return 1;
        }
        least = fmin(least, U[i * n + i] / diagonal);
        const double root = sqrt(U[i * n + i]);
        for (size_t j = i; j < n; j++) {
            U[i * n + j] /= root;
        }
    }
    return least;
}

static void refit_invert(size_t n, const double *U, double *T) {
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j + 1; i-- > 0;) {
            double rest = i == j ? 1 : 0;
            for (size_t k = i + 1; k <= j; k++) {
                rest -= U[i * n + k] * T[k * n + j];
            }
            T[i * n + j] = rest / U[i * n + i];
        }
    }
}

// Keeps the list in the order of the subsystems.
static void refit_insert(hc_coordinates *list, uint32_t count, hc_coordinates coordinates) {
    for (; count > 0 && list[count - 1].subsystem > coordinates.subsystem; count--) {
        list[count] = list[count - 1];
    }
    list[count] = coordinates;
}

double hc_refit(const hc_recast **chain, const hc_certificate *certificate, double fair,
                hc_arena *arena) {
    hc_group *groups = HC_TAKE(arena, hc_group, certificate->part_count);
    hc_coordinates *list = HC_TAKE(arena, hc_coordinates, certificate->part_count);
    uint32_t group_count = 0, count = 0;
    double least = 1;
    for (uint32_t i = 0; groups && list && i < certificate->part_count; i++) {
        const hc_part_proof *part = &certificate->parts[i];
        const size_t n = part->states, used = arena->used;
        double *U = n > 1 && n <= REFIT_MOST_STATES ? HC_TAKE(arena, double, 2 * n * n) : NULL;
        const double pivot = U ? refit_factor(part, U) : 1;
        least = fmin(least, pivot);
        if (part->group.count > 1) {
            groups[group_count++] = part->group;
        }
        if (U && pivot < fair) {
            refit_invert(n, U, U + n * n);
            refit_insert(list, count++,
                         (hc_coordinates){part->group.members[0], part->states, U + n * n, U});
        } else {
            arena->used = used;
        }
    }
    const hc_recasting *recasting = group_count > 0 ? &hc_recast_groups : &hc_recast_coordinates;
    hc_recast *step = group_count + count > 0 ? hc_chain_add(chain, recasting, arena) : NULL;
    if (step) {
        step->group_count = group_count;
        step->groups = groups;
        step->coordinates_count = count;
        step->coordinates = list;
    }
    return least;
}
