// What the message says about merging.
#ifndef HC_SOLVE_MERGE_H
#define HC_SOLVE_MERGE_H

#include "hycert/solver.h"

// Appends the groups that were merged.
void hc_merge_tell(hc_solver *solver);

// Appends `lead` and a --merge that may help `part`, if there is one.
void hc_merge_suggest(hc_solver *solver, uint32_t part, bool by_weight, const char *lead);

#endif
