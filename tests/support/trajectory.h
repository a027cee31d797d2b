// Follows a whole network through time, with none of the library's code, and watches the storage
// functions of a certificate. Every contract is taken to be y = tanh(w).
#ifndef TESTS_SUPPORT_TRAJECTORY_H
#define TESTS_SUPPORT_TRAJECTORY_H

#include "dice.h"
#include "hycert/hycert.h"

// Takes `count` steps of length `step`, or ticks. The switching is random within what the machines
// and dwell times allow, and each input is the most harmful of a few. Returns whether, in every
// step, each part's storage was positive and gained no more than its supply, and the supplies
// added up to no more than the claim. For a whole loop or coupled storage, the same of all the
// storage together and the claim.
bool trajectory_obeys(const hc_model *model, const hc_certificate *certificate, uint32_t count,
                      double step, dice *random);

#endif
