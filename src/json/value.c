// Objects and scalars, read as the types that a format expects.
#include "json/json.h"

#include "io/words.h"

static bool value_unknown(hc_document *document, const hc_json *string, const char *kind,
                          const char *const *words) {
    char suggestion[HC_MESSAGE_BYTES] = "";
    hc_append_suggestion(suggestion, sizeof suggestion, words, hc_json_text(string));
    return HC_JSON_FAIL(document, string, "unknown %s \"%.60s\"; %s", kind, hc_json_text(string),
                        suggestion);
}

bool hc_json_require(hc_document *document, const hc_json *object, const hc_json *field,
                     const char *key) {
    return field || HC_JSON_FAIL(document, object, "the key \"%s\" is missing", key);
}

bool hc_json_fields(hc_document *document, const hc_json *object, const char *const *keys,
                    size_t required, const hc_json **fields) {
    for (size_t i = 0; keys[i]; i++) {
        fields[i] = NULL;
    }
    if (!hc_json_expect(document, object, HC_JSON_OBJECT, "an object")) {
        return false;
    }
    const hc_json *key = hc_json_first(object);
    for (uint32_t i = 0; i < object->count; i++) {
        size_t index = hc_word_index_in_any_case(keys, hc_json_text(key));
        if (!keys[index]) {
            return value_unknown(document, key, "key", keys);
        }
        if (fields[index]) {
            return HC_JSON_FAIL(document, key, "the key \"%s\" is repeated", keys[index]);
        }
        fields[index] = hc_json_next(key);
        key = hc_json_next(fields[index]);
    }
    for (size_t i = 0; i < required; i++) {
        if (!hc_json_require(document, object, fields[i], keys[i])) {
            return false;
        }
    }
    return true;
}

const hc_json *hc_json_some(hc_document *document, const hc_json *value, uint32_t limit,
                            const char *what, uint32_t *count) {
    const hc_json *first = hc_json_items(value, count);
    if (*count == 0) {
        hc_json_report(document, value, "expected one or more %s, found an empty list", what);
        return NULL;
    }
    return hc_json_within(document, value, *count, limit, what) ? first : NULL;
}

bool hc_json_format(hc_document *document, const char *format) {
    const hc_json *root = document->root;
    const hc_json *key = hc_json_first(root);
    for (uint32_t i = 0; root->type == HC_JSON_OBJECT && i < root->count; i++) {
        const hc_json *value = hc_json_next(key);
        if (hc_words_match(hc_json_text(key), "format") &&
            (value->type != HC_JSON_STRING || !hc_words_match(hc_json_text(value), format))) {
            return hc_json_unexpected(document, value, format);
        }
        key = hc_json_next(value);
    }
    return true;
}

bool hc_json_number(hc_document *document, const hc_json *value, double *result) {
    if (!value) {
        return true;
    }
    if (value->type != HC_JSON_NUMBER) {
        return hc_json_unexpected(document, value, "a number");
    }
    *result = value->number;
    return true;
}

static bool value_is_whole(const hc_json *value, double least, double most) {
    return value->type == HC_JSON_NUMBER && value->number >= least && value->number <= most &&
           value->number == (double)(int64_t)value->number;
}

bool hc_json_count(hc_document *document, const hc_json *value, uint32_t *result) {
    if (!value) {
        return true;
    }
    if (!value_is_whole(value, 0, UINT32_MAX)) {
        return hc_json_unexpected(document, value, "a whole number from 0 to 4294967295");
    }
    *result = (uint32_t)value->number;
    return true;
}

bool hc_json_integer(hc_document *document, const hc_json *value, int32_t *result) {
    if (!value) {
        return true;
    }
    if (!value_is_whole(value, INT32_MIN, INT32_MAX)) {
        return hc_json_unexpected(document, value, "an integer that fits 32 bits");
    }
    *result = (int32_t)value->number;
    return true;
}

bool hc_json_word(hc_document *document, const hc_json *value, const char *const *words,
                  unsigned *result) {
    if (!value) {
        return true;
    }
    if (!hc_json_expect(document, value, HC_JSON_STRING, "a string")) {
        return false;
    }
    size_t index = hc_word_index_in_any_case(words, hc_json_text(value));
    if (!words[index]) {
        return value_unknown(document, value, "value", words);
    }
    *result = (unsigned)index;
    return true;
}
