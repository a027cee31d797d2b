#include "linear/candidate.h"

#include <string.h>

double hc_bound_of_level(hc_property property, double level) {
    if (property == HC_L2_GAIN) {
        return level > 0 ? sqrt(level) : 0;
    }
    return property == HC_INPUT_PASSIVITY || property == HC_OUTPUT_PASSIVITY ? 0 - level : 0;
}

double hc_level_of_bound(hc_property property, double bound) {
    return property == HC_L2_GAIN ? bound * fabs(bound) : -bound;
}

// For stability, the storage falls by a quarter of the weights q beyond the need. By Cauchy and
// Schwarz, that pays for this little weight on z, and for what d does if d has this much.
static void candidate_write_open_supply(const hc_weights *weights, const double *P, double *S) {
    const hc_subsystem *system = weights->margins->plant->system;
    const size_t n = system->states, m = system->inputs, p = system->outputs, k = m + p;
    double lasting = 1;
    memset(S, 0, k * k * sizeof *S);
    for (size_t i = 0; i < n; i++) {
        lasting += P[i * (n + 1)] / (double)weights->inner[i];
    }
    for (size_t row = 0; row < p; row++) {
        double sum = 0;
        for (size_t i = 0; i < n; i++) {
            const double entry = hc_entry_of(system, system->modes, false, n + row, i);
            sum += entry * entry / (double)weights->inner[i];
        }
        S[(m + row) * (k + 1)] = sum > 0 ? -1 / (64 * (double)p * sum) : -1;
    }
    for (size_t j = 0; j < m; j++) {
        double push = 0, direct = 0;
        for (size_t i = 0; i < n; i++) {
            push +=
                sqrt(P[i * (n + 1)]) * fabs(hc_entry_of(system, system->modes, false, i, n + j));
        }
        for (size_t row = 0; row < p; row++) {
            const double entry = hc_entry_of(system, system->modes, false, n + row, n + j);
            direct -= entry * entry * S[(m + row) * (k + 1)];
        }
        const double weight = 64 * (double)m * (push * push * lasting + direct);
        S[j * (k + 1)] = weight > 0 ? weight : 1;
    }
}

void hc_write_candidate(const hc_weights *weights, double *P, double *S) {
    const hc_plant *plant = weights->margins->plant;
    const size_t k = plant->m + plant->p;
    const double divisor = plant->discrete ? 1 - (double)plant->shift : 1; // of A and B
    for (size_t i = 0; i < plant->n * plant->n; i++) {
        P[i] = (double)weights->margins->P[i] / (divisor * divisor);
    }
    if (plant->problem->property == HC_STABILITY) {
        candidate_write_open_supply(weights, P, S);
    }
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            S[i * k + j] = hc_plant_claim(plant, weights->level, i, j);
        }
        S[i * (k + 1)] -= (double)weights->outer[i];
    }
}
