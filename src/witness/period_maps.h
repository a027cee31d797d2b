// Arithmetic on the dense matrices of a period, in its spare room.
#ifndef HC_WITNESS_PERIOD_MAPS_H
#define HC_WITNESS_PERIOD_MAPS_H

#include "witness/period.h"

void hc_map_set_identity(double *X, size_t n);

// The largest row sum of the leading square block.
double hc_map_norm(const double *X, uint32_t order, uint32_t stride);

// map <- exp(h map) - I. Leaving out the identity keeps the slow motions of a stiff loop.
void hc_map_exponentiate(hc_period *period, double *map, double h, double norm);

// X <- X A^count, by squaring.
void hc_map_prepend(hc_period *period, double *X, const double *A, size_t stride, uint32_t count);

#endif
