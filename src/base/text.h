// Messages without stdio. Formats know %s, %d, %u, %zu, %e and %%, each with an optional least
// width. %e has four digits, like printf's %.3e, and rounds to nearest: it is not for bounds.
// Text that does not fit is cut, at a whole UTF-8 character.
#ifndef HC_BASE_TEXT_H
#define HC_BASE_TEXT_H

#include "hycert/status.h"

#if defined(__GNUC__)
#define HC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define HC_PRINTF(format_index)
#endif

// Appends to the string in `text`, which has room for `capacity` bytes.
void hc_append(char *text, size_t capacity, const char *format, ...) HC_PRINTF(3);

// Writes the diagnostic, if there is one, and returns `error`.
hc_error hc_fail(hc_diagnostic *diagnostic, hc_error error, const char *format, ...) HC_PRINTF(3);

#endif
