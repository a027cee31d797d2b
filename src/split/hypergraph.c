#include "split/hypergraph.h"

typedef struct hypergraph_writer {
    const hc_split *split;
    uint32_t *last_edge; // [vertex_count] the stamp of the last edge to take it
    uint32_t stamp;
    uint32_t count;
    uint32_t *vertices; // or NULL, to count them
} hypergraph_writer;

static void hypergraph_touch(hypergraph_writer *writer, uint32_t vertex) {
    if (writer->last_edge[vertex] != writer->stamp) {
        writer->last_edge[vertex] = writer->stamp;
        if (writer->vertices) {
            writer->vertices[writer->count] = vertex;
        }
        writer->count++;
    }
}

static void hypergraph_touch_row(hypergraph_writer *writer, uint32_t row) {
    const hc_split *split = writer->split;
    uint32_t sum = hc_sum_of_row(split, row);
    if (sum == HC_NONE) {
        uint32_t end = hc_row_start(split->wiring, row + 1);
        for (uint32_t k = hc_row_start(split->wiring, row); k < end; k++) {
            if (hc_split_reads(split, k)) {
                hypergraph_touch(writer, hc_entry_column(split->wiring, k));
            }
        }
    } else if (sum < split->cut.count) {
        hypergraph_touch(writer, split->column_count + sum);
    }
}

static void hypergraph_touch_element(hypergraph_writer *writer, const hc_element *element) {
    uint32_t cols = writer->split->wiring->cols;
    for (uint32_t i = 0; i < element->signal_count; i++) {
        if (element->signals[i] < cols) {
            hypergraph_touch(writer, element->signals[i]);
        } else {
            hypergraph_touch_row(writer, element->signals[i] - cols);
        }
    }
}

static void hypergraph_touch_definition(hypergraph_writer *writer, uint32_t index) {
    const hc_split *split = writer->split;
    const hc_partial_sum *sum = &split->cut.sums[index];
    for (uint32_t i = sum->first; i < sum->end; i++) {
        hypergraph_touch(writer, hc_entry_column(split->wiring, split->cut.entries[i]));
    }
    if (sum->continues) {
        hypergraph_touch(writer, split->column_count + index - 1);
    }
    hypergraph_touch(writer, split->column_count + index);
}

static void hypergraph_write(hypergraph_writer *writer, const hc_hypergraph *graph,
                             uint32_t *start) {
    writer->count = 0;
    for (uint32_t edge = 0; edge < graph->edge_count; edge++) {
        writer->stamp++;
        if (edge < graph->element_count) {
            hypergraph_touch_element(writer, &graph->elements[edge]);
        } else {
            hypergraph_touch_definition(writer, edge - graph->element_count);
        }
        start[edge + 1] = writer->count;
    }
}

bool hc_hypergraph_build(hc_hypergraph *graph, const hc_split *split, const hc_element *elements,
                         uint32_t element_count, hc_arena *arena) {
    *graph = (hc_hypergraph){.elements = elements,
                             .element_count = element_count,
                             .vertex_count = split->column_count + split->cut.count,
                             .edge_count = element_count + split->cut.count};
    hypergraph_writer writer = {.split = split};
    writer.last_edge = HC_BORROW(arena, uint32_t, graph->vertex_count);
    uint32_t *start = HC_BORROW(arena, uint32_t, graph->edge_count + 1);
    if (arena->exhausted) {
        return false;
    }
    hypergraph_write(&writer, graph, start);
    writer.vertices = HC_BORROW(arena, uint32_t, writer.count);
    if (!writer.vertices) {
        return false;
    }
    hypergraph_write(&writer, graph, start);
    graph->start = start;
    graph->vertices = writer.vertices;
    return true;
}

bool hc_gather_open(hc_gather *gather, const hc_hypergraph *graph, hc_arena *arena) {
    *gather = (hc_gather){.holders = HC_BORROW(arena, uint32_t, graph->vertex_count)};
    gather->is_in = HC_BORROW(arena, bool, graph->vertex_count);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t i = graph->start[graph->edge_count]; i-- > 0;) {
        gather->holders[graph->vertices[i]]++;
    }
    return true;
}

void hc_gather_add(hc_gather *gather, const uint32_t *vertices, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = vertices[i];
        gather->holders[vertex]--;
        if (!gather->is_in[vertex]) {
            gather->is_in[vertex] = true;
            gather->list[gather->count++] = vertex;
        }
    }
}

uint32_t hc_gather_close(hc_gather *gather) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < gather->count; i++) {
        uint32_t vertex = gather->list[i];
        gather->is_in[vertex] = false;
        if (gather->holders[vertex] > 0) {
            gather->holders[vertex]++;
            gather->list[i] = gather->list[kept];
            gather->list[kept++] = vertex;
        }
    }
    gather->count = 0;
    return kept;
}
