#include "read/model_parts.h"

#include "read/name_index.h"

bool hc_read_letters(hc_document *document, const hc_json *value, hc_alphabet *letters) {
    uint32_t count = 0;
    const hc_json *item = hc_json_items(value, &count);
    int32_t *integers = HC_JSON_TAKE(document, int32_t, count);
    if (!integers) {
        return false;
    }
    *letters = (hc_alphabet){count, integers};
    for (uint32_t i = 0; i < count; i++, item = hc_json_next(item)) {
        if (!hc_json_integer(document, item, &integers[i])) {
            return false;
        }
    }
    return true;
}

static bool machine_read_states(hc_document *document, const hc_json *list, hc_name_index *index,
                                hc_machine *machine) {
    const hc_json *name =
        hc_json_some(document, list, HC_MAX_TRANSITIONS, "states", &machine->state_count);
    if (!name) {
        return false;
    }
    const char **names = HC_JSON_TAKE(document, const char *, machine->state_count);
    if (!names || !hc_names_open(index, machine->state_count, document->arena)) {
        return hc_json_out_of_memory(document);
    }
    machine->state_names = names;
    for (uint32_t i = 0; i < machine->state_count; i++, name = hc_json_next(name)) {
        names[i] = hc_names_define(document, index, name, "state", i);
        if (!names[i]) {
            return false;
        }
    }
    return true;
}

// The machine's first transition sets the length of its input.
static bool machine_read_transition(hc_document *document, const hc_json *object,
                                    const hc_name_index *states, hc_machine *machine,
                                    hc_transition *transition) {
    static const char *const keys[] = {"from", "input", "to", "output", NULL};
    const hc_json *fields[4];
    hc_alphabet input = {0};
    if (!hc_json_fields(document, object, keys, 4, fields) ||
        !hc_names_resolve(document, states, fields[0], "state", &transition->from) ||
        !hc_read_letters(document, fields[1], &input) ||
        !hc_names_resolve(document, states, fields[2], "state", &transition->to) ||
        !hc_json_integer(document, fields[3], &transition->output)) {
        return false;
    }
    transition->input = input.letters;
    if (transition == machine->transitions) {
        machine->inputs = input.count;
    }
    return input.count == machine->inputs ||
           HC_JSON_FAIL(document, fields[1],
                        "expected an input of length %u like the first transition's, found "
                        "length %u",
                        machine->inputs, input.count);
}

static bool machine_read_transitions(hc_document *document, const hc_json *list,
                                     const hc_name_index *states, hc_machine *machine) {
    uint32_t count = 0;
    const hc_json *object = hc_json_some(document, list, HC_MAX_TRANSITIONS, "transitions", &count);
    hc_transition *transitions = object ? HC_JSON_TAKE(document, hc_transition, count) : NULL;
    if (!transitions) {
        return false;
    }
    machine->transition_count = count;
    machine->transitions = transitions;
    for (uint32_t i = 0; i < count; i++, object = hc_json_next(object)) {
        if (!machine_read_transition(document, object, states, machine, &transitions[i])) {
            return false;
        }
    }
    return true;
}

bool hc_read_machine(hc_document *document, const hc_json *object, const hc_machine **machine) {
    static const char *const keys[] = {"states", "transitions", "initial", NULL};
    const hc_json *fields[3];
    hc_name_index states = {0};
    size_t borrowed = document->arena->borrowed;
    hc_machine *result = HC_JSON_TAKE(document, hc_machine, 1);
    bool done = result && hc_json_fields(document, object, keys, 2, fields) &&
                machine_read_states(document, fields[0], &states, result) &&
                (hc_json_is_blank(fields[2]) ||
                 hc_names_resolve(document, &states, fields[2], "state", &result->initial)) &&
                machine_read_transitions(document, fields[1], &states, result);
    document->arena->borrowed = borrowed;
    *machine = result;
    return done;
}
