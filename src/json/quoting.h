// JSON's strings, in both directions.
#ifndef HC_JSON_QUOTING_H
#define HC_JSON_QUOTING_H

#include <stdio.h>

// Decodes [*cursor, end), the text between a string's quotes, into `decoded`, which has room for
// as many bytes and a terminator. Returns NULL, or what is wrong at *cursor.
const char *hc_json_unescape(const char **cursor, const char *end, char *decoded);

// Writes `text` in quotes. Bytes that are not UTF-8 become U+FFFD.
void hc_json_write_string(FILE *file, const char *text);

#endif
