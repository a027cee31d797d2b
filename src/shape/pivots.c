// Gaussian elimination on the rows of C, each with its largest entry as the pivot. An entry is
// weighed by its state's row of B, so that the choice does not depend on the states' units.
#include "shape/pivots.h"

#include <math.h>

static void pivots_weigh(double *rows, const hc_subsystem *system) {
    const size_t n = system->states, m = system->inputs;
    for (size_t k = 0; k < n; k++) {
        double weight = 0;
        for (size_t i = 0; i < m; i++) {
            weight = fmax(weight, fabs(system->modes->B[k * m + i]));
        }
        for (size_t i = 0; i < m; i++) {
            rows[i * n + k] = system->modes->C[i * n + k] * weight;
        }
    }
}

bool hc_pivots_choose(hc_recast *recast, const hc_subsystem *system, hc_arena *arena) {
    const size_t n = system->states, m = system->inputs, borrowed = arena->borrowed;
    uint32_t *pivots = HC_TAKE(arena, uint32_t, m);
    double *rows = HC_BORROW(arena, double, m *n);
    bool *is_taken = HC_BORROW(arena, bool, n);
    if (!is_taken) {
        return false;
    }
    pivots_weigh(rows, system);
    for (size_t i = 0; i < m; i++) {
        const double *row = rows + i * n;
        size_t best = n;
        for (size_t k = 0; k < n; k++) {
            best = !is_taken[k] && (best == n || fabs(row[k]) > fabs(row[best])) ? k : best;
        }
        is_taken[best] = true;
        pivots[i] = (uint32_t)best;
        for (double *later = rows + (i + 1) * n; row[best] != 0 && later < rows + m * n;
             later += n) {
            const double share = later[best] / row[best];
            for (size_t k = 0; k < n; k++) {
                later[k] -= share * row[k];
            }
        }
    }
    arena->borrowed = borrowed;
    recast->pivots = pivots;
    recast->pivot_count = (uint32_t)m;
    return true;
}
