#include "read/connection_value.h"

#include "read/name_index.h"

#include <string.h>

enum {
    END_FROM, // columns of the wiring
    END_TO,   // rows
    END_COUNT
};

// What one end of a connection can name.
typedef struct end_signals {
    const char *inner, *outer; // such as "y" and "d"
    uint32_t *starts;          // [subsystem_count + 1]; the outside signal starts at the last
    uint32_t *outside;
    bool stated;
} end_signals;

typedef struct connection_reader {
    hc_document *document;
    uint32_t subsystem_count;
    hc_name_index names;
    end_signals ends[END_COUNT];
} connection_reader;

// A run of rows or columns. A width of 0 is left to the other end.
typedef struct end_run {
    uint32_t first, width;
} end_run;

// "subsystem.signal[index]" in pieces. The subsystem and the index may be NULL and UINT32_MAX.
typedef struct end_name {
    const char *subsystem, *signal;
    uint32_t index;
} end_name;

static bool end_split(char *text, end_name *name) {
    char *dot = strrchr(text, '.');
    char *signal = dot ? dot + 1 : text;
    char *bracket = strchr(signal, '[');
    *name = (end_name){dot ? text : NULL, signal, UINT32_MAX};
    if (dot) {
        *dot = '\0';
    }
    if (!bracket) {
        return true;
    }
    *bracket++ = '\0';
    size_t digits = strspn(bracket, "0123456789");
    name->index = 0;
    for (size_t i = 0; i < digits; i++) {
        name->index = 10 * name->index + (uint32_t)(bracket[i] - '0');
    }
    return digits > 0 && digits <= 9 && strcmp(bracket + digits, "]") == 0;
}

static bool end_select(hc_document *document, const hc_json *value, end_name name, end_run *run) {
    if (run->width == 0) {
        return HC_JSON_FAIL(document, value, "\"%.80s\" names a signal of length 0",
                            hc_json_text(value));
    }
    if (name.index == UINT32_MAX) {
        return true;
    }
    if (name.index >= run->width) {
        return HC_JSON_FAIL(document, value,
                            "expected an index below %u (they count from 0), found \"%.80s\"",
                            run->width, hc_json_text(value));
    }
    *run = (end_run){run->first + name.index, 1};
    return true;
}

static bool end_read(connection_reader *reader, const end_signals *signals, const hc_json *value,
                     end_run *run) {
    hc_document *document = reader->document;
    char expected[HC_MESSAGE_BYTES] = "";
    end_name name = {0};
    size_t bytes = value->type == HC_JSON_STRING ? strlen(hc_json_text(value)) + 1 : 0;
    char *text = HC_JSON_BORROW(document, char, bytes);
    if (!text) {
        return false;
    }
    if (bytes == 0 || !end_split(memcpy(text, hc_json_text(value), bytes), &name) ||
        strcmp(name.signal, name.subsystem ? signals->inner : signals->outer) != 0) {
        hc_append(expected, sizeof expected, "a signal such as \"name.%s[0]\" or \"%s[0]\"",
                  signals->inner, signals->outer);
        return hc_json_unexpected(document, value, expected);
    }
    if (!name.subsystem) {
        *run = (end_run){signals->starts[reader->subsystem_count], *signals->outside};
        if (!signals->stated) {
            bool whole = name.index == UINT32_MAX;
            *run = whole ? (end_run){run->first, 0} : (end_run){run->first + name.index, 1};
            return true;
        }
        return end_select(document, value, name, run);
    }
    const hc_name_slot *slot = hc_names_slot(&reader->names, name.subsystem);
    if (!slot->name) {
        return HC_JSON_FAIL(document, value, "no subsystem is named \"%.60s\"", name.subsystem);
    }
    const uint32_t *start = &signals->starts[slot->number];
    *run = (end_run){start[0], start[1] - start[0]};
    return end_select(document, value, name, run);
}

// Gives an outside signal of unstated length the width that the gain or the other end asks for.
static bool connection_fit(hc_document *document, const hc_connection *connection, end_run *from,
                           end_run *to) {
    const hc_json *gain = connection->gain;
    if (gain && gain->type != HC_JSON_NUMBER) {
        hc_shape shape;
        if (!hc_matrix_shape(document, gain, &shape)) {
            return false;
        }
        if (hc_matrix_is_flat(gain) && (from->width == 1 || to->width > 1)) {
            shape = (hc_shape){shape.cols, 1};
        }
        from->width = from->width ? from->width : shape.cols;
        to->width = to->width ? to->width : shape.rows;
        return hc_json_within(document, gain, hc_size_max(from->width, to->width), HC_MAX_TOTAL,
                              "signals");
    }
    if (from->width == 0 || to->width == 0) {
        from->width = to->width = (uint32_t)hc_size_max(from->width + to->width, 1);
    }
    return from->width == to->width ||
           HC_JSON_FAIL(document, connection->object,
                        "\"from\" has length %u and \"to\" has length %u; pick entries by [index], "
                        "or give a matrix as \"gain\"",
                        from->width, to->width);
}

static bool connection_read(connection_reader *reader, const hc_json *object,
                            hc_connection *connection) {
    static const char *const keys[] = {"from", "to", "gain", NULL};
    hc_document *document = reader->document;
    const hc_json *fields[3];
    end_run runs[END_COUNT] = {{0}};
    if (!hc_json_fields(document, object, keys, END_COUNT, fields)) {
        return false;
    }
    *connection =
        (hc_connection){object, hc_json_is_blank(fields[2]) ? NULL : fields[2], 0, 0, {0}};
    size_t borrowed = document->arena->borrowed;
    bool done = end_read(reader, &reader->ends[END_FROM], fields[END_FROM], &runs[END_FROM]) &&
                end_read(reader, &reader->ends[END_TO], fields[END_TO], &runs[END_TO]) &&
                connection_fit(document, connection, &runs[END_FROM], &runs[END_TO]);
    document->arena->borrowed = borrowed;
    for (size_t end = 0; done && end < END_COUNT; end++) {
        const end_signals *signals = &reader->ends[end];
        uint32_t inner = signals->starts[reader->subsystem_count];
        if (!signals->stated && runs[end].first + runs[end].width > inner + *signals->outside) {
            *signals->outside = runs[end].first + runs[end].width - inner;
        }
    }
    connection->row = runs[END_TO].first;
    connection->col = runs[END_FROM].first;
    connection->shape = (hc_shape){runs[END_TO].width, runs[END_FROM].width};
    return done;
}

const hc_connection *hc_read_connections(hc_document *document, const hc_wiring_source *source,
                                         const hc_model *model, hc_ports *outside,
                                         uint32_t *count) {
    const bool integer = source->integer_side;
    const hc_json *object = hc_json_items(source->connections, count);
    uint32_t *columns = HC_BORROW(document->arena, uint32_t, (size_t)model->subsystem_count + 1);
    uint32_t *rows = HC_BORROW(document->arena, uint32_t, (size_t)model->subsystem_count + 1);
    hc_connection *connections = HC_BORROW(document->arena, hc_connection, *count);
    connection_reader reader = {.document = document,
                                .subsystem_count = model->subsystem_count,
                                .ends = {{integer ? "p" : "y", integer ? "mu" : "d", columns,
                                          &outside->inputs, source->states_inputs},
                                         {integer ? "u" : "w", integer ? "zeta" : "z", rows,
                                          &outside->outputs, source->states_outputs}}};
    if (!columns || !rows || !connections ||
        !hc_names_of_subsystems(&reader.names, model, document->arena)) {
        hc_json_out_of_memory(document);
        return NULL;
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        hc_ports ports = hc_ports_of(&model->subsystems[i], integer);
        columns[i + 1] = columns[i] + ports.outputs;
        rows[i + 1] = rows[i] + ports.inputs;
    }
    for (uint32_t i = 0; i < *count; i++, object = hc_json_next(object)) {
        if (!connection_read(&reader, object, &connections[i])) {
            return NULL;
        }
    }
    return connections;
}
