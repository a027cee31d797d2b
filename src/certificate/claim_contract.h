// A contract in words and numbers.
#ifndef HC_CERTIFICATE_CLAIM_CONTRACT_H
#define HC_CERTIFICATE_CLAIM_CONTRACT_H

#include "hycert/model.h"

// Appends what a contract promises, such as `sector [0, 1], the supply rate w'y - y'y`.
void hc_append_contract(char *text, size_t capacity, const hc_subsystem *subsystem);

#endif
