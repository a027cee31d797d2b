#include "certificate/recast.h"
#include "io/decimal.h"

enum {
    RECAST_INDENT = 10,
    RECAST_EDGES_A_LINE = 8
};

// What comes before item `index` of the list `key`, and after it.
static void recast_open_item(FILE *file, const char *key, uint32_t index) {
    if (index == 0) {
        fprintf(file, ",\n   \"%s\": [", key);
    }
    fputs(index == 0 ? "\n    " : ",\n    ", file);
}

static void recast_close_item(FILE *file, const char *text, uint32_t index, uint32_t count) {
    fprintf(file, "%s%s", text, index + 1 == count ? "]" : "");
}

static void recast_write_matrix(FILE *file, const char *key, const double *values, uint32_t rows,
                                uint32_t cols) {
    fprintf(file, ",\n     \"%s\": ", key);
    hc_write_rows(file, values, 0, rows, cols, RECAST_INDENT + 1);
}

static void recast_write_graph(FILE *file, const hc_model *model, const hc_proof_graph *graph) {
    fputs("{\"name\": ", file);
    hc_write_member(file, model, graph->subsystem);
    fprintf(file, ", \"nodes\": %u, \"edges\": [", (unsigned)graph->node_count);
    for (uint32_t k = 0; k < graph->edge_count; k++) {
        const hc_proof_edge edge = graph->edges[k];
        fprintf(file, "%s%s[%u, %u, %u]", k ? "," : "", k % RECAST_EDGES_A_LINE ? " " : "\n      ",
                (unsigned)edge.from, (unsigned)edge.mode, (unsigned)edge.to);
    }
}

static void recast_write_ticks(FILE *file, const hc_recast *step,
                               const hc_certificate *certificate) {
    fputs(",\n   \"knots\": ", file);
    hc_write_numbers(file, step->knots, step->knot_count);
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        const hc_part_proof *part = &step->tick_parts[i];
        recast_open_item(file, "at_tick", i);
        if (certificate->parts[i].storage_count == 0) {
            fprintf(file, "{\"scale\": %s", hc_decimal_exact(part->scale, HC_ROUND_NEAREST).text);
        } else {
            fputs("{\"S\": ", file);
            hc_write_rows(file, part->S, 0, part->signals, part->signals, RECAST_INDENT + 1);
        }
        recast_close_item(file, "}", i, certificate->part_count);
    }
}

static void recast_write_indices(FILE *file, const char *key, const uint32_t *indices,
                                 uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0) {
            fprintf(file, ", \"%s\": [", key);
        }
        fprintf(file, "%u%s", (unsigned)indices[i], i + 1 < count ? ", " : "]");
    }
}

static void recast_write_lists(FILE *file, const hc_model *model, const hc_recast *step) {
    for (uint32_t i = 0; i < step->graph_count; i++) {
        recast_open_item(file, "graphs", i);
        recast_write_graph(file, model, &step->graphs[i]);
        recast_close_item(file, "]}", i, step->graph_count);
    }
    for (uint32_t i = 0; i < step->group_count; i++) {
        recast_open_item(file, "groups", i);
        hc_write_members(file, model, step->groups[i]);
        recast_close_item(file, "", i, step->group_count);
    }
    recast_write_indices(file, "pivots", step->pivots, step->pivot_count);
    recast_write_indices(file, "rows", step->rows, step->row_count);
    for (uint32_t i = 0; i < step->coordinates_count; i++) {
        const hc_coordinates *own = &step->coordinates[i];
        recast_open_item(file, "coordinates", i);
        fputs("{\"name\": ", file);
        hc_write_member(file, model, own->subsystem);
        recast_write_matrix(file, "T", own->T, own->states, own->states);
        recast_write_matrix(file, "L", own->L, own->states, own->states);
        recast_close_item(file, "}", i, step->coordinates_count);
    }
    for (uint32_t i = 0; i < step->block_count; i++) {
        const hc_storage_block *block = &step->blocks[i];
        recast_open_item(file, "blocks", i);
        fputs("{\"members\": ", file);
        hc_write_members(file, model,
                         (hc_group){2, (const uint32_t[]){block->first, block->second}});
        recast_write_matrix(file, "P", block->P, block->rows, block->cols);
        recast_close_item(file, "}", i, step->block_count);
    }
}

// The file lists the steps as they act, which is against the direction of their links.
void hc_write_recast(FILE *file, const hc_model *model, const hc_certificate *certificate) {
    fputs(",\n \"recast\": [", file);
    for (const hc_recast *written = NULL; written != certificate->recast;) {
        const hc_recast *step = certificate->recast;
        while (step->earlier != written) {
            step = step->earlier;
        }
        fprintf(file, "%s\n  {\"as\": \"%s\"", written ? "," : "",
                hc_recasting_name(step->recasting));
        if (step->recasting == &hc_recast_slopes) {
            fprintf(file, ", \"taps\": %u", (unsigned)step->taps);
        } else if (step->recasting == &hc_recast_coupled) {
            fprintf(file, ", \"reach\": %u", (unsigned)step->reach);
        } else if (step->recasting == &hc_recast_sampled) {
            recast_write_ticks(file, step, certificate);
        }
        recast_write_lists(file, model, step);
        fputc('}', file);
        written = step;
    }
    fputc(']', file);
}
