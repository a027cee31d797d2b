#include "solve/consensus.h"

#include "consensus/exchange.h"
#include "solve/log.h"
#include "solve/state.h"

#if HC_CONSENSUS

// A part's program, or with HC_NONE the wiring's.
typedef struct consensus_piece {
    hc_network *network; // or NULL, for the machines
    hc_machines *machines;
    uint32_t part;
} consensus_piece;

typedef enum consensus_phase {
    CONSENSUS_OPEN_PART,
    CONSENSUS_OPEN_WIRING,
    CONSENSUS_NEXT_ROUND,
    CONSENSUS_NEXT_AGENT,
    CONSENSUS_LOCAL_STEP,
    CONSENSUS_GLOBAL_STEP,
    CONSENSUS_REVIEW
} consensus_phase;

typedef struct hc_consensus {
    hc_exchange exchange;
    hc_engine engine;
    hc_agent_needs needs;
    hc_node home; // of every variable of hc_search.program
    consensus_phase phase;
    uint32_t cursor, opened;
    hc_agent *agents[]; // one for each member
} hc_consensus;

static consensus_piece consensus_piece_of(hc_solver *solver, hc_emitter emit, uint32_t part) {
    if (solver->network) {
        solver->network->scope.explicit_positivity = true; // each part states P > 0 by itself
    }
    return (consensus_piece){emit == hc_network_emit ? solver->network : NULL, &solver->machines,
                             part};
}

static hc_side *consensus_side(const consensus_piece *piece) {
    return piece->network ? &piece->network->side : &piece->machines->side;
}

static void consensus_emit(hc_builder *builder, void *context) {
    const consensus_piece *piece = context;
    if (piece->network) {
        hc_scope *scope = &piece->network->scope;
        scope->kind = piece->part == HC_NONE ? HC_SCOPE_WIRING : HC_SCOPE_PART;
        scope->part = piece->part;
        hc_network_emit(builder, piece->network);
        scope->kind = HC_SCOPE_NETWORK;
    }
    if (HC_INTEGER_SIDE && !piece->network) {
        hc_machines_emit_piece(builder, piece->machines, piece->part);
    }
}

static size_t consensus_own_bytes(const hc_side *side) {
    return hc_size_align(sizeof(hc_consensus) + side->part_count * sizeof(hc_agent *));
}

void hc_consensus_measure(hc_solver *solver, hc_emitter emit, void *context, size_t real_bytes,
                          size_t *lasting, size_t *shared) {
    hc_arena *arena = &solver->workspace.arena;
    consensus_piece piece = consensus_piece_of(solver, emit, HC_NONE);
    const hc_side *side = consensus_side(&piece);
    hc_agent_needs needs = {hc_size_add(consensus_own_bytes(side), hc_exchange_bytes(side)), 0};
    hc_agent_measure(consensus_emit, &piece, real_bytes, arena, &needs);
    for (piece.part = 0; piece.part < side->part_count; piece.part++) {
        if (hc_exchange_includes(side, piece.part)) {
            hc_agent_measure(consensus_emit, &piece, real_bytes, arena, &needs);
        }
    }
    hc_program_outline(&solver->search.program, emit, context, arena);
    *lasting = needs.lasting;
    *shared = needs.shared;
}

// Each part counts by its multipliers, for the diagnosis.
static void consensus_weigh_parts(const hc_solver *solver) {
    const hc_exchange *exchange = &solver->search.consensus->exchange;
    hc_part *parts = solver->network->parts;
    double largest = DBL_MIN;
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        largest = fmax(largest, hc_member_weight(&exchange->members[m]));
    }
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        const hc_member *member = &exchange->members[m];
        parts[member->part].weight = (float)(hc_member_weight(member) / largest);
    }
}

static bool consensus_work(hc_solver *solver, hc_agent *agent) {
    hc_progress *inner = &solver->search.consensus->engine.progress;
    solver->phase = agent->admm.sweep < HC_SWEEP_ITERATE ? HC_PHASE_FACTOR : HC_PHASE_ITERATE;
    const bool busy = hc_agent_step(agent);
    solver->progress.factorisations += inner->factorisations;
    inner->factorisations = 0;
    return busy;
}

static void consensus_global_step(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    if (!consensus_work(solver, consensus->exchange.wiring)) {
        hc_global_step_end(&consensus->exchange);
        hc_log_round(solver, consensus->exchange.barrier);
        consensus->cursor = 0;
        consensus->phase =
            consensus->exchange.end == HC_ADMM_BUSY ? CONSENSUS_REVIEW : CONSENSUS_NEXT_ROUND;
    }
}

static void consensus_next_agent(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    if (consensus->cursor == consensus->exchange.member_count) {
        hc_global_step_begin(&consensus->exchange, &consensus->engine);
        consensus->phase = CONSENSUS_GLOBAL_STEP;
    } else {
        hc_local_step_begin(consensus->agents[consensus->cursor], &consensus->engine,
                            &consensus->exchange.members[consensus->cursor].share);
        consensus->phase = CONSENSUS_LOCAL_STEP;
    }
}

static void consensus_local_step(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    hc_agent *agent = consensus->agents[consensus->cursor];
    if (!consensus_work(solver, agent)) {
        hc_local_step_end(agent, &consensus->exchange.members[consensus->cursor++].share);
        consensus->phase = CONSENSUS_NEXT_AGENT;
    }
}

// Asks each part whether it meets the new v, and offers the point if it is worth that.
static hc_search_event consensus_review(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    solver->phase = HC_PHASE_ITERATE;
    if (consensus->cursor < consensus->exchange.member_count) {
        hc_share *share = &consensus->exchange.members[consensus->cursor].share;
        share->holds = hc_local_step_holds(consensus->agents[consensus->cursor++], share);
        return HC_SEARCH_BUSY;
    }
    consensus->phase = CONSENSUS_NEXT_ROUND;
    if (!hc_exchange_review(&consensus->exchange)) {
        return HC_SEARCH_BUSY;
    }
    solver->search.points++;
    return HC_SEARCH_POINT;
}

static hc_search_event consensus_next_round(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    if (consensus->exchange.end != HC_ADMM_BUSY) {
        if (solver->check.on_real_side && !consensus->exchange.has_point) {
            consensus_weigh_parts(solver);
        }
        solver->search.out_of_rounds = consensus->exchange.out_of_rounds;
        return hc_search_stop(&solver->search, consensus->exchange.end);
    }
    if (solver->progress.iterations >= solver->options.iteration_limit) {
        return HC_SEARCH_CUT;
    }
    consensus->cursor = 0;
    consensus->phase = CONSENSUS_NEXT_AGENT;
    return HC_SEARCH_BUSY;
}

// Points `count` variables of the whole program at an agent's first ones. Returns the next.
static hc_variable *consensus_alias(hc_variable *variable, const hc_real *origin,
                                    const hc_agent *agent, uint32_t count) {
    for (uint32_t v = 0; v < count; v++, variable++) {
        variable->at = (uint32_t)(hc_variable_entries(&agent->program, v) - origin);
    }
    return variable;
}

// The whole program's variables are each part's own, and then the wiring's. With its outline laid
// over the agents' unknowns, a proof is read as after any other search.
static void consensus_gather(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    hc_program *whole = &solver->search.program;
    const hc_agent *wiring = consensus->exchange.wiring;
    hc_variable *next = whole->variables;
    whole->state = (void *)consensus;
    whole->constant = 1;
    whole->node_count = 1;
    whole->nodes = &consensus->home;
    for (uint32_t m = 0; m < consensus->exchange.member_count; m++) {
        const hc_agent *agent = consensus->agents[m];
        next = consensus_alias(next, whole->state, agent, hc_local_own_variables(agent));
    }
    consensus_alias(next, whole->state, wiring, wiring->program.variable_count);
}

static hc_search_event consensus_open_wiring(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    hc_search *search = &solver->search;
    hc_arena *arena = &solver->workspace.arena;
    consensus_piece piece = consensus_piece_of(solver, search->emit, HC_NONE);
    consensus->exchange =
        (hc_exchange){.options = &solver->options,
                      .progress = &solver->progress,
                      .goal = search->goal,
                      .side = consensus_side(&piece),
                      .wiring = hc_agent_open(consensus_emit, &piece, arena, &consensus->needs)};
    const bool fits = !arena->exhausted && hc_exchange_open(&consensus->exchange, arena) &&
                      hc_program_outline(&search->program, search->emit, search->context, arena) &&
                      consensus->needs.shared <= arena->size - arena->used;
    search->program.lmi_count = 0; // only its variables are wanted
    if (!fits) {
        return hc_search_stop(search, HC_ADMM_BUSY);
    }
    hc_engine_open(&consensus->engine, arena->memory + arena->used);
    consensus_gather(solver);
    hc_log_rounds(solver, consensus->exchange.member_count);
    consensus->phase = CONSENSUS_NEXT_ROUND;
    return HC_SEARCH_BUSY;
}

static void consensus_open_part(hc_solver *solver) {
    hc_consensus *consensus = solver->search.consensus;
    consensus_piece piece = consensus_piece_of(solver, solver->search.emit, consensus->cursor++);
    const hc_side *side = consensus_side(&piece);
    if (piece.part == side->part_count) {
        consensus->phase = CONSENSUS_OPEN_WIRING;
    } else if (hc_exchange_includes(side, piece.part)) {
        consensus->agents[consensus->opened++] =
            hc_agent_open(consensus_emit, &piece, &solver->workspace.arena, &consensus->needs);
    }
}

static hc_search_event consensus_begin(hc_solver *solver) {
    const consensus_piece piece = consensus_piece_of(solver, solver->search.emit, HC_NONE);
    hc_clear_program(solver);
    solver->search.program.lmi_count = 0;   // an earlier search's are gone
    solver->progress.reuse = HC_REUSE_NONE; // the start is I
    solver->search.consensus =
        hc_arena_take(&solver->workspace.arena, 1, consensus_own_bytes(consensus_side(&piece)));
    return solver->search.consensus ? HC_SEARCH_BUSY
                                    : hc_search_stop(&solver->search, HC_ADMM_BUSY);
}

hc_search_event hc_consensus_step(hc_solver *solver) {
    if (!solver->search.consensus) {
        return consensus_begin(solver);
    }
    switch (solver->search.consensus->phase) {
    case CONSENSUS_OPEN_PART:
        consensus_open_part(solver);
        return HC_SEARCH_BUSY;
    case CONSENSUS_OPEN_WIRING:
        return consensus_open_wiring(solver);
    case CONSENSUS_NEXT_ROUND:
        return consensus_next_round(solver);
    case CONSENSUS_NEXT_AGENT:
        consensus_next_agent(solver);
        return HC_SEARCH_BUSY;
    case CONSENSUS_LOCAL_STEP:
        consensus_local_step(solver);
        return HC_SEARCH_BUSY;
    case CONSENSUS_GLOBAL_STEP:
        consensus_global_step(solver);
        return HC_SEARCH_BUSY;
    default:
        return consensus_review(solver);
    }
}

#endif
