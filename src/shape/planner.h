// Proposes one shape after another, each a step in one way from the best so far. Until there is a
// proof all steps add up, and from then on only those that lower the bound.
#ifndef HC_SHAPE_PLANNER_H
#define HC_SHAPE_PLANNER_H

#include "shape/shape.h"

// Work is in seconds of a desktop processor, as counted and not as timed.
typedef struct hc_need {
    bool has_proof;
    bool wants_more;  // a first proof, or a better bound
    bool is_loose;    // rounding has spoilt the best bound
    double allowance; // the most that the next attempt may cost
} hc_need;

typedef struct hc_proposal {
    hc_shape shape;
    hc_way way;   // of the step; HC_WAY_COUNT for the first shape
    double price; // a guess; 0 for the first shape, and negative if there is no proposal
    double worth; // the most work that it can be expected to repay
} hc_proposal;

typedef enum hc_finding {
    HC_FINDING_RAN,
    HC_FINDING_GROWS, // the model as the shape recasts it has a motion that does not decay
    HC_FINDING_UNFIT  // the attempt was not made, or was broken off
} hc_finding;

typedef struct hc_planner {
    hc_traits traits;
    bool leads;     // no other proof is tried, so it has every way to itself
    bool has_begun; // `base` has been tried, here or by another proof
    hc_shape base;
    double work, spent; // of `base`, and of all
    uint8_t most[HC_WAY_COUNT], reached[HC_WAY_COUNT];
    uint8_t tries[HC_WAY_COUNT], idle[HC_WAY_COUNT]; // all; and those in a row that did not pay
    double worth[HC_WAY_COUNT]; // of the next step, by what the last one gained; or 0 if unknown
} hc_planner;

// With `may_lead` false, a large machine is no reason to lead.
void hc_planner_open(hc_planner *planner, const hc_model *model, hc_property property,
                     bool may_lead);

hc_proposal hc_planner_propose(const hc_planner *planner, const hc_need *need);

// Notes an attempt. `gained` is the share of the bound that it took off, 1 for the first proof, and
// negative while there is none.
void hc_planner_record(hc_planner *planner, const hc_proposal *proposal, hc_finding finding,
                       double work, double gained, double tolerance);

#endif
