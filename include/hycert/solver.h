// The search for a certificate. Ask for the size, create the solver in your memory, then step
// or solve. A solver needs no clean-up: reuse the memory when you are done with it.
#ifndef HYCERT_SOLVER_H
#define HYCERT_SOLVER_H

#include "hycert/certificate.h"
#include "hycert/model.h"
#include "hycert/port.h"
#include "hycert/status.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hc_solver hc_solver;

// How ADMM is accelerated.
typedef enum hc_acceleration {
    HC_RESTART_ON_GROWTH = 0, // Nesterov's momentum, dropped whenever the residual grows
    HC_RESTART_PERIODIC,      // momentum, dropped every hc_options.restart_period iterations
    HC_NO_RESTART,            // momentum alone
    HC_NO_ACCELERATION        // plain ADMM
} hc_acceleration;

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
} hc_options;

// Where a search stands. The solver owns it; later versions add fields.
typedef struct hc_progress {
    uint32_t iterations;
    uint32_t factorisations;
    double primal_residual, dual_residual; // of the last iteration
    bool converged;                        // the best bound is within the tolerance
} hc_progress;

hc_options hc_default_options(void);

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

// The best certificate that the verifier has accepted so far, or NULL. It lives in the
// workspace, and the next step may change it.
const hc_certificate *hc_solver_certificate(hc_solver *solver);

const hc_progress *hc_solver_progress(const hc_solver *solver);

// What stands in the way of a certificate, or why its bound may be loose; otherwise "".
const char *hc_solver_message(const hc_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
