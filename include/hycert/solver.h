// The search for a certificate. Ask for the size, create the solver in your memory, then step
// or solve. A solver needs no clean-up: reuse the memory when you are done with it.
#ifndef HYCERT_SOLVER_H
#define HYCERT_SOLVER_H

#include "hycert/certificate.h"
#include "hycert/model.h"
#include "hycert/port.h"
#include "hycert/status.h"
#include "hycert/witness.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hc_solver hc_solver;

// A way to prove the property. NULL is the separable proof: a sum of one storage function for each
// subsystem. An image links only the others that it names.
typedef struct hc_proof hc_proof;

// The separable proof, and where that fails or falls short, richer ones by their cost. Its size is
// that of the first proof it tries, and the others use whatever memory you give beyond that.
extern const hc_proof hc_proof_any;

// One storage function on all states, from a Riccati equation. It is exact, and needs a model in
// which nothing switches and there is no contract.
extern const hc_proof hc_proof_whole_loop;

// Storage with cross terms between the subsystems that are within hc_options.reach wires.
extern const hc_proof hc_proof_coupled;

// Digital subsystems: storage that is cubic in the time since the last tick, on hc_options.pieces.
// Each task shares it with its plant, unless hc_options.recast gives the whole chain.
extern const hc_proof hc_proof_sampled;

// The same, with cross terms between the tasks' groups that are within hc_options.reach wires.
extern const hc_proof hc_proof_sampled_coupled;

// The same two where hc_options.recast gives the chain. They link no recasting but those in it.
extern const hc_proof hc_proof_sampled_recast;
extern const hc_proof hc_proof_sampled_coupled_recast;

// HC_DECAY, by bisection on one proof: the separable or the sampled one, with coupled storage if
// hc_options.reach is not 0. hc_options.recast may give the whole chain.
extern const hc_proof hc_proof_decay;

// The separable proof, of the model as hc_options.recast writes it anew, if that is not NULL. In
// this and the proofs above, a dwell time has cubic pieces, each of which counts as four segments.
extern const hc_proof hc_proof_recast;
#define HC_SEGMENTS_A_CUBIC 4

// How ADMM is accelerated.
typedef enum hc_acceleration {
    HC_RESTART_ON_GROWTH = 0, // Nesterov's momentum, dropped whenever the residual grows
    HC_RESTART_PERIODIC,      // momentum, dropped every hc_options.restart_period iterations
    HC_NO_RESTART,            // momentum alone
    HC_NO_ACCELERATION        // plain ADMM
} hc_acceleration;

typedef enum hc_method {
    HC_METHOD_FUSED = 0, // one ADMM over all inequalities, which rescales itself
    HC_METHOD_CONSENSUS  // the paper's scheme: local and global SDPs that exchange S and R
} hc_method;

// Start from hc_default_options(): later versions add fields.
typedef struct hc_options {
    hc_property property;                   // default HC_L2_GAIN
    hc_discrete_property discrete_property; // default none
    double tolerance;                       // the bound's relative distance from the optimum
    uint32_t iteration_limit;
    double time_limit; // seconds from creation, on the port's clock; 0 for none
    uint32_t merge_count;
    const hc_group *merges; // [merge_count] disjoint groups that share a storage function
    hc_acceleration acceleration;
    uint32_t restart_period;
    const hc_port *port; // or NULL; must outlive the solver
    bool verbose;        // log a table of iterations
    bool dual_residual;  // measure hc_progress.dual_residual, which costs a little
    // Verify each better point as it is found (the default). If false, verify only when the
    // search ends or hc_solver_certificate is called.
    bool anytime;
    // Stop at the first certificate whose gain is at most, or index at least, `target`.
    bool stop_at_target;
    double target;
    // Make each storage fall faster than it must, by this share of its subsystem's rate, from 0 to
    // 0.5, so that the certificate survives small changes of the model. It loosens the bound.
    double margin;
    // A certificate for an earlier version of the model, or NULL. It is tried as it is, then
    // mended subsystem by subsystem, then used as the start. It must outlive the search.
    const hc_certificate *previous;
    bool merge_automatically; // when the wiring fails, merge subsystems, as memory allows
    uint32_t segment_limit;   // the most pieces that a dwell time is cut into
    hc_method method;
    double smoothing, penalty; // the consensus method's l and rho; 0 chooses them
    const hc_proof *proof;     // or NULL, the default, for the separable one
    uint32_t reach;            // of hc_proof_coupled, where 0 means 1; the most for hc_proof_any
    // With hc_proof_any: go on until the bound is within the tolerance of a numerical lower bound,
    // or no richer proof pays or fits.
    bool tighten;
    // With hc_proof_coupled: no subsystem adds storage of its own for its dwell time or for its
    // machine's states. That proves less, and costs far less.
    bool shared_only;
    // How the model is written anew before the search, as in new coordinates; or NULL. It becomes
    // part of the certificate, and must last as long. It needs a proof other than NULL and "any".
    const hc_recast *recast;
    uint32_t pieces; // of hc_proof_sampled, where 0 means 1
    // A search in double keeps part of its numbers in fewer bits, and takes up to a third less
    // memory. It uses one thread, and on a badly conditioned model it may be loose or fail.
    bool compact;
} hc_options;

// The kinds of work that a search's time is divided into.
typedef enum hc_phase {
    HC_PHASE_SETUP = 0, // checking, scaling and building the inequalities
    HC_PHASE_FACTOR,    // rescaling and refactoring
    HC_PHASE_ITERATE,   // the other ADMM iterations
    HC_PHASE_VERIFY,
    HC_PHASE_COUNT
} hc_phase;

// What hc_options.previous was good for.
typedef enum hc_reuse {
    HC_REUSE_NONE = 0, // there was none, or it does not fit the model
    HC_REUSE_WHOLE,    // it still holds
    HC_REUSE_MENDED,   // new storage matrices for the changed subsystems, under their old S
    HC_REUSE_START     // it started a search over the whole network
} hc_reuse;

// Where a search stands. The solver owns it; later versions add fields.
typedef struct hc_progress {
    uint32_t iterations;
    uint32_t factorisations;
    double primal_residual, dual_residual; // of the last iteration
    bool converged;                        // the best bound is within the tolerance
    bool has_estimate;                     // the search has a feasible point,
    double estimate;                       // with this gain or index, which is not yet verified
    double phase_seconds[HC_PHASE_COUNT];  // measured under hc_options.verbose, given a clock
    size_t workspace_bytes;                // the most that was in use
    hc_reuse reuse;
    bool tight;            // the best bound is known to be within the tolerance of the true value
    bool improvable;       // at the end: hc_proof_any with `tighten` has more to try on this bound
    bool has_lower_bound;  // a motion was found, numerically,
    double lower_bound;    // whose gain is this
    const hc_proof *proof; // of the best certificate; NULL for a separable one
} hc_progress;

hc_options hc_default_options(void);

// Such as "separable" for NULL, "whole-loop", "coupled", or "auto" for hc_proof_any.
const char *hc_proof_name(const hc_proof *proof);

// The workspace that this search takes, verification included. See hc_scratch_bytes for the
// scratch.
hc_error hc_solver_size(const hc_model *model, const hc_options *options, void *scratch,
                        size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic);

// Creates a solver in `memory`. The options are copied; the model must outlive the solver.
hc_error hc_solver_create(hc_solver **solver, const hc_model *model, const hc_options *options,
                          void *memory, size_t bytes, hc_diagnostic *diagnostic);

// Does one slice of work. Once the status is not HC_RUNNING, it stays as it is.
hc_status hc_solver_step(hc_solver *solver);

// Steps to the end. A limit that cuts in after a certificate was found gives HC_CERTIFIED.
hc_status hc_solver_solve(hc_solver *solver);

// Makes the next steps end the search, keeping the best certificate. It only sets a flag, so an
// interrupt or signal handler may call it.
void hc_solver_cancel(hc_solver *solver);

// The same, but a point that still waits for its check is dropped, so the next step is the last.
void hc_solver_abandon(hc_solver *solver);

// The best certificate that the verifier has accepted so far, or NULL. It lives in the
// workspace, and the next step may change it.
const hc_certificate *hc_solver_certificate(hc_solver *solver);

const hc_progress *hc_solver_progress(const hc_solver *solver);

// The best witness that the search came upon, or NULL. It lives in the workspace. The whole-loop
// proof finds one, and hc_proof_any looks for one once its first proof has failed or falls short.
const hc_witness *hc_solver_witness(const hc_solver *solver);

// What stands in the way of a certificate, or why its bound may be loose; otherwise "".
const char *hc_solver_message(const hc_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
