#include "lmi/reach.h"

#include "split/split.h"

typedef struct reach_graph {
    const hc_coupled_model *coupled;
    uint32_t count;        // of subsystems
    uint32_t *owner;       // [cols + rows] each signal's subsystem, or HC_NONE for d and z
    uint32_t *start;       // [count + 2]
    uint32_t *neighbours;  // [start[count]], with repeats
    uint32_t *seen, stamp; // [count] the last search that met it
    uint32_t *level;       // [count] its wires from where that search began
    uint32_t *queue;       // [count]
} reach_graph;

static void reach_own(const reach_graph *graph, hc_signal first, uint32_t count, uint32_t owner) {
    for (uint32_t k = 0; k < count; k++) {
        graph->owner[first + k] = owner;
    }
}

static void reach_find_owners(const reach_graph *graph) {
    const hc_model *model = &graph->coupled->model;
    reach_own(graph, 0, model->wiring.cols + model->wiring.rows, HC_NONE);
    for (uint32_t i = 0, input = model->wiring.cols, output = 0; i < graph->count; i++) {
        const hc_state_signals states = graph->coupled->states[i];
        reach_own(graph, input, model->subsystems[i].inputs, i);
        reach_own(graph, output, model->subsystems[i].outputs, i);
        reach_own(graph, states.state, states.count, i);
        reach_own(graph, states.rate, states.count, i);
        input += model->subsystems[i].inputs;
        output += model->subsystems[i].outputs;
    }
}

// Counts each subsystem's wires in start[i + 2]; or lists them, which advances start[i + 1].
static void reach_walk_wires(const reach_graph *graph) {
    const hc_matrix *wiring = &graph->coupled->model.wiring;
    for (uint32_t row = 0; row < wiring->rows; row++) {
        const uint32_t a = graph->owner[wiring->cols + row];
        for (uint32_t k = wiring->row_start[row], last = a; k < wiring->row_start[row + 1]; k++) {
            const uint32_t b = graph->owner[wiring->columns[k]];
            if (a == HC_NONE || b == HC_NONE || b == a || b == last) {
                continue;
            }
            last = b;
            if (graph->neighbours) {
                graph->neighbours[graph->start[a + 1]++] = b;
                graph->neighbours[graph->start[b + 1]++] = a;
            } else {
                graph->start[a + 2]++;
                graph->start[b + 2]++;
            }
        }
    }
}

static bool reach_open(reach_graph *graph, hc_arena *arena) {
    const hc_matrix *wiring = &graph->coupled->model.wiring;
    graph->owner = HC_BORROW(arena, uint32_t, wiring->cols + wiring->rows);
    graph->start = HC_BORROW(arena, uint32_t, graph->count + 2);
    graph->seen = HC_BORROW(arena, uint32_t, graph->count);
    graph->level = HC_BORROW(arena, uint32_t, graph->count);
    graph->queue = HC_BORROW(arena, uint32_t, graph->count);
    if (arena->exhausted) {
        return false;
    }
    reach_find_owners(graph);
    reach_walk_wires(graph);
    for (uint32_t i = 0; i < graph->count; i++) {
        graph->start[i + 2] += graph->start[i + 1];
    }
    graph->neighbours = HC_BORROW(arena, uint32_t, graph->start[graph->count + 1]);
    if (graph->neighbours) {
        reach_walk_wires(graph);
    }
    return graph->neighbours != NULL;
}

// Leaves in the queue the subsystems within so many wires of `origin`, and returns their count.
static uint32_t reach_search(reach_graph *graph, uint32_t origin, uint32_t wires) {
    uint32_t count = 1;
    graph->queue[0] = origin;
    graph->level[origin] = 0;
    graph->seen[origin] = ++graph->stamp;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t from = graph->queue[at];
        const uint32_t level = graph->level[from] + (graph->coupled->states[from].count > 0);
        for (uint32_t k = graph->start[from]; level <= wires && k < graph->start[from + 1]; k++) {
            const uint32_t to = graph->neighbours[k];
            if (graph->seen[to] != graph->stamp) {
                graph->seen[to] = graph->stamp;
                graph->level[to] = level;
                graph->queue[count++] = to;
            }
        }
    }
    return count;
}

// Counts the blocks, and writes them if there is room. Stops once their entries are too many.
static uint64_t reach_list(reach_graph *graph, hc_reach *reach, uint32_t wires, uint64_t most) {
    const hc_state_signals *states = graph->coupled->states;
    uint64_t entries = 0;
    reach->block_count = 0;
    for (uint32_t i = 0; i < graph->count && entries <= most; i++) {
        const uint32_t count = states[i].count > 0 ? reach_search(graph, i, wires) : 0;
        for (uint32_t k = 0; k < count; k++) {
            const uint32_t j = graph->queue[k];
            if (j < i || states[j].count == 0) {
                continue;
            }
            if (reach->blocks) {
                reach->blocks[reach->block_count] =
                    (hc_storage_block){i, j, states[i].count, states[j].count, NULL};
            }
            reach->block_count++;
            entries += (uint64_t)states[i].count * states[j].count;
        }
    }
    return entries;
}

bool hc_reach_find(hc_reach *reach, const hc_coupled_model *coupled, uint32_t wires,
                   uint64_t most_entries, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    reach_graph graph = {.coupled = coupled, .count = coupled->model.subsystem_count - 1};
    *reach = (hc_reach){0};
    wires = wires < graph.count ? wires : graph.count;
    const bool is_open = reach_open(&graph, arena);
    if (is_open) {
        const uint64_t entries = reach_list(&graph, reach, wires, most_entries);
        const uint32_t count = reach->block_count;
        if (entries <= most_entries) {
            reach->is_complete = reach_list(&graph, reach, wires + 1, entries) == entries;
            reach->blocks = HC_TAKE(arena, hc_storage_block, count);
        }
    }
    if (is_open && reach->blocks) {
        reach_list(&graph, reach, wires, most_entries);
    }
    arena->borrowed = borrowed;
    return reach->blocks != NULL;
}
