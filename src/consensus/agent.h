// One proximal SDP that is solved again and again: a part's, or the wiring's. It minimises
//
//     objective + smoothing |x - anchor|^2 / 2 + sum of rho_ab (S_ab - target_ab)^2 / 2
//               - barrier log det F(x),
//
// and keeps its point and its metric from one solution to the next.
#ifndef HC_CONSENSUS_AGENT_H
#define HC_CONSENSUS_AGENT_H

#include "admm/admm.h"

// What agents that take turns have in common. No factor outlives a solution.
typedef struct hc_engine {
    hc_options options;
    hc_progress progress; // of the inner iterations
    hc_real *work;        // [hc_agent_needs.shared]
} hc_engine;

typedef struct hc_agent {
    hc_program program;
    hc_admm admm;
    hc_real *curvature, *centre, *anchor; // placed by hc_variable_offset
} hc_agent;

// In bytes. They stick at SIZE_MAX.
typedef struct hc_agent_needs {
    size_t lasting; // of all agents together
    size_t shared;  // the most of any one
} hc_agent_needs;

// Adds what an agent for this program takes to `needs`. It raises the arena's peak, and no more.
void hc_agent_measure(hc_emitter emit, void *context, size_t real_bytes, hc_arena *arena,
                      hc_agent_needs *needs);

// An agent whose matrices all start at I, or NULL if the arena is exhausted.
hc_agent *hc_agent_open(hc_emitter emit, void *context, hc_arena *arena, hc_agent_needs *needs);

// Gives the engine its settings, and hc_agent_needs.shared bytes to work in.
void hc_engine_open(hc_engine *engine, void *work);

// The order of all the agent's inequalities together. Times the barrier, it bounds the gap.
uint32_t hc_agent_order(const hc_agent *agent);

// Moves the smoothing's anchor, which starts at 0, to the present point.
void hc_agent_recentre(const hc_agent *agent);

// Sets the smoothing of a variable, in place of all that pulled at it.
void hc_agent_smooth(const hc_agent *agent, uint32_t variable, double smoothing);

// Adds a pull towards the full matrix `target`, with rho_ab = penalty[a] penalty[b].
void hc_agent_pull(const hc_agent *agent, uint32_t variable, const double *penalty,
                   const double *target);

// |X - anchor| |X| for a variable X: about what a smoothing of 1 costs in the objective.
double hc_agent_drift(const hc_agent *agent, uint32_t variable);

// Copies a variable to a full matrix, and back.
void hc_agent_read(const hc_agent *agent, uint32_t variable, double *X);
void hc_agent_write(const hc_agent *agent, uint32_t variable, const double *X);

void hc_agent_begin(hc_agent *agent, hc_engine *engine, double barrier);

// Does a slice of the solution. Returns false once it has ended.
bool hc_agent_step(hc_agent *agent);

bool hc_agent_is_solved(const hc_agent *agent);

#endif
