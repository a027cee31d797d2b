// What a proof adds to the plan. hc_proof_any also runs its other jobs in this form: the search for
// a witness, and the choice of coordinates.
#ifndef HC_SOLVE_PROOF_H
#define HC_SOLVE_PROOF_H

#include "admm/program.h"
#include "solve/stages.h"

// What a layout is for, and what it finds.
typedef struct hc_sizing {
    size_t real_bytes; // of the build that will search
    bool commit;       // the search will run here; otherwise only its size is wanted
    size_t needed;     // 0 if the memory was too small even to find that out
    hc_diagnostic *diagnostic;
    const hc_solver *best; // in the climb, the attempt with the best certificate so far; or NULL

    const struct hc_order *order; // for hc_proof_shaped, or NULL
} hc_sizing;

struct hc_proof {
    const char *name;
    const hc_recasting *recasting; // of its certificates, or NULL
    // Lays out all that follows the solver. Too little memory is HC_ERROR_WORKSPACE, with no
    // diagnostic.
    hc_error (*open)(hc_solver *solver, hc_sizing *sizing);
    // Makes hc_options.previous the trial as it is, if that can be the answer; or NULL.
    bool (*take_previous)(hc_solver *solver);

    // A proof that the ADMM searches for has these. The first sets hc_solver.network, and as
    // hc_solver.own the emitter's context.
    hc_error (*open_network)(hc_solver *solver, hc_diagnostic *diagnostic);
    void (*take_units)(hc_solver *solver); // or NULL: from hc_solver.scales, before each search
    hc_emitter emit;
    uint32_t degree; // of a dwell time's pieces: 3, or 0 for linear ones
    bool has_blocks; // of shared storage: its parts and inequalities are then not the model's
    bool has_clock;  // it takes the two models of hc_recast_sampled
    // Lays out a draft, and returns how many numbers it has; or with a program, fills it from that.
    // Either sets the certificate's `recast`.
    size_t (*draft)(hc_solver *solver, uint32_t draft, const hc_program *program,
                    hc_certificate *certificate);
    void (*explain)(hc_solver *solver); // a failure; or NULL, to search for the part at fault

    // Another proof has its own search of the real side,
    hc_stage *search;

    // or takes the place of the whole plan.
    void (*step)(hc_solver *solver);
    const hc_certificate *(*certificate)(hc_solver *solver);
};

// What NULL stands for in hc_options.proof.
extern const hc_proof hc_proof_separable;

// The separable proof of a mesh, with its wiring in tiles; and the job that sees whether those have
// lost anything, after it.
extern const hc_proof hc_proof_tiled, hc_proof_of_core;

// All subsystems with modes as one.
extern const hc_proof hc_proof_merged;

// The proof of hc_sizing.best, which is loose, with its merges closed and in coordinates that suit
// its storage. It does not open if that would change nothing.
extern const hc_proof hc_proof_refitted;

// Checks hc_options.previous as it is, and does no more.
extern const hc_proof hc_proof_previous;

// Seek a witness: of growth, quickly; or of a large gain, until that is at least hc_options.target.
extern const hc_proof hc_proof_of_growth, hc_proof_of_full_growth, hc_proof_of_gain;

// Chooses coordinates. It leaves them as the trial's recast, if any are worth a change. With
// hc_options.tighten, so are those that are only fair.
extern const hc_proof hc_proof_of_basis;

#endif
