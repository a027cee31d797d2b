// The plant's response to a sinusoid. In discrete time, frequencies are warped so that they run to
// infinity too: omega = 2 tan(theta / 2).
#ifndef HC_LINEAR_RESPONSE_H
#define HC_LINEAR_RESPONSE_H

#include "linear/plant.h"
#include "linear/schur.h"
#include "linear/triangular.h"

typedef struct hc_response {
    const hc_plant *plant;
    const hc_schur *schur;
    hc_real *B, *C; // in the coordinates of the Schur form
    // Complex matrices with a column for each input, laid out as for hc_solve_shifted.
    hc_real *X, *signals, *scratch;
    hc_real *gram, *krylov;
    hc_real size; // of the last response's largest term of W0
} hc_response;

void hc_response_carve(hc_response *response, const hc_plant *plant, const hc_schur *schur,
                       hc_carver *carver);

// After each new Schur form.
void hc_response_begin(hc_response *response, hc_dense *dense);

// Where a frequency lies among the eigenvalues of the plant's A, and the reverse for one of those.
hc_point hc_point_of_frequency(bool discrete, hc_real omega);
hc_point hc_warped_pole(const hc_schur *schur, bool discrete, size_t k);

// The least t at which the supply rate is not negative on any motion that goes with exp(s time).
hc_real hc_response_level(hc_response *response, hc_dense *dense, hc_point s);

// For that same s, energies <- the squared amplitudes of (x, d, z), summed over the unit inputs.
void hc_response_energies(hc_response *response, hc_dense *dense, hc_real *energies);

// A number from -1 to 1 that depends on k without pattern, and is not near 0.
hc_real hc_scatter(size_t k);

#endif
