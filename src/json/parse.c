// JSON's grammar, in one pass with a stack of the open lists and objects. It also takes what people
// type: comments, a comma after the last item, single quotes and bare keys.
#include "json/json.h"

#include "io/decimal.h"
#include "io/untouched.h"
#include "json/quoting.h"
#include "json/token.h"

#include <math.h>
#include <string.h>

enum {
    PARSER_CHUNK_CELLS = 256,
    PARSER_END = -1
};

typedef struct json_parser {
    hc_document *document;
    const char *cursor, *end;
    hc_json *last, *floor; // the lowest cell in use, and the lowest borrowed
    size_t depth;
    hc_json *open[HC_MAX_JSON_DEPTH];
} json_parser;

// Skips white space and comments, and returns the byte after them.
static inline int parser_peek(json_parser *parser) {
    while (parser->cursor < parser->end) {
        int byte = (unsigned char)*parser->cursor;
        if (byte == ',' || byte == '-' || byte == '"' || (byte >= '0' && byte < 0x80)) {
            return byte;
        }
        size_t blank = byte == ' ' ? 1 : hc_token_blank_length(parser->cursor, parser->end);
        if (blank == 0) {
            return byte;
        }
        parser->cursor += blank;
    }
    return PARSER_END;
}

static void parser_close(json_parser *parser) {
    hc_json *container = parser->open[--parser->depth];
    container->span = (uint32_t)(container - parser->last + 1);
}

// Fails at the cursor. Closing everything leaves a tree in which the path can be found.
static bool parser_fail(json_parser *parser, const hc_json *value, const char *cause) {
    while (parser->depth > 0) {
        parser_close(parser);
    }
    hc_json_report_at(parser->document, value,
                      (size_t)(parser->cursor - parser->document->text.bytes), cause);
    return false;
}

static bool parser_unexpected(json_parser *parser, const hc_json *value, const char *expected) {
    char cause[HC_MESSAGE_BYTES] = "";
    hc_append(cause, sizeof cause, "expected %s, ", expected);
    hc_token_append_description(cause, sizeof cause, parser->cursor, parser->end);
    return parser_fail(parser, value, cause);
}

static bool parser_grow(json_parser *parser, size_t cells) {
    size_t bytes = hc_size_max(cells, PARSER_CHUNK_CELLS) * sizeof(hc_json);
    parser->floor =
        hc_json_granted(parser->document, hc_borrow_untouched(parser->document->arena, bytes));
    return parser->floor != NULL;
}

static inline hc_json *parser_take(json_parser *parser, size_t cells) {
    if ((size_t)(parser->last - parser->floor) < cells && !parser_grow(parser, cells)) {
        return NULL;
    }
    parser->last -= cells;
    return parser->last;
}

// A null at the cursor, for the caller to turn into what it finds there.
static inline hc_json *parser_begin_value(json_parser *parser) {
    hc_json *value = parser_take(parser, 1);
    if (value) {
        *value = (hc_json){.offset = (uint32_t)(parser->cursor - parser->document->text.bytes),
                           .span = 1};
    }
    return value;
}

// Makes `string` the text from the cursor to `end`. `owner` is the value that an error names.
static bool parser_store_text(json_parser *parser, hc_json *string, const hc_json *owner,
                              const char *end) {
    size_t cells = (size_t)(end - parser->cursor) / sizeof(hc_json) + 1;
    char *decoded = (char *)parser_take(parser, cells);
    if (!decoded) {
        return false;
    }
    string->type = HC_JSON_STRING;
    string->span += (uint32_t)cells;
    const char *fault = hc_json_unescape(&parser->cursor, end, decoded);
    return !fault || parser_fail(parser, owner, fault);
}

static bool parser_read_string(json_parser *parser, hc_json *string, const hc_json *owner) {
    const char *quote = parser->cursor + 1;
    while (quote < parser->end && *quote != *parser->cursor && *quote != '\n') {
        quote += *quote == '\\' && quote + 1 < parser->end ? 2 : 1;
    }
    if (quote == parser->end || *quote == '\n') {
        return parser_fail(parser, owner, "this string has no closing quote on its line");
    }
    parser->cursor++;
    bool stored = parser_store_text(parser, string, owner, quote);
    parser->cursor = quote + 1;
    return stored;
}

static bool parser_read_number(json_parser *parser, hc_json *value) {
    double number = 0;
    const char *after = hc_decimal_read(parser->cursor, parser->end, &number);
    if (!after) {
        return parser_unexpected(parser, value, "a number");
    }
    if (isinf(number)) {
        return parser_fail(parser, value,
                           "this number overflows: the largest finite one is about 1.8e308");
    }
    value->type = HC_JSON_NUMBER;
    value->number = number;
    parser->cursor = after;
    // Taken for a comment, a percent sign would turn 5% into 5.
    return after == parser->end || *after != '%' ||
           parser_unexpected(parser, value, "the end of the number");
}

static bool parser_read_literal(json_parser *parser, hc_json *value) {
    // JSON's spelling and Python's, each in the order of hc_json_type.
    static const char *const literals[] = {"null", "false", "true", "None", "False", "True"};
    size_t length = hc_token_word_length(parser->cursor, parser->end);
    for (size_t i = 0; i < sizeof literals / sizeof literals[0]; i++) {
        if (length == strlen(literals[i]) && memcmp(parser->cursor, literals[i], length) == 0) {
            value->type = (hc_json_type)(i % (HC_JSON_TRUE + 1));
            parser->cursor += length;
            return true;
        }
    }
    return parser_unexpected(parser, value, "a value");
}

static bool parser_open(json_parser *parser, hc_json *value, hc_json_type type) {
    if (parser->depth == HC_MAX_JSON_DEPTH) {
        char cause[HC_MESSAGE_BYTES] = "";
        hc_append(cause, sizeof cause, "lists and objects are nested deeper than the limit of %d",
                  HC_MAX_JSON_DEPTH);
        return parser_fail(parser, NULL, cause);
    }
    value->type = type;
    parser->open[parser->depth++] = value;
    parser->cursor++;
    return true;
}

// Reads a scalar, or opens a list or an object.
static inline bool parser_read_value(json_parser *parser) {
    int byte = parser_peek(parser);
    hc_json *value = parser_begin_value(parser);
    if (!value) {
        return false;
    }
    if ((byte >= '-' && byte <= '9' && byte != '/') || byte == '+') {
        return parser_read_number(parser, value);
    }
    if (byte == '[' || byte == '{') {
        return parser_open(parser, value, byte == '[' ? HC_JSON_LIST : HC_JSON_OBJECT);
    }
    return byte == '"' || byte == '\'' ? parser_read_string(parser, value, value)
                                       : parser_read_literal(parser, value);
}

static bool parser_read_key(json_parser *parser, const hc_json *object) {
    int byte = parser_peek(parser);
    bool quoted = byte == '"' || byte == '\'';
    size_t bare = quoted ? 0 : hc_token_word_length(parser->cursor, parser->end);
    if (!quoted && bare == 0) {
        return parser_unexpected(parser, object, "a key");
    }
    hc_json *key = parser_begin_value(parser);
    if (!key || !(quoted ? parser_read_string(parser, key, object)
                         : parser_store_text(parser, key, object, parser->cursor + bare))) {
        return false;
    }
    if (parser_peek(parser) != ':') {
        return parser_unexpected(parser, object, "`:` after the key");
    }
    parser->cursor++;
    return true;
}

// Closes what ends here, and moves to where the next value starts, if anything is still open.
static inline bool parser_advance(json_parser *parser) {
    while (parser->depth > 0) {
        hc_json *container = parser->open[parser->depth - 1];
        bool list = container->type == HC_JSON_LIST;
        int closer = list ? ']' : '}';
        int byte = parser_peek(parser);
        if (container->count > 0 && byte != closer) {
            if (byte != ',') {
                return parser_unexpected(parser, container, list ? "`,` or `]`" : "`,` or `}`");
            }
            parser->cursor++;
            byte = parser_peek(parser);
        }
        if (byte == closer) {
            parser->cursor++;
            parser_close(parser);
            continue;
        }
        container->count++;
        return list || parser_read_key(parser, container);
    }
    return true;
}

bool hc_json_parse(hc_document *document, const char *name, hc_text text, hc_arena *arena,
                   hc_diagnostic *diagnostic) {
    *document = (hc_document){.name = name, .text = text, .arena = arena, .diagnostic = diagnostic};
    return hc_json_parse_document(document);
}

bool hc_json_parse_document(hc_document *document) {
    document->error =
        hc_decode_text(document->name, &document->text, document->arena, document->diagnostic);
    const hc_text text = document->text;
    json_parser parser = {
        .document = document, .cursor = text.bytes, .end = text.bytes + text.length};
    if (document->error != HC_OK || !parser_grow(&parser, PARSER_CHUNK_CELLS)) {
        return false;
    }
    parser.last = parser.floor + PARSER_CHUNK_CELLS;
    document->root = parser.last - 1;
    do {
        if (!parser_read_value(&parser) || !parser_advance(&parser)) {
            return false;
        }
    } while (parser.depth > 0);
    if (parser_peek(&parser) != PARSER_END) {
        return parser_unexpected(&parser, NULL, "the end of the file");
    }
    // hc_json_next of the last value points one cell below it, which must be ours.
    return parser_take(&parser, 1) != NULL;
}
