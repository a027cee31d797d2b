// What lies between JSON's values, and words for what does not belong there.
#ifndef HC_JSON_TOKEN_H
#define HC_JSON_TOKEN_H

#include <stddef.h>

// The length of the white space character or the comment at `text` < `end`, or 0.
size_t hc_token_blank_length(const char *text, const char *end);

// The length of the bare word at `text`, or 0.
size_t hc_token_word_length(const char *text, const char *end);

// Appends "found `x`" for what stands at `text`, with a hint if the slip is a common one.
void hc_token_append_description(char *message, size_t capacity, const char *text, const char *end);

#endif
