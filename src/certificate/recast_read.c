#include "certificate/recast.h"
#include "read/matrix_value.h"

static const char *const recast_words[] = {"graphs",  "slopes",     "sampled", "decay",
                                           "groups",  "whole-loop", "inverse", "coordinates",
                                           "coupled", "holds",      "mirrors", NULL};
static const hc_recasting *const recast_kinds[] = {
    &hc_recast_graphs,  &hc_recast_slopes,     &hc_recast_sampled, &hc_recast_decay,
    &hc_recast_groups,  &hc_recast_whole_loop, &hc_recast_inverse, &hc_recast_coordinates,
    &hc_recast_coupled, &hc_recast_holds,      &hc_recast_mirrors};

enum {
    STEP_AS,
    STEP_COORDINATES,
    STEP_GRAPHS,
    STEP_TAPS,
    STEP_KNOTS,
    STEP_AT_TICK,
    STEP_GROUPS,
    STEP_PIVOTS,
    STEP_REACH,
    STEP_BLOCKS,
    STEP_ROWS,
    STEP_KEY_COUNT
};

static const char *const step_keys[] = {"as",    "coordinates", "graphs", "taps",
                                        "knots", "at_tick",     "groups", "pivots",
                                        "reach", "blocks",      "rows",   NULL};

// The recasting that reads each key, or NULL for any.
static const hc_recasting *const step_readers[STEP_KEY_COUNT] = {
    [STEP_GRAPHS] = &hc_recast_graphs, [STEP_TAPS] = &hc_recast_slopes,
    [STEP_KNOTS] = &hc_recast_sampled, [STEP_AT_TICK] = &hc_recast_sampled,
    [STEP_GROUPS] = &hc_recast_groups, [STEP_PIVOTS] = &hc_recast_inverse,
    [STEP_REACH] = &hc_recast_coupled, [STEP_BLOCKS] = &hc_recast_coupled,
    [STEP_ROWS] = &hc_recast_mirrors};

const char *hc_recasting_name(const hc_recasting *recasting) {
    size_t kind = 0;
    while (recast_words[kind] && recast_kinds[kind] != recasting) {
        kind++;
    }
    return recast_words[kind];
}

typedef bool item_reader(hc_certificate_reader *reader, const hc_json *value, void *item);

// Returns a list's items, or NULL after an error. A list that is absent has none.
static const void *recast_read_list(hc_certificate_reader *reader, const hc_json *list,
                                    item_reader *read, size_t size, uint32_t *count) {
    const hc_json *value = list ? hc_json_items(list, count) : NULL;
    hc_document *document = &reader->document;
    unsigned char *items = hc_json_granted(document, hc_arena_take(document->arena, *count, size));
    for (uint32_t i = 0; items && value && i < *count; i++, value = hc_json_next(value)) {
        if (!read(reader, value, items + i * size)) {
            return NULL;
        }
    }
    return items;
}

static bool recast_read_change(hc_certificate_reader *reader, const hc_json *object, void *item) {
    static const char *const keys[] = {"name", "T", "L", NULL};
    hc_document *document = &reader->document;
    hc_coordinates *own = item;
    const hc_json *fields[3];
    return hc_json_fields(document, object, keys, 3, fields) &&
           hc_read_member(reader, fields[0], &own->subsystem) &&
           hc_read_squares(document, fields[1], 1, &own->states, &own->T) &&
           hc_matrix_read(document, fields[2], (hc_shape){own->states, own->states}, "like T",
                          &own->L);
}

static bool recast_read_block(hc_certificate_reader *reader, const hc_json *object, void *item) {
    static const char *const keys[] = {"members", "P", NULL};
    hc_document *document = &reader->document;
    const hc_json *fields[2];
    hc_group pair;
    hc_shape shape = {0, 0};
    if (!hc_json_fields(document, object, keys, 2, fields) ||
        !hc_read_members(reader, fields[0], &pair) ||
        !hc_matrix_shape(document, fields[1], &shape)) {
        return false;
    }
    if (pair.count != 2) {
        return hc_json_unexpected(document, fields[0], "two subsystems");
    }
    hc_storage_block *block = item;
    *block = (hc_storage_block){pair.members[0], pair.members[1], shape.rows, shape.cols, NULL};
    return hc_matrix_read(document, fields[1], shape, "states x states", &block->P);
}

static bool recast_read_edge(hc_certificate_reader *reader, const hc_json *list, void *item) {
    hc_document *document = &reader->document;
    hc_proof_edge *edge = item;
    if (list->type != HC_JSON_LIST || list->count != 3) {
        return hc_json_unexpected(document, list, "[from, mode, to]");
    }
    const hc_json *from = hc_json_first(list), *mode = hc_json_next(from);
    return hc_json_count(document, from, &edge->from) &&
           hc_json_count(document, mode, &edge->mode) &&
           hc_json_count(document, hc_json_next(mode), &edge->to);
}

static bool recast_read_graph(hc_certificate_reader *reader, const hc_json *object, void *item) {
    static const char *const keys[] = {"name", "nodes", "edges", NULL};
    hc_proof_graph *graph = item;
    const hc_json *fields[3];
    if (!hc_json_fields(&reader->document, object, keys, 3, fields) ||
        !hc_read_member(reader, fields[0], &graph->subsystem) ||
        !hc_json_count(&reader->document, fields[1], &graph->node_count)) {
        return false;
    }
    graph->edges = recast_read_list(reader, fields[2], recast_read_edge, sizeof *graph->edges,
                                    &graph->edge_count);
    return graph->edges != NULL;
}

static bool recast_read_supply(hc_certificate_reader *reader, const hc_json *object, void *item) {
    static const char *const keys[] = {"S", "scale", NULL};
    hc_document *document = &reader->document;
    hc_part_proof *part = item;
    const hc_json *fields[2];
    return hc_json_fields(document, object, keys, 0, fields) &&
           (!fields[0] || hc_read_squares(document, fields[0], 1, &part->signals, &part->S)) &&
           hc_json_number(document, fields[1], &part->scale);
}

static bool recast_read_group(hc_certificate_reader *reader, const hc_json *list, void *item) {
    return hc_read_members(reader, list, item);
}

static bool recast_read_index(hc_certificate_reader *reader, const hc_json *value, void *item) {
    return hc_json_count(&reader->document, value, item);
}

#define RECAST_LIST(key, read, field, count)                                                       \
    ((step->field = recast_read_list(reader, fields[key], read, sizeof *step->field, count)) !=    \
     NULL)

static bool recast_read_lists(hc_certificate_reader *reader, const hc_json *object,
                              const hc_json *const *fields, hc_recast *step) {
    uint32_t supplies = 0;
    if (!RECAST_LIST(STEP_COORDINATES, recast_read_change, coordinates, &step->coordinates_count) ||
        !RECAST_LIST(STEP_GRAPHS, recast_read_graph, graphs, &step->graph_count) ||
        !RECAST_LIST(STEP_AT_TICK, recast_read_supply, tick_parts, &supplies) ||
        !RECAST_LIST(STEP_GROUPS, recast_read_group, groups, &step->group_count) ||
        !RECAST_LIST(STEP_PIVOTS, recast_read_index, pivots, &step->pivot_count) ||
        !RECAST_LIST(STEP_ROWS, recast_read_index, rows, &step->row_count) ||
        !RECAST_LIST(STEP_BLOCKS, recast_read_block, blocks, &step->block_count)) {
        return false;
    }
    if (step->recasting != &hc_recast_sampled) {
        step->tick_parts = NULL;
        return true;
    }
    return supplies == reader->file->certificate.part_count ||
           HC_JSON_FAIL(&reader->document, object,
                        "\"at_tick\" must have one entry for each part in \"subsystems\"");
}

static bool recast_read_step(hc_certificate_reader *reader, const hc_json *object, void *item) {
    hc_document *document = &reader->document;
    hc_recast *step = item;
    const hc_json *fields[STEP_KEY_COUNT];
    unsigned kind = 0;
    if (!hc_json_fields(document, object, step_keys, 1, fields) ||
        !hc_json_word(document, fields[STEP_AS], recast_words, &kind)) {
        return false;
    }
    step->recasting = recast_kinds[kind];
    for (size_t key = 0; key < STEP_KEY_COUNT; key++) {
        if (fields[key] && step_readers[key] && step_readers[key] != step->recasting) {
            return HC_JSON_FAIL(document, fields[key], "a recast as \"%s\" has no \"%s\"",
                                recast_words[kind], step_keys[key]);
        }
    }
    step->earlier = reader->file->certificate.recast;
    reader->file->certificate.recast = step;
    return hc_json_count(document, fields[STEP_TAPS], &step->taps) &&
           hc_json_count(document, fields[STEP_REACH], &step->reach) &&
           (!fields[STEP_KNOTS] ||
            hc_read_numbers(document, fields[STEP_KNOTS], &step->knot_count, &step->knots)) &&
           recast_read_lists(reader, object, fields, step);
}

bool hc_read_recast(hc_certificate_reader *reader, const hc_json *list) {
    uint32_t count = 0;
    return recast_read_list(reader, list, recast_read_step, sizeof(hc_recast), &count) != NULL;
}
