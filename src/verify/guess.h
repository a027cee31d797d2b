// Guesses what a front can pass to its parent. Nothing here is trusted: the front and its parent
// are both checked with the guess, so a bad one can only get a good certificate refused.
#ifndef HC_VERIFY_GUESS_H
#define HC_VERIFY_GUESS_H

#include "verify/form.h"

// The doubles of scratch for a front of this order with `count` separator signals.
size_t hc_guess_doubles(size_t order, size_t count);

// omega[count^2] <- about the largest Omega with F - caution diag(margin) - R' Omega R >= 0,
// where R is the form's first `count` rows. Only the lower triangle is meant.
void hc_guess_omega(const hc_form *form, uint32_t count, double caution, double *scratch,
                    double *omega);

#endif
