// C11 has no empty initialiser, so each item writes its first field even if that is 0.
#include "export/c_certificate.h"

#include "certificate/recast.h"

#include <ctype.h>
#include <inttypes.h>

void hc_c_properties(const hc_c_writer *writer, const char *lead, const char *end,
                     hc_property property, hc_discrete_property discrete) {
    FILE *file = writer->file;
    fprintf(file, "    %sproperty = HC_", lead);
    hc_c_spell(writer, property ? hc_property_name(property) : "property-none", toupper);
    fprintf(file, "%s\n    %sdiscrete_property = HC_", end, lead);
    hc_c_spell(writer, discrete ? hc_discrete_property_name(discrete) : "discrete-none", toupper);
    fprintf(file, "%s\n", end);
}

static void c_group(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_group *group = item;
    const hc_c_object members = hc_c_indices(writer, "members", group->members, group->count);
    if (is_final) {
        fprintf(writer->file, ".count = %" PRIu32 ", ", group->count);
        hc_c_pointer(writer, "members", members);
    }
}

hc_c_object hc_c_groups(hc_c_writer *writer, const hc_group *groups, uint32_t count) {
    return HC_C_LIST(writer, hc_group, groups, count, c_group);
}

static void c_part(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_part_proof *part = item;
    const size_t states = part->states, signals = part->signals;
    const hc_c_object P = hc_c_doubles(writer, "P", part->P, part->storage_count * states * states);
    const hc_c_object S = hc_c_doubles(writer, "S", part->S, signals * signals);
    fputs(is_final ? ".group = {" : "", writer->file);
    c_group(writer, &part->group, is_final);
    if (is_final) {
        fputs("}, ", writer->file);
        hc_c_real(writer, "scale", part->scale);
        hc_c_count(writer, "segments", part->segments);
        hc_c_count(writer, "degree", part->degree);
        fputs("\n     ", writer->file);
        hc_c_count(writer, "states", part->states);
        hc_c_count(writer, "storage_count", part->storage_count);
        hc_c_pointer(writer, "P", P);
        hc_c_count(writer, "signals", part->signals);
        hc_c_pointer(writer, "S", S);
    }
}

static void c_machine_proof(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_machine_proof *proof = item;
    const size_t signals = proof->signals;
    const hc_c_object level = hc_c_doubles(writer, "level", proof->level, proof->level_count);
    const hc_c_object R = hc_c_doubles(writer, "R", proof->R, signals * signals);
    if (is_final) {
        fprintf(writer->file, ".subsystem = %" PRIu32 ", ", proof->subsystem);
        hc_c_count(writer, "level_count", proof->level_count);
        hc_c_pointer(writer, "level", level);
        hc_c_count(writer, "signals", proof->signals);
        hc_c_pointer(writer, "R", R);
    }
}

static void c_coordinates(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_coordinates *change = item;
    const size_t states = change->states;
    const hc_c_object T = hc_c_doubles(writer, "T", change->T, states * states);
    const hc_c_object L = hc_c_doubles(writer, "L", change->L, states * states);
    if (is_final) {
        fprintf(writer->file, ".subsystem = %" PRIu32 ", ", change->subsystem);
        hc_c_count(writer, "states", change->states);
        hc_c_pointer(writer, "T", T);
        hc_c_pointer(writer, "L", L);
    }
}

static void c_block(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_storage_block *block = item;
    const hc_c_object P = hc_c_doubles(writer, "P", block->P, (size_t)block->rows * block->cols);
    if (is_final) {
        fprintf(writer->file, ".first = %" PRIu32 ", .second = %" PRIu32 ", ", block->first,
                block->second);
        hc_c_count(writer, "rows", block->rows);
        hc_c_count(writer, "cols", block->cols);
        hc_c_pointer(writer, "P", P);
    }
}

static void c_edge(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_proof_edge *edge = item;
    if (is_final) {
        fprintf(writer->file, ".from = %" PRIu32 ", .mode = %" PRIu32 ", .to = %" PRIu32,
                edge->from, edge->mode, edge->to);
    }
}

static void c_graph(hc_c_writer *writer, const void *item, bool is_final) {
    const hc_proof_graph *graph = item;
    const hc_c_object edges =
        HC_C_LIST(writer, hc_proof_edge, graph->edges, graph->edge_count, c_edge);
    if (is_final) {
        fprintf(writer->file, ".subsystem = %" PRIu32 ", ", graph->subsystem);
        hc_c_count(writer, "node_count", graph->node_count);
        hc_c_count(writer, "edge_count", graph->edge_count);
        hc_c_pointer(writer, "edges", edges);
    }
}

// Writes a list's two fields.
static void c_counted(const hc_c_writer *writer, const char *count_field, uint32_t count,
                      const char *field, hc_c_object list) {
    fputs(count > 0 ? "\n    " : "", writer->file);
    hc_c_count(writer, count_field, count);
    hc_c_pointer(writer, field, list);
}

static hc_c_object c_recast(hc_c_writer *writer, const hc_recast *recast, uint32_t part_count,
                            hc_c_object earlier) {
    hc_c_object object;
    if (!hc_c_is_new(writer, (hc_c_key){"recast", recast, {0}}, &object)) {
        return object;
    }
    const hc_c_object coordinates = HC_C_LIST(writer, hc_coordinates, recast->coordinates,
                                              recast->coordinates_count, c_coordinates);
    const hc_c_object blocks =
        HC_C_LIST(writer, hc_storage_block, recast->blocks, recast->block_count, c_block);
    const hc_c_object graphs =
        HC_C_LIST(writer, hc_proof_graph, recast->graphs, recast->graph_count, c_graph);
    const hc_c_object groups = hc_c_groups(writer, recast->groups, recast->group_count);
    const hc_c_object pivots = hc_c_indices(writer, "pivots", recast->pivots, recast->pivot_count);
    const hc_c_object rows = hc_c_indices(writer, "rows", recast->rows, recast->row_count);
    const hc_c_object knots = hc_c_doubles(writer, "knots", recast->knots, recast->knot_count);
    const hc_c_object tick_parts =
        HC_C_LIST(writer, hc_part_proof, recast->tick_parts, part_count, c_part);
    hc_c_begin(writer, "hc_recast", object);
    fputs("{\n    .recasting = &hc_recast_", writer->file);
    hc_c_spell(writer, hc_recasting_name(recast->recasting), tolower);
    fputs(", ", writer->file);
    hc_c_pointer(writer, "earlier", earlier);
    hc_c_count(writer, "reach", recast->reach);
    hc_c_count(writer, "taps", recast->taps);
    hc_c_pointer(writer, "tick_parts", tick_parts);
    c_counted(writer, "coordinates_count", recast->coordinates_count, "coordinates", coordinates);
    c_counted(writer, "block_count", recast->block_count, "blocks", blocks);
    c_counted(writer, "graph_count", recast->graph_count, "graphs", graphs);
    c_counted(writer, "group_count", recast->group_count, "groups", groups);
    c_counted(writer, "pivot_count", recast->pivot_count, "pivots", pivots);
    c_counted(writer, "row_count", recast->row_count, "rows", rows);
    c_counted(writer, "knot_count", recast->knot_count, "knots", knots);
    fputs("\n}};\n", writer->file);
    return object;
}

hc_c_object hc_c_recasts(hc_c_writer *writer, const hc_recast *last, uint32_t part_count) {
    hc_c_object object = {0};
    for (const hc_recast *done = NULL; done != last;) {
        const hc_recast *next = last;
        while (next->earlier != done) {
            next = next->earlier;
        }
        object = c_recast(writer, next, part_count, object);
        done = next;
    }
    return object;
}

void hc_c_certificate(hc_c_writer *writer, const hc_certificate *certificate) {
    const bool is_real = certificate->property != HC_PROPERTY_NONE;
    const uint32_t part_count = is_real ? certificate->part_count : 0;
    const uint32_t machine_count =
        certificate->discrete_property != HC_DISCRETE_NONE ? certificate->machine_count : 0;
    const hc_c_object recast =
        hc_c_recasts(writer, is_real ? certificate->recast : NULL, part_count);
    const hc_c_object parts =
        HC_C_LIST(writer, hc_part_proof, certificate->parts, part_count, c_part);
    const hc_c_object machines =
        HC_C_LIST(writer, hc_machine_proof, certificate->machines, machine_count, c_machine_proof);
    fprintf(writer->file, "\nconst hc_certificate %s_certificate = {\n", writer->prefix);
    hc_c_properties(writer, ".", ",", certificate->property, certificate->discrete_property);
    fputs("    ", writer->file);
    hc_c_real(writer, "bound", certificate->bound);
    hc_c_real(writer, "discrete_gain", certificate->discrete_gain);
    hc_c_pointer(writer, "recast", recast);
    c_counted(writer, "part_count", part_count, "parts", parts);
    c_counted(writer, "machine_count", machine_count, "machines", machines);
    fputs("\n};\n", writer->file);
}
