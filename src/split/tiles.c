// Tiles come from halving the elements again and again, each time in the order of a breadth-first
// search from a far end. So the bits of a tile's number are its path in a nested dissection.
#include "split/tiles.h"

#include "base/sort.h"
#include "split/hypergraph.h"

#include <string.h>

enum {
    TILES_SEAMS_EACH = 8 // a tile has on average twice as many, at most
};

typedef struct tiles_job {
    hc_hypergraph graph;
    uint32_t *start, *incident; // the edges of each vertex
    uint32_t *order;            // [edge_count] the edges, tile by tile
    uint32_t *queue;            // [edge_count]
    uint32_t *mark, stamp;      // [edge_count]; at the end, each edge's tile
    uint32_t *seen;             // [vertex_count] the stamp of the last search that met it
    uint32_t count;             // of tiles
} tiles_job;

static bool tiles_open(tiles_job *job, hc_arena *arena) {
    const hc_hypergraph *graph = &job->graph;
    job->start = HC_BORROW(arena, uint32_t, graph->vertex_count + 2);
    job->incident = HC_BORROW(arena, uint32_t, graph->start[graph->edge_count]);
    job->order = HC_BORROW(arena, uint32_t, graph->edge_count);
    job->queue = HC_BORROW(arena, uint32_t, graph->edge_count);
    job->mark = HC_BORROW(arena, uint32_t, graph->edge_count);
    job->seen = HC_BORROW(arena, uint32_t, graph->vertex_count);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t k = 0; k < graph->start[graph->edge_count]; k++) {
        job->start[graph->vertices[k] + 2]++;
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        job->start[v + 2] += job->start[v + 1];
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        job->order[e] = e;
        for (uint32_t k = graph->start[e]; k < graph->start[e + 1]; k++) {
            job->incident[job->start[graph->vertices[k] + 1]++] = e;
        }
    }
    return true;
}

// Queues the marked edges that share a vertex with `edge`, and returns the queue's new length.
static uint32_t tiles_visit(const tiles_job *job, uint32_t edge, uint32_t length) {
    for (uint32_t k = job->graph.start[edge]; k < job->graph.start[edge + 1]; k++) {
        const uint32_t v = job->graph.vertices[k];
        for (uint32_t at = job->start[v]; job->seen[v] != job->stamp && at < job->start[v + 1];
             at++) {
            if (job->mark[job->incident[at]] == job->stamp) {
                job->mark[job->incident[at]] = 0;
                job->queue[length++] = job->incident[at];
            }
        }
        job->seen[v] = job->stamp;
    }
    return length;
}

// Puts these edges in the order of a search from the last of them.
static void tiles_search(tiles_job *job, uint32_t *edges, uint32_t count) {
    job->stamp++;
    for (uint32_t k = 0; k < count; k++) {
        job->mark[edges[k]] = job->stamp;
    }
    for (uint32_t done = 0, length = 0, root = count; done < count; done++) {
        while (length == done) {
            if (job->mark[edges[--root]] == job->stamp) {
                job->mark[edges[root]] = 0;
                job->queue[length++] = edges[root];
            }
        }
        length = tiles_visit(job, job->queue[done], length);
    }
    memcpy(edges, job->queue, count * sizeof *edges);
}

// Where piece k of `pieces` starts in the order.
static uint32_t tiles_start(const tiles_job *job, uint32_t k, uint32_t pieces) {
    return (uint32_t)((uint64_t)job->graph.edge_count * k / pieces);
}

static void tiles_halve(tiles_job *job, uint32_t size) {
    for (job->count = 1; (uint64_t)job->count * size < job->graph.edge_count; job->count *= 2) {
        for (uint32_t k = 0; k < job->count; k++) {
            const uint32_t first = tiles_start(job, k, job->count);
            const uint32_t count = tiles_start(job, k + 1, job->count) - first;
            tiles_search(job, job->order + first, count); // which ends at a far end
            tiles_search(job, job->order + first, count);
        }
    }
}

static void tiles_write_front(tiles_job *job, uint32_t index, hc_front *front, hc_arena *arena) {
    const hc_hypergraph *graph = &job->graph;
    uint32_t *edges = job->order + tiles_start(job, index, job->count);
    const uint32_t count = hc_sort_numbers(
        edges, (uint32_t)(job->order + tiles_start(job, index + 1, job->count) - edges));
    size_t touched = 0;
    for (uint32_t k = 0; k < count; k++) {
        touched += hc_edge_size(graph, edges[k]);
        job->mark[edges[k]] = index;
    }
    hc_element *elements = HC_TAKE(arena, hc_element, count);
    hc_signal *columns = HC_TAKE(arena, hc_signal, touched);
    *front = (hc_front){HC_NONE, HC_NONE, HC_NONE, .coordinates = columns, .elements = elements};
    for (uint32_t k = 0; columns && k < count; k++) {
        elements[front->element_count++] = graph->elements[edges[k]];
        for (uint32_t at = graph->start[edges[k]]; at < graph->start[edges[k] + 1]; at++) {
            columns[front->order++] = graph->vertices[at];
        }
    }
    front->order = hc_sort_numbers(columns, front->order);
}

static bool tiles_touch(const tiles_job *job, uint32_t tile, uint32_t vertex) {
    bool touches = false;
    for (uint32_t at = job->start[vertex]; at < job->start[vertex + 1]; at++) {
        touches = touches || job->mark[job->incident[at]] == tile;
    }
    return touches;
}

// Leaves in the queue the later tiles that share a column with this one. Returns their count.
static uint32_t tiles_find_neighbours(tiles_job *job, const hc_front *front, uint32_t index) {
    uint32_t count = 0;
    job->stamp++;
    for (const hc_signal *v = front->coordinates; v < front->coordinates + front->order; v++) {
        for (uint32_t at = job->start[*v]; at < job->start[*v + 1]; at++) {
            const uint32_t tile = job->mark[job->incident[at]];
            if (tile > index && job->order[tile] != job->stamp + job->graph.edge_count) {
                job->order[tile] = job->stamp + job->graph.edge_count;
                job->queue[count++] = tile;
            }
        }
    }
    return count;
}

// A seam comes after all those within the two halves that it joins.
static bool tiles_seam_precedes(const void *a, const void *b, const void *context) {
    (void)context;
    const hc_seam *seams[2] = {a, b};
    uint64_t keys[2];
    for (size_t k = 0; k < 2; k++) {
        uint32_t below = 1;
        while (below < (seams[k]->first ^ seams[k]->second)) {
            below = 2 * below + 1;
        }
        keys[k] = (uint64_t)(seams[k]->first | below) << 32 | below;
    }
    if (keys[0] != keys[1]) {
        return keys[0] < keys[1];
    }
    return seams[0]->first != seams[1]->first ? seams[0]->first < seams[1]->first
                                              : seams[0]->second < seams[1]->second;
}

static bool tiles_write_seams(tiles_job *job, const hc_front *fronts, hc_tiling *tiling,
                              hc_arena *arena) {
    const uint32_t most = TILES_SEAMS_EACH * job->count;
    hc_seam *seams = HC_TAKE(arena, hc_seam, most);
    *tiling = (hc_tiling){0, seams};
    for (uint32_t tile = 0; !arena->exhausted && tile < job->count; tile++) {
        const hc_front *front = &fronts[tile];
        for (uint32_t k = tiles_find_neighbours(job, front, tile); k-- > 0;) {
            hc_signal *columns = HC_TAKE(arena, hc_signal, front->order);
            if (!columns || tiling->seam_count == most) {
                return false;
            }
            hc_seam *seam = &seams[tiling->seam_count++];
            *seam = (hc_seam){tile, job->queue[k], 0, columns};
            for (uint32_t i = 0; i < front->order; i++) {
                columns[seam->count] = front->coordinates[i];
                seam->count += tiles_touch(job, seam->second, front->coordinates[i]);
            }
        }
    }
    hc_sort_distinct(seams, tiling->seam_count, sizeof *seams, tiles_seam_precedes, NULL);
    return !arena->exhausted;
}

bool hc_split_tile(hc_split *split, hc_tiling *tiling, uint32_t size, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    tiles_job job = {0};
    bool is_tiled = false;
    if (hc_hypergraph_build(&job.graph, split, split->fronts->elements,
                            split->fronts->element_count, arena) &&
        tiles_open(&job, arena)) {
        tiles_halve(&job, size);
        hc_front *fronts = HC_TAKE(arena, hc_front, job.count);
        for (uint32_t tile = 0; fronts && tile < job.count; tile++) {
            tiles_write_front(&job, tile, &fronts[tile], arena);
        }
        is_tiled = fronts && tiles_write_seams(&job, fronts, tiling, arena);
        split->front_count = job.count;
        split->fronts = fronts;
    }
    arena->borrowed = borrowed;
    return is_tiled;
}
