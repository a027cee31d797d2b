// Which subsystems share a storage function.
#ifndef HC_LMI_PARTITION_H
#define HC_LMI_PARTITION_H

#include "split/split.h"

// Each part is a list of subsystems.
typedef struct hc_partition {
    uint32_t *next; // [subsystem_count], or HC_NONE
    bool *follows;  // [subsystem_count]: it is not the first of its list
} hc_partition;

// Starts with each subsystem by itself. Returns false if the arena is exhausted.
bool hc_partition_open(hc_partition *partition, const hc_model *model, hc_arena *arena);

// Makes one part of subsystems that a user has named.
hc_error hc_partition_merge(const hc_partition *partition, const hc_model *model, hc_group group,
                            hc_diagnostic *diagnostic);

// Appends the list that starts at `second` to the one that holds `first`.
void hc_partition_join(const hc_partition *partition, uint32_t first, uint32_t second);

// The parts that have modes or a contract, or NULL if the arena is exhausted.
hc_group *hc_partition_groups(const hc_partition *partition, const hc_model *model, uint32_t *count,
                              hc_arena *arena);

#endif
