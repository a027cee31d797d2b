// What a search costs, in floating-point operations. The counts come from the program's shapes
// alone, so they are the same on every processor and with any number of threads.
#ifndef HC_ADMM_COST_H
#define HC_ADMM_COST_H

#include "admm/admm.h"

// Of one node's share of a sweep, which iterates and may factor first.
float hc_node_flops(const hc_program *program, const hc_node *node, bool factors, bool by_qr);

// Of a usual search to the optimum of an analysed program. A hard one takes a few times more.
double hc_admm_predict_flops(const hc_program *program);

// Of the sweeps that have ended since hc_admm_start.
double hc_admm_flops(const hc_admm *admm);

#endif
