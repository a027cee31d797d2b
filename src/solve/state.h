// The solver's state, and what its files offer one another.
//
// A search is a chain of stages. Each does one slice of work, and names the next in
// hc_solver.stage. The workspace holds, in this order: the solver, the integer side, the
// partition, the network, a draft of its proof, and the program of the moment. A second draft and
// the verifier are at the very end.
#ifndef HC_SOLVE_STATE_H
#define HC_SOLVE_STATE_H

#include "admm/admm.h"
#include "base/config.h"
#include "base/text.h"
#include "lmi/machines.h"
#include "lmi/proof.h"
#include "verify/verify.h"

#include <signal.h>

typedef void hc_stage(hc_solver *solver);

// Room for the proofs of one side. One draft holds the best, and the other the next to be checked.
typedef struct hc_drafts {
    void *proofs[2];
    double *numbers[2];
    uint32_t spare;
} hc_drafts;

// One run of ADMM.
typedef struct hc_search {
    hc_emitter emit;
    void *context;
    hc_admm_goal goal;
    hc_stage *on_start; // or NULL; the program is filled, and no iteration has run
    hc_stage *on_point; // it may take steps of its own, and then goes on with hc_search_resume
    hc_stage *on_end;
    hc_admm_event end; // HC_ADMM_BUSY if the program did not fit
    uint32_t points;   // so far
    hc_program program;
    hc_admm admm;
} hc_search;

struct hc_solver {
    const hc_model *model;
    hc_options options;
    hc_progress progress;
    hc_status status;
    hc_stage *stage;
    hc_phase phase;
    volatile sig_atomic_t cancelled;
    bool point_waits; // the next step keeps a new point, which comes before any limit
    bool closing;     // a limit has cut in, and only a last check is left
    double start_time;

    hc_arena arena;
    size_t capacity;     // all that the caller gave
    size_t network_mark; // where the network starts, which merging rebuilds
    size_t program_mark; // where the program starts
    size_t verifier_bytes;

    hc_machines machines;
    hc_scales scales;
    hc_partition partition;
    hc_network network;
    hc_drafts integer_drafts, real_drafts;
    hc_search search;

    hc_certificate best, trial;
    bool on_real_side;
    bool has_best;   // of the side that is being searched
    bool pending;    // the trial waits for a check
    bool checking;   // the verifier has begun on it
    bool failed;     // there is no certificate, and what is left is to find the reason
    bool eager;      // each point is checked as it comes
    bool accepted;   // the last check's verdict
    bool too_narrow; // the search that failed had points, and the verifier refused them
    bool hopeless;   // it had one whose storage falls and is negative, which no merge can mend
    bool loose_integer_side;
    bool merged;       // automatically
    uint32_t refusals; // in a row
    hc_verifier *verifier;
    hc_stage *after_check, *after_settling, *search_again;
    hc_stage *after_balancing;
    double coarser_bound; // with a quarter of the segments
    uint32_t rebalancings;
    uint32_t cursor, culprit;
    char message[HC_MESSAGE_BYTES];
    bool out_of_rounds;             // the last consensus gave up for its slowness
    struct hc_consensus *consensus; // NULL unless the present search is by consensus
};

#define HC_TELL(solver, ...) hc_append((solver)->message, HC_MESSAGE_BYTES, __VA_ARGS__)

// The gap in gain^2 that keeps the gain within the tolerance: (1 + tolerance)^2 (1 - gap) = 1.
static inline hc_real hc_gain_tolerance(const hc_options *options) {
    const double ratio = 1 + options->tolerance;
    return (hc_real)(1 - 1 / (ratio * ratio));
}

// plan.c: lays out the network and everything after it, or finds the size that this takes.
hc_error hc_plan_network(hc_solver *solver, size_t real_bytes, bool commit, size_t *needed,
                         hc_diagnostic *diagnostic);

// Gives back the program's memory. Returns the start of it.
void *hc_plan_clear(hc_solver *solver);

// search.c
void hc_search_begin(hc_solver *solver, hc_emitter emit, void *context, hc_stage *on_point,
                     hc_stage *on_end);
void hc_search_resume(hc_solver *solver);
bool hc_search_storage_is_definite(const hc_solver *solver, uint32_t part);
void hc_search_stop(hc_solver *solver);

// consensus.c: the same search by the consensus method, for the whole of one side.
hc_stage hc_consensus_begin, hc_consensus_resume;

// Outlines the program in the arena, and finds the bytes beside that: those that last, and those
// that are dead between rounds.
void hc_consensus_measure(hc_solver *solver, hc_emitter emit, void *context, size_t real_bytes,
                          size_t *lasting, size_t *shared);

// check.c: has the verifier judge the trial, which becomes the best if it passes.
void hc_check_begin(hc_solver *solver, hc_stage *after);
void hc_check_place(hc_solver *solver);
void hc_check_on_request(hc_solver *solver);
bool hc_meets_target(const hc_solver *solver, const hc_certificate *certificate);

// After a search that gave a certificate: says whether its bound is tight.
void hc_check_judge_bound(hc_solver *solver);

// Goes on after a new trial was written: checks it now or later, then resumes the search.
void hc_check_offer(hc_solver *solver);

// Goes on after a search: checks a trial that waits, and calls `after`, or else `again` if the
// search must be repeated with every point checked.
void hc_check_settle(hc_solver *solver, hc_stage *again, hc_stage *after);

// solver.c
void hc_begin(hc_solver *solver);
void hc_finish(hc_solver *solver);
void hc_finish_early(hc_solver *solver, const char *cause);

// The first stages of discrete.c, real.c, reuse.c, diagnose.c and merge.c.
hc_stage hc_integer_side_begin, hc_real_side_begin, hc_real_side_balance, hc_real_side_search;
hc_stage hc_reuse_begin, hc_diagnose_begin, hc_merge_begin;

// Makes the trial of the spare draft, which holds the parts' proofs.
void hc_real_side_write_trial(hc_solver *solver, double bound);

// After a search that fell short: changes the units, if that is worth another search.
bool hc_rebalance(hc_solver *solver);

// Goes back to the first units before the next stage, unless the new ones gave a certificate.
void hc_rebalance_undo(hc_solver *solver);

// Appends the groups that were merged to the message.
void hc_merge_tell(hc_solver *solver);

// Appends `lead` and a --merge that may help `part`, if there is one.
void hc_merge_suggest(hc_solver *solver, uint32_t part, bool by_weight, const char *lead);

// log.c
void hc_log_search(const hc_solver *solver);
void hc_log_epoch(const hc_solver *solver);
void hc_log_rounds(const hc_solver *solver, uint32_t parts);
void hc_log_round(const hc_solver *solver, double barrier);

#endif
