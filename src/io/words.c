#include "io/words.h"

#include "base/text.h"

#include <stdint.h>
#include <string.h>

enum {
    WORD_LONGEST = 24
};

size_t hc_word_index(const char *const *words, const char *word) {
    size_t index = 0;
    while (words[index] && (*words[index] != *word || strcmp(words[index], word) != 0)) {
        index++;
    }
    return index;
}

static int word_fold(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool hc_words_match(const char *a, const char *b) {
    for (; *a && word_fold(*a) == word_fold(*b); a++) {
        b++;
    }
    return *a == *b;
}

size_t hc_word_index_in_any_case(const char *const *words, const char *word) {
    size_t index = hc_word_index(words, word);
    if (!words[index]) {
        for (index = 0; words[index] && !hc_words_match(words[index], word);) {
            index++;
        }
    }
    return index;
}

void hc_word_simplify(const char *word, char *simple) {
    for (; *word; word++) {
        if (*word != '_') {
            *simple++ = (char)word_fold(*word);
        }
    }
    *simple = '\0';
}

static size_t word_least(size_t a, size_t b) {
    return a < b ? a : b;
}

// The fewest insertions, deletions, changes and swaps of neighbours, ignoring letter case.
static size_t word_distance(const char *a, const char *b) {
    size_t rows = word_least(strlen(a), WORD_LONGEST);
    size_t cols = word_least(strlen(b), WORD_LONGEST);
    size_t cost[WORD_LONGEST + 1][WORD_LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= cols; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t change = cost[i - 1][j - 1] + (word_fold(a[i - 1]) != word_fold(b[j - 1]));
            cost[i][j] = word_least(change, word_least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = word_least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][cols];
}

void hc_append_suggestion(char *text, size_t capacity, const char *const *words, const char *word) {
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; words[i]; i++) {
        size_t distance = word_distance(words[i], word);
        if (distance < least) {
            nearest = words[i];
            least = distance;
        }
    }
    if (nearest && least <= 3 && 2 * least <= strlen(word)) {
        hc_append(text, capacity, "did you mean \"%s\"?", nearest);
        return;
    }
    for (size_t i = 0; words[i]; i++) {
        const char *joint = words[i + 1] ? ", " : " or ";
        hc_append(text, capacity, "%s\"%s\"", i == 0 ? "expected " : joint, words[i]);
    }
}
