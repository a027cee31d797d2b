// A previous certificate that the separable search cannot copy: one that is recast, or has other
// pieces. It is checked where it lies, if there is room for that.
#ifndef HC_SOLVE_PREVIOUS_H
#define HC_SOLVE_PREVIOUS_H

#include "hycert/solver.h"

// The hc_proof.take_previous of every proof but the default.
bool hc_take_previous(hc_solver *solver);

#endif
