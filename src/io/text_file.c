#define _POSIX_C_SOURCE 200809L

#include "io/text_file.h"

#include "base/text.h"
#include "io/quantity.h"
#include "io/untouched.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    TEXT_MAX_BYTES = HC_MAX_FILE_MIB * 1024 * 1024,
    TEXT_FIRST_GUESS = 64 * 1024,
    TEXT_NAME_SHOWN = 120
};

hc_error hc_fail_file(hc_diagnostic *diagnostic, hc_error error, const char *name,
                      const char *cause) {
    size_t length = strlen(name);
    size_t cut = length > TEXT_NAME_SHOWN ? length - TEXT_NAME_SHOWN : 0;
    return hc_fail(diagnostic, error, "%s%s:%s%s", cut ? "..." : "", name + cut, *cause ? " " : "",
                   cause);
}

hc_error hc_fail_reading_memory(hc_diagnostic *diagnostic, const char *name,
                                const hc_arena *arena) {
    hc_fail_file(diagnostic, HC_ERROR_WORKSPACE, name, "");
    if (diagnostic) {
        hc_append(diagnostic->message, sizeof diagnostic->message,
                  " reading it needs at least %s of memory, and %s are available",
                  hc_bytes_text(arena->peak).text, hc_bytes_text(arena->size).text);
        diagnostic->needed_bytes = arena->peak;
    }
    return HC_ERROR_WORKSPACE;
}

static hc_error text_too_large(const char *name, hc_diagnostic *diagnostic) {
    char cause[HC_MESSAGE_BYTES] = "";
    hc_append(cause, sizeof cause, "the file is larger than the limit of %d MiB", HC_MAX_FILE_MIB);
    return hc_fail_file(diagnostic, HC_ERROR_TOO_LARGE, name, cause);
}

// `growth` is the room to start with. The room doubles whenever it is full.
static hc_error text_read_all(int file, const char *path, size_t growth, hc_arena *arena,
                              hc_text *text, hc_diagnostic *diagnostic) {
    char *bytes = NULL;
    size_t length = 0;
    for (size_t room = 0; length <= TEXT_MAX_BYTES;) {
        if (length == room) {
            char *lower = hc_borrow_untouched(arena, growth);
            if (!lower) {
                return hc_fail_reading_memory(diagnostic, path, arena);
            }
            bytes = memmove(lower, lower + growth, length);
            room += growth;
            growth = room < TEXT_MAX_BYTES ? room : HC_ALIGNMENT;
        }
        ssize_t got = read(file, bytes + length, room - length);
        if (got == 0) {
            *text = (hc_text){bytes, length};
            return HC_OK;
        }
        if (got < 0 && errno != EINTR) {
            return hc_fail_file(diagnostic, HC_ERROR_ARGUMENT, path, strerror(errno));
        }
        length += got > 0 ? (size_t)got : 0;
    }
    return text_too_large(path, diagnostic);
}

hc_error hc_load_file(const char *path, hc_arena *arena, hc_text *text, hc_diagnostic *diagnostic) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return hc_fail_file(diagnostic, HC_ERROR_ARGUMENT, path, strerror(errno));
    }
    struct stat status;
    off_t size = fstat(file, &status) == 0 && status.st_size > 0 ? status.st_size : 0;
    size_t room = size > 0 ? hc_size_align((size_t)size + 1) : TEXT_FIRST_GUESS;
    hc_error error = size > TEXT_MAX_BYTES
                         ? text_too_large(path, diagnostic)
                         : text_read_all(file, path, room, arena, text, diagnostic);
    (void)close(file);
    return error;
}

bool hc_text_starts_with(hc_text text, const char *start) {
    return text.length >= strlen(start) && memcmp(text.bytes, start, strlen(start)) == 0;
}

char *hc_character_put(char *text, uint32_t code) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned more = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *text++ = (char)(leads[more] | code >> (6 * more));
    while (more-- > 0) {
        *text++ = (char)(0x80U | (code >> (6 * more) & 0x3FU));
    }
    return text;
}

typedef struct text_encoding {
    size_t width; // bytes of one unit
    bool big_endian;
} text_encoding;

// The unit at `offset`, or UINT32_MAX if the text ends first.
static uint32_t text_unit(hc_text text, text_encoding encoding, size_t offset) {
    if (text.length - offset < encoding.width) {
        return UINT32_MAX;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++) {
        size_t place = encoding.big_endian ? i : encoding.width - 1 - i;
        unit = unit << 8U | (unsigned char)text.bytes[offset + place];
    }
    return unit;
}

// The first character is a byte-order mark or ASCII, and only the right encoding shows it so.
static text_encoding text_detect(hc_text text) {
    static const text_encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof wide[0]; i++) {
        uint32_t first = text_unit(text, wide[i], 0);
        if (first == 0xFEFF || (first > 0 && first < 0x80)) {
            return wide[i];
        }
    }
    return (text_encoding){1, false};
}

// A unit that is no character becomes the byte 0xFF, which the parser refuses at its place.
static size_t text_narrow(hc_text text, text_encoding encoding, char *narrow) {
    char *next = narrow;
    for (size_t offset = 0; offset < text.length; offset += encoding.width) {
        uint32_t code = text_unit(text, encoding, offset);
        if (code >= 0xD800 && code < 0xDC00) {
            uint32_t low = text_unit(text, encoding, offset + encoding.width);
            if (low >= 0xDC00 && low < 0xE000) {
                code = 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00);
                offset += encoding.width;
            }
        }
        if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
            *next++ = '\xFF';
        } else {
            next = hc_character_put(next, code);
        }
    }
    return (size_t)(next - narrow);
}

hc_error hc_decode_text(const char *name, hc_text *text, hc_arena *arena,
                        hc_diagnostic *diagnostic) {
    static const char utf8_mark[] = "\xEF\xBB\xBF";
    if (text->length > TEXT_MAX_BYTES) {
        return text_too_large(name, diagnostic);
    }
    text_encoding encoding = text_detect(*text);
    if (encoding.width > 1) {
        char *narrow = hc_borrow_untouched(arena, text->length + text->length / 2 + 1);
        if (!narrow) {
            return hc_fail_reading_memory(diagnostic, name, arena);
        }
        *text = (hc_text){narrow, text_narrow(*text, encoding, narrow)};
    }
    while (hc_text_starts_with(*text, utf8_mark)) {
        text->bytes += strlen(utf8_mark);
        text->length -= strlen(utf8_mark);
    }
    return HC_OK;
}

size_t hc_character_length(const char *text, const char *end) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t lead = (unsigned char)*text;
    if (lead < 0x80) {
        return 1;
    }
    size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC0 || lead >= 0xF8 || length > (size_t)(end - text)) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text[i] & 0xC0U) != 0x80U) {
            return 0;
        }
        code = code << 6U | ((unsigned char)text[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}
