// An observer watches the modes: its view is a bucket's level and the last few modes. The pairs of
// a machine's state and a view that runs can reach are a finer graph. Their views alone are a
// coarser one.
#include "shape/graph.h"

#include "base/sort.h"
#include "model/machine.h"
#include "shape/bucket.h"
#include "shape/degree.h"

enum {
    GRAPH_MOST_PAIRS = 1 << 22, // of a transition and a view
    GRAPH_MOST_NODES = 1 << 12,
    GRAPH_REACHED = 1, // the marks of a pair
    GRAPH_ENTERED = 2
};

typedef struct graph_job {
    const hc_subsystem *subsystem;
    uint32_t states, transitions; // of its machine, or of one state with every mode
    hc_bucket bucket;
    uint32_t words, views; // view = level * words + the last modes as digits
    bool is_coarse;
    uint8_t *marks;    // [states * views]
    uint32_t *numbers; // of the nodes, for each pair or, if coarse, each view
} graph_job;

// A transition taken under a view, as an edge between pairs. Its `from` is UINT32_MAX if no run
// takes it. `index` is below transitions * views.
static hc_proof_edge graph_step(const graph_job *job, uint32_t index) {
    const uint32_t view = index % job->views;
    hc_proof_edge edge = {0, index / job->views, 0};
    if (hc_is_switched_by_machine(job->subsystem)) {
        const hc_transition *own = &job->subsystem->machine->transitions[edge.mode];
        edge = (hc_proof_edge){own->from, (uint32_t)own->output, own->to};
    }
    const uint32_t level = hc_bucket_next(&job->bucket, view / job->words, edge.mode);
    const uint64_t word = (uint64_t)view * job->subsystem->mode_count + edge.mode;
    edge.from = edge.from * job->views + view;
    edge.to = edge.to * job->views + level * job->words + (uint32_t)(word % job->words);
    edge.from = job->marks[edge.from] & GRAPH_REACHED ? edge.from : UINT32_MAX;
    return edge;
}

// Marks all pairs that follow from each state under the first view.
static void graph_explore(const graph_job *job) {
    for (uint32_t state = 0; state < job->states; state++) {
        job->marks[(size_t)state * job->views] = GRAPH_REACHED;
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t k = 0; k < job->transitions * job->views; k++) {
            const hc_proof_edge edge = graph_step(job, k);
            if (edge.from != UINT32_MAX && !job->marks[edge.to]) {
                job->marks[edge.to] = GRAPH_REACHED;
                grew = true;
            }
        }
    }
}

// The first view is a made-up past. So this drops the pairs that nothing enters, but for the last
// of each state. Returns whether there were any.
static bool graph_prune(const graph_job *job) {
    bool dropped = false;
    for (uint32_t k = 0; k < job->transitions * job->views; k++) {
        const hc_proof_edge edge = graph_step(job, k);
        if (edge.from != UINT32_MAX) {
            job->marks[edge.to] |= GRAPH_ENTERED;
        }
    }
    for (uint32_t state = 0; state < job->states; state++) {
        uint8_t *marks = job->marks + (size_t)state * job->views;
        uint32_t left = 0;
        for (uint32_t view = 0; view < job->views; view++) {
            left += marks[view] != 0;
        }
        for (uint32_t view = 0; view < job->views; view++) {
            const bool drops = marks[view] == GRAPH_REACHED && left > 1;
            left -= drops;
            dropped = dropped || drops;
            marks[view] = drops ? 0 : marks[view] & GRAPH_REACHED;
        }
    }
    return dropped;
}

// One more than the number of a pair's node, which is new or known.
static uint32_t graph_node(const graph_job *job, uint32_t pair, hc_proof_graph *graph) {
    uint32_t *number = &job->numbers[job->is_coarse ? pair % job->views : pair];
    *number = *number ? *number : ++graph->node_count;
    return *number;
}

static bool graph_edge_precedes(const void *a, const void *b, const void *context) {
    const hc_proof_edge *x = a, *y = b;
    (void)context;
    if (x->from != y->from) {
        return x->from < y->from;
    }
    return x->mode != y->mode ? x->mode < y->mode : x->to < y->to;
}

static bool graph_write(const graph_job *job, hc_proof_graph *graph, hc_arena *arena) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < job->transitions * job->views; k++) {
        count += graph_step(job, k).from != UINT32_MAX;
    }
    hc_proof_edge *found = HC_BORROW(arena, hc_proof_edge, count);
    count = 0;
    for (uint32_t k = 0; found && k < job->transitions * job->views; k++) {
        hc_proof_edge edge = graph_step(job, k);
        if (edge.from != UINT32_MAX) {
            edge.from = graph_node(job, edge.from, graph) - 1;
            edge.to = graph_node(job, edge.to, graph) - 1;
            found[count++] = edge;
        }
    }
    if (!found || graph->node_count > GRAPH_MOST_NODES) {
        return false;
    }
    count = hc_sort_distinct(found, count, sizeof *found, graph_edge_precedes, NULL);
    const uint32_t *places = hc_order_by_degree(found, count, graph->node_count, arena);
    hc_proof_edge *edges = HC_TAKE(arena, hc_proof_edge, count);
    if (!edges) {
        return false;
    }
    for (uint32_t k = 0; k < count; k++) {
        edges[k] = (hc_proof_edge){places[found[k].from], found[k].mode, places[found[k].to]};
    }
    graph->edge_count = hc_sort_distinct(edges, count, sizeof *edges, graph_edge_precedes, NULL);
    graph->edges = edges;
    return true;
}

bool hc_graph_choose(hc_proof_graph *graph, const hc_subsystem *subsystem, uint32_t memory,
                     uint32_t levels, hc_arena *arena) {
    graph_job job = {.subsystem = subsystem,
                     .states = 1,
                     .transitions = subsystem->mode_count,
                     .bucket = {.levels = 1}};
    if (hc_is_switched_by_machine(subsystem)) {
        job.states = subsystem->machine->state_count;
        job.transitions = subsystem->machine->transition_count;
        job.is_coarse = levels > 0;
        job.bucket = job.is_coarse ? hc_bucket_fit(subsystem, levels, arena) : job.bucket;
    }
    size_t words = 1;
    for (uint32_t k = 0; k < memory; k++) {
        words = hc_size_multiply(words, subsystem->mode_count);
    }
    if (hc_size_multiply(hc_size_multiply(words, job.bucket.levels), job.transitions) >
        GRAPH_MOST_PAIRS) {
        return false;
    }
    job.words = (uint32_t)words;
    job.views = job.words * job.bucket.levels;
    const size_t borrowed = arena->borrowed, pairs = (size_t)job.states * job.views;
    job.marks = HC_BORROW(arena, uint8_t, pairs);
    job.numbers = HC_BORROW(arena, uint32_t, job.is_coarse ? job.views : pairs);
    graph->node_count = 0;
    if (job.numbers) {
        graph_explore(&job);
        while (graph_prune(&job)) {
        }
    }
    const bool is_written = job.numbers && graph_write(&job, graph, arena);
    arena->borrowed = borrowed;
    return is_written;
}
