// The proofs for control loops, and what they add to the climb. docs/loops.md has the method.
#ifndef HC_SOLVE_SHAPED_H
#define HC_SOLVE_SHAPED_H

#include "shape/shape.h"
#include "solve/proof.h"

// What the climb asks of hc_proof_shaped, and what it knows already.
typedef struct hc_order {
    hc_shape shape;
    double allowance;           // of work
    const hc_certificate *best; // or NULL
    const hc_witness *witness;  // or NULL
    bool is_first;              // so no witness has been sought
} hc_order;

// Chooses the chain of recasts for hc_sizing.order, or without one for the first shape, and becomes
// the proof that searches on that.
extern const hc_proof hc_proof_shaped;

// Passivity with no feedthrough, by way of the inverse system.
extern const hc_proof hc_proof_inverse;

// Looks for an integrator that a saturation can cut off. If there is one, it sets
// hc_findings.hopeless and the message.
extern const hc_proof hc_proof_of_windup;

// Makes the solver a bisection for HC_DECAY. Each try is hc_options.proof on hc_options.recast.
hc_error hc_decay_open(hc_solver *solver, const hc_order *order, hc_sizing *sizing);

// The proof that searches on a given chain of this model, with shared storage or without.
const hc_proof *hc_proof_for(const hc_model *model, bool is_coupled);

#endif
