// Fixed vocabularies: lists of words that end with NULL.
#ifndef HC_IO_WORDS_H
#define HC_IO_WORDS_H

#include <stddef.h>

// The index of `word`, or of the closing NULL.
size_t hc_word_index(const char *const *words, const char *word);

// Appends `did you mean "x"?` if one of `words` is near the unknown `word`, or else lists them.
void hc_append_suggestion(char *text, size_t capacity, const char *const *words, const char *word);

#endif
