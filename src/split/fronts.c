// Builds the fronts of a plan.
//
// A front holds the vertices of its edges and of its children's separators. Those that an edge
// outside its subtree also touches are its separator. All are coordinates, except the partial
// sums that it defines. Every column is in some element, so it is a coordinate of some front.
#include "base/sort.h"
#include "split/plan.h"

#include <string.h>

enum {
    FRONTS_SHORT_LIST = 64
};

typedef struct fronts_builder {
    const hc_split *split;
    const hc_plan *plan;
    hc_gather gather;
    hc_front *fronts;
    uint32_t *first_edge;        // [front_count], or HC_NONE
    uint32_t *next_edge;         // [edge_count] the next in the same front, rising
    const hc_element *unordered; // [element_count]
    hc_element *next_element;
} fronts_builder;

static void fronts_sort(uint32_t *list, uint32_t count) {
    if (count > FRONTS_SHORT_LIST) {
        hc_sort_numbers(list, count);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        uint32_t vertex = list[i];
        uint32_t place = i;
        for (; place > 0 && list[place - 1] > vertex; place--) {
            list[place] = list[place - 1];
        }
        list[place] = vertex;
    }
}

// Signals number the partial sums after the rows, and vertices straight after the columns.
static hc_signal fronts_signal(const hc_split *split, uint32_t vertex) {
    return vertex < split->column_count ? vertex
                                        : hc_sum_signal(split, vertex - split->column_count);
}

static uint32_t fronts_vertex(const hc_split *split, hc_signal signal) {
    return signal < split->column_count ? signal
                                        : split->column_count + signal - hc_sum_signal(split, 0);
}

static bool fronts_defines(const fronts_builder *builder, uint32_t index, uint32_t vertex) {
    uint32_t columns = builder->split->column_count;
    const hc_plan *plan = builder->plan;
    return vertex >= columns &&
           plan->front_of_edge[plan->graph.element_count + vertex - columns] == index;
}

// Gathers a front's vertices and elements. Returns how many sums it defines.
static uint32_t fronts_gather(fronts_builder *builder, uint32_t index) {
    const hc_hypergraph *graph = &builder->plan->graph;
    hc_front *front = &builder->fronts[index];
    for (uint32_t c = front->first_child; c != HC_NONE; c = builder->fronts[c].next_sibling) {
        const hc_front *child = &builder->fronts[c];
        for (uint32_t i = 0; i < child->separator_count; i++) {
            uint32_t vertex = fronts_vertex(builder->split, child->separator[i]);
            hc_gather_add(&builder->gather, &vertex, 1);
        }
    }
    uint32_t definitions = 0;
    front->elements = builder->next_element;
    for (uint32_t e = builder->first_edge[index]; e != HC_NONE; e = builder->next_edge[e]) {
        hc_gather_add(&builder->gather, graph->vertices + graph->start[e], hc_edge_size(graph, e));
        if (e < graph->element_count) {
            *builder->next_element++ = builder->unordered[e];
            front->element_count++;
        } else {
            definitions++;
        }
    }
    return definitions;
}

static bool fronts_fill(fronts_builder *builder, uint32_t index, hc_arena *arena) {
    hc_front *front = &builder->fronts[index];
    hc_gather *gather = &builder->gather;
    uint32_t definitions = fronts_gather(builder, index);
    fronts_sort(gather->list, gather->count);
    hc_signal *coordinates = HC_TAKE(arena, hc_signal, gather->count - definitions);
    for (uint32_t i = 0; coordinates && i < gather->count; i++) {
        if (!fronts_defines(builder, index, gather->list[i])) {
            coordinates[front->order++] = fronts_signal(builder->split, gather->list[i]);
        }
    }
    front->separator_count = hc_gather_close(gather);
    hc_signal *separator = HC_TAKE(arena, hc_signal, front->separator_count);
    for (uint32_t i = 0; separator && i < front->separator_count; i++) {
        separator[i] = fronts_signal(builder->split, gather->list[i]);
    }
    front->coordinates = coordinates;
    front->separator = separator;
    return !arena->exhausted;
}

static void fronts_link(const fronts_builder *builder) {
    const hc_plan *plan = builder->plan;
    for (uint32_t f = plan->front_count; f-- > 0;) {
        hc_front *front = &builder->fronts[f];
        *front =
            (hc_front){.parent = plan->parent[f], .first_child = HC_NONE, .next_sibling = HC_NONE};
        if (front->parent != HC_NONE) {
            front->next_sibling = builder->fronts[front->parent].first_child;
            builder->fronts[front->parent].first_child = f;
        }
        builder->first_edge[f] = HC_NONE;
    }
    for (uint32_t e = plan->graph.edge_count; e-- > 0;) {
        builder->next_edge[e] = builder->first_edge[plan->front_of_edge[e]];
        builder->first_edge[plan->front_of_edge[e]] = e;
    }
}

static const void *fronts_keep(const void *items, uint32_t count, size_t size, hc_arena *arena) {
    void *copy = hc_arena_take(arena, count, size);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

void hc_fronts_build(hc_split *split, const hc_plan *plan, hc_element *elements, hc_arena *arena) {
    const hc_sums *cut = &plan->cut;
    if (cut->count > 0) {
        uint32_t entry_count = cut->sums[cut->count - 1].end;
        split->cut.count = cut->count;
        split->cut.sums = fronts_keep(cut->sums, cut->count, sizeof *cut->sums, arena);
        split->cut.entries = fronts_keep(cut->entries, entry_count, sizeof *cut->entries, arena);
        split->cut.of_row =
            fronts_keep(cut->of_row, split->wiring->rows, sizeof *cut->of_row, arena);
    }
    const hc_hypergraph *graph = &plan->graph;
    fronts_builder builder = {.split = split, .plan = plan, .next_element = elements};
    builder.fronts = HC_TAKE(arena, hc_front, plan->front_count);
    builder.first_edge = HC_BORROW(arena, uint32_t, plan->front_count);
    builder.next_edge = HC_BORROW(arena, uint32_t, graph->edge_count);
    hc_element *unordered = HC_BORROW(arena, hc_element, graph->element_count);
    uint32_t *list = HC_BORROW(arena, uint32_t, graph->vertex_count);
    if (!hc_gather_open(&builder.gather, graph, arena)) {
        return;
    }
    builder.gather.list = list;
    builder.unordered = memcpy(unordered, elements, graph->element_count * sizeof *elements);
    fronts_link(&builder);
    split->fronts = builder.fronts;
    while (split->front_count < plan->front_count &&
           fronts_fill(&builder, split->front_count, arena)) {
        split->front_count++;
    }
}
