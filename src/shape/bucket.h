// A leaky bucket that a machine's runs never overflow: one mode pours in, and every other one
// drains. Its levels are a small machine that allows more. For "3 misses in 20" it keeps the burst
// of 3 and nearly the rate, in some 20 levels where the machine has 1140 states.
#ifndef HC_SHAPE_BUCKET_H
#define HC_SHAPE_BUCKET_H

#include "base/arena.h"
#include "hycert/model.h"

typedef struct hc_bucket {
    uint32_t mode, pour, drain;
    uint32_t levels; // from 0, which is empty
} hc_bucket;

// The bucket of at most so many levels that allows its mode least often; or one of a single level,
// which allows everything. It borrows from the arena, and gives that back.
hc_bucket hc_bucket_fit(const hc_subsystem *subsystem, uint32_t most_levels, hc_arena *arena);

static inline uint32_t hc_bucket_next(const hc_bucket *bucket, uint32_t level, uint32_t mode) {
    if (mode == bucket->mode) {
        return level + bucket->pour;
    }
    return level > bucket->drain ? level - bucket->drain : 0;
}

#endif
