// A graph may stand for a machine if it simulates that: each state has a node that can answer each
// of its transitions with an edge of the same mode, to a pair of which the same is true.
#include "model/check.h"
#include "model/machine.h"
#include "recast/recast.h"

enum {
    GRAPHS_MOST_PAIRS = 1 << 24 // of a transition and an edge, or of a state and a node
};

typedef struct graphs_job {
    const hc_subsystem *subsystem;
    const hc_proof_graph *graph;
    uint32_t states, transitions; // of its machine, or of one state with every mode
    bool *fails;                  // [states * node_count] the node cannot follow the state
} graphs_job;

static hc_proof_edge graphs_transition(const graphs_job *job, uint32_t index) {
    if (!hc_is_switched_by_machine(job->subsystem)) {
        return (hc_proof_edge){0, index, 0};
    }
    const hc_transition *own = &job->subsystem->machine->transitions[index];
    return (hc_proof_edge){own->from, (uint32_t)own->output, own->to};
}

// Strikes out the nodes that have no answer to one transition. Returns whether there were any.
static bool graphs_strike(const graphs_job *job, hc_proof_edge step) {
    const hc_proof_graph *graph = job->graph;
    bool *before = job->fails + (size_t)step.from * graph->node_count;
    const bool *after = job->fails + (size_t)step.to * graph->node_count;
    bool struck = false;
    for (uint32_t node = 0, k = 0; node < graph->node_count; node++) {
        bool answers = false;
        for (; k < graph->edge_count && graph->edges[k].from == node; k++) {
            answers = answers || (graph->edges[k].mode == step.mode && !after[graph->edges[k].to]);
        }
        struck = struck || (!answers && !before[node]);
        before[node] = before[node] || !answers;
    }
    return struck;
}

static bool graphs_simulates(const graphs_job *job) {
    for (bool struck = true; struck;) {
        struck = false;
        for (uint32_t t = 0; t < job->transitions; t++) {
            struck = graphs_strike(job, graphs_transition(job, t)) || struck;
        }
    }
    const bool *fails = job->fails;
    for (uint32_t state = 0; state < job->states; state++) {
        bool all_fail = true;
        for (uint32_t node = 0; node < job->graph->node_count; node++) {
            all_fail = *fails++ && all_fail;
        }
        if (all_fail) {
            return false;
        }
    }
    return true;
}

static bool graphs_edges_fit(const hc_proof_graph *graph, const hc_subsystem *subsystem) {
    bool fits = graph->edges && graph->node_count <= graph->edge_count &&
                graph->edge_count <= HC_MAX_TRANSITIONS;
    for (uint32_t k = 0; fits && k < graph->edge_count; k++) {
        const hc_proof_edge *edge = &graph->edges[k];
        fits = edge->from < graph->node_count && edge->to < graph->node_count &&
               edge->mode < subsystem->mode_count && (k == 0 || edge[-1].from <= edge->from);
    }
    return fits;
}

static const char *graphs_check(const hc_proof_graph *graph, const hc_subsystem *subsystem,
                                hc_arena *arena) {
    graphs_job job = {subsystem, graph, 1, subsystem->mode_count, NULL};
    if (hc_is_switched_by_machine(subsystem)) {
        job.states = subsystem->machine->state_count;
        job.transitions = subsystem->machine->transition_count;
    }
    if (!graphs_edges_fit(graph, subsystem)) {
        return "a graph's edges must join its nodes in rising order, and name the subsystem's "
               "modes";
    }
    if ((uint64_t)job.transitions * graph->edge_count > GRAPHS_MOST_PAIRS) {
        return "a graph's edges times its machine's transitions are more than 2^24";
    }
    const size_t borrowed = arena->borrowed;
    job.fails = HC_BORROW(arena, bool, hc_size_multiply(job.states, graph->node_count));
    const bool simulates = job.fails && graphs_simulates(&job);
    arena->borrowed = borrowed;
    return simulates ? NULL : "a graph cannot follow every run of its subsystem's modes";
}

static void graphs_replace(const hc_proof_graph *graph, hc_subsystem *subsystem, hc_arena *arena) {
    hc_machine *machine = HC_TAKE(arena, hc_machine, 1);
    hc_transition *transitions = HC_TAKE(arena, hc_transition, graph->edge_count);
    if (!transitions) {
        return;
    }
    for (uint32_t k = 0; k < graph->edge_count; k++) {
        const hc_proof_edge edge = graph->edges[k];
        transitions[k] = (hc_transition){edge.from, edge.to, NULL, (int32_t)edge.mode};
    }
    *machine = (hc_machine){.state_count = graph->node_count,
                            .transition_count = graph->edge_count,
                            .transitions = transitions};
    subsystem->machine = machine;
    subsystem->switching = HC_SWITCHING_BY_MACHINE;
}

const char *hc_apply_graphs(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    const hc_model *model = state->model;
    hc_model *changed = HC_TAKE(arena, hc_model, 1);
    hc_subsystem *list = changed ? hc_copy_model(changed, model, 0, arena) : NULL;
    for (uint32_t k = 0; !arena->exhausted && k < recast->graph_count; k++) {
        const hc_proof_graph *graph = recast->graphs ? &recast->graphs[k] : NULL;
        hc_subsystem *own =
            graph && graph->subsystem < model->subsystem_count ? &list[graph->subsystem] : NULL;
        if (!own || own->mode_count == 0 || (model->time != HC_DISCRETE_TIME && !own->is_digital)) {
            return "a graph needs a subsystem whose modes change at ticks";
        }
        const char *fault = graphs_check(graph, own, arena);
        if (fault) {
            return fault;
        }
        graphs_replace(graph, own, arena);
    }
    state->model = changed;
    return NULL;
}
