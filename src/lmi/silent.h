// Machine states that must share a level. A silent transition, with u = 0 and p = 0, may not
// raise the level, so the level is the same all around a cycle of them.
#ifndef HC_LMI_SILENT_H
#define HC_LMI_SILENT_H

#include "base/arena.h"
#include "hycert/model.h"

bool hc_is_silent(const hc_machine *machine, const hc_transition *transition);

// Writes each state's class to classes[state_count], and returns the number of classes: 0 if the
// arena is exhausted. A silent transition never leads to a class with a higher number.
uint32_t hc_silent_classes(const hc_machine *machine, uint32_t *classes, hc_arena *arena);

#endif
