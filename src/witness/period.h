// One period of a sequence, as small dense matrices: of the whole loop, or of one part alone.
//
// Each step is cut into equal slices. In a slice the input is constant and only the output's mean
// counts. That can only lower the gain, and leaves a periodic system in discrete time. With a
// clock, it is the time between two ticks that is cut, and a jump follows its slices.
#ifndef HC_WITNESS_PERIOD_H
#define HC_WITNESS_PERIOD_H

#include "witness/krylov.h"
#include "witness/script.h"

enum {
    HC_PERIOD_ORDER = 96,
    HC_PERIOD_QUICK_ORDER = 24,
    HC_PERIOD_SLICES = 512,
    HC_PERIOD_GAIN_STEPS = 6 // of Arnoldi's method
};

typedef struct hc_period {
    hc_loop *loop;
    hc_krylov *krylov;
    uint32_t most_states;
    bool has_gain;            // there is room for the whole loop with d and z
    const hc_loop_part *part; // that stands alone, or NULL for the whole loop
    uint32_t states, inputs, outputs;
    uint32_t step_count, slice_count;
    uint32_t slices[HC_SEQUENCE_STEPS];
    uint32_t tick_slices[HC_SEQUENCE_STEPS]; // between two jumps, or 0 with no clock
    double *jumps;                           // for each step, [states^2]
    double *cycle;                           // [states^2] from one tick to the next
    double *maps;                            // for each step, a slice's [A B; C D]
    double *monodromy;                       // [states^2] the period's A
    double *spare[3];                        // each as large as a map
    hc_complex *closing;                     // [states^2] the factors of hc_turn(t) - monodromy
    uint32_t *swaps;                         // [states]
    hc_complex *ends[2];                     // [states + inputs + outputs]
    hc_complex *outflow;                     // [HC_PERIOD_SLICES * outputs]
    uint64_t shake; // unless 0, the seed of changes in the last bits of the modes
    bool is_built;
    double gain;
    hc_bookmark paused;
    uint32_t steps_left; // to build
} hc_period;

// `order` is the most states, with inputs and outputs if there is a gain to find.
void hc_period_lay_out(hc_period *period, hc_loop *loop, hc_krylov *krylov, bool wants_gain,
                       uint32_t order, hc_room *room);

// With `driven`, also for d and z. Fails if the loop is ill posed or there are too many slices.
hc_done hc_period_build(hc_period *period, const hc_sequence *sequence, const hc_loop_part *part,
                        bool driven);

// An estimate of the logarithm of the monodromy's spectral radius: to about a thousandth of itself,
// or with `precise` as far as rounding allows. NaN after an overflow.
double hc_period_growth(hc_period *period, bool precise);

// For a driven, stable period: the gain for inputs that each period multiplies by hc_turn(t).
hc_done hc_period_gain(hc_period *period, double t);

#endif
