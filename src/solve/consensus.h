// The consensus method as a search: an agent for each part and one for the wiring, in turns.
#ifndef HC_SOLVE_CONSENSUS_H
#define HC_SOLVE_CONSENSUS_H

#include "solve/search.h"

hc_search_event hc_consensus_step(hc_solver *solver);

// Outlines the program in the arena, and finds the bytes beside that: those that last, and those
// that are dead between rounds.
void hc_consensus_measure(hc_solver *solver, hc_emitter emit, void *context, size_t real_bytes,
                          size_t *lasting, size_t *shared);

#endif
