// Fixed vocabularies: lists of words that end with NULL.
#ifndef HC_IO_WORDS_H
#define HC_IO_WORDS_H

#include <stdbool.h>
#include <stddef.h>

// The index of `word`, or of the closing NULL.
size_t hc_word_index(const char *const *words, const char *word);

// Whether two words differ at most in the case of ASCII letters.
bool hc_words_match(const char *a, const char *b);

// hc_word_index by hc_words_match.
size_t hc_word_index_in_any_case(const char *const *words, const char *word);

// Copies `word` in lower case and without underscores.
void hc_word_simplify(const char *word, char *simple);

// Appends `did you mean "x"?` if one of `words` is near the unknown `word`, or else lists them.
void hc_append_suggestion(char *text, size_t capacity, const char *const *words, const char *word);

#endif
