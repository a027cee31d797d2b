#include "report/network_graph.h"

#include "base/sort.h"
#include "model/wiring.h"

enum {
    BAND_MAX_REACH = 4
};

static bool link_precedes(const void *first, const void *second, const void *context) {
    (void)context;
    const hc_link *a = first;
    const hc_link *b = second;
    return a->from != b->from ? a->from < b->from : a->to < b->to;
}

// The node of each of the wiring's `count` rows, which feed inputs, or of each column.
static uint32_t *graph_owners(const hc_model *model, bool integer_side, bool rows, uint32_t count,
                              hc_arena *arena) {
    uint32_t *owners = HC_BORROW(arena, uint32_t, count);
    uint32_t next = 0;
    for (uint32_t i = 0; owners && i < model->subsystem_count; i++) {
        const hc_ports ports = hc_ports_of(&model->subsystems[i], integer_side);
        for (uint32_t k = rows ? ports.inputs : ports.outputs; k > 0; k--) {
            owners[next++] = i;
        }
    }
    while (owners && next < count) {
        owners[next++] = model->subsystem_count + rows;
    }
    return owners;
}

static bool graph_list_links(hc_network_graph *graph, const hc_model *model, bool integer_side,
                             hc_arena *arena) {
    const hc_matrix *wiring = integer_side ? &model->discrete->wiring : &model->wiring;
    const uint32_t *sinks = graph_owners(model, integer_side, true, wiring->rows, arena);
    const uint32_t *sources = graph_owners(model, integer_side, false, wiring->cols, arena);
    hc_link *links = HC_TAKE(arena, hc_link, hc_row_start(wiring, wiring->rows));
    if (!sinks || !sources || !links) {
        return false;
    }
    for (uint32_t row = 0; row < wiring->rows; row++) {
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            if (wiring->values[k] != 0) {
                links[graph->nonzeros++] =
                    (hc_link){sources[hc_entry_column(wiring, k)], sinks[row]};
            }
        }
    }
    graph->links = links;
    graph->link_count =
        hc_sort_distinct(links, graph->nonzeros, sizeof *links, link_precedes, NULL);
    return true;
}

// Union-find, with path halving. `above` holds a node's parent plus 1, and 0 for a root.
static uint32_t graph_root(uint32_t *above, uint32_t node) {
    for (; above[node] > 0; node = above[node] - 1) {
        if (above[above[node] - 1] > 0) {
            above[node] = above[above[node] - 1];
        }
    }
    return node;
}

static bool graph_measure(hc_network_graph *graph, hc_arena *arena) {
    hc_link *pairs = HC_BORROW(arena, hc_link, graph->link_count);
    uint32_t *neighbours = HC_BORROW(arena, uint32_t, graph->subsystems);
    uint32_t *above = HC_BORROW(arena, uint32_t, graph->subsystems);
    if (!pairs || !neighbours || !above) {
        return false;
    }
    for (uint32_t i = 0; i < graph->link_count; i++) {
        const hc_link link = graph->links[i];
        if (link.from != link.to && link.from < graph->subsystems && link.to < graph->subsystems) {
            pairs[graph->pairs++] = link.from < link.to ? link : (hc_link){link.to, link.from};
        }
    }
    graph->pairs = hc_sort_distinct(pairs, graph->pairs, sizeof *pairs, link_precedes, NULL);
    for (uint32_t i = 0; i < graph->pairs; i++) {
        const size_t most = hc_size_max(++neighbours[pairs[i].from], ++neighbours[pairs[i].to]);
        graph->most_neighbours = (uint32_t)hc_size_max(graph->most_neighbours, most);
        graph->reach = (uint32_t)hc_size_max(graph->reach, pairs[i].to - pairs[i].from);
        const uint32_t first = graph_root(above, pairs[i].from);
        const uint32_t second = graph_root(above, pairs[i].to);
        if (first != second) {
            above[second] = first + 1;
            graph->pieces--;
        }
    }
    return true;
}

bool hc_network_graph_build(hc_network_graph *graph, const hc_model *model, bool integer_side,
                            hc_arena *arena) {
    *graph =
        (hc_network_graph){.subsystems = model->subsystem_count, .pieces = model->subsystem_count};
    if (integer_side && !model->discrete) {
        return true;
    }
    const size_t borrowed = arena->borrowed;
    bool built = graph_list_links(graph, model, integer_side, arena) && graph_measure(graph, arena);
    arena->borrowed = borrowed;
    return built;
}

const char *hc_network_shape(const hc_network_graph *graph) {
    const uint64_t nodes = graph->subsystems;
    if (nodes == 1) {
        return "one system";
    }
    if (graph->pieces > 1) {
        return graph->pairs == 0 ? "unconnected" : "several pieces";
    }
    if (graph->most_neighbours <= 2) {
        return graph->pairs < nodes ? "a chain" : "a ring";
    }
    if (graph->pairs < nodes) {
        return graph->most_neighbours == nodes - 1 ? "a star" : "a tree";
    }
    if (graph->reach <= BAND_MAX_REACH && nodes > 2 * (uint64_t)graph->reach * graph->reach) {
        return "a banded chain";
    }
    return graph->pairs == nodes * (nodes - 1) / 2 ? "all to all" : "a mesh";
}

hc_network_totals hc_network_count(const hc_model *model) {
    hc_network_totals totals = {0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        totals.states += subsystem->states;
        totals.modes += subsystem->mode_count;
        totals.contracts += subsystem->contract != NULL;
        totals.digital += subsystem->is_digital;
        totals.dwell_times += subsystem->dwell > 0;
        totals.most_states = hc_size_max(totals.most_states, subsystem->states);
        totals.most_modes = hc_size_max(totals.most_modes, subsystem->mode_count);
        if (subsystem->machine) {
            totals.machines++;
            totals.machine_states += subsystem->machine->state_count;
            totals.transitions += subsystem->machine->transition_count;
        }
    }
    return totals;
}
