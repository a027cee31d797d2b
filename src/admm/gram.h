// An inequality's share of the least squares, from the products K = rows rows' alone.
#ifndef HC_ADMM_GRAM_H
#define HC_ADMM_GRAM_H

#include "admm/operator.h"

// The packed G of that order += the Gram matrix of the derivatives of F. This is part of a job.
void hc_gram_add(const hc_operator *map, size_t order, hc_real *G);

#endif
