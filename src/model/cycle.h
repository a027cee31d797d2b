// The reason for an infinite discrete gain: a cycle of the wired machines that needs no outside
// input and yet gives an outside output.
#ifndef HC_MODEL_CYCLE_H
#define HC_MODEL_CYCLE_H

#include "base/arena.h"
#include "hycert/model.h"

// Looks in a checked model for a reachable cycle with mu = 0 on which zeta is not always 0. If it
// finds one, it replaces `text` with the cycle in words. The search stops at the memory that
// `arena` has left and at a fixed amount of work, so false proves nothing. The arena's counts stay
// as they are.
bool hc_find_endless_output(const hc_model *model, hc_arena *arena, char *text, size_t capacity);

#endif
