// Errors in a document. Lines and paths are worked out only when one is reported.
#include "json/json.h"

#include "io/decimal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    PLACE_PATH_BYTES = 80
};

// Columns count characters. A line ends with LF, CRLF or CR.
static void place_append_position(char *message, hc_text text, size_t offset) {
    size_t line = 1;
    size_t column = 1;
    for (size_t i = 0; i < offset; i++) {
        char byte = text.bytes[i];
        if (byte == '\n' || (byte == '\r' && (i + 1 == text.length || text.bytes[i + 1] != '\n'))) {
            line++;
            column = 1;
        } else if (((unsigned char)byte & 0xC0U) != 0x80U) {
            column++;
        }
    }
    hc_append(message, HC_MESSAGE_BYTES, "%zu:%zu: ", line, column);
}

// The path of a key is that of its object.
static void place_find_path(char *path, const hc_json *outer, const hc_json *target) {
    while (outer != target) {
        const hc_json *before = NULL;
        const hc_json *inner = hc_json_first(outer);
        size_t index = 0;
        for (; inner != target && hc_json_next(inner) >= target; index++) {
            before = inner;
            inner = hc_json_next(inner);
        }
        if (outer->type == HC_JSON_LIST) {
            hc_append(path, PLACE_PATH_BYTES, "[%zu]", index);
        } else if (before && index % 2 == 1) {
            hc_append(path, PLACE_PATH_BYTES, "%s%s", *path ? "." : "", hc_json_text(before));
        }
        outer = inner;
    }
}

void hc_json_report_at(hc_document *document, const hc_json *value, size_t offset,
                       const char *cause) {
    document->error = hc_fail_file(document->diagnostic, HC_ERROR_MODEL, document->name, "");
    if (document->diagnostic) {
        char path[PLACE_PATH_BYTES] = "";
        if (value) {
            place_find_path(path, document->root, value);
        }
        place_append_position(document->diagnostic->message, document->text, offset);
        hc_append(document->diagnostic->message, HC_MESSAGE_BYTES, "%s%s%s", path,
                  *path ? ": " : "", cause);
    }
}

void hc_json_report(hc_document *document, const hc_json *value, const char *format, ...) {
    char cause[HC_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (value) {
        hc_json_report_at(document, value, value->offset, cause);
    } else {
        document->error = hc_fail_file(document->diagnostic, HC_ERROR_MODEL, document->name, cause);
    }
}

bool hc_json_note(hc_document *document, hc_note **place, const char *text) {
    const size_t bytes = strlen(text) + 1;
    hc_note *note = HC_JSON_TAKE(document, hc_note, 1);
    char *copy = HC_JSON_TAKE(document, char, bytes);
    if (!note || !copy) {
        return false;
    }
    *note = (hc_note){memcpy(copy, text, bytes), *place};
    *place = note;
    return true;
}

bool hc_json_warn(hc_document *document, const hc_json *value, const char *format, ...) {
    if (!document->reading || document->reading->warning_count++ >= HC_MAX_WARNINGS) {
        return true;
    }
    char cause[HC_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    hc_diagnostic warning = {0};
    hc_document copy = *document;
    copy.diagnostic = &warning;
    hc_json_report(&copy, value, "%s", cause);
    hc_note **end = &document->reading->warnings;
    while (*end) {
        end = &(*end)->next;
    }
    return hc_json_note(document, end, warning.message);
}

bool hc_json_adopt(hc_document *document, const hc_json *value, hc_error error) {
    if (error == HC_ERROR_WORKSPACE) {
        return hc_json_out_of_memory(document);
    }
    if (error != HC_OK) {
        hc_json_report(document, value, "%s",
                       document->diagnostic ? document->diagnostic->message : "");
        document->error = error;
    }
    return error == HC_OK;
}

bool hc_json_unexpected(hc_document *document, const hc_json *value, const char *expected) {
    static const char *const kinds[] = {[HC_JSON_NULL] =
                                            "null (which jsonencode writes for NaN and Inf)",
                                        [HC_JSON_FALSE] = "false",
                                        [HC_JSON_TRUE] = "true",
                                        [HC_JSON_OBJECT] = "an object"};
    switch (value->type) {
    case HC_JSON_NUMBER: {
        hc_decimal number = hc_decimal_exact(value->number, HC_ROUND_NEAREST);
        return HC_JSON_FAIL(document, value, "expected %s, found %s", expected, number.text);
    }
    case HC_JSON_STRING:
        return HC_JSON_FAIL(document, value, "expected %s, found the string \"%.60s\"", expected,
                            hc_json_text(value));
    case HC_JSON_LIST:
        return HC_JSON_FAIL(document, value, "expected %s, found a list of length %u", expected,
                            value->count);
    default:
        return HC_JSON_FAIL(document, value, "expected %s, found %s", expected, kinds[value->type]);
    }
}

bool hc_json_within(hc_document *document, const hc_json *value, uint64_t count, uint32_t limit,
                    const char *what) {
    if (count > limit) {
        hc_json_report(document, value, "%llu %s are more than the limit of %u",
                       (unsigned long long)count, what, limit);
        document->error = HC_ERROR_TOO_LARGE;
    }
    return count <= limit;
}

bool hc_json_out_of_memory(hc_document *document) {
    document->error = hc_fail_reading_memory(document->diagnostic, document->name, document->arena);
    return false;
}

void *hc_json_granted(hc_document *document, void *memory) {
    if (!memory) {
        hc_json_out_of_memory(document);
    }
    return memory;
}
