// The top level of a model file.
#include "read/model_file.h"

#include "read/idle_keys.h"
#include "read/mat_format.h"
#include "read/mat_model.h"
#include "read/model_parts.h"
#include "read/task_network.h"
#include "read/wiring_value.h"

// The keys of one side, real or integer.
#define SIDE_KEYS "inputs", "outputs", "M", "connections", "supply"

enum {
    SIDE_INPUTS,
    SIDE_OUTPUTS,
    SIDE_MATRIX,
    SIDE_CONNECTIONS,
    SIDE_SUPPLY,
    SIDE_KEY_COUNT
};

enum {
    TOP_FORMAT = SIDE_KEY_COUNT,
    TOP_SCHEMA, // for editors
    TOP_TIME,
    TOP_SUBSYSTEMS,
    TOP_DISCRETE,
    TOP_SYSTEM, // the first of HC_SUBSYSTEM_KEYS
    TOP_SAMPLE_TIME = TOP_SYSTEM + HC_KEY_SAMPLE_TIME,
    TOP_KEY_COUNT = TOP_SYSTEM + HC_SUBSYSTEM_KEY_COUNT
};

static const char *const top_keys[] = {SIDE_KEYS,    "format",   "$schema",         "time",
                                       "subsystems", "discrete", HC_SUBSYSTEM_KEYS, NULL};

static bool top_read_supply(hc_document *document, const hc_json *value, uint32_t order,
                            const double **supply) {
    return hc_json_is_blank(value) ||
           hc_matrix_read_symmetric(document, value, order,
                                    "on the outside inputs, then the outputs", supply);
}

static bool top_read_network(hc_document *document, const hc_json *const *fields,
                             hc_model_context *context, hc_model *model) {
    for (size_t i = TOP_SYSTEM; i < TOP_SAMPLE_TIME; i++) {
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
    const hc_wiring_source source = {.object = document->root,
                                     .matrix = fields[SIDE_MATRIX],
                                     .connections = fields[SIDE_CONNECTIONS],
                                     .states_inputs = fields[SIDE_INPUTS] != NULL,
                                     .states_outputs = fields[SIDE_OUTPUTS] != NULL};
    hc_ports outside = {0};
    bool done = hc_read_subsystems(document, fields[TOP_SUBSYSTEMS], context, model) &&
                hc_json_count(document, fields[SIDE_INPUTS], &outside.inputs) &&
                hc_json_count(document, fields[SIDE_OUTPUTS], &outside.outputs) &&
                hc_read_wiring(document, &source, model, &outside, &model->wiring);
    model->inputs = outside.inputs;
    model->outputs = outside.outputs;
    return done;
}

static bool top_agrees(hc_document *document, const hc_json *value, uint32_t count) {
    uint32_t stated = count;
    return hc_json_count(document, value, &stated) &&
           (stated == count ||
            HC_JSON_FAIL(document, value, "expected %u, as the system has, found %u", count,
                         stated));
}

static bool top_read_one_system(hc_document *document, const hc_json *const *fields,
                                hc_model_context *context, hc_model *model) {
    for (size_t i = SIDE_MATRIX; i <= SIDE_CONNECTIONS; i++) {
        if (fields[i]) {
            return HC_JSON_FAIL(document, fields[i],
                                "\"%s\" wires \"subsystems\", and this file has none", top_keys[i]);
        }
    }
    return hc_read_sole_subsystem(document, fields + TOP_SYSTEM, context, model) &&
           hc_wire_directly(document, model) &&
           top_agrees(document, fields[SIDE_INPUTS], model->inputs) &&
           top_agrees(document, fields[SIDE_OUTPUTS], model->outputs);
}

// A flat list of integers is one alphabet.
static bool top_read_alphabets(hc_document *document, const hc_json *list, hc_discrete *discrete) {
    if (!hc_json_expect(document, list, HC_JSON_LIST, "a list of alphabets, such as [[0, 1]]")) {
        return false;
    }
    bool flat = list->count > 0;
    const hc_json *item = hc_json_first(list);
    for (uint32_t i = 0; flat && i < list->count; i++, item = hc_json_next(item)) {
        flat = item->type == HC_JSON_NUMBER;
    }
    discrete->inputs = flat ? 1 : list->count;
    hc_alphabet *alphabets = HC_JSON_TAKE(document, hc_alphabet, discrete->inputs);
    discrete->alphabets = alphabets;
    item = flat ? list : hc_json_first(list);
    for (uint32_t i = 0; alphabets && i < discrete->inputs; i++, item = hc_json_next(item)) {
        uint32_t letters = 0;
        if (!hc_json_some(document, item, HC_MAX_TRANSITIONS, "letters", &letters) ||
            !hc_read_letters(document, item, &alphabets[i])) {
            return false;
        }
    }
    return alphabets != NULL;
}

// The library checks this too, but cannot give the place in the file.
static bool top_check_discrete(hc_document *document, const hc_wiring_source *source,
                               const hc_model *model) {
    const hc_json *place = source->matrix ? source->matrix : source->connections;
    return hc_json_adopt(document, place ? place : source->object,
                         hc_check_model(model, document->arena, document->diagnostic));
}

static bool top_read_discrete(hc_document *document, const hc_json *object, hc_model *model) {
    static const char *const keys[] = {SIDE_KEYS, NULL};
    const hc_json *fields[SIDE_KEY_COUNT];
    hc_discrete *discrete = HC_JSON_TAKE(document, hc_discrete, 1);
    if (!discrete || !hc_json_fields(document, object, keys, 0, fields) ||
        (fields[SIDE_INPUTS] && !top_read_alphabets(document, fields[SIDE_INPUTS], discrete))) {
        return false;
    }
    const hc_wiring_source source = {.object = object,
                                     .matrix = fields[SIDE_MATRIX],
                                     .connections = fields[SIDE_CONNECTIONS],
                                     .integer_side = true,
                                     .states_inputs = true,
                                     .states_outputs = fields[SIDE_OUTPUTS] != NULL};
    hc_ports outside = {.inputs = discrete->inputs};
    if (!hc_json_count(document, fields[SIDE_OUTPUTS], &outside.outputs) ||
        !hc_read_wiring(document, &source, model, &outside, &discrete->wiring)) {
        return false;
    }
    discrete->outputs = outside.outputs;
    model->discrete = discrete;
    return top_read_supply(document, fields[SIDE_SUPPLY], discrete->inputs + discrete->outputs,
                           &discrete->supply) &&
           top_check_discrete(document, &source, model) &&
           hc_warn_of_idle_side(document, object, model);
}

static bool top_read_time(hc_document *document, const hc_json *const *fields, hc_timing *timing,
                          hc_model_clock *clock) {
    static const char *const times[] = {"continuous", "discrete", NULL};
    if (!hc_read_sample_time(document, fields + TOP_SAMPLE_TIME, timing)) {
        return false;
    }
    if (timing->longest > 0) {
        return HC_JSON_FAIL(document, timing->clock_place, HC_RANGE_NEEDS_SOFTWARE);
    }
    const hc_time implied = hc_time_of(timing->own);
    unsigned time = implied;
    if (!hc_json_word(document, fields[TOP_TIME], times, &time)) {
        return false;
    }
    *clock = (hc_model_clock){.time = (hc_time)time,
                              .is_stated = fields[TOP_TIME] || timing->own.name,
                              .sample_time = timing->own};
    document->reading->states_time = clock->is_stated;
    return !timing->own.name || time == implied ||
           HC_JSON_FAIL(document, timing->clock_place, "this means %s time, but \"time\" is \"%s\"",
                        times[implied], times[time]);
}

static bool top_has_states(const hc_model *model) {
    uint32_t i = 0;
    while (i < model->subsystem_count && model->subsystems[i].states == 0) {
        i++;
    }
    return i < model->subsystem_count;
}

static bool top_read(hc_document *document, hc_model_context *context, hc_model *model) {
    const hc_json *fields[TOP_KEY_COUNT];
    hc_timing timing = {0};
    if (!hc_json_format(document, "hycert-model/1") ||
        !hc_json_fields(document, document->root, top_keys, 0, fields) ||
        !top_read_time(document, fields, &timing, &context->clock)) {
        return false;
    }
    *model = (hc_model){.time = context->clock.time};
    const hc_json *discrete = fields[TOP_DISCRETE];
    context->has_integer_side = !hc_json_is_blank(discrete) && discrete->type != HC_JSON_NULL;
    return (fields[TOP_SUBSYSTEMS] ? top_read_network(document, fields, context, model)
                                   : top_read_one_system(document, fields, context, model)) &&
           hc_sample_time_fits(document, timing.clock_place, timing.own, top_has_states(model)) &&
           top_read_supply(document, fields[SIDE_SUPPLY], model->inputs + model->outputs,
                           &model->supply) &&
           (!context->has_integer_side || top_read_discrete(document, discrete, model)) &&
           hc_expand_tasks(document, context->timings, model);
}

static hc_error top_parse(hc_document *document, bool may_name_files, hc_model *model) {
    const size_t borrowed = document->arena->borrowed;
    hc_model_context context = {.may_name_files = may_name_files};
    bool done = hc_is_meant_as_mat(document->name, document->text)
                    ? hc_read_mat_model(document, model)
                    : hc_json_parse_document(document) && top_read(document, &context, model);
    document->arena->borrowed = borrowed;
    return done ? HC_OK : document->error;
}

hc_error hc_parse_model(const char *name, const char *text, size_t length, hc_arena *arena,
                        hc_model *model, hc_diagnostic *diagnostic) {
    hc_reading reading = {0};
    hc_document document = {.name = name,
                            .text = {text, length},
                            .arena = arena,
                            .diagnostic = diagnostic,
                            .reading = &reading};
    return top_parse(&document, false, model);
}

hc_error hc_read_model_with(const char *path, hc_arena *arena, hc_model *model, hc_reading *reading,
                            hc_diagnostic *diagnostic) {
    const size_t borrowed = arena->borrowed;
    hc_document document = {
        .name = path, .arena = arena, .diagnostic = diagnostic, .reading = reading};
    hc_error error = hc_load_file(path, arena, &document.text, diagnostic);
    if (error == HC_OK) {
        error = top_parse(&document, true, model);
    }
    arena->borrowed = borrowed;
    return error;
}

hc_error hc_read_model(const char *path, hc_arena *arena, hc_model *model,
                       hc_diagnostic *diagnostic) {
    hc_reading reading = {0};
    return hc_read_model_with(path, arena, model, &reading, diagnostic);
}
