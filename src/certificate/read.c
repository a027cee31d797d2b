#include "certificate/file.h"

#include "certificate/claim.h"
#include "certificate/recast.h"
#include "io/words.h"
#include "read/matrix_value.h"

#include <string.h>

enum {
    HEAD_FORMAT,
    HEAD_PROPERTY,
    HEAD_SUBSYSTEMS,
    HEAD_DISCRETE_PROPERTY,
    HEAD_GAIN,
    HEAD_INDEX,
    HEAD_RATE,
    HEAD_FACTOR,
    HEAD_DISCRETE_GAIN,
    HEAD_RECAST,
    HEAD_KEY_COUNT
};

static const char *const head_keys[] = {
    "format",        "property", "subsystems", "discrete_property",
    "gain",          "index",    "rate",       "factor",
    "discrete_gain", "recast",   NULL};

enum {
    ENTRY_NAME,
    ENTRY_MEMBERS,
    ENTRY_P,
    ENTRY_S,
    ENTRY_SCALE,
    ENTRY_SEGMENTS,
    ENTRY_R,
    ENTRY_LEVEL,
    ENTRY_DEGREE,
    ENTRY_KEY_COUNT
};

static const char *const entry_keys[] = {"name",     "members", "P",     "S",      "scale",
                                         "segments", "R",       "level", "degree", NULL};

// The lists that the entries go to.
typedef struct entry_lists {
    hc_part_proof *parts;
    hc_machine_proof *machines;
} entry_lists;

static bool entry_read_group(hc_certificate_reader *reader, const hc_json *object,
                             const hc_json *const *fields, hc_group *group) {
    const hc_json *name = fields[ENTRY_NAME];
    if (!name == !fields[ENTRY_MEMBERS]) {
        return HC_JSON_FAIL(&reader->document, object, "expected either \"name\" or \"members\"");
    }
    if (name && name->type == HC_JSON_LIST) {
        return hc_json_unexpected(&reader->document, name, "a subsystem's name");
    }
    return hc_read_members(reader, name ? name : fields[ENTRY_MEMBERS], group);
}

// Whether `value` is a list of rows of numbers: one matrix that lacks the list around it.
static bool entry_is_bare_matrix(const hc_json *value) {
    for (int depth = 0; depth < 2; depth++) {
        if (value->type != HC_JSON_LIST || value->count == 0) {
            return false;
        }
        value = hc_json_first(value);
    }
    return value->type == HC_JSON_NUMBER;
}

static bool entry_read_storage(hc_document *document, const hc_json *value, hc_part_proof *part) {
    part->storage_count = 1;
    if (!entry_is_bare_matrix(value)) {
        value = hc_json_items(value, &part->storage_count);
    }
    return part->storage_count == 0 ||
           hc_read_squares(document, value, part->storage_count, &part->states, &part->P);
}

static bool entry_read_part(hc_document *document, const hc_json *const *fields,
                            hc_part_proof *part) {
    return (!fields[ENTRY_P] || entry_read_storage(document, fields[ENTRY_P], part)) &&
           (!fields[ENTRY_S] ||
            hc_read_squares(document, fields[ENTRY_S], 1, &part->signals, &part->S)) &&
           hc_json_number(document, fields[ENTRY_SCALE], &part->scale) &&
           hc_json_count(document, fields[ENTRY_SEGMENTS], &part->segments) &&
           hc_json_count(document, fields[ENTRY_DEGREE], &part->degree);
}

static bool entry_read_machine(hc_document *document, const hc_json *object,
                               const hc_json *const *fields, hc_machine_proof *machine) {
    if (!hc_json_require(document, object, fields[ENTRY_R], "R") ||
        !hc_json_require(document, object, fields[ENTRY_LEVEL], "level")) {
        return false;
    }
    return hc_read_numbers(document, fields[ENTRY_LEVEL], &machine->level_count, &machine->level) &&
           hc_read_squares(document, fields[ENTRY_R], 1, &machine->signals, &machine->R);
}

static bool entry_read(hc_certificate_reader *reader, const hc_json *object, entry_lists lists) {
    hc_document *document = &reader->document;
    hc_certificate *certificate = &reader->file->certificate;
    const hc_json *fields[ENTRY_KEY_COUNT];
    hc_group group;
    if (!hc_json_fields(document, object, entry_keys, 0, fields) ||
        !entry_read_group(reader, object, fields, &group)) {
        return false;
    }
    if (fields[ENTRY_P] || fields[ENTRY_S] || fields[ENTRY_SCALE] || fields[ENTRY_SEGMENTS] ||
        fields[ENTRY_DEGREE]) {
        hc_part_proof *part = &lists.parts[certificate->part_count++];
        part->group = group;
        if (!entry_read_part(document, fields, part)) {
            return false;
        }
    }
    if (!fields[ENTRY_R] && !fields[ENTRY_LEVEL]) {
        return true;
    }
    if (group.count != 1) {
        return HC_JSON_FAIL(document, object,
                            "\"R\" and \"level\" belong to one machine: give them an entry with "
                            "its \"name\"");
    }
    hc_machine_proof *machine = &lists.machines[certificate->machine_count++];
    machine->subsystem = group.members[0];
    return entry_read_machine(document, object, fields, machine);
}

static bool head_read_entries(hc_certificate_reader *reader, const hc_json *list) {
    hc_document *document = &reader->document;
    uint32_t count = 0;
    const hc_json *entry = hc_json_items(list, &count);
    if (!hc_json_within(document, list, count, 2 * HC_MAX_SUBSYSTEMS, "entries")) {
        return false;
    }
    const entry_lists lists = {HC_JSON_TAKE(document, hc_part_proof, count),
                               HC_JSON_TAKE(document, hc_machine_proof, count)};
    reader->file->certificate.parts = lists.parts;
    reader->file->certificate.machines = lists.machines;
    if (!hc_names_of_subsystems(&reader->names, reader->model, document->arena)) {
        return hc_json_out_of_memory(document);
    }
    for (uint32_t i = 0; i < count; i++, entry = hc_json_next(entry)) {
        if (!entry_read(reader, entry, lists)) {
            return false;
        }
    }
    return true;
}

static bool head_read_properties(hc_document *document, const hc_json *value,
                                 hc_certificate *certificate) {
    uint32_t count = 0;
    const hc_json *item = hc_json_items(value, &count);
    for (uint32_t i = 0; i < count; i++, item = hc_json_next(item)) {
        unsigned word = 0;
        if (!hc_json_word(document, item, hc_property_words, &word)) {
            return false;
        }
        if (!hc_add_property(word, &certificate->property, &certificate->discrete_property)) {
            return HC_JSON_FAIL(document, item,
                                "a certificate has at most one property of the real signals, and "
                                "one of the integer signals");
        }
    }
    return count > 0 || hc_json_unexpected(document, value, "a property");
}

static bool head_is_bound_of(const hc_claim *claim, size_t key) {
    return claim->bound_key && strcmp(claim->bound_key, head_keys[key]) == 0;
}

// A bound that nothing claims is refused: it would look verified, and never be checked.
static bool head_read_bounds(hc_document *document, const hc_json *const *fields, hc_time time,
                             hc_certificate *certificate) {
    hc_claim claims[HC_MAX_CLAIMS];
    const size_t count = hc_list_claims(certificate, time, claims);
    for (size_t key = HEAD_GAIN; key <= HEAD_DISCRETE_GAIN; key++) {
        size_t claim = 0;
        while (claim < count && !head_is_bound_of(&claims[claim], key)) {
            claim++;
        }
        const bool real = claim == 0 && certificate->property != HC_PROPERTY_NONE;
        double *bound = real ? &certificate->bound : &certificate->discrete_gain;
        if (claim == count && fields[key]) {
            return HC_JSON_FAIL(document, fields[key], "a certificate of %s has no \"%s\"",
                                claims[0].property, head_keys[key]);
        }
        if (claim < count &&
            (!hc_json_require(document, document->root, fields[key], head_keys[key]) ||
             !hc_json_number(document, fields[key], bound))) {
            return false;
        }
    }
    return true;
}

// The format that the file names, if that is one of the two.
static const char *head_format(const hc_json *root) {
    const hc_json *key = hc_json_first(root);
    for (uint32_t i = 0; root->type == HC_JSON_OBJECT && i < root->count; i++) {
        const hc_json *value = hc_json_next(key);
        if (hc_words_match(hc_json_text(key), "format") && value->type == HC_JSON_STRING &&
            hc_words_match(hc_json_text(value), HC_RECAST_FORMAT)) {
            return HC_RECAST_FORMAT;
        }
        key = hc_json_next(value);
    }
    return HC_CERTIFICATE_FORMAT;
}

static bool head_read_recast(hc_certificate_reader *reader, const hc_json *value) {
    hc_document *document = &reader->document;
    if (value && strcmp(head_format(document->root), HC_RECAST_FORMAT) != 0) {
        return HC_JSON_FAIL(document, value, "this needs the format \"" HC_RECAST_FORMAT "\"");
    }
    return !value || hc_read_recast(reader, value);
}

static bool head_read(hc_certificate_reader *reader) {
    hc_document *document = &reader->document;
    hc_certificate *certificate = &reader->file->certificate;
    const hc_json *fields[HEAD_KEY_COUNT];
    return hc_json_format(document, head_format(document->root)) &&
           hc_json_fields(document, document->root, head_keys, HEAD_DISCRETE_PROPERTY, fields) &&
           head_read_properties(document, fields[HEAD_PROPERTY], certificate) &&
           (!fields[HEAD_DISCRETE_PROPERTY] ||
            head_read_properties(document, fields[HEAD_DISCRETE_PROPERTY], certificate)) &&
           head_read_bounds(document, fields, reader->model->time, certificate) &&
           head_read_entries(reader, fields[HEAD_SUBSYSTEMS]) &&
           head_read_recast(reader, fields[HEAD_RECAST]);
}

hc_error hc_parse_certificate(const char *name, const char *text, size_t length,
                              const hc_model *model, hc_arena *arena, hc_certificate_file *file,
                              hc_diagnostic *diagnostic) {
    const size_t borrowed = arena->borrowed;
    *file = (hc_certificate_file){0};
    hc_certificate_reader reader = {.model = model, .file = file};
    bool done = hc_json_parse(&reader.document, name, (hc_text){text, length}, arena, diagnostic) &&
                head_read(&reader);
    arena->borrowed = borrowed;
    if (file->foreign) {
        file->certificate.part_count = file->certificate.machine_count = 0;
    }
    return done || file->foreign ? HC_OK : reader.document.error;
}

hc_error hc_read_certificate(const char *path, const hc_model *model, hc_arena *arena,
                             hc_certificate_file *file, hc_diagnostic *diagnostic) {
    const size_t borrowed = arena->borrowed;
    hc_text text;
    hc_error error = hc_load_file(path, arena, &text, diagnostic);
    if (error == HC_OK) {
        error = hc_parse_certificate(path, text.bytes, text.length, model, arena, file, diagnostic);
    }
    arena->borrowed = borrowed;
    return error;
}
