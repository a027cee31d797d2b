#include "sweep.h"

#include <math.h>
#include <string.h>

enum {
    SQUARINGS = 20,
    GOLDEN_STEPS = 24
};

typedef struct gram_matrix {
    wide at[NETWORK_SIGNALS][NETWORK_SIGNALS];
} gram_matrix;

// H <- H H / trace(H)^2
static void square_normalised(gram_matrix *H, uint32_t n) {
    long double trace = 0;
    gram_matrix square = {{{0}}};
    for (uint32_t i = 0; i < n; i++) {
        trace += creall(H->at[i][i]);
    }
    for (uint32_t i = 0; i < n && trace > 0; i++) {
        for (uint32_t j = 0; j < n; j++) {
            for (uint32_t k = 0; k < n; k++) {
                square.at[i][j] += H->at[i][k] * H->at[k][j] / (trace * trace);
            }
        }
    }
    *H = square;
}

// The norm of the system's D. With H = D* D, high powers of H weigh its top eigenvalue alone,
// and trace(H^k H) / trace(H^k) approaches that from below.
static long double feedthrough_norm(const linear_system *system) {
    uint32_t n = system->inputs, first = system->states;
    gram_matrix H = {{{0}}};
    for (uint32_t i = 0; i < n; i++) {
        for (uint32_t j = 0; j < n; j++) {
            for (uint32_t k = first; k < first + system->outputs; k++) {
                H.at[i][j] += conjl(system->at[k][first + i]) * system->at[k][first + j];
            }
        }
    }
    gram_matrix power = H;
    for (uint32_t round = 0; round < SQUARINGS; round++) {
        square_normalised(&power, n);
    }
    long double weighted = 0, total = 0;
    for (uint32_t i = 0; i < n; i++) {
        total += creall(power.at[i][i]);
        for (uint32_t j = 0; j < n; j++) {
            weighted += creall(power.at[i][j] * H.at[j][i]);
        }
    }
    return total > 0 ? sqrtl(weighted / total) : 0;
}

// Eliminates the states from [A - j w, B; C, D].
static long double gain_at(const linear_system *system, long double frequency) {
    linear_system response;
    system_clear(&response, 0, system->inputs, system->outputs, system->states);
    for (uint32_t row = 0; row < system->states + system->outputs; row++) {
        memcpy(response.at[row], system->at[row], (system->states + system->inputs) * sizeof(wide));
    }
    for (uint32_t i = 0; i < system->states; i++) {
        response.at[i][i] -= frequency * (wide)I;
    }
    system_eliminate(&response, system->states);
    return feedthrough_norm(&response);
}

// A golden-section search: `inner` lies nearer to `near` than to `far`.
static long double refine_peak(const linear_system *system, long double near, long double far) {
    const long double share = (3 - sqrtl(5)) / 2;
    long double inner = near + share * (far - near), best = gain_at(system, inner);
    for (uint32_t step = 0; step < GOLDEN_STEPS; step++) {
        long double trial = inner + share * (far - inner), gain = gain_at(system, trial);
        if (gain > best) {
            near = inner;
            inner = trial;
            best = gain;
        } else {
            far = near;
            near = trial;
        }
    }
    return best;
}

double sweep_gain(const linear_system *system, double low, double high, uint32_t density) {
    const long double ratio = powl(10, 1.0L / density);
    long double before = 0, here = gain_at(system, 0), frequency = (long double)low;
    long double peak = fmaxl(here, feedthrough_norm(system));
    while (frequency < (long double)high) {
        long double after = gain_at(system, frequency);
        if (here > before && here >= after) {
            peak = fmaxl(peak, refine_peak(system, frequency / (ratio * ratio), frequency));
        }
        peak = fmaxl(peak, after);
        before = here;
        here = after;
        frequency *= ratio;
    }
    return (double)peak;
}
