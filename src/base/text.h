// Messages without stdio. Formats know %s, %d, %u, %zu, %e and %%, each with an optional least
// width. %e has four digits, like printf's %.3e, and rounds to nearest: it is not for bounds.
// Text that does not fit is cut, at a whole UTF-8 character.
#ifndef HC_BASE_TEXT_H
#define HC_BASE_TEXT_H

#include "base/config.h"
#include "hycert/status.h"

#if defined(__GNUC__)
#define HC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define HC_VANISHING static inline __attribute__((always_inline))
#else
#define HC_PRINTF(format_index)
#define HC_VANISHING static inline
#endif

// As strnlen. The C library's strlen would take 220 bytes of flash on a Cortex-M.
static inline size_t hc_text_length(const char *text, size_t most) {
    size_t length = 0;
    while (length < most && text[length] != '\0') {
        length++;
    }
    return length;
}

// Clears the diagnostic, if there is one, and returns `error`.
hc_error hc_fail_silently(hc_diagnostic *diagnostic, hc_error error);

#if HC_MESSAGES

// Appends to the string in `text`, which has room for `capacity` bytes.
void hc_append(char *text, size_t capacity, const char *format, ...) HC_PRINTF(3);

// Writes the diagnostic, if there is one, and returns `error`.
hc_error hc_fail(hc_diagnostic *diagnostic, hc_error error, const char *format, ...) HC_PRINTF(3);

#else

// Once these are inlined, no format is left in the image.
HC_VANISHING void hc_append(const char *text, size_t capacity, const char *format, ...) {
    (void)text;
    (void)capacity;
    (void)format;
}

HC_VANISHING hc_error hc_fail(hc_diagnostic *diagnostic, hc_error error, const char *format, ...) {
    (void)format;
    return hc_fail_silently(diagnostic, error);
}

#endif

#endif
