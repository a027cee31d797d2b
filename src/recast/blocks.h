// Blocks of shared storage as elements of a split.
#ifndef HC_RECAST_BLOCKS_H
#define HC_RECAST_BLOCKS_H

#include "recast/coupled.h"
#include "split/split.h"

// Takes an element for each block. With rates, its signals are (x_first, x_second, their rates) in
// the coupled model. Without, they are (x_first, x_second), numbered among all states. NULL if the
// arena is exhausted.
const hc_element *hc_block_elements(const hc_coupled_model *coupled, const hc_storage_block *blocks,
                                    uint32_t count, bool with_rates, hc_arena *arena);

#endif
