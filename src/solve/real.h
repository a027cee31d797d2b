// What the stages that search the whole real side share.
#ifndef HC_SOLVE_REAL_H
#define HC_SOLVE_REAL_H

#include "solve/stages.h"

void hc_real_begin_search(hc_solver *solver);

// The hc_point_reader of that search.
bool hc_real_read_point(hc_solver *solver);

// Makes the trial of the spare draft, which holds the parts' proofs.
void hc_real_write_trial(hc_solver *solver, double bound);

#endif
