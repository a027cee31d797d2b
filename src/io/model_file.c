// The top level of a model file, and its wiring.
#include "io/model_file.h"

#include "io/matrix_value.h"
#include "io/model_parts.h"

enum {
    TOP_FORMAT,
    TOP_TIME,
    TOP_SUBSYSTEMS,
    TOP_INPUTS,
    TOP_OUTPUTS,
    TOP_WIRING,
    TOP_SUPPLY,
    TOP_DISCRETE,
    TOP_SYSTEM, // the first of HC_SUBSYSTEM_KEYS
    TOP_KEY_COUNT = TOP_SYSTEM + HC_SUBSYSTEM_KEY_COUNT
};

static const char *const top_keys[] = {"format",          "time", "subsystems", "inputs",
                                       "outputs",         "M",    "supply",     "discrete",
                                       HC_SUBSYSTEM_KEYS, NULL};

// The lengths of one side's stacked signals: w, y, d and z, or u, p, mu and zeta.
typedef struct top_signals {
    uint64_t inner_inputs, inner_outputs;
    uint32_t inputs, outputs;
} top_signals;

// `value` is "M" in `object`, which a wiring without entries may lack.
static bool top_read_wiring(hc_document *document, const hc_json *object, const hc_json *value,
                            top_signals signals, hc_matrix *wiring) {
    static const hc_json empty_list[2] = {[1] = {.type = HC_JSON_LIST, .span = 1}};
    uint64_t rows = signals.inner_inputs + signals.outputs;
    uint64_t cols = signals.inner_outputs + signals.inputs;
    if (!hc_json_within(document, object, rows, HC_MAX_TOTAL, "rows of M") ||
        !hc_json_within(document, object, cols, HC_MAX_TOTAL, "columns of M") ||
        (rows > 0 && cols > 0 && !hc_json_require(document, object, value, "M"))) {
        return false;
    }
    const char *parts = object == document->root ? "subsystem" : "machine";
    char meaning[HC_MESSAGE_BYTES] = "";
    hc_append(meaning, sizeof meaning,
              "rows for %zu %s inputs + %u \"outputs\", columns for %zu %s outputs + %u \"inputs\"",
              (size_t)signals.inner_inputs, parts, signals.outputs, (size_t)signals.inner_outputs,
              parts, signals.inputs);
    return hc_matrix_read_compressed(document, value ? value : &empty_list[1],
                                     (hc_shape){(uint32_t)rows, (uint32_t)cols}, meaning, wiring);
}

static bool top_read_supply(hc_document *document, const hc_json *value, uint32_t order,
                            const double **supply) {
    return !value || hc_matrix_read(document, value, (hc_shape){order, order},
                                    "on the outside inputs, then the outputs", supply);
}

static bool top_read_network(hc_document *document, const hc_json *const *fields, hc_model *model) {
    for (size_t i = TOP_SYSTEM; i < TOP_KEY_COUNT; i++) {
        if (fields[i]) {
            return HC_JSON_FAIL(document, fields[i],
                                "in a file with \"subsystems\", \"%s\" belongs in one of them",
                                top_keys[i]);
        }
    }
    if (!fields[TOP_FORMAT]) {
        return HC_JSON_FAIL(document, document->root,
                            "a file with \"subsystems\" needs \"format\": \"hycert-model/1\"");
    }
    if (!hc_read_subsystems(document, fields[TOP_SUBSYSTEMS], model) ||
        !hc_json_count(document, fields[TOP_INPUTS], &model->inputs) ||
        !hc_json_count(document, fields[TOP_OUTPUTS], &model->outputs)) {
        return false;
    }
    top_signals signals = {.inputs = model->inputs, .outputs = model->outputs};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        signals.inner_inputs += model->subsystems[i].inputs;
        signals.inner_outputs += model->subsystems[i].outputs;
    }
    return top_read_wiring(document, document->root, fields[TOP_WIRING], signals, &model->wiring);
}

// w = d and z = y.
static bool top_wire_directly(hc_document *document, hc_model *model) {
    uint32_t order = model->inputs + model->outputs;
    double *values = HC_JSON_TAKE(document, double, order);
    uint32_t *columns = HC_JSON_TAKE(document, uint32_t, order);
    uint32_t *row_start = HC_JSON_TAKE(document, uint32_t, (size_t)order + 1);
    if (!values || !columns || !row_start) {
        return false;
    }
    for (uint32_t row = 0; row < order; row++) {
        values[row] = 1;
        columns[row] = (row + model->outputs) % order;
        row_start[row + 1] = row + 1;
    }
    model->wiring = (hc_matrix){order, order, values, row_start, columns};
    return true;
}

static bool top_agrees(hc_document *document, const hc_json *value, uint32_t count) {
    uint32_t stated = count;
    return hc_json_count(document, value, &stated) &&
           (stated == count ||
            HC_JSON_FAIL(document, value, "expected %u, as the system has, found %u", count,
                         stated));
}

static bool top_read_one_system(hc_document *document, const hc_json *const *fields,
                                hc_model *model) {
    if (fields[TOP_WIRING]) {
        return HC_JSON_FAIL(document, fields[TOP_WIRING],
                            "M wires \"subsystems\", and this file has none");
    }
    if (!hc_read_sole_subsystem(document, fields + TOP_SYSTEM, model)) {
        return false;
    }
    model->inputs = model->subsystems[0].inputs;
    model->outputs = model->subsystems[0].outputs;
    return top_agrees(document, fields[TOP_INPUTS], model->inputs) &&
           top_agrees(document, fields[TOP_OUTPUTS], model->outputs) &&
           top_wire_directly(document, model);
}

static bool top_read_alphabets(hc_document *document, const hc_json *list, hc_discrete *discrete) {
    if (!hc_json_expect(document, list, HC_JSON_LIST, "a list of alphabets, such as [[0, 1]]")) {
        return false;
    }
    hc_alphabet *alphabets = HC_JSON_TAKE(document, hc_alphabet, list->count);
    discrete->inputs = list->count;
    discrete->alphabets = alphabets;
    const hc_json *item = hc_json_first(list);
    for (uint32_t i = 0; alphabets && i < list->count; i++, item = hc_json_next(item)) {
        if (item->type != HC_JSON_LIST || item->count == 0) {
            return hc_json_unexpected(document, item,
                                      "an alphabet: a list of one or more integers");
        }
        if (!hc_read_letters(document, item, &alphabets[i])) {
            return false;
        }
    }
    return alphabets != NULL;
}

static bool top_read_discrete(hc_document *document, const hc_json *object, hc_model *model) {
    static const char *const keys[] = {"inputs", "outputs", "M", "supply", NULL};
    const hc_json *fields[4];
    hc_discrete *discrete = HC_JSON_TAKE(document, hc_discrete, 1);
    if (!discrete || !hc_json_fields(document, object, keys, 0, fields) ||
        (fields[0] && !top_read_alphabets(document, fields[0], discrete)) ||
        !hc_json_count(document, fields[1], &discrete->outputs)) {
        return false;
    }
    model->discrete = discrete;
    top_signals signals = {.inputs = discrete->inputs, .outputs = discrete->outputs};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        signals.inner_inputs += machine ? machine->inputs : 0;
        signals.inner_outputs += machine != NULL;
    }
    return top_read_wiring(document, object, fields[2], signals, &discrete->wiring) &&
           top_read_supply(document, fields[3], discrete->inputs + discrete->outputs,
                           &discrete->supply);
}

static bool top_read(hc_document *document, hc_model *model) {
    static const char *const times[] = {"continuous", "discrete", NULL};
    const hc_json *fields[TOP_KEY_COUNT];
    unsigned time = HC_CONTINUOUS_TIME;
    if (!hc_json_format(document, "hycert-model/1") ||
        !hc_json_fields(document, document->root, top_keys, 0, fields) ||
        !hc_json_word(document, fields[TOP_TIME], times, &time)) {
        return false;
    }
    *model = (hc_model){.time = (hc_time)time};
    return (fields[TOP_SUBSYSTEMS] ? top_read_network(document, fields, model)
                                   : top_read_one_system(document, fields, model)) &&
           top_read_supply(document, fields[TOP_SUPPLY], model->inputs + model->outputs,
                           &model->supply) &&
           (!fields[TOP_DISCRETE] || top_read_discrete(document, fields[TOP_DISCRETE], model));
}

hc_error hc_parse_model(const char *name, const char *text, size_t length, hc_arena *arena,
                        hc_model *model, hc_diagnostic *diagnostic) {
    size_t borrowed = arena->borrowed;
    hc_document document;
    bool done = hc_json_parse(&document, name, (hc_text){text, length}, arena, diagnostic) &&
                top_read(&document, model);
    arena->borrowed = borrowed;
    return done ? HC_OK : document.error;
}

hc_error hc_read_model(const char *path, hc_arena *arena, hc_model *model,
                       hc_diagnostic *diagnostic) {
    size_t borrowed = arena->borrowed;
    hc_text text;
    hc_error error = hc_load_file(path, arena, &text, diagnostic);
    if (error == HC_OK) {
        error = hc_parse_model(path, text.bytes, text.length, arena, model, diagnostic);
    }
    arena->borrowed = borrowed;
    return error;
}
