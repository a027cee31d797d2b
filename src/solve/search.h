// One run of ADMM on one program, in the workspace's free part. Stages start it and step it.
#ifndef HC_SOLVE_SEARCH_H
#define HC_SOLVE_SEARCH_H

#include "admm/admm.h"

typedef enum hc_search_event {
    HC_SEARCH_BUSY,
    HC_SEARCH_POINT, // feasible, and better than all before. The factors' memory is free for now.
    HC_SEARCH_CUT,   // by the iteration limit
    HC_SEARCH_OVER   // hc_search.end says how
} hc_search_event;

typedef enum hc_search_phase {
    HC_SEARCH_DESCRIBING,
    HC_SEARCH_FILLING,
    HC_SEARCH_REFILLING,
    HC_SEARCH_ITERATING,
    HC_SEARCH_AGREEING, // by the consensus method, in place of all above
    HC_SEARCH_ENDED
} hc_search_phase;

typedef struct hc_search {
    hc_emitter emit;
    void *context;
    hc_admm_goal goal;
    void (*warm)(hc_solver *solver); // or NULL: it writes the unknowns to start from
    hc_search_phase phase;
    hc_admm_event end;  // HC_ADMM_BUSY if the program did not fit
    uint32_t points;    // so far
    bool out_of_rounds; // the last consensus gave up for its slowness
    hc_program program;
    hc_admm admm;
    struct hc_consensus *consensus; // NULL unless this search is by consensus
} hc_search;

// The caller then sets the goal.
void hc_search_begin(hc_solver *solver, hc_emitter emit, void *context);

hc_search_event hc_search_step(hc_solver *solver);

static inline hc_search_event hc_search_stop(hc_search *search, hc_admm_event end) {
    search->end = end;
    search->phase = HC_SEARCH_ENDED;
    return HC_SEARCH_OVER;
}

bool hc_search_storage_is_definite(const hc_solver *solver, uint32_t part);

// Sets each part's weight from its multipliers, after a search of the whole network.
void hc_search_weigh_parts(const hc_solver *solver);

#endif
