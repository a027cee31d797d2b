// The loop while its modes are held: its poles, and the peak of its frequency response.
//
// Frequencies are given by t >= 0: s = j t, or in discrete time the point hc_turn(t).
#ifndef HC_WITNESS_HELD_H
#define HC_WITNESS_HELD_H

#include "witness/krylov.h"
#include "witness/loop.h"

enum {
    HC_HELD_GRID = 96,      // the most frequencies, apart from those at poles
    HC_HELD_GAIN_STEPS = 24 // of Arnoldi's method, for the norm of G(s)
};

typedef struct hc_sample {
    double t, gain;
} hc_sample;

// What the functions of each file keep over a pause.
typedef struct hc_balancing {
    hc_bookmark place, measuring;
    uint32_t round, probe;
    hc_toolkit phases;
} hc_balancing;

typedef struct hc_pole_search {
    hc_bookmark place, local, slow;
    uint32_t part, first_local;
} hc_pole_search;

typedef struct hc_growth_test {
    hc_bookmark place, refining, widening, approaching;
    uint32_t guesses, refinements, width, approach;
    hc_complex guess, step;
    double ceiling, determinant;
    double depth; // how far the pole is outside the region that it is tested against
    bool falls;
} hc_growth_test;

typedef struct hc_peak_search {
    hc_bookmark place, measuring, refining, discounting;
    uint32_t count, index, tried, probes;
    hc_sample peak;          // that is being refined
    double low, high, probe; // its bracket, and the next frequency in that
    double least, most;      // of the gains next to it
    double ceiling;
} hc_peak_search;

typedef struct hc_held {
    hc_loop *loop;
    hc_krylov *krylov;
    uint32_t steps;         // of Arnoldi's method; with one for each state, all poles are found
    double norm;            // roughly that of the balanced A, in any modes
    double offset;          // how far outside the stable region the response is taken
    hc_sample *samples;     // [HC_HELD_GRID + 3 * the most poles]
    hc_complex *vectors[2]; // [states, inputs or outputs]
    double *sums;           // [2 * states]

    // The results of the functions below.
    bool is_well_posed, grows;
    uint32_t pole_count;
    hc_complex *poles; // [pole_count]
    hc_complex pole;   // that grows
    double gain;
    hc_sample peak;

    hc_balancing balancing;
    hc_pole_search pole_search;
    hc_growth_test growth_test;
    hc_peak_search peak_search;
} hc_held;

static inline bool hc_held_is_discrete(const hc_held *held) {
    return held->loop->model->time == HC_DISCRETE_TIME;
}

void hc_held_lay_out(hc_held *held, hc_loop *loop, hc_krylov *krylov, hc_room *room);

// Scales the states so that A has rows and columns of like size, which undoes their units. Sets
// the norm. `modes` is room for one mode a subsystem.
hc_done hc_held_balance(hc_held *held, uint32_t *modes);

// Finds the poles, or some of them, if the loop is well posed.
hc_done hc_held_find_poles(hc_held *held, const uint32_t *modes);

// How far a point is outside the stable region.
double hc_held_margin(const hc_held *held, hc_complex s);

// A pole in the plane of j t, so that its size is a rate and its imaginary part a frequency.
hc_complex hc_held_in_t_plane(const hc_held *held, hc_complex pole);

// After hc_held_find_poles: whether one is surely unstable. With `decay`, whether one is surely
// where it was found, stable or not.
hc_done hc_held_grows(hc_held *held, const uint32_t *modes, bool decay);

// The norm of the frequency response, or 0 at a pole.
hc_done hc_held_gain(hc_held *held, const uint32_t *modes, double t);

// After hc_held_find_poles: the highest peak, less an estimate of its error.
hc_done hc_held_peak(hc_held *held, const uint32_t *modes);

// After hc_held_gain: weights[subsystem_count] <- how much each part's outputs tell in it.
void hc_held_weigh(hc_held *held, double *weights);

#endif
