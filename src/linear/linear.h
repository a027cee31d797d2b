// The O(n^3) search for the storage function of one linear system. Nothing here is trusted.
// docs/linear.md has the method.
#ifndef HC_LINEAR_LINEAR_H
#define HC_LINEAR_LINEAR_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// What it points to must not change while the search lasts.
typedef struct hc_linear_problem {
    const hc_subsystem *system; // with one mode, from d to z
    hc_time time;
    hc_property property; // for a passivity index, d and z have the same length
    const double *supply; // on (d, z), for HC_SUPPLY
    double tolerance, margin;
    bool has_target; // the bound is then at least as good as `target`, if rounding allows
    double target;
    bool plain; // never change coordinates, which saves two fifths of the memory
} hc_linear_problem;

typedef enum hc_linear_outcome {
    HC_LINEAR_BUSY = 0,
    HC_LINEAR_CANDIDATE,      // for the verifier; if that refuses it, step on for a safer one
    HC_LINEAR_UNSTABLE,       // see `pole`
    HC_LINEAR_UNSTABLE_ZERO,  // no output index exists; `pole` is the zero at fault
    HC_LINEAR_NO_FEEDTHROUGH, // the claim is not strictly positive on d with x = 0, as for D = 0
    HC_LINEAR_VIOLATED,       // the supply rate or the target fails at `frequency`
    HC_LINEAR_GAVE_UP         // no (further) candidate was found, which shows nothing
} hc_linear_outcome;

// The least stable pole, in the s plane or in discrete time the z plane.
typedef struct hc_linear_pole {
    double real, imaginary; // imaginary >= 0
    bool marginal;          // it is on the boundary, as far as the search's precision can tell
    bool cancelled;         // it does not show from d to z
    bool by_rounding;       // rounding the entries of A to doubles can have moved it this far out
} hc_linear_pole;

typedef struct hc_linear_result {
    // A candidate. The next step may overwrite its matrices.
    double bound;        // the gain or the index
    const double *P;     // [states^2], about xi if there are coordinates
    const double *S;     // [(inputs + outputs)^2] on (d, z), for stability too
    const double *T, *L; // [states^2] each, as in hc_coordinates; or NULL
    bool tight;          // the bound is within the tolerance of `reached`

    // A gain or index that a sinusoid reaches, so that no bound can be better. For HC_SUPPLY only
    // the frequency counts. That is in radians a unit of time, or a tick, and may be infinite.
    bool has_reached;
    double reached, frequency;

    hc_linear_pole pole;
    uint32_t doublings; // the steps of all Riccati equations so far
    double work;        // multiplications and additions so far, as in hc_linear_cost
} hc_linear_result;

typedef struct hc_linear hc_linear;

// What hc_linear_open takes. Of the problem, this reads `plain` and the system's three sizes.
size_t hc_linear_bytes(const hc_linear_problem *problem);

// About how many multiplications and additions the first candidate takes, at the speed of a
// matrix product. This reads the property and the system's three sizes.
double hc_linear_cost(const hc_linear_problem *problem);

// Copies the problem, and reads no matrix yet. Returns NULL if the arena is exhausted.
hc_linear *hc_linear_open(const hc_linear_problem *problem, hc_arena *arena);

// Does a few matrix products' worth of work. Any outcome past HC_LINEAR_CANDIDATE is final.
hc_linear_outcome hc_linear_step(hc_linear *search);

const hc_linear_result *hc_linear_result_of(const hc_linear *search);

#endif
