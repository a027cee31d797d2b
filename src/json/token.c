#include "json/token.h"

#include "base/text.h"
#include "io/text_file.h"

#include <stdio.h>
#include <string.h>

enum {
    TOKEN_BYTES_SHOWN = 16
};

static size_t token_comment_length(hc_text rest) {
    if (hc_text_starts_with(rest, "/*")) {
        for (size_t length = 4; length <= rest.length; length++) {
            if (rest.bytes[length - 2] == '*' && rest.bytes[length - 1] == '/') {
                return length;
            }
        }
        return 0;
    }
    size_t length = 0;
    if (*rest.bytes == '#' || *rest.bytes == '%' || hc_text_starts_with(rest, "//")) {
        while (length < rest.length && rest.bytes[length] != '\n' && rest.bytes[length] != '\r') {
            length++;
        }
    }
    return length;
}

size_t hc_token_blank_length(const char *text, const char *end) {
    // No-break, narrow no-break and zero-width spaces, which come with pasted text.
    static const char *const spaces[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B",
                                         "\xEF\xBB\xBF"};
    if (*text == ' ' || (*text >= '\t' && *text <= '\r')) {
        return 1;
    }
    const hc_text rest = {text, (size_t)(end - text)};
    for (size_t i = 0; i < sizeof spaces / sizeof spaces[0]; i++) {
        if (hc_text_starts_with(rest, spaces[i])) {
            return strlen(spaces[i]);
        }
    }
    return token_comment_length(rest);
}

size_t hc_token_word_length(const char *text, const char *end) {
    const char *at = text;
    while (at < end && ((*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z') || *at == '_' ||
                        *at == '$' || (at > text && *at >= '0' && *at <= '9'))) {
        at++;
    }
    return (size_t)(at - text);
}

static const char *token_hint(hc_text rest) {
    static const char not_finite[] =
        "; NaN and Infinity are not allowed: every number must be finite";
    static const char number[] = "; write numbers like -0.5, 2 or 1e-3";
    static const char quotes[] = "; use straight quotes";
    static const char *const hints[][2] = {
        {"NaN", not_finite},
        {"nan", not_finite},
        {"-nan", not_finite},
        {"Inf", not_finite},
        {"inf", not_finite},
        {"-Inf", not_finite},
        {"-inf", not_finite},
        {"+Inf", not_finite},
        {"+inf", not_finite},
        {"/*", "; this comment is never closed"},
        {";", "; write a matrix as a list of rows, such as [[1, 0], [0, 1]]"},
        {"\xE2\x80\x98", quotes},
        {"\xE2\x80\x9C", quotes},
        {"\xE2\x88\x92", "; write a minus as -"},
        {"\xE2\x80\x93", "; write a minus as -"},
        {"+", number},
        {"-", number},
        {".", number},
        {"0", number},
        {"%", number}};
    for (size_t i = 0; i < sizeof hints / sizeof hints[0]; i++) {
        if (hc_text_starts_with(rest, hints[i][0])) {
            return hints[i][1];
        }
    }
    return "";
}

static bool token_goes_on(char byte) {
    return byte > ' ' && byte <= '~' && !strchr(",:[]{}", byte);
}

void hc_token_append_description(char *message, size_t capacity, const char *text,
                                 const char *end) {
    if (text == end) {
        hc_append(message, capacity, "but the file ends here");
        return;
    }
    char shown[TOKEN_BYTES_SHOWN + 1] = "";
    size_t length = hc_character_length(text, end);
    if (length == 0 || (unsigned char)*text < ' ' || *text == '\x7F') {
        (void)snprintf(shown, sizeof shown, "0x%02X", (unsigned char)*text);
        hc_append(message, capacity,
                  "found the byte %s; the file must be JSON text, in UTF-8 or UTF-16", shown);
        return;
    }
    while (token_goes_on(*text) && length < TOKEN_BYTES_SHOWN && text + length < end &&
           token_goes_on(text[length])) {
        length++;
    }
    memcpy(shown, text, length);
    hc_append(message, capacity, "found `%s`%s", shown,
              token_hint((hc_text){text, (size_t)(end - text)}));
}
