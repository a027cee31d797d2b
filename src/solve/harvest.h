// Keeps the best of what the climb's attempts find.
#ifndef HC_SOLVE_HARVEST_H
#define HC_SOLVE_HARVEST_H

#include "solve/climb.h"

// The share of `other` by which `certificate` is better. Either may be NULL.
double hc_share_gained(const hc_certificate *certificate, const hc_certificate *other,
                       hc_time time);

// Ends the attempt: takes its certificate, witness, coordinates or reason for failing, tells the
// ladder, and gives back its memory if nothing in that is of use.
void hc_harvest(hc_solver *solver, hc_ascent *climb);

#endif
