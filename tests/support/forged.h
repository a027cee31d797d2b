// A certificate from the solver for a physical network, in a form that a test can change.
#ifndef TESTS_SUPPORT_FORGED_H
#define TESTS_SUPPORT_FORGED_H

#include "hycert/solver.h"
#include "physical.h"

enum {
    FORGED_PARTS = 5,
    FORGED_BLOCKS = 16,
    FORGED_STATES = 12
};

typedef struct forged {
    const hc_model *model;
    hc_certificate certificate; // which points to the fields below
    hc_part_proof parts[FORGED_PARTS];
    hc_recast recast;
    hc_storage_block blocks[FORGED_BLOCKS];
    hc_coordinates coordinates;
    double T[FORGED_STATES * FORGED_STATES], L[FORGED_STATES * FORGED_STATES];
} forged;

// Asks this proof for a loose bound, so that the certificate has some slack. False if there is
// none, or if it has more than one step or more than one subsystem's coordinates. The matrices last
// as typed.h's results do.
bool forge(forged *made, const hc_model *model, hc_property property, const hc_proof *proof,
           uint32_t reach);

// Writes the same storage in random coordinates for one subsystem, where there are none yet. It
// must not have a part of a coupled proof, whose S would change too.
void forge_coordinates(forged *made, uint32_t subsystem, dice *random);

// The matrices of a forged certificate and of its model are not really const.
double *forged_values(const double *values);

#endif
