#include "json/quoting.h"

#include "io/text_file.h"

#include <stdint.h>
#include <string.h>

enum {
    ESCAPE_UNIT_BYTES = 6 // \uXXXX
};

// The UTF-16 unit that is spelled at `text`, or 0.
static uint32_t escape_unit(const char *text, const char *end) {
    static const char digits[] = "0123456789abcdef0123456789ABCDEF";
    if (end - text < ESCAPE_UNIT_BYTES || text[0] != '\\' || text[1] != 'u') {
        return 0;
    }
    uint32_t unit = 0;
    for (int i = 2; i < ESCAPE_UNIT_BYTES; i++) {
        const char *digit = memchr(digits, text[i], sizeof digits - 1);
        if (!digit) {
            return 0;
        }
        unit = 16 * unit + (uint32_t)(digit - digits) % 16;
    }
    return unit;
}

// Sets `code` to the character that the escape at `text` stands for; returns its length, or 0.
static size_t escape_read(const char *text, const char *end, uint32_t *code) {
    static const char letters[] = "\"'\\/bfnrt";
    static const char meanings[] = "\"'\\/\b\f\n\r\t";
    const char *letter = memchr(letters, text[1], sizeof letters - 1);
    if (letter) {
        *code = (unsigned char)meanings[letter - letters];
        return 2;
    }
    *code = escape_unit(text, end);
    if (*code < 0xD800 || *code >= 0xE000) {
        return *code == 0 ? 0 : ESCAPE_UNIT_BYTES;
    }
    uint32_t low = escape_unit(text + ESCAPE_UNIT_BYTES, end);
    if (*code >= 0xDC00 || low < 0xDC00 || low >= 0xE000) {
        return 0;
    }
    *code = 0x10000 + (*code - 0xD800) * 0x400 + (low - 0xDC00);
    return (size_t)2 * ESCAPE_UNIT_BYTES;
}

const char *hc_json_unescape(const char **cursor, const char *end, char *decoded) {
    for (size_t length = 0; *cursor < end; *cursor += length) {
        if ((unsigned char)**cursor < ' ') {
            return "a control character in a string must be escaped";
        }
        if (**cursor == '\\') {
            uint32_t code = 0;
            length = escape_read(*cursor, end, &code);
            if (length == 0) {
                return "expected an escape such as \\\\, \\\" or \\u00e9 (but not \\u0000, nor "
                       "half a surrogate pair)";
            }
            decoded = hc_character_put(decoded, code);
            continue;
        }
        length = hc_character_length(*cursor, end);
        if (length == 0) {
            return "this character is not UTF-8; save the file as UTF-8";
        }
        memcpy(decoded, *cursor, length);
        decoded += length;
    }
    *decoded = '\0';
    return NULL;
}

void hc_json_write_string(FILE *file, const char *text) {
    (void)fputc('"', file);
    for (const char *end = text + strlen(text); text < end;) {
        size_t length = hc_character_length(text, end);
        if (length == 0) {
            (void)fputs("\\ufffd", file);
        } else if (*text == '"' || *text == '\\') {
            (void)fprintf(file, "\\%c", *text);
        } else if ((unsigned char)*text < ' ' || *text == '\x7F') {
            (void)fprintf(file, "\\u%04x", (unsigned)*text);
        } else {
            (void)fwrite(text, 1, length, file);
        }
        text += length > 0 ? length : 1;
    }
    (void)fputc('"', file);
}
