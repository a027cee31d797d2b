#define _POSIX_C_SOURCE 200809L

#include "io/text_file.h"

#include "base/text.h"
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
                  " reading it needs at least %zu bytes of memory, and %zu are available",
                  arena->peak, arena->size);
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

static bool text_starts_with(const hc_text *text, const char *mark) {
    return text->length >= strlen(mark) && memcmp(text->bytes, mark, strlen(mark)) == 0;
}

hc_error hc_decode_text(const char *name, hc_text *text, hc_diagnostic *diagnostic) {
    static const char utf8_mark[] = "\xEF\xBB\xBF";
    if (text->length > TEXT_MAX_BYTES) {
        return text_too_large(name, diagnostic);
    }
    if (text_starts_with(text, "\xFF\xFE") || text_starts_with(text, "\xFE\xFF") ||
        (text->length >= 2 && (text->bytes[0] == '\0') != (text->bytes[1] == '\0'))) {
        return hc_fail_file(diagnostic, HC_ERROR_MODEL, name,
                            "the file looks like UTF-16; save it as UTF-8");
    }
    if (text_starts_with(text, utf8_mark)) {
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
