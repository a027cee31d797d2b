#include "read/wiring_value.h"

#include "read/connection_value.h"

typedef struct wiring_rows {
    double *values;
    uint32_t *columns, *row_start; // each row's length, until all are stored
    uint32_t count;
} wiring_rows;

static void wiring_store(void *context, uint32_t row, uint32_t col, double value) {
    wiring_rows *rows = context;
    rows->values[rows->count] = value;
    rows->columns[rows->count++] = col;
    rows->row_start[row + 1]++;
}

static bool wiring_compress(hc_document *document, hc_entry_list *list, hc_matrix *matrix) {
    const hc_shape shape = list->shape;
    wiring_rows rows = {.values = HC_JSON_TAKE(document, double, list->count)};
    rows.columns = HC_JSON_TAKE(document, uint32_t, list->count);
    rows.row_start = HC_JSON_TAKE(document, uint32_t, (size_t)shape.rows + 1);
    if (!rows.values || !rows.columns || !rows.row_start ||
        !hc_entries_close(document, list, wiring_store, &rows)) {
        return false;
    }
    for (uint32_t row = 0; row < shape.rows; row++) {
        rows.row_start[row + 1] += rows.row_start[row];
    }
    *matrix = (hc_matrix){shape.rows, shape.cols, rows.values, rows.row_start, rows.columns};
    return true;
}

static bool wiring_is_scalar(const hc_connection *connection) {
    return !connection->gain || connection->gain->type == HC_JSON_NUMBER;
}

static bool wiring_enlist_connection(hc_document *document, const hc_connection *connection,
                                     hc_entry_list *list) {
    list->row = connection->row;
    list->col = connection->col;
    if (!wiring_is_scalar(connection)) {
        return hc_matrix_walk(document, connection->gain, connection->shape,
                              "the length of \"to\" x that of \"from\"", hc_entries_add, list);
    }
    const hc_json *number = connection->gain ? connection->gain : connection->object;
    for (uint32_t i = 0; i < connection->shape.rows; i++) {
        if (!hc_entries_add(document, list, i, i, number)) {
            return false;
        }
    }
    return true;
}

// The lengths of the subsystems' stacked signals, which may be past any limit.
typedef struct wiring_totals {
    uint64_t inputs, outputs;
} wiring_totals;

static bool wiring_measure(hc_document *document, const hc_wiring_source *source,
                           wiring_totals inner, hc_ports outside, hc_shape *shape) {
    uint64_t rows = inner.inputs + outside.outputs;
    uint64_t cols = inner.outputs + outside.inputs;
    *shape = (hc_shape){(uint32_t)rows, (uint32_t)cols};
    return hc_json_within(document, source->object, rows, HC_MAX_TOTAL, "rows of M") &&
           hc_json_within(document, source->object, cols, HC_MAX_TOTAL, "columns of M");
}

static bool wiring_read_connections(hc_document *document, const hc_wiring_source *source,
                                    const hc_model *model, wiring_totals inner, hc_ports *outside,
                                    hc_matrix *wiring) {
    uint32_t count = 0;
    const hc_connection *connections =
        hc_read_connections(document, source, model, outside, &count);
    uint64_t entries = 0;
    for (uint32_t i = 0; connections && i < count; i++) {
        entries += wiring_is_scalar(&connections[i]) ? connections[i].shape.rows : 0;
    }
    hc_shape shape;
    hc_entry_list list = {0};
    bool done = connections && wiring_measure(document, source, inner, *outside, &shape) &&
                hc_json_within(document, source->connections, entries, HC_MAX_ENTRIES, "entries") &&
                hc_entries_open(document, shape, &list);
    for (uint32_t i = 0; done && i < count; i++) {
        done = wiring_enlist_connection(document, &connections[i], &list);
    }
    return done && wiring_compress(document, &list, wiring);
}

// A wiring without entries needs no "M".
static bool wiring_read_matrix(hc_document *document, const hc_wiring_source *source,
                               wiring_totals inner, hc_ports outside, hc_shape shape,
                               hc_matrix *wiring) {
    const hc_json *value = source->matrix;
    if (!value && shape.rows > 0 && shape.cols > 0) {
        return HC_JSON_FAIL(document, source->object,
                            "the key \"M\" is missing; give it, or \"connections\"");
    }
    const char *parts = source->integer_side ? "machine" : "subsystem";
    char meaning[HC_MESSAGE_BYTES] = "";
    hc_append(meaning, sizeof meaning,
              "rows for %zu %s inputs + %u \"outputs\", columns for %zu %s outputs + %u \"inputs\"",
              (size_t)inner.inputs, parts, outside.outputs, (size_t)inner.outputs, parts,
              outside.inputs);
    hc_entry_list list = {0};
    return (!value || hc_matrix_walk(document, value, shape, meaning, NULL, NULL)) &&
           hc_entries_open(document, shape, &list) &&
           (!value || hc_matrix_walk(document, value, shape, meaning, hc_entries_add, &list)) &&
           wiring_compress(document, &list, wiring);
}

bool hc_read_wiring(hc_document *document, const hc_wiring_source *source, const hc_model *model,
                    hc_ports *outside, hc_matrix *wiring) {
    if (source->matrix && source->connections) {
        return HC_JSON_FAIL(document, source->connections,
                            "expected either \"M\" or \"connections\", found both");
    }
    wiring_totals inner = {0};
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        hc_ports ports = hc_ports_of(&model->subsystems[i], source->integer_side);
        inner.inputs += ports.inputs;
        inner.outputs += ports.outputs;
    }
    hc_shape shape;
    size_t borrowed = document->arena->borrowed;
    bool done = wiring_measure(document, source, inner, *outside, &shape) &&
                (source->connections
                     ? wiring_read_connections(document, source, model, inner, outside, wiring)
                     : wiring_read_matrix(document, source, inner, *outside, shape, wiring));
    document->arena->borrowed = borrowed;
    return done;
}

bool hc_wire_directly(hc_document *document, hc_model *model) {
    model->inputs = model->subsystems[0].inputs;
    model->outputs = model->subsystems[0].outputs;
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
