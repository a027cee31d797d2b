// The wiring's side of the consensus method: the global step, the multipliers and their momentum.
//
// A round is the paper's iteration, with rho s kept in place of s:
//
//     b <- argmin F(b) + rho |b - v' + s'|^2 / 2        at each part
//     v <- argmin G(v) + rho |b - v + s'|^2 / 2         at the wiring
//     s <- s' + b - v,    and (v', s') <- (v, s) with Nesterov's momentum.
//
// F and G have a logarithmic barrier, so b and v both keep some slack. Once they are closer than
// that, every part's storage meets v: they agree, and the point is a certificate to be verified.
#ifndef HC_CONSENSUS_EXCHANGE_H
#define HC_CONSENSUS_EXCHANGE_H

#include "consensus/share.h"
#include "lmi/side.h"

// What the wiring keeps for one part that has a supply rate to agree on.
typedef struct hc_member {
    hc_share share;
    uint32_t part, variable; // in the side, and in the wiring's program
    double *multiplier;      // rho s
    double *supply_ahead, *multiplier_ahead;
} hc_member;

typedef struct hc_exchange {
    const hc_options *options;
    hc_progress *progress; // it counts rounds
    hc_admm_goal goal;     // for its tolerance and least gap
    const hc_side *side;
    hc_agent *wiring;
    uint32_t member_count;
    hc_member *members;
    uint32_t contract_count;          // an idle machine counts as one
    uint32_t *contracts;              // the variables of their scales, which the wiring smooths
    double smoothing, contract_drift; // as in a share, for those
    bool recentre;

    double barrier, order; // their product bounds the gap
    double alpha;          // of Nesterov's sequence
    double change;         // of (v, s) in the last round, in the penalty's norm
    double unrest;         // what the residuals may cost in the objective
    double drift;          // and the smoothing
    double strain;         // the size of the multipliers, against what a wide margin would give
    double best;           // objective
    bool has_point;
    bool out_of_rounds;           // a stage took too long
    uint32_t rounds, stage_start; // a stage has one barrier and one anchor
    hc_admm_event end;            // HC_ADMM_BUSY until the search is over
} hc_exchange;

// Whether a part has a supply rate to agree on.
bool hc_exchange_includes(const hc_side *side, uint32_t part);

// How hard a part and the wiring pull at each other: |s| |v|, in the penalty's norm.
double hc_member_weight(const hc_member *member);

// The bytes that hc_exchange_open takes.
size_t hc_exchange_bytes(const hc_side *side);

// Starts at v = s = I, and writes each share's first order. The caller has set the fields down to
// `wiring`, which was the side's last program. Returns false if the arena is exhausted.
bool hc_exchange_open(hc_exchange *exchange, hc_arena *arena);

// Takes in each share's `holds`, and may end the search. Returns whether the last global step's
// point is worth verifying.
bool hc_exchange_review(hc_exchange *exchange);

// Once each share has its proposal. Between these two, hc_agent_step works on the wiring. The
// second writes each share's next order, or else ends the search.
void hc_global_step_begin(hc_exchange *exchange, hc_engine *engine);
void hc_global_step_end(hc_exchange *exchange);

#endif
