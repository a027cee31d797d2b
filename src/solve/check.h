// Hands trials to the verifier. Nothing becomes the best certificate in any other way.
#ifndef HC_SOLVE_CHECK_H
#define HC_SOLVE_CHECK_H

#include "solve/stages.h"
#include "verify/verify.h"

typedef struct hc_check {
    hc_certificate best, trial; // stages write the trial
    hc_verifier *verifier;
    uint32_t refusals; // in a row
    bool on_real_side;
    bool has_best; // of that side
    bool pending;  // the trial is a search's point, and waits for its check
    bool running;  // the verifier has begun on it
    bool eager;    // each point is checked as it comes
} hc_check;

// Makes the trial of the best integer side and this real one, with no recast. `bound` is that of
// the working property.
void hc_check_write_trial(hc_solver *solver, double bound, uint32_t part_count,
                          const hc_part_proof *parts);

// Whether a certificate with this bound would be better than the best.
bool hc_check_would_improve(const hc_solver *solver, double bound);

// A slice of the trial's check. After HC_YES it is the best.
hc_outcome hc_check_step(hc_solver *solver);

// Starts the verifier on the trial, for questions about single parts.
void hc_check_place(hc_solver *solver);

// Whether this check shows if shared storage is positive: that of every point is, or of none.
bool hc_check_decides_positivity(const hc_solver *solver);

// Whether a pending trial is to be checked before the search goes on.
bool hc_check_is_due(const hc_solver *solver);

// Checks a pending trial that is not due, in one call.
void hc_check_on_request(hc_solver *solver);

bool hc_meets_target(const hc_solver *solver, const hc_certificate *certificate);

// Whether there is a best certificate, and it meets a target.
bool hc_check_has_enough(const hc_solver *solver);

#endif
