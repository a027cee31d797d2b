// A subsystem's "file": a MAT file with its modes.
#define _POSIX_C_SOURCE 200809L

#include "read/model_parts.h"

#include "read/mat_model.h"

#include <string.h>
#include <sys/stat.h>

enum {
    NAMED_MAX_BYTES = 1 << 30 // of all the files that one model names, counted at each mention
};

// A relative name starts from the model's folder, or from the current one if the model is piped in.
static const char *named_path(hc_document *document, const char *name) {
    const char *slash = strrchr(document->name, '/');
    bool piped = strcmp(document->name, "/dev/stdin") == 0 ||
                 strncmp(document->name, "/dev/fd/", strlen("/dev/fd/")) == 0;
    size_t folder = slash && !piped && *name != '/' ? (size_t)(slash + 1 - document->name) : 0;
    size_t bytes = strlen(name) + 1;
    char *path = HC_JSON_BORROW(document, char, folder + bytes);
    if (path) {
        memcpy(path, document->name, folder);
        memcpy(path + folder, name, bytes);
    }
    return path;
}

// A pipe or a device could keep the reader waiting for ever.
static bool named_load(hc_document *document, const hc_json *value, hc_model_context *context,
                       hc_document *file) {
    struct stat status;
    if (stat(file->name, &status) == 0 && !S_ISREG(status.st_mode)) {
        return hc_json_unexpected(document, value, "the name of an ordinary file");
    }
    hc_error error = hc_load_file(file->name, file->arena, &file->text, file->diagnostic);
    context->named_bytes += file->text.length;
    return hc_json_adopt(document, value, error) &&
           hc_json_within(document, value, context->named_bytes, NAMED_MAX_BYTES,
                          "bytes of named files (which \"like\" would share)");
}

bool hc_read_named_file(hc_document *document, const hc_json *value, hc_model_context *context,
                        hc_subsystem *subsystem, hc_written_mode *written, hc_sample_time *time) {
    if (value->type != HC_JSON_STRING || !*hc_json_text(value)) {
        return hc_json_unexpected(document, value, "the name of a MAT file");
    }
    if (!context->may_name_files) {
        return HC_JSON_FAIL(document, value, "only a model that is read from a file can name one");
    }
    const size_t borrowed = document->arena->borrowed;
    hc_document file = {.name = named_path(document, hc_json_text(value)),
                        .arena = document->arena,
                        .dense_entries = document->dense_entries,
                        .diagnostic = document->diagnostic,
                        .reading = document->reading};
    bool done = file.name && hc_json_note(document, &document->reading->files, file.name) &&
                named_load(document, value, context, &file) &&
                (hc_read_mat_modes(&file, subsystem, written, time) ||
                 hc_json_adopt(document, value, file.error));
    time->name = time->name ? "Ts" : NULL; // the variable's own name is given back
    document->dense_entries = file.dense_entries;
    document->arena->borrowed = borrowed;
    return done;
}
