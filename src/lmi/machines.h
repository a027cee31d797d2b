// The integer side of a model as a block program. Its inequalities are not strict, so whatever
// they force to be equal is made equal here, and the search has an interior to work in.
#ifndef HC_LMI_MACHINES_H
#define HC_LMI_MACHINES_H

#include "lmi/side.h"

enum {
    HC_MACHINE_GRIDS = 3
};

typedef struct hc_machine_part {
    uint32_t subsystem;
    uint32_t class_count;
    uint32_t *classes; // [state_count]: see lmi/silent.h
    uint32_t levels;   // the variable of class 1; class 0 stays at level 0
} hc_machine_part;

typedef struct hc_machines {
    const hc_model *model;
    hc_machine_part *parts; // [side.part_count]
    hc_side side;
    double scale; // a power of two: the program has the claim over this, and so R and the levels
    double grids[HC_MACHINE_GRIDS]; // from the supply rate's entries: a tight R is likely on one
} hc_machines;

// Returns false if the arena is exhausted.
bool hc_machines_open(hc_machines *machines, const hc_model *model, hc_discrete_property property,
                      hc_arena *arena);

// The hc_emitter of an hc_machines. A machine's inequalities are tagged with its number.
void hc_machines_emit(hc_builder *builder, void *context);

// The inequalities of one machine with its R unknown, or for HC_NONE those of the wiring.
void hc_machines_emit_piece(hc_builder *builder, hc_machines *machines, uint32_t part);

// Gives proofs[part_count] their shapes, and returns how many numbers they take. Those go in
// `numbers`, unless it is NULL.
size_t hc_machines_lay_out(const hc_machines *machines, hc_machine_proof *proofs,
                           const double *numbers);

// Lays out the proofs in `numbers`, and fills them.
void hc_machines_read(const hc_machines *machines, const hc_program *program,
                      hc_machine_proof *proofs, double *numbers);

// Rounds each R to multiples of `grid`, and sets the levels to the shortest paths under it.
// An inequality that holds only with equality can then hold exactly.
void hc_machines_snap(const hc_machines *machines, const hc_machine_proof *proofs, double *numbers,
                      double grid);

#endif
