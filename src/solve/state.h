// The solver's state. Each member says which file writes it.
#ifndef HC_SOLVE_STATE_H
#define HC_SOLVE_STATE_H

#include "base/config.h"
#include "base/text.h"
#include "lmi/machines.h"
#include "lmi/proof.h"
#include "solve/check.h"
#include "solve/plan.h"
#include "solve/proof.h"
#include "solve/search.h"
#include "solve/solve.h"
#include "solve/working.h"

#include <signal.h>

// What has cut the search short.
typedef enum hc_limit {
    HC_LIMIT_NONE,
    HC_LIMIT_CANCEL,
    HC_LIMIT_TIME,
    HC_LIMIT_ITERATIONS,
    HC_LIMIT_MEMORY,
    HC_LIMIT_WORK // the climb's budget, for one attempt
} hc_limit;

// The values of hc_solver.cancelled, after 0.
enum {
    HC_CANCELLED = 1,
    HC_ABANDONED
};

// It holds, in this order: the solver, the integer side, the partition, the network, a draft of its
// proof, and the program of the moment. A second draft and the verifier are at the very end.
typedef struct hc_workspace {
    hc_arena arena;
    size_t capacity;     // all that the caller gave
    size_t network_mark; // where the network starts, which merging rebuilds
    size_t program_mark; // where the program starts
    size_t verifier_bytes;
} hc_workspace;

// Room for the proofs of one side. One draft holds the best, and the other the next to be checked.
typedef struct hc_drafts {
    void *proofs[2];
    double *numbers[2];
    uint32_t spare;
} hc_drafts;

// What stages have found out for later ones.
typedef struct hc_findings {
    double price;            // decay.c: the work that it foresees,
    double work;             // and that of the solvers that it has run
    double coarser_bound;    // real.c: the bound with a quarter of the segments
    uint32_t rebalancings;   // rebalance.c: since the first units
    uint32_t broken_part;    // reuse.c: the first that the previous certificate fails, or HC_NONE
    uint32_t culprit;        // culprit.c: the first part that fails by itself, or HC_NONE
    bool loose_integer_side; // integer.c: its bound is short of the tolerance
    bool has_start;          // reuse.c: the trial is the previous certificate
    bool is_final;           // suspects.c: there is no certificate, and only its reason is sought
    bool too_narrow;         // suspects.c: the search had points, and the verifier refused them
    bool hopeless;           // suspects.c, descent.c: no richer storage can mend the failure
    bool merged;             // merge.c
    bool wants_finer;        // real.c: only the segment limit kept a dwell time from more pieces
    bool is_hair_short;      // real.c, poles.c: the index is just below 0, or may be
    bool is_inverse;         // inverse.c, working.c: the search is on the inverse system
    bool is_complete;        // coupled.c: no greater reach adds a block
    bool confirms;   // mesh.c: the bound in tiles is within the tolerance of the separable optimum
    bool is_cramped; // climb.c: richer proofs were asked for, and there is no memory for them
} hc_findings;

struct hc_solver {
    // solver.c
    const hc_model *model;
    const hc_working *working; // or NULL, to search on that model
    hc_options options;        // its proof is never NULL
    double start_time;
    volatile sig_atomic_t cancelled;
    hc_limit limit;

    // What the caller is told, by any stage.
    hc_status status;
    hc_phase phase;
    hc_progress progress;
    const hc_witness *witness;
    char message[HC_MESSAGE_BYTES];

    // workspace.c lays these out.
    hc_workspace workspace;
    hc_machines machines;
    hc_scales scales;
    hc_partition partition;
    hc_network *network;
    hc_drafts integer_drafts, real_drafts;

    void *own;          // the proof's file
    hc_plan_place plan; // plan.c
    hc_search search;   // search.c
    hc_check check;     // check.c
    hc_findings findings;
};

#define HC_NO_FEEDTHROUGH                                                                          \
    "with no feedthrough from d to z, this proof gives no output index; input-passivity shows "    \
    "how near the network is"

#define HC_TELL(solver, ...) hc_append((solver)->message, HC_MESSAGE_BYTES, __VA_ARGS__)

static inline const hc_model *hc_working_model(const hc_solver *solver) {
    return solver->working ? solver->working->state.model : solver->model;
}

// Whether a witness shows that there can be no certificate. The other supply rates may feed growth.
static inline bool hc_shows_growth(const hc_solver *solver) {
    return solver->witness && solver->witness->kind == HC_WITNESS_GROWTH &&
           solver->options.property != HC_OUTPUT_PASSIVITY && solver->options.property != HC_SUPPLY;
}

// Gives back the program's memory. Returns the start of it.
void *hc_clear_program(hc_solver *solver);

// Makes the limit that cut in the message.
void hc_tell_limit(hc_solver *solver, bool has_certificate);

#endif
