#include "certificate/recast.h"

#include "read/matrix_value.h"

static const char *const recast_words[] = {"coordinates", "whole-loop", "coupled", NULL};
static const hc_recasting *const recast_kinds[] = {&hc_recast_coordinates, &hc_recast_whole_loop,
                                                   &hc_recast_coupled};

const char *hc_recasting_name(const hc_recasting *recasting) {
    size_t kind = 0;
    while (recast_words[kind] && recast_kinds[kind] != recasting) {
        kind++;
    }
    return recast_words[kind];
}

typedef struct recast_reader {
    hc_document *document;
    const hc_name_index *names;
    hc_certificate_file *file;
    hc_recast *recast;
} recast_reader;

static bool recast_read_name(const recast_reader *reader, const hc_json *name, uint32_t *number) {
    const bool is_known =
        hc_names_resolve(reader->document, reader->names, name, "subsystem", number);
    reader->file->foreign = !is_known && name->type == HC_JSON_STRING;
    return is_known;
}

static bool recast_read_change(const recast_reader *reader, const hc_json *object,
                               hc_coordinates *own) {
    static const char *const keys[] = {"name", "T", "L", NULL};
    hc_document *document = reader->document;
    const hc_json *fields[3];
    hc_shape shape = {0, 0};
    if (!hc_json_fields(document, object, keys, 3, fields) ||
        !recast_read_name(reader, fields[0], &own->subsystem) ||
        !hc_matrix_shape(document, fields[1], &shape)) {
        return false;
    }
    own->states = shape.cols = shape.rows;
    return hc_matrix_read(document, fields[1], shape, "square", &own->T) &&
           hc_matrix_read(document, fields[2], shape, "like T", &own->L);
}

static bool recast_read_block(const recast_reader *reader, const hc_json *object,
                              hc_storage_block *block) {
    static const char *const keys[] = {"members", "P", NULL};
    hc_document *document = reader->document;
    const hc_json *fields[2];
    hc_shape shape = {0, 0};
    if (!hc_json_fields(document, object, keys, 2, fields)) {
        return false;
    }
    uint32_t count = 0;
    const hc_json *name = hc_json_items(fields[0], &count);
    if (count != 2) {
        return hc_json_unexpected(document, fields[0], "the names of two subsystems");
    }
    if (!recast_read_name(reader, name, &block->first) ||
        !recast_read_name(reader, hc_json_next(name), &block->second) ||
        !hc_matrix_shape(document, fields[1], &shape)) {
        return false;
    }
    block->rows = shape.rows;
    block->cols = shape.cols;
    return hc_matrix_read(document, fields[1], shape, "states x states", &block->P);
}

static bool recast_read_changes(const recast_reader *reader, const hc_json *list) {
    hc_recast *recast = reader->recast;
    const hc_json *item = hc_json_items(list, &recast->coordinates_count);
    hc_coordinates *all = HC_JSON_TAKE(reader->document, hc_coordinates, recast->coordinates_count);
    recast->coordinates = all;
    for (uint32_t i = 0; all && i < recast->coordinates_count; i++, item = hc_json_next(item)) {
        if (!recast_read_change(reader, item, &all[i])) {
            return false;
        }
    }
    return all != NULL;
}

static bool recast_read_blocks(const recast_reader *reader, const hc_json *list) {
    hc_recast *recast = reader->recast;
    const hc_json *item = hc_json_items(list, &recast->block_count);
    hc_storage_block *all = HC_JSON_TAKE(reader->document, hc_storage_block, recast->block_count);
    recast->blocks = all;
    for (uint32_t i = 0; all && i < recast->block_count; i++, item = hc_json_next(item)) {
        if (!recast_read_block(reader, item, &all[i])) {
            return false;
        }
    }
    return all != NULL;
}

bool hc_read_recast(hc_document *document, const hc_name_index *names, const hc_json *object,
                    hc_certificate_file *file) {
    static const char *const keys[] = {"as", "reach", "coordinates", "blocks", NULL};
    const recast_reader reader = {document, names, file, HC_JSON_TAKE(document, hc_recast, 1)};
    const hc_json *fields[4];
    unsigned kind = 0;
    if (!reader.recast || !hc_json_fields(document, object, keys, 1, fields) ||
        !hc_json_word(document, fields[0], recast_words, &kind) ||
        !hc_json_count(document, fields[1], &reader.recast->reach) ||
        (fields[2] && !recast_read_changes(&reader, fields[2])) ||
        (fields[3] && !recast_read_blocks(&reader, fields[3]))) {
        return false;
    }
    reader.recast->recasting = recast_kinds[kind];
    file->certificate.recast = reader.recast;
    return true;
}
