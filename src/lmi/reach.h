// Which subsystems get a block of shared storage: those within some wires of each other.
#ifndef HC_LMI_REACH_H
#define HC_LMI_REACH_H

#include "hycert/certificate.h"
#include "recast/coupled.h"

typedef struct hc_reach {
    uint32_t block_count;
    hc_storage_block *blocks; // [block_count], with first <= second and no numbers
    bool is_complete;         // no greater reach adds a block
} hc_reach;

// A wire is an entry of the recast wiring, in either direction. A subsystem without states is
// passed through for nothing. Returns false if the arena is exhausted, or if the blocks would have
// more than `most_entries` entries.
bool hc_reach_find(hc_reach *reach, const hc_coupled_model *coupled, uint32_t wires,
                   uint64_t most_entries, hc_arena *arena);

#endif
