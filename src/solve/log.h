// The table of iterations under hc_options.verbose: a line for each epoch, or for every few rounds.
#ifndef HC_SOLVE_LOG_H
#define HC_SOLVE_LOG_H

#include "hycert/solver.h"

void hc_log_attempt(const hc_solver *solver, double price);
void hc_log_search(const hc_solver *solver);
void hc_log_epoch(const hc_solver *solver);
void hc_log_rounds(const hc_solver *solver, uint32_t parts);
void hc_log_round(const hc_solver *solver, double barrier);

#endif
