// Looks for the frequency with the highest level, and keeps the responses that it meets.
#ifndef HC_LINEAR_SWEEP_H
#define HC_LINEAR_SWEEP_H

#include "linear/response.h"

typedef struct hc_level_sample {
    hc_real omega, level;
} hc_level_sample;

typedef struct hc_peak_sweep {
    hc_response response;
    hc_level_sample peak;
    hc_real size; // the largest term of W0 at any frequency

    // The responses that are kept.
    size_t count, capacity;
    hc_real *levels;   // [capacity]
    hc_real *energies; // [capacity * (n + m + p)]

    // The frequencies to try, rising, and the climb from one of them.
    hc_level_sample *seeds;
    size_t seed_count, tried, climbs, probes;
    hc_level_sample left, top, right, ceiling; // no seed above the ceiling is left to climb from
    hc_real radius; // as a share of the distance to a pole; 0 between climbs
    bool interpolated;
} hc_peak_sweep;

void hc_sweep_carve(hc_peak_sweep *sweep, const hc_plant *plant, const hc_schur *schur,
                    hc_carver *carver);

// Starts afresh, from the poles.
void hc_sweep_begin(hc_peak_sweep *sweep, hc_dense *dense);

// Goes on at and between the frequencies of those eigenvalues that are near the axis.
void hc_sweep_resume(hc_peak_sweep *sweep, const hc_real *real, const hc_real *imaginary,
                     size_t count);

// Goes on around one frequency.
void hc_sweep_resume_at(hc_peak_sweep *sweep, hc_real omega);

// Returns true when it has ended.
bool hc_sweep_step(hc_peak_sweep *sweep, hc_dense *dense);

// From j omega to the nearest pole: the response changes little within a fraction of that.
hc_real hc_sweep_distance(const hc_peak_sweep *sweep, hc_real omega);

// The peak's frequency without the warping.
double hc_sweep_frequency(const hc_peak_sweep *sweep);

#endif
