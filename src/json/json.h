// A parsed JSON file, and typed access to it with errors that name the place.
// A function that returns false or NULL has written the error to the document.
#ifndef HC_JSON_JSON_H
#define HC_JSON_JSON_H

#include "base/arena.h"
#include "base/text.h"
#include "io/text_file.h"

#include <stdint.h>

enum {
    HC_MAX_JSON_DEPTH = 32,
    HC_MAX_WARNINGS = 8
};

typedef enum hc_json_type {
    HC_JSON_NULL,
    HC_JSON_FALSE,
    HC_JSON_TRUE,
    HC_JSON_NUMBER,
    HC_JSON_STRING,
    HC_JSON_LIST,
    HC_JSON_OBJECT
} hc_json_type;

// Values lie in the file's order at falling addresses, so the tree grows at the arena's top with
// no count in advance. Below each lie its contents: items; keys and values in turn; or text.
typedef struct hc_json {
    uint32_t offset; // in the text
    hc_json_type type;
    union {
        double number;
        struct {
            uint32_t count; // items, or keys
            uint32_t span;  // cells, this one included
        };
    };
} hc_json;

// A list of texts in lasting memory.
typedef struct hc_note {
    const char *text;
    struct hc_note *next;
} hc_note;

// What a reader tells its caller beside the result. Start from zeros.
typedef struct hc_reading {
    bool states_time;       // a file gave the kind of time; if not, continuous time is assumed
    hc_note *files;         // the paths by which the files that it names were opened
    hc_note *timings;       // "name: words", for each subsystem with a delay or misses, in order
    hc_note *warnings;      // "place: cause", for the first HC_MAX_WARNINGS
    uint32_t warning_count; // of all
} hc_reading;

typedef struct hc_document {
    const char *name;
    hc_text text;
    const hc_json *root;
    hc_arena *arena;
    size_t dense_entries; // stored so far, against their limit
    hc_error error;
    hc_diagnostic *diagnostic;
    hc_reading *reading; // or NULL
} hc_document;

// Decodes and parses `text`. The tree is borrowed from `arena`; the caller gives it back.
bool hc_json_parse(hc_document *document, const char *name, hc_text text, hc_arena *arena,
                   hc_diagnostic *diagnostic);

// The same for a document that has all but its root.
bool hc_json_parse_document(hc_document *document);

static inline const hc_json *hc_json_first(const hc_json *container) {
    return container - 1;
}

static inline const hc_json *hc_json_next(const hc_json *value) {
    return value - (value->type == HC_JSON_NUMBER ? 1 : value->span);
}

// The first of a list's `count` items. Any other value stands for a list of one, as MATLAB
// writes it.
static inline const hc_json *hc_json_items(const hc_json *value, uint32_t *count) {
    *count = value->type == HC_JSON_LIST ? value->count : 1;
    return value->type == HC_JSON_LIST ? hc_json_first(value) : value;
}

// Whether `value` is absent or [], which MATLAB writes for a field that was never set.
static inline bool hc_json_is_blank(const hc_json *value) {
    return !value || (value->type == HC_JSON_LIST && value->count == 0);
}

// A string's text, which is valid UTF-8.
static inline const char *hc_json_text(const hc_json *string) {
    return (const char *)(hc_json_next(string) + 1);
}

// Records "file:line:column: path: cause" as an HC_ERROR_MODEL. The format is printf's. A binary
// file has no values, and gets "file: cause" by passing NULL.
void hc_json_report(hc_document *document, const hc_json *value, const char *format, ...)
    HC_PRINTF(3);

// The same for a place in the text within `value`, which may be NULL.
void hc_json_report_at(hc_document *document, const hc_json *value, size_t offset,
                       const char *cause);

// Records a warning in the same form. Returns false only if memory is short.
bool hc_json_warn(hc_document *document, const hc_json *value, const char *format, ...)
    HC_PRINTF(3);

// Puts a copy of `text` at `place` in a list.
bool hc_json_note(hc_document *document, hc_note **place, const char *text);

// hc_json_report as an expression that is false.
#define HC_JSON_FAIL(...) (hc_json_report(__VA_ARGS__), false)

// Places at `value` an error that other code has written to the document's diagnostic. Returns
// whether `error` is HC_OK.
bool hc_json_adopt(hc_document *document, const hc_json *value, hc_error error);

// Fails with "expected ..., found ...".
bool hc_json_unexpected(hc_document *document, const hc_json *value, const char *expected);

// Fails with HC_ERROR_TOO_LARGE if `count` is above `limit`.
bool hc_json_within(hc_document *document, const hc_json *value, uint64_t count, uint32_t limit,
                    const char *what);

// Fails because the arena is exhausted.
bool hc_json_out_of_memory(hc_document *document);

// Passes on memory from the document's arena, and records the error if it is NULL.
void *hc_json_granted(hc_document *document, void *memory);

#define HC_JSON_TAKE(document, type, count)                                                        \
    ((type *)hc_json_granted((document), HC_TAKE((document)->arena, type, count)))
#define HC_JSON_BORROW(document, type, count)                                                      \
    ((type *)hc_json_granted((document), HC_BORROW((document)->arena, type, count)))

static inline bool hc_json_expect(hc_document *document, const hc_json *value, hc_json_type type,
                                  const char *expected) {
    return value->type == type || hc_json_unexpected(document, value, expected);
}

// Sets fields[i] to the value of keys[i], or to NULL. `keys` ends with NULL, and its first
// `required` must be there. Letter case does not count. An unknown or a repeated key is an error.
bool hc_json_fields(hc_document *document, const hc_json *object, const char *const *keys,
                    size_t required, const hc_json **fields);

// hc_json_items for one to `limit` of `what`, such as "modes".
const hc_json *hc_json_some(hc_document *document, const hc_json *value, uint32_t limit,
                            const char *what, uint32_t *count);

// Fails if the file has a "format" other than this. Check it first: it explains any unknown keys.
bool hc_json_format(hc_document *document, const char *format);

// Fails if `field`, the value of `key` in `object`, is NULL.
bool hc_json_require(hc_document *document, const hc_json *object, const hc_json *field,
                     const char *key);

// These leave the result as it is if `value` is NULL. `words` ends with NULL.
bool hc_json_number(hc_document *document, const hc_json *value, double *result);
bool hc_json_count(hc_document *document, const hc_json *value, uint32_t *result);
bool hc_json_integer(hc_document *document, const hc_json *value, int32_t *result);
bool hc_json_word(hc_document *document, const hc_json *value, const char *const *words,
                  unsigned *result);

#endif
