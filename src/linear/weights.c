#include "linear/weights.h"

#include <string.h>

// Shares of the slack, which leave room for the frequencies between the samples.
#define WEIGHTS_SPREAD HC_REAL(0.02) // for each of: the least on x, the least on d, the outer
#define WEIGHTS_SHAPED HC_REAL(0.5)

// Multiples of the need.
#define WEIGHTS_LEAST_SAFETY HC_REAL(1.6)
#define WEIGHTS_AMPLE_SAFETY (HC_FLOAT32 ? HC_REAL(30.0) : HC_REAL(1e3))

// A signal counts as excited at least this much, beside the one of its kind that is excited most.
#define WEIGHTS_FLOOR (HC_FLOAT32 ? HC_REAL(1e-4) : HC_REAL(1e-8))

enum {
    WEIGHTS_ROUNDS = 6
};

enum {
    WEIGHTS_FORM,
    WEIGHTS_SOLVE,
    WEIGHTS_MAP_BACK,
    WEIGHTS_MEASURE
};

void hc_weights_carve(hc_weights *weights, const hc_peak_sweep *sweep, hc_margins *margins,
                      hc_carver *carver) {
    const hc_subsystem *system = margins->plant->problem->system;
    const size_t n = system->states, m = system->inputs;
    *weights = (hc_weights){.sweep = sweep, .margins = margins, .thrift = 1};
    weights->inner = HC_CARVE(carver, hc_real, n + m, 1);
    weights->diagonal = HC_CARVE(carver, hc_real, n, 1);
    weights->least = HC_CARVE(carver, hc_real, n + m, 1);
    weights->outer = HC_CARVE(carver, hc_real, m + system->outputs, 1);
}

static hc_real weights_slack(const hc_weights *weights, size_t sample) {
    return (hc_real)(weights->level - (double)weights->sweep->levels[sample]);
}

// The largest share of the slack that weights on `count` of (x, d, z), from `first` on, take.
static hc_real weights_cost(const hc_weights *weights, size_t first, size_t count,
                            const hc_real *on) {
    const hc_plant *plant = weights->margins->plant;
    const hc_real *energies = weights->sweep->energies + first;
    hc_real most = 0;
    for (size_t k = 0; k < weights->sweep->count; k++) {
        hc_real sum = 0;
        for (size_t i = 0; i < count; i++) {
            sum += on[i] * energies[i];
        }
        const hc_real slack = weights_slack(weights, k);
        most = hc_max(most, slack > 0 && sum <= HC_REAL_MAX ? sum / slack : HC_REAL_MAX);
        energies += plant->n + plant->m + plant->p;
    }
    return most;
}

// Gives each of `count` signals an equal share of the slack. `units` are their sizes, or NULL.
static void weights_spread(const hc_weights *weights, size_t first, size_t count,
                           const hc_real *units, hc_real *out) {
    const hc_plant *plant = weights->margins->plant;
    const hc_real *energies = weights->sweep->energies + first;
    hc_real most = 0;
    memset(out, 0, count * sizeof *out);
    for (size_t k = 0; k < weights->sweep->count; k++) {
        const hc_real per_slack = 1 / weights_slack(weights, k);
        for (size_t i = 0; i < count; i++) {
            out[i] = hc_max(energies[i] * per_slack, out[i]);
        }
        energies += plant->n + plant->m + plant->p;
    }
    for (size_t i = 0; i < count; i++) {
        most = hc_max(most, units ? out[i] / (units[i] * units[i]) : out[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const hc_real floor = most > 0 ? WEIGHTS_FLOOR * most : 1;
        const hc_real cost = hc_max(out[i], units ? floor * units[i] * units[i] : floor);
        out[i] = weights->thrift * WEIGHTS_SPREAD / (hc_real)count / cost;
    }
}

// S <- the claim less the outer weights. Where the claim has only a square, little is needed.
static void weights_set_supply(const hc_weights *weights) {
    const hc_plant *plant = weights->margins->plant;
    const size_t k = plant->m + plant->p;
    for (size_t i = 0; i < k; i++) {
        hc_real *row = weights->margins->S + i * k;
        bool alone = true;
        for (size_t j = 0; j < k; j++) {
            row[j] = (hc_real)hc_plant_claim(plant, weights->level, i, j);
            alone &= (row[j] != 0) == (i == j);
        }
        weights->outer[i] /= 2;
        if (alone) {
            weights->outer[i] = hc_min(weights->outer[i], HC_REAL(1e-6) * hc_abs(row[i]));
        }
        row[i] -= weights->outer[i];
    }
}

void hc_weights_begin(hc_weights *weights, double level) {
    const hc_plant *plant = weights->margins->plant;
    const size_t n = plant->n, m = plant->m;
    weights->level = level;
    weights_spread(weights, 0, n, weights->sweep->response.schur->scale, weights->least);
    weights_spread(weights, n, m, NULL, weights->least + n);
    weights_spread(weights, n + m, plant->p, NULL, weights->outer + m);
    memcpy(weights->outer, weights->least + n, m * sizeof *weights->outer);
    memcpy(weights->inner, weights->least, (n + m) * sizeof *weights->inner);
    weights_set_supply(weights);
    weights->safety = WEIGHTS_AMPLE_SAFETY;
    weights->stage = WEIGHTS_FORM;
    weights->round = 0;
}

// Q <- the weights on x, and on y what the supply rate asks of it, in the Schur form's coordinates.
// For a gain that is exactly the rate's own term in y, on which the low-rank iteration builds.
static void weights_form(hc_weights *weights, hc_dense *dense) {
    const hc_plant *plant = weights->margins->plant;
    const hc_response *response = &weights->sweep->response;
    const size_t n = plant->n, m = plant->m, k = m + plant->p;
    const hc_real *U = response->schur->U;
    const hc_real size = weights->sweep->size + (hc_real)fabs(weights->level) + HC_LEAST_SQUARE;
    const bool exact = plant->problem->property == HC_L2_GAIN;
    hc_real *Q = hc_dense_block(dense, 0), *rows = hc_dense_block(dense, 1);
    hc_real *rate = hc_dense_block(dense, 2);
    hc_congruence(dense, k, k, 1, plant->J, weights->margins->S, rows, false, rate);
    for (size_t i = 0; i < plant->p; i++) {
        const hc_real *own = rate + (m + i) * k, *C = response->C + i * n;
        const hc_real weight =
            hc_abs(own[m + i]) + (exact ? 0 : dense->kernels->dot(m, own, own) / size);
        dense->kernels->combine(n, weight, C, 0, C, 0, C, rows + i * n);
    }
    hc_symmetric_product(dense, n, plant->p, 1, hc_transposed(response->C, n), rows, n, false, Q);
    for (size_t i = 0; i < n; i++) {
        dense->kernels->combine(n, weights->inner[i], U + i * n, 0, U, 0, U, rows + i * n);
    }
    hc_symmetric_product(dense, n, n, 1, hc_transposed(U, n), rows, n, true, Q);
    weights->equation = (hc_lyapunov){n, response->schur->T, plant->discrete, Q, rows, 0};
}

// The least ratio of a weight to its need.
static hc_real weights_cover(const hc_weights *weights) {
    const hc_margins *margins = weights->margins;
    hc_real cover = HC_REAL_MAX;
    for (size_t i = 0; i < margins->plant->n + margins->plant->m; i++) {
        if (!(weights->inner[i] >= cover * margins->need[i])) {
            cover = margins->need[i] <= HC_REAL_MAX ? weights->inner[i] / margins->need[i] : 0;
        }
    }
    return cover;
}

// The multiple of the need that the level can pay for.
static hc_real weights_affordable(const hc_weights *weights) {
    const hc_margins *margins = weights->margins;
    const size_t order = margins->plant->n + margins->plant->m;
    return WEIGHTS_SHAPED / hc_max(weights_cost(weights, 0, order, margins->need), HC_LEAST_SQUARE);
}

static void weights_shape(const hc_weights *weights) {
    const hc_margins *margins = weights->margins;
    for (size_t i = 0; i < margins->plant->n + margins->plant->m; i++) {
        weights->inner[i] = hc_max(weights->safety * margins->need[i], weights->least[i]);
    }
}

// Larger weights make a larger storage, which needs larger weights. Where that does not settle, a
// smaller multiple may. Returns true if the rounds end.
static bool weights_judge(hc_weights *weights) {
    const hc_real cover = weights_cover(weights), affordable = weights_affordable(weights);
    const hc_real wanted = weights->round == 0 ? hc_min(weights->safety, affordable) : 0;
    if (cover >= hc_max(wanted, HC_REAL(1.2))) {
        weights->deficit = hc_weights_load(weights) / HC_WEIGHTS_FULL;
        return true;
    }
    if (weights->round >= WEIGHTS_ROUNDS || !(cover > 0) ||
        (affordable < WEIGHTS_LEAST_SAFETY && weights->round != 1)) {
        weights->deficit = hc_max(WEIGHTS_LEAST_SAFETY / affordable, 2);
        return true;
    }
    if (weights->round++ > 1) {
        weights->safety = hc_sqrt(weights->safety * WEIGHTS_LEAST_SAFETY);
    }
    weights->safety = hc_max(hc_min(weights->safety, affordable), WEIGHTS_LEAST_SAFETY);
    weights_shape(weights);
    return false;
}

bool hc_weights_step(hc_weights *weights, hc_dense *dense) {
    const size_t n = weights->margins->plant->n;
    switch (weights->stage) {
    case WEIGHTS_FORM:
        weights_form(weights, dense);
        break;
    case WEIGHTS_SOLVE:
        if (!hc_lyapunov_step(&weights->equation, dense)) {
            return false;
        }
        break;
    case WEIGHTS_MAP_BACK:
        hc_copy_rows(n, 1, weights->equation.X, n + 1, weights->diagonal, 1);
        hc_congruence(dense, n, n, 1, weights->sweep->response.schur->inverse, weights->equation.X,
                      weights->equation.Q, false, weights->margins->P);
        hc_margins_begin(weights->margins, false, NULL);
        break;
    default:
        if (!hc_margins_step(weights->margins, dense)) {
            return false;
        }
        weights->stage = WEIGHTS_FORM;
        return weights_judge(weights);
    }
    weights->stage++;
    return false;
}

bool hc_weights_raise(hc_weights *weights) {
    const hc_real wanted = WEIGHTS_AMPLE_SAFETY * hc_max(weights_cover(weights), 1);
    weights->safety = hc_min(wanted, weights_affordable(weights));
    weights_shape(weights);
    return weights->safety >= 1;
}

hc_real hc_weights_load(const hc_weights *weights) {
    const hc_plant *plant = weights->margins->plant;
    return weights_cost(weights, 0, plant->n + plant->m, weights->inner) +
           weights_cost(weights, plant->n, plant->m + plant->p, weights->outer);
}
