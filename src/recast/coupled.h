// A model whose wiring holds all that the modes share, so that storage can span subsystems.
//
// The subsystems keep their numbers, and become what differs between their modes:
//
//     role                 states   inputs                          outputs
//     HC_ROLE_SUBSTITUTED  none     none                            none
//     HC_ROLE_PART         none     the read entries of (x, w)      v
//     HC_ROLE_STORES       x        w                               (x, v)
//
// A contract stays as it is. One more subsystem, with no modes, comes last. Its inputs are the
// rates of the shared states, x' or x+ - x, and its outputs are the states that no other gives.
//
// All states are shared, but with digital subsystems only each one's first that no tick changes.
// Then no tick changes the shared storage.
#ifndef HC_RECAST_COUPLED_H
#define HC_RECAST_COUPLED_H

#include "recast/difference.h"

// A subsystem's shared states among the signals of split/split.h.
typedef struct hc_state_signals {
    uint32_t count;
    uint32_t number;      // of its first, among all shared ones
    uint32_t state, rate; // the signals of that x, a column, and of its rate, a row
} hc_state_signals;

typedef struct hc_coupled_model {
    hc_model model;
    // The wiring, with each entry's size in its place: the exact entry is within 2^-53 times that
    // of the wiring's own. Neither has a 0.
    hc_matrix sizes;
    uint32_t state_count;
    const hc_state_signals *states; // [the original's subsystem_count]
} hc_coupled_model;

// For a checked model, and that at a tick or NULL. Returns NULL, or why it cannot be written so; if
// the arena is exhausted, that is the cause.
const char *hc_couple_model(hc_coupled_model *coupled, const hc_model *model, const hc_model *ticks,
                            const hc_role *roles, hc_arena *arena);

#endif
