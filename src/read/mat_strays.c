#include "read/mat_strays.h"

#include "io/words.h"
#include "read/name_index.h"

#include <string.h>

enum {
    STRAY_MOST_READ = 1 << 20 // entries, to see whether they are all 0
};

#define STRAY_REMEDY "if it is unrelated, save the model without it"

typedef struct stray_search {
    hc_document *document;
    const hc_saved *saved;
    const hc_subsystem *sizes;
    bool knows_time;
    hc_name_index names;
    const hc_mat_variable **variables; // by their number in `names`
} stray_search;

// Words are in lower case and without underscores.
#define STRAY_WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool stray_contains(const char *word, const char *const *parts) {
    while (*parts && !strstr(word, *parts)) {
        parts++;
    }
    return *parts != NULL;
}

static bool stray_is_among(const char *word, const char *const *words) {
    return words[hc_word_index(words, word)] != NULL;
}

static bool stray_is_square(const hc_mat_variable *variable) {
    return variable->kind >= HC_MAT_COMPLEX && variable->rows == variable->cols;
}

static bool stray_names_time(const hc_mat_variable *variable, const char *word) {
    if (variable->kind == HC_MAT_OTHER) {
        return stray_is_among(word, STRAY_WORDS("time", "domain", "timedomain"));
    }
    return hc_mat_entries(variable) == 1 &&
           (stray_contains(word, STRAY_WORDS("tsamp", "sampletime", "samplingtime", "sampleperiod",
                                             "samplingperiod", "samplinginterval", "samplerate",
                                             "samplingrate", "samplingfreq")) ||
            stray_is_among(word, STRAY_WORDS("ts", "dt", "fs", "discrete", "isdiscrete")));
}

// What a variable is by its name, or NULL.
static const char *stray_meaning(const stray_search *search, const hc_mat_variable *variable,
                                 const char *word) {
    const bool is_list = variable->kind == HC_MAT_CELL || variable->kind == HC_MAT_STRUCT;
    const uint64_t entries = hc_mat_entries(variable);
    if (stray_names_time(variable, word) && !search->knows_time) {
        return "a sign of discrete time; save the sample time as Ts, with 0 for continuous time";
    }
    if (variable->kind == HC_MAT_OTHER) {
        return NULL;
    }
    if (stray_contains(word, STRAY_WORDS("delay", "deadtime", "latency"))) {
        return "a delay; put it into the states, as absorbDelay or pade does";
    }
    if (stray_contains(word, STRAY_WORDS("offset", "affine")) ||
        stray_is_among(word, STRAY_WORDS("dx0", "bias")) ||
        (strcmp(word, "u0") == 0 && entries == search->sizes->inputs) ||
        (strcmp(word, "y0") == 0 && entries == search->sizes->outputs)) {
        return "an offset; hycert covers the deviations from an equilibrium";
    }
    if (stray_is_among(word, STRAY_WORDS("dwell", "dwelltime", "jitter", "misses")) ||
        (strcmp(word, "supply") == 0 && stray_is_square(variable) && entries > 1) ||
        (is_list && stray_is_among(word, STRAY_WORDS("modes", "machine", "contract", "subsystems",
                                                     "connections")))) {
        return "a part of a JSON model; give it there, and name this file in \"file\"";
    }
    return NULL;
}

static const hc_mat_variable *stray_find(const stray_search *search, const char *name) {
    const hc_name_slot *slot = hc_names_slot(&search->names, name);
    return slot->name ? search->variables[slot->number] : NULL;
}

// A B or a C that fits this square matrix, with its name but for one letter: Bd for Ad, or sysC
// for sysA. In lower case, numbers are more likely the parameters of a larger model.
static const hc_mat_variable *stray_partner(const stray_search *search, const hc_mat_variable *A) {
    char name[HC_MAT_NAME_BYTES];
    for (size_t i = 0; stray_is_square(A) && A->name[i]; i++) {
        const bool stands_out = A->name[i] == 'A' || (A->name[i] == 'a' && i == 0);
        const bool is_likely =
            A->rows > 1 || (i == 0 && (*A->name == 'A' || search->sizes->states < 2));
        for (int step = 1; stands_out && is_likely && step <= 2; step++) {
            memcpy(name, A->name, sizeof name);
            name[i] = (char)(name[i] + step);
            const hc_mat_variable *other = stray_find(search, name);
            if (other && other->kind >= HC_MAT_COMPLEX &&
                (other->rows == A->rows || other->cols == A->rows)) {
                return other;
            }
        }
    }
    return NULL;
}

// Whether it is named and shaped like one of the model's matrices, as Ad, B2 and C_z may be.
static bool stray_is_variant(const stray_search *search, const hc_mat_variable *variable) {
    const char *tail = variable->name + 1;
    const size_t key = (size_t)(*variable->name - 'A');
    const uint32_t n = search->sizes->states;
    if (key >= HC_MODE_MATRICES || variable->kind < HC_MAT_COMPLEX ||
        !(strlen(tail) <= 2 || strchr("_0123456789", *tail) ||
          stray_is_among(tail, STRAY_WORDS("aug", "bar", "hat", "new", "nom", "red", "tilde")))) {
        return false;
    }
    if (key >= HC_MODE_D && search->saved->chosen[key]) {
        return false;
    }
    if (key == HC_MODE_D) {
        return variable->rows == search->sizes->outputs && variable->cols == search->sizes->inputs;
    }
    if (key == HC_MODE_A && n == 0) {
        return stray_is_square(variable);
    }
    return (key == HC_MODE_C || variable->rows == n) && (key == HC_MODE_B || variable->cols == n);
}

// Sets `zero` to whether the variable holds zeros alone.
static bool stray_read_zero(hc_document *document, const hc_mat_variable *variable, bool *zero) {
    const size_t borrowed = document->arena->borrowed;
    *zero = hc_mat_is_real(variable) && hc_mat_entries(variable) <= STRAY_MOST_READ;
    const size_t count = *zero ? (size_t)hc_mat_entries(variable) : 0;
    double *values = HC_JSON_BORROW(document, double, count);
    const bool done = values && (count == 0 || hc_mat_read(document, variable, values));
    for (size_t i = 0; done && i < count; i++) {
        *zero = *zero && values[i] == 0;
    }
    document->arena->borrowed = borrowed;
    return done;
}

// A file without A may hold its dynamics under any name.
static bool stray_check(const stray_search *search, const hc_saved_variable *item) {
    hc_document *document = search->document;
    const hc_mat_variable *variable = &item->own;
    const hc_mat_variable *const *chosen = search->saved->chosen;
    const bool only_D = !chosen[HC_MODE_A] && !chosen[HC_MODE_NUM];
    const hc_mat_variable *partner = stray_partner(search, variable);
    if (partner) {
        return HC_JSON_FAIL(document, NULL,
                            "%s and %s look like a second set of matrices; save just the model's, "
                            "as A, B, C and D",
                            variable->name, partner->name);
    }
    if (item->key != HC_SAVED_OTHER) {
        return true;
    }
    char word[HC_MAT_NAME_BYTES];
    hc_word_simplify(variable->name, word);
    const char *meaning = stray_meaning(search, variable, word);
    if (!meaning && (stray_is_variant(search, variable) ||
                     (only_D && stray_is_square(variable) && variable->rows > 1))) {
        meaning = "another of the model's matrices; only A, B, C, D and E are read";
    }
    if (meaning) {
        bool zero = false;
        return stray_read_zero(document, variable, &zero) &&
               (zero || HC_JSON_FAIL(document, NULL, "%s looks like %s; " STRAY_REMEDY,
                                     variable->name, meaning));
    }
    const bool is_doubtful = variable->kind == HC_MAT_OBJECT || stray_names_time(variable, word) ||
                             (only_D && hc_mat_is_real(variable)) ||
                             stray_is_among(word, STRAY_WORDS("tau", "td", "lag", "phi"));
    return !is_doubtful ||
           hc_json_warn(document, NULL, "%s is ignored: the claim leaves it out", variable->name);
}

bool hc_check_strays(hc_document *document, const hc_saved *saved, const hc_subsystem *sizes,
                     bool knows_time) {
    stray_search search = {
        .document = document, .saved = saved, .sizes = sizes, .knows_time = knows_time};
    search.variables = HC_JSON_BORROW(document, const hc_mat_variable *, saved->count);
    if (!search.variables || !hc_names_open(&search.names, saved->count, document->arena)) {
        return hc_json_out_of_memory(document);
    }
    uint32_t number = 0;
    for (const hc_saved_variable *item = saved->first; item; item = item->next) {
        *hc_names_slot(&search.names, item->own.name) = (hc_name_slot){item->own.name, number};
        search.variables[number++] = &item->own;
    }
    for (const hc_saved_variable *item = saved->first; item; item = item->next) {
        const bool is_read =
            item->key < HC_MODE_KEY_COUNT && saved->chosen[item->key] == &item->own;
        if (!is_read && hc_mat_entries(&item->own) > 0 && !stray_check(&search, item)) {
            return false;
        }
    }
    return true;
}
