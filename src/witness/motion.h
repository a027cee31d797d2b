// Free motion under a sequence, period after period, in a network of any size.
#ifndef HC_WITNESS_MOTION_H
#define HC_WITNESS_MOTION_H

#include "witness/script.h"

typedef struct hc_motion_trial {
    hc_bookmark place;
    uint32_t source, periods;
    double period_work;     // in the last estimate
    double settling, since; // the growth in its first periods, and after them
} hc_motion_trial;

typedef struct hc_motion {
    hc_loop *loop;
    const hc_sequence *sequence;
    const double *monodromy; // [states^2] the sequence's, or NULL to integrate the loop
    double norm;             // roughly that of the loop's A
    double baseline;         // with a monodromy: the growth in a period that counts as none
    double work_limit;
    hc_complex *x, *y, *term, *rate; // [states]
    double growth; // the result of the functions below: the logarithm of a period's
    struct {
        hc_bookmark place;
        uint64_t piece;
    } step;
    struct {
        hc_bookmark place;
        uint32_t period, step;
        double growth; // the logarithm of the factor taken out of the state, or NaN
    } run;
    hc_motion_trial trial;
} hc_motion;

void hc_motion_lay_out(hc_motion *motion, hc_loop *loop, hc_room *room);

// Estimates the growth from a short run; NaN if the work runs out.
hc_done hc_motion_estimate(hc_motion *motion);

// Given such an estimate: the growth that a long run shows, or NaN unless that bears it out.
hc_done hc_motion_confirm(hc_motion *motion, double estimate);

#endif
