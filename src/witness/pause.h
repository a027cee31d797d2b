// Functions that can pause, so that the search goes in short steps and still reads as loops.
//
// Such a function returns hc_done. False means that it has paused: the same call, made again, goes
// on from there. So whatever must outlive a pause, its result too, is kept in a struct beside its
// hc_bookmark and not in a local. Where the pauses fall changes no result.
#ifndef HC_WITNESS_PAUSE_H
#define HC_WITNESS_PAUSE_H

#include "witness/toolkit.h"

typedef bool hc_done;
typedef uint32_t hc_bookmark; // the line at which a function has paused, or 0

static inline hc_bookmark hc_take_bookmark(hc_bookmark *place) {
    const hc_bookmark line = *place;
    *place = 0;
    return line;
}

// These two enclose the body. What comes before it runs at every call.
#define HC_BEGIN(place)                                                                            \
    hc_bookmark *const hc_here = &(place);                                                         \
    switch (hc_take_bookmark(hc_here)) {                                                           \
    default:
#define HC_END                                                                                     \
    }                                                                                              \
    return true

// Calls a function that can pause, and pauses with it.
#define HC_AWAIT(call)                                                                             \
    while (!(call)) {                                                                              \
        *hc_here = __LINE__;                                                                       \
        return false;                                                                              \
    case __LINE__:;                                                                                \
    }

// Pauses if this step has had its work.
#define HC_PAUSE(kit) HC_AWAIT((kit)->work < (kit)->step_end)

#endif
