// Seeded random networks of a physical kind, with one d and one z. Most are stable.
#ifndef TESTS_SUPPORT_PHYSICAL_H
#define TESTS_SUPPORT_PHYSICAL_H

#include "dice.h"
#include "hycert/model.h"

typedef enum physical_family {
    PHYSICAL_MASSES,  // on springs and dampers, in a row from a wall
    PHYSICAL_PLATOON, // of cars that keep their distance
    PHYSICAL_GRID,    // of generators on a ring of lines
    PHYSICAL_CONTROL, // a plant that only its controller keeps stable
    PHYSICAL_FAMILIES
} physical_family;

typedef struct physical_recipe {
    physical_family family;
    uint32_t count; // of masses, cars or buses
    bool is_discrete;
    bool feedthrough; // in the first subsystem, and from d to z
    bool contract;    // a weak feedback from z through the sector [0, 1]
    // Of the first subsystem, and some others. The last two need the first, and a dwell time needs
    // continuous time.
    bool switches, machine, dwell;
} physical_recipe;

// Every field at random, but the switching if it is not allowed. A contract counts as switching.
physical_recipe physical_draw(dice *random, bool may_switch);

// It is read through witnessed.h, whose set-up the test needs, and lasts until the next model.
const hc_model *physical_model(const physical_recipe *recipe, dice *random);

#endif
