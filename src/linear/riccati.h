// The storage whose growth is the supply rate S less the inner weights, at the worst input. Where
// there is none, the eigenvalues of the equation's Hamiltonian show the frequencies at fault.
#ifndef HC_LINEAR_RICCATI_H
#define HC_LINEAR_RICCATI_H

#include "linear/doubling.h"
#include "linear/weights.h"

typedef enum hc_riccati_goal {
    HC_RICCATI_LEAST,     // the least storage, into the margins' P
    HC_RICCATI_CORRECTED, // the same, as a change to the P that is there, which has less rounding
    HC_RICCATI_LARGEST,   // one near the largest, for a rate whose least one is not positive
    HC_RICCATI_SPECTRUM   // the eigenvalues, into `qr`
} hc_riccati_goal;

typedef struct hc_riccati {
    const hc_weights *weights;
    hc_riccati_goal goal;
    unsigned stage;
    hc_doubling doubling;
    hc_qr qr;
    hc_real *eigenvalues; // [4 n]
    hc_real *scale;       // [n] the units of x in which P is near 1
    hc_real *before;      // [n] the diagonal of H before the last doubling
    hc_real shift;        // of Cayley's transform
    hc_real share;        // of the way from the least storage to the largest
    bool last;
    uint32_t steps, all_steps;
} hc_riccati;

void hc_riccati_carve(hc_riccati *riccati, const hc_weights *weights, hc_carver *carver);

// The margins' P must be a guess of the storage's size.
void hc_riccati_begin(hc_riccati *riccati, hc_riccati_goal goal);

hc_doubling_outcome hc_riccati_step(hc_riccati *riccati, hc_dense *dense);

#endif
