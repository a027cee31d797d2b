// The storage follows the plant's modes back from the tick to come. So it changes fastest just
// before the first and the last instant at which that tick can come.
#include "shape/knots.h"

#include <math.h>

enum {
    KNOTS_MOST_SPLITS = 6, // of the last piece before such an instant
    KNOTS_RATIO = 4,       // of two of those pieces
    KNOTS_SMOOTH = 4       // time constants that one cubic can follow
};

// A range of times that is shorter than this share of the period is not cut.
#define KNOTS_LEAST_SHARE 1e-6

// About the speed of the fastest plant, in a form that no choice of units changes.
static double knots_fastest_rate(const hc_model *model) {
    double square = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        const size_t n = own->is_digital ? 0 : own->states;
        for (uint32_t mode = 0; mode < own->mode_count; mode++) {
            const double *A = own->modes[mode].A;
            for (size_t k = 0; k < n * n; k++) {
                square = fmax(square, fabs(A[k] * A[k % n * n + k / n]));
            }
        }
    }
    return sqrt(square);
}

// Appends the knots after the last one, up to `end`. Returns the new count.
static uint32_t knots_cut(double *knots, uint32_t count, double end, uint32_t pieces, double rate) {
    const double start = knots[count - 1];
    double length = (end - start) / pieces;
    for (uint32_t k = 1; k < pieces; k++) {
        knots[count++] = start + k * length;
    }
    for (uint32_t k = 0; k < KNOTS_MOST_SPLITS && length * rate > KNOTS_SMOOTH; k++) {
        length /= KNOTS_RATIO;
        knots[count++] = end - length;
    }
    knots[count++] = end;
    return count;
}

bool hc_knots_choose(hc_recast *recast, const hc_model *model, uint32_t pieces, hc_arena *arena) {
    const hc_tick tick = model->tick;
    const double rate = pieces > 1 ? knots_fastest_rate(model) : 0, share = tick.least / tick.most;
    const uint32_t early = (uint32_t)fmax(round(share * pieces), 1);
    double *knots = HC_TAKE(arena, double, pieces + 2 * KNOTS_MOST_SPLITS + 2);
    if (!knots) {
        return false;
    }
    uint32_t count = 1;
    if (share > KNOTS_LEAST_SHARE) {
        count = knots_cut(knots, count, tick.least, early, rate);
    }
    if (tick.least < tick.most) {
        const bool is_narrow = 1 - share < KNOTS_LEAST_SHARE;
        count = knots_cut(knots, count, tick.most, early < pieces ? pieces - early : 1,
                          is_narrow ? 0 : rate);
    }
    recast->knots = knots;
    recast->knot_count = count;
    return true;
}
