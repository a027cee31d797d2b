// Large wirings of many shapes, each with its split. The subsystems have ports and nothing else.
#ifndef TESTS_SUPPORT_TOPOLOGY_H
#define TESTS_SUPPORT_TOPOLOGY_H

#include "dice.h"
#include "split/split.h"

enum {
    TOPOLOGY_OUTSIDE = 2 // the lengths of d and z
};

typedef enum topology_shape {
    SHAPE_CHAIN,
    SHAPE_RING,
    SHAPE_TREE,
    SHAPE_STAR,
    SHAPE_BROADCAST,
    SHAPE_STARS,
    SHAPE_STRIP,
    SHAPE_ISLANDS,
    SHAPE_GRID,
    SHAPE_RANDOM,
    SHAPE_DENSE,
    SHAPE_COUNT
} topology_shape;

typedef struct topology_recipe {
    topology_shape shape;
    uint32_t count;
    uint32_t seed;
    uint32_t ports;   // inputs and outputs of each subsystem; 0 for a random 0 to 3 of each
    bool averaged;    // z reads every y, not the last subsystem's
    bool shuffled;    // subsystems are numbered at random
    bool full_matrix; // the wiring is stored dense
    bool grouped;     // parts are pairs of subsystems
    bool integer_side;
    hc_outside outside;
} topology_recipe;

typedef struct topology_link {
    uint32_t row, column;
} topology_link;

typedef struct topology {
    hc_arena arena; // all of the test's own memory
    dice random;
    hc_model model;
    hc_discrete discrete;
    hc_ports *first; // [count + 1] each subsystem's first row and column
    uint32_t *place; // [count] the subsystem at each node of the shape
    topology_link *links;
    uint32_t link_count;
    hc_split_request request;
    hc_split split;
} topology;

// cmocka's group set-up and tear-down, for the memory that topology_make takes.
int topology_allocate(void **memory);
int topology_release(void **memory);

void topology_make(topology *net, void *memory, const topology_recipe *how);

// Up to 200 subsystems; consecutive seeds go through the shapes.
topology_recipe topology_at_random(uint32_t seed);

#endif
