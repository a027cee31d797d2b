#include "linear/sweep.h"

#include "base/sort.h"

enum {
    SWEEP_GRID = 48,   // the most frequencies that are spaced evenly in their logarithm
    SWEEP_CLIMBS = 8,  // the most peaks that are refined
    SWEEP_PROBES = 40, // the most frequencies for one of them
};

void hc_sweep_carve(hc_peak_sweep *sweep, const hc_plant *plant, const hc_schur *schur,
                    hc_carver *carver) {
    const hc_subsystem *system = plant->problem->system;
    const size_t n = system->states;
    hc_response_carve(&sweep->response, plant, schur, carver);
    sweep->capacity = 3 * n / 2 + SWEEP_GRID + 2 * (size_t)SWEEP_CLIMBS;
    sweep->levels = HC_CARVE(carver, hc_real, sweep->capacity, 1);
    sweep->energies =
        HC_CARVE(carver, hc_real, sweep->capacity, n + system->inputs + system->outputs);
    sweep->seeds = HC_CARVE(carver, hc_level_sample, 2 * n + SWEEP_GRID + 4, 1);
}

hc_real hc_sweep_distance(const hc_peak_sweep *sweep, hc_real omega) {
    const hc_plant *plant = sweep->response.plant;
    hc_real least = HC_REAL_MAX;
    for (size_t k = 0; k < plant->n; k++) {
        const hc_point pole = hc_warped_pole(sweep->response.schur, plant->discrete, k);
        const hc_real across = hc_abs(pole.re), along = hc_abs(pole.im - omega);
        least = hc_min(least, hc_max(across, along) + hc_min(across, along) / 3);
    }
    return least;
}

static void sweep_add_seed(hc_peak_sweep *sweep, hc_real omega) {
    sweep->seeds[sweep->seed_count++].omega = hc_abs(omega);
}

static bool sweep_is_lower(const void *a, const void *b, const void *context) {
    (void)context;
    return ((const hc_level_sample *)a)->omega < ((const hc_level_sample *)b)->omega;
}

// Adds 0 and infinity, and sorts.
static void sweep_order_seeds(hc_peak_sweep *sweep) {
    sweep_add_seed(sweep, 0);
    sweep_add_seed(sweep, (hc_real)INFINITY);
    sweep->seed_count = hc_sort_distinct(sweep->seeds, (uint32_t)sweep->seed_count,
                                         sizeof *sweep->seeds, sweep_is_lower, NULL);
    sweep->tried = sweep->climbs = 0;
    sweep->radius = 0;
    sweep->ceiling = (hc_level_sample){0, (hc_real)INFINITY};
}

// A resonance peaks at its pole, unless the level has a term that is linear in the response.
static bool sweep_peaks_at_poles(const hc_plant *plant) {
    const size_t m = plant->m, k = m + plant->p;
    bool direct = plant->problem->property != HC_L2_GAIN;
    for (size_t i = 0; i < plant->p * m; i++) {
        direct |= plant->J[(m + i / m) * k + i % m] != 0;
    }
    return !direct;
}

void hc_sweep_begin(hc_peak_sweep *sweep, hc_dense *dense) {
    const hc_plant *plant = sweep->response.plant;
    const bool at_poles = sweep_peaks_at_poles(plant);
    hc_real slowest = HC_REAL_MAX, fastest = 0;
    hc_response_begin(&sweep->response, dense);
    sweep->count = sweep->seed_count = 0;
    sweep->peak = (hc_level_sample){0, -HC_REAL_MAX};
    sweep->size = 0;
    for (size_t k = 0; k < plant->n; k++) {
        const hc_point pole = hc_warped_pole(sweep->response.schur, plant->discrete, k);
        const hc_real size = hc_abs(pole.re) + hc_abs(pole.im);
        slowest = size > 0 ? hc_min(slowest, size) : slowest;
        fastest = hc_max(fastest, size);
        for (int side = at_poles ? 0 : -1; pole.im > 0 && side <= !at_poles; side++) {
            sweep_add_seed(sweep, pole.im + (hc_real)side * pole.re);
        }
    }
    const double span = 16 * (double)fastest / (double)slowest;
    const hc_real ratio = hc_max(HC_REAL(1.7), (hc_real)pow(span, 1.0 / SWEEP_GRID));
    hc_real omega = slowest / 4;
    for (size_t k = 0; k < SWEEP_GRID && omega < 4 * fastest; k++) {
        sweep_add_seed(sweep, omega);
        omega *= ratio;
    }
    sweep_order_seeds(sweep);
    size_t kept = 1;
    for (size_t k = 1; k < sweep->seed_count; k++) {
        omega = sweep->seeds[k].omega;
        if (omega - sweep->seeds[kept - 1].omega > hc_sweep_distance(sweep, omega) / 4) {
            sweep->seeds[kept++].omega = omega;
        }
    }
    sweep->seed_count = kept;
}

void hc_sweep_resume(hc_peak_sweep *sweep, const hc_real *real, const hc_real *imaginary,
                     size_t count) {
    const hc_real warp = sweep->response.plant->discrete ? 2 : 1;
    sweep->seed_count = 0;
    for (size_t k = 0; k < count; k++) {
        if (imaginary[k] > 0 &&
            4 * warp * hc_abs(real[k]) < hc_sweep_distance(sweep, warp * imaginary[k])) {
            sweep_add_seed(sweep, warp * imaginary[k]);
        }
    }
    sweep_order_seeds(sweep);
    for (size_t k = 1, crossings = sweep->seed_count; k + 1 < crossings; k++) {
        sweep_add_seed(sweep, (sweep->seeds[k - 1].omega + sweep->seeds[k].omega) / 2);
    }
    sweep_order_seeds(sweep);
}

void hc_sweep_resume_at(hc_peak_sweep *sweep, hc_real omega) {
    const hc_real spacing = hc_sweep_distance(sweep, omega) / 64;
    sweep->seed_count = 0;
    for (int k = -3; k <= 3; k++) {
        sweep_add_seed(sweep, omega + (hc_real)(k * k * k) * spacing);
    }
    sweep_order_seeds(sweep);
}

static hc_level_sample sweep_sample(hc_peak_sweep *sweep, hc_dense *dense, hc_real omega) {
    const hc_point s = hc_point_of_frequency(sweep->response.plant->discrete, hc_abs(omega));
    const hc_level_sample sample = {omega, hc_response_level(&sweep->response, dense, s)};
    sweep->size = hc_max(sweep->response.size, sweep->size);
    if (sample.level > sweep->peak.level) {
        sweep->peak = (hc_level_sample){hc_abs(omega), sample.level};
    }
    return sample;
}

// Samples, and keeps the response: when there is no room, in place of the lowest.
static hc_level_sample sweep_keep(hc_peak_sweep *sweep, hc_dense *dense, hc_real omega) {
    const hc_plant *plant = sweep->response.plant;
    const hc_level_sample sample = sweep_sample(sweep, dense, omega);
    size_t place = sweep->count;
    if (place == sweep->capacity) {
        place = 0;
        for (size_t k = 1; k < sweep->count; k++) {
            place = sweep->levels[k] < sweep->levels[place] ? k : place;
        }
    } else {
        sweep->count++;
    }
    sweep->levels[place] = sample.level;
    hc_response_energies(&sweep->response, dense,
                         sweep->energies + place * (plant->n + plant->m + plant->p));
    return sample;
}

// Starts at the highest seed that is left and is above its neighbours, if it may beat the peak.
static bool sweep_begin_climb(hc_peak_sweep *sweep) {
    const hc_level_sample *seeds = sweep->seeds, ceiling = sweep->ceiling;
    const hc_real peak = sweep->peak.level;
    hc_real best = sweep_peaks_at_poles(sweep->response.plant) ? peak / 2 : peak - sweep->size / 4;
    bool found = false;
    for (size_t k = 0; k + 1 < sweep->seed_count; k++) {
        const hc_level_sample left =
            k ? seeds[k - 1] : (hc_level_sample){-seeds[1].omega, seeds[1].level};
        const hc_real level = seeds[k].level;
        if (level > best && level >= left.level && level >= seeds[k + 1].level &&
            (level < ceiling.level || (level == ceiling.level && seeds[k].omega > ceiling.omega))) {
            sweep->left = left;
            sweep->top = sweep->ceiling = seeds[k];
            sweep->right = seeds[k + 1];
            best = level;
            found = true;
        }
    }
    sweep->radius = HC_REAL(0.5);
    sweep->probes = 0;
    sweep->interpolated = false;
    return found && sweep->climbs++ < SWEEP_CLIMBS;
}

// Where to look next: at the radius on each side of the top, then at the vertex of the parabola
// through those three, and then the same within a smaller radius.
static hc_real sweep_next_probe(hc_peak_sweep *sweep) {
    const hc_real top = sweep->top.omega, reach = sweep->radius * hc_sweep_distance(sweep, top);
    const hc_real before = top - sweep->left.omega, after = sweep->right.omega - top;
    if (hc_max(before, after) > HC_REAL(1.5) * reach) {
        return before > HC_REAL(1.5) * reach ? top - reach : top + reach;
    }
    const hc_real rise = sweep->top.level - sweep->left.level;
    const hc_real fall = sweep->top.level - sweep->right.level;
    const hc_real tolerance = (hc_real)sweep->response.plant->problem->tolerance;
    sweep->interpolated =
        sweep->top.level + hc_max(rise, fall) < sweep->peak.level ||
        (sweep->radius < HC_REAL(0.5) && rise + fall <= 8 * tolerance * hc_abs(sweep->peak.level));
    sweep->radius /= 16;
    const hc_real weight = rise * after + fall * before;
    return weight > 0 ? top + (rise * after * after - fall * before * before) / weight / 2 : top;
}

static void sweep_climb(hc_peak_sweep *sweep, hc_dense *dense) {
    if (sweep->interpolated || sweep->probes++ == SWEEP_PROBES) {
        sweep_keep(sweep, dense, sweep->top.omega);
        sweep->radius = 0;
        return;
    }
    const hc_real omega = sweep_next_probe(sweep);
    if (!(omega > sweep->left.omega && omega < sweep->right.omega) || omega == sweep->top.omega) {
        return;
    }
    const hc_level_sample sample = sweep_sample(sweep, dense, omega);
    const bool is_left = omega < sweep->top.omega;
    if (sample.level > sweep->top.level) {
        *(is_left ? &sweep->right : &sweep->left) = sweep->top;
        sweep->top = sample;
    } else {
        *(is_left ? &sweep->left : &sweep->right) = sample;
    }
}

bool hc_sweep_step(hc_peak_sweep *sweep, hc_dense *dense) {
    if (sweep->tried < sweep->seed_count) {
        sweep->seeds[sweep->tried] = sweep_keep(sweep, dense, sweep->seeds[sweep->tried].omega);
        sweep->tried++;
    } else if (sweep->radius > 0) {
        sweep_climb(sweep, dense);
    } else {
        return !sweep_begin_climb(sweep);
    }
    return false;
}

// theta = 2 atan(omega / 2). Each turn of the loop halves the angle of (x, y).
double hc_sweep_frequency(const hc_peak_sweep *sweep) {
    const double omega = (double)sweep->peak.omega;
    if (!sweep->response.plant->discrete) {
        return omega;
    }
    double x = omega > 2 ? 2 / omega : 1, factor = 2;
    const double y = omega > 2 ? 1 : omega / 2;
    for (int turn = 0; turn < 28; turn++) {
        x += hypot(x, y);
        factor *= 2;
    }
    return factor * y / x;
}
