// An inequality's share of the least squares, from the products K = rows rows' alone.
#ifndef HC_ADMM_GRAM_H
#define HC_ADMM_GRAM_H

#include "admm/operator.h"

// The packed G of that order += the Gram matrix of the derivatives of F. This is part of a job.
void hc_gram_add(const hc_operator *map, size_t order, hc_real *G);

// The scratch that this takes, as the map's work.
size_t hc_gram_work(const hc_program *program, const hc_lmi *lmi, size_t order);

#endif
