// Predictions of work, from shapes alone. They count operations as admm/cost.h does. No clock is
// read, so the choices that rest on them are the same everywhere.
#ifndef HC_SOLVE_COST_H
#define HC_SOLVE_COST_H

#include "hycert/certificate.h"
#include "hycert/model.h"

#include <stdbool.h>

#define HC_COST_SECOND 2e10 // about a second of a desktop processor

// What decides which proofs a model can have, and what they cost.
typedef struct hc_survey {
    uint32_t systems; // subsystems with modes
    bool switches, has_contract, has_dwell;
    bool has_memory; // storage can use a dwell time, or the states of a machine
    double separable, merged, whole_loop; // the work of each; `merged` with all systems as one
    double
        coupled; // a low guess for reach 1, which spares laying out a program that is out of reach
} hc_survey;

hc_survey hc_survey_of(const hc_model *model, hc_property property);

// Whether the model is one linear system, however it is divided.
static inline bool hc_survey_is_linear(const hc_survey *survey) {
    return !survey->switches && !survey->has_contract;
}

#endif
