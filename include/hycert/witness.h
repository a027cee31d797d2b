// The other side of a certificate: a motion that the model allows, and that grows or shows a
// lower bound on the gain. It is found numerically and is not verified. The separable proof and
// the verifier do not refer to it, so firmware need not link it. docs/witness.md has the method.
#ifndef HYCERT_WITNESS_H
#define HYCERT_WITNESS_H

#include "hycert/model.h"
#include "hycert/status.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HC_WITNESS_MAX_EFFORT 1e6

// Zero is the default of every field; later versions add fields.
typedef struct hc_witness_options {
    bool growth_only; // do not look for a lower bound on the gain
    double effort;    // multiplies the number of sequences tried; 0 means 1
    bool quick;       // only the likeliest sequences, for a small part of the work
    bool decay;       // look for the motion that decays most slowly, and not for a gain
} hc_witness_options;

typedef enum hc_witness_kind {
    HC_WITNESS_NONE = 0, // nothing was found, which proves nothing
    HC_WITNESS_GAIN,     // the L2 gain from d to z is at least hc_witness.gain
    HC_WITNESS_GROWTH,   // with d = 0 the state grows exponentially: the model is unstable
    HC_WITNESS_DECAY     // with d = 0 it falls no faster than hc_witness.growth_rate, which is <= 0
} hc_witness_kind;

// The mode of a subsystem that has none, or that the witness leaves out.
#define HC_NO_MODE UINT32_MAX

typedef struct hc_witness_step {
    double duration;       // in the model's unit of time, or in ticks
    const uint32_t *modes; // [hc_model.subsystem_count]
    // With digital subsystems: the time between ticks, of which the duration is a whole multiple.
    // Each tick comes at the end of that time. Otherwise 0.
    double tick;
} hc_witness_step;

// It lives in the workspace; later versions add fields.
typedef struct hc_witness {
    hc_witness_kind kind;
    double gain;
    // The input's, in radians per unit of time or per tick. Under switching the input is this
    // sinusoid times a waveform that has the sequence's period.
    double frequency;
    double growth_rate; // the state grows as exp(growth_rate t)
    // The switching, which repeats for ever after a lead-in from the machines' initial states.
    // A single step is held, and its duration means nothing; its tick does count.
    uint32_t step_count;
    const hc_witness_step *steps; // [step_count]
    const char *note;             // what the search had to leave out, or ""
    // [hc_model.subsystem_count] or NULL. The motion is that with y = gain w in place of each
    // contract that is a sector. The entries of all other subsystems are NaN.
    const double *contract_gains;
} hc_witness;

// The workspace that the search takes. See hc_scratch_bytes for the scratch.
hc_error hc_witness_size(const hc_model *model, const hc_witness_options *options, void *scratch,
                         size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic);

typedef struct hc_witness_search hc_witness_search;

// Sets a search up in `memory`. The model must outlive it. `options` may be NULL in every call.
hc_error hc_witness_create(hc_witness_search **search, const hc_model *model,
                           const hc_witness_options *options, void *memory, size_t bytes,
                           hc_diagnostic *diagnostic);

// Does a short piece of the search, and returns whether more is left. Work is counted and not
// timed, so the same calls give the same witness. The caller may stop after any step.
bool hc_witness_advance(hc_witness_search *search);

// The worst that was found so far. A later step may find a worse one.
const hc_witness *hc_witness_result(const hc_witness_search *search);

// Roughly the multiplications so far, for a caller that rations the search.
double hc_witness_work(const hc_witness_search *search);

// Creates a search and steps it to its end.
hc_error hc_witness_find(const hc_witness **witness, const hc_model *model,
                         const hc_witness_options *options, void *memory, size_t bytes,
                         hc_diagnostic *diagnostic);

#ifdef __cplusplus
}
#endif

#endif
