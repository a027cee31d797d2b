// What every part of the search shares: memory, a count of work, and repeatable random numbers.
#ifndef HC_WITNESS_TOOLKIT_H
#define HC_WITNESS_TOOLKIT_H

#include "base/arena.h"

#include <math.h>
#include <stdint.h>

// Adds up what is asked for, and grants it if there is an arena. So the same code gives the size
// and lays out the memory.
typedef struct hc_room {
    hc_arena *arena;
    size_t bytes;
} hc_room;

static inline void *hc_room_take(hc_room *room, size_t count, size_t element_size) {
    room->bytes = hc_size_add(room->bytes, hc_size_align(hc_size_multiply(count, element_size)));
    return room->arena ? hc_arena_take(room->arena, count, element_size) : NULL;
}

#define HC_ROOM(room, type, count) ((type *)hc_room_take((room), (count), sizeof(type)))

typedef struct hc_toolkit {
    double work;     // roughly, the real multiplications so far
    double step_end; // the work at which this step pauses
    uint64_t random;
} hc_toolkit;

// Uniform from 0 up to 1, by a linear congruence modulo 2^64.
static inline double hc_draw(hc_toolkit *kit) {
    kit->random = kit->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(kit->random >> 11) * 0x1p-53;
}

static inline uint32_t hc_draw_below(hc_toolkit *kit, uint32_t count) {
    return (uint32_t)(hc_draw(kit) * count);
}

// From `low` to `high`, uniform in its logarithm.
static inline double hc_draw_between(hc_toolkit *kit, double low, double high) {
    return low * pow(high / low, hc_draw(kit));
}

static inline uint32_t hc_fewer(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

#endif
