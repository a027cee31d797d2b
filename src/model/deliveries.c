// The inputs that the integer wiring can give each machine.
//
// Start with every column at its first value, and free the columns one by one. Each input met
// on the way can really be delivered, so it is either one of the machine's letters or an error:
// the set never outgrows the alphabet.
#include "base/bits.h"
#include "base/text.h"
#include "model/machine.h"
#include "model/places.h"
#include "model/wiring.h"

// With these, an entry times a difference of letters, plus a sum so far, fits 64 bits.
#define DELIVERY_MAX_ENTRY 1e9
#define DELIVERY_MAX_SUM (INT64_C(1) << 61)

enum {
    DELIVERY_MAX_WORK = 1 << 27, // numbers compared, in the whole model
    DELIVERY_LETTER_BYTES = 96
};

typedef struct delivery_search {
    const hc_matrix *wiring;
    const hc_alphabet *values; // [wiring->cols]
    uint32_t work_left;
    hc_diagnostic *diagnostic;

    const hc_machine *machine;
    uint32_t first_row;
    uint32_t sorted_count;
    uint32_t *sorted; // transitions by input, then state; a letter is its first place here
    bool *is_found;   // [sorted_count]
    uint32_t found_count;
    uint32_t *found;  // [found_count] letters
    int64_t *input;   // [inputs] the candidate
    int64_t *weights; // [inputs] the column being freed
    uint32_t *cursor; // [inputs] each row's next entry
} delivery_search;

static const hc_transition *delivery_transition(const delivery_search *search, uint32_t place) {
    return &search->machine->transitions[search->sorted[place]];
}

// The sign of (the input at `place`) - (the candidate).
static int delivery_compare(const delivery_search *search, uint32_t place) {
    const int32_t *letter = delivery_transition(search, place)->input;
    for (uint32_t i = 0; i < search->machine->inputs; i++) {
        if (letter[i] != search->input[i]) {
            return letter[i] < search->input[i] ? -1 : 1;
        }
    }
    return 0;
}

static void delivery_spell(const delivery_search *search, char text[DELIVERY_LETTER_BYTES]) {
    uint32_t count = search->machine->inputs;
    text[0] = '\0';
    hc_append(text, DELIVERY_LETTER_BYTES, count == 1 ? "" : "[");
    for (uint32_t i = 0; i < count; i++) {
        int64_t value = search->input[i];
        int64_t shown = value < INT32_MIN ? INT32_MIN : value;
        shown = shown > INT32_MAX ? INT32_MAX : shown;
        hc_append(text, DELIVERY_LETTER_BYTES, "%s%s%d", i > 0 ? ", " : "",
                  shown == value ? "" : "past ", (int)shown);
    }
    hc_append(text, DELIVERY_LETTER_BYTES, count == 1 ? "" : "]");
}

// The candidate is no letter, or `state` is the first to lack a transition for it.
static hc_error delivery_report(const delivery_search *search, bool is_letter, uint32_t state) {
    char letter[DELIVERY_LETTER_BYTES];
    delivery_spell(search, letter);
    if (!is_letter) {
        return hc_fail(search->diagnostic, HC_ERROR_MODEL,
                       "the integer wiring can give the input %s, which is outside the machine's "
                       "alphabet",
                       letter);
    }
    char name[HC_NAME_BYTES] = "";
    hc_append_state(name, sizeof name, search->machine, state);
    return hc_fail(search->diagnostic, HC_ERROR_MODEL,
                   "state %s has no transition for the input %s, which the integer wiring can give",
                   name, letter);
}

static hc_error delivery_admit(delivery_search *search) {
    if (search->work_left <= search->machine->inputs) {
        return hc_fail(search->diagnostic, HC_ERROR_TOO_LARGE,
                       "the integer wiring has too many combinations of inputs to check");
    }
    search->work_left -= search->machine->inputs + 1;
    uint32_t letter = 0;
    for (uint32_t end = search->sorted_count; letter < end;) {
        uint32_t middle = (letter + end) / 2;
        if (delivery_compare(search, middle) < 0) {
            letter = middle + 1;
        } else {
            end = middle;
        }
    }
    if (letter == search->sorted_count || delivery_compare(search, letter) != 0) {
        return delivery_report(search, false, 0);
    }
    if (search->is_found[letter]) {
        return HC_OK;
    }
    for (uint32_t state = 0; state < search->machine->state_count; state++) {
        uint32_t place = letter + state;
        if (place == search->sorted_count || delivery_compare(search, place) != 0 ||
            delivery_transition(search, place)->from != state) {
            return delivery_report(search, true, state);
        }
    }
    search->is_found[letter] = true;
    search->found[search->found_count++] = letter;
    return HC_OK;
}

static hc_error delivery_start(delivery_search *search) {
    const hc_matrix *wiring = search->wiring;
    for (uint32_t i = 0; i < search->machine->inputs; i++) {
        uint32_t row = search->first_row + i;
        search->cursor[i] = hc_row_start(wiring, row);
        for (uint32_t k = search->cursor[i]; k < hc_row_start(wiring, row + 1); k++) {
            int32_t value = search->values[hc_entry_column(wiring, k)].letters[0];
            search->input[i] += (int64_t)wiring->values[k] * value;
            if (search->input[i] > DELIVERY_MAX_SUM || search->input[i] < -DELIVERY_MAX_SUM) {
                return delivery_report(search, false, 0);
            }
        }
    }
    return delivery_admit(search);
}

// The column of row i's next nonzero entry, or `cols` if it has none.
static uint32_t delivery_peek(delivery_search *search, uint32_t i) {
    const hc_matrix *wiring = search->wiring;
    uint32_t end = hc_row_start(wiring, search->first_row + i + 1);
    while (search->cursor[i] < end && wiring->values[search->cursor[i]] == 0) {
        search->cursor[i]++;
    }
    return search->cursor[i] < end ? hc_entry_column(wiring, search->cursor[i]) : wiring->cols;
}

// Loads the weights of the next column that the machine reads. Returns its values, or NULL.
static const hc_alphabet *delivery_next_column(delivery_search *search) {
    uint32_t column = search->wiring->cols;
    for (uint32_t i = 0; i < search->machine->inputs; i++) {
        uint32_t next = delivery_peek(search, i);
        column = next < column ? next : column;
    }
    if (column == search->wiring->cols) {
        return NULL;
    }
    for (uint32_t i = 0; i < search->machine->inputs; i++) {
        bool reads = delivery_peek(search, i) == column;
        search->weights[i] = reads ? (int64_t)search->wiring->values[search->cursor[i]++] : 0;
    }
    return &search->values[column];
}

static hc_error delivery_free_column(delivery_search *search, const hc_alphabet *values) {
    hc_error error = HC_OK;
    for (uint32_t f = 0, before = search->found_count; f < before && !error; f++) {
        const int32_t *letter = delivery_transition(search, search->found[f])->input;
        for (uint32_t v = 1; v < values->count && !error; v++) {
            int64_t step = (int64_t)values->letters[v] - values->letters[0];
            for (uint32_t i = 0; i < search->machine->inputs; i++) {
                search->input[i] = letter[i] + search->weights[i] * step;
            }
            error = delivery_admit(search);
        }
    }
    return error;
}

static hc_error delivery_check_machine(delivery_search *search, hc_arena *arena) {
    const hc_machine *machine = search->machine;
    size_t borrowed = arena->borrowed;
    search->sorted = HC_BORROW(arena, uint32_t, machine->transition_count);
    search->is_found = HC_BORROW(arena, bool, machine->transition_count);
    search->found = HC_BORROW(arena, uint32_t, machine->transition_count);
    search->input = HC_BORROW(arena, int64_t, machine->inputs);
    search->weights = HC_BORROW(arena, int64_t, machine->inputs);
    search->cursor = HC_BORROW(arena, uint32_t, machine->inputs);
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    search->sorted_count = hc_sort_transitions(machine, HC_BY_INPUT | HC_BY_STATE, search->sorted);
    search->found_count = 0;
    hc_error error = delivery_start(search);
    for (const hc_alphabet *values; !error && (values = delivery_next_column(search)) != NULL;) {
        error = delivery_free_column(search, values);
    }
    arena->borrowed = borrowed;
    return error;
}

// What each column can be: a machine's distinct outputs, or an outside alphabet.
static const hc_alphabet *delivery_list_values(const hc_model *model, hc_arena *arena) {
    const hc_discrete *discrete = model->discrete;
    hc_alphabet *values = HC_BORROW(arena, hc_alphabet, discrete->wiring.cols);
    if (!values) {
        return NULL;
    }
    hc_alphabet *next = values;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (!machine) {
            continue;
        }
        uint32_t *sorted = HC_BORROW(arena, uint32_t, machine->transition_count);
        if (!sorted) {
            return NULL;
        }
        uint32_t count = hc_sort_transitions(machine, HC_BY_OUTPUT, sorted);
        int32_t *letters = (int32_t *)sorted;
        for (uint32_t k = 0; k < count; k++) {
            letters[k] = machine->transitions[sorted[k]].output;
        }
        *next++ = (hc_alphabet){count, letters};
    }
    for (uint32_t j = 0; j < discrete->inputs; j++) {
        *next++ = discrete->alphabets[j];
    }
    return values;
}

static hc_error delivery_check_entries(const hc_matrix *wiring, hc_diagnostic *diagnostic) {
    for (uint32_t row = 0; row < wiring->rows; row++) {
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            double value = wiring->values[k];
            if (!(value >= -DELIVERY_MAX_ENTRY && value <= DELIVERY_MAX_ENTRY) ||
                !hc_bits_equal(value, (int32_t)value)) {
                return hc_fail(diagnostic, HC_ERROR_MODEL,
                               "the integer wiring is not a whole number from -1e9 to 1e9 at row "
                               "%u, column %u",
                               (unsigned)row, (unsigned)hc_entry_column(wiring, k));
            }
        }
    }
    return HC_OK;
}

hc_error hc_check_deliveries(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic) {
    delivery_search search = {.wiring = &model->discrete->wiring,
                              .work_left = DELIVERY_MAX_WORK,
                              .diagnostic = diagnostic};
    hc_error error = delivery_check_entries(search.wiring, diagnostic);
    if (error) {
        return error;
    }
    search.values = delivery_list_values(model, arena);
    if (!search.values) {
        return HC_ERROR_WORKSPACE;
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        search.machine = model->subsystems[i].machine;
        if (search.machine) {
            error = delivery_check_machine(&search, arena);
            if (error) {
                return hc_blame_subsystem(diagnostic, error, model, i);
            }
            search.first_row += search.machine->inputs;
        }
    }
    return HC_OK;
}
