// Free motion under a sequence, period after period, in a network of any size.
#ifndef HC_WITNESS_MOTION_H
#define HC_WITNESS_MOTION_H

#include "witness/script.h"

typedef struct hc_motion {
    hc_loop *loop;
    const hc_sequence *sequence;
    const double *monodromy; // [states^2] the sequence's, or NULL to integrate the loop
    double norm;             // roughly that of the loop's A
    double work_limit;
    hc_complex *x, *y, *term, *rate; // [states]
} hc_motion;

void hc_motion_lay_out(hc_motion *motion, hc_loop *loop, hc_room *room);

// The logarithm of the growth in a period, from a short run; NaN if the work runs out.
double hc_motion_growth(hc_motion *motion);

// Given such an estimate: whether a long run bears it out. If so, *growth is what that run showed.
bool hc_motion_confirm(hc_motion *motion, double *growth);

#endif
