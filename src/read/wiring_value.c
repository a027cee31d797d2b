#include "read/wiring_value.h"

#include "read/connection_value.h"

// Entries in linked lists, newest first. Moving them from lists by column to lists by row sorts
// them in linear time, and puts repeats back in the file's order.
typedef struct wiring_link {
    struct wiring_link *next;
    const hc_json *number;
    uint32_t row, col;
} wiring_link;

typedef struct wiring_lists {
    wiring_link **by_column, **by_row;
    size_t count;
    uint32_t row, col; // where the block that is being read starts
} wiring_lists;

// `number` may also be a connection without a gain, which stands for 1.
static bool wiring_enlist(hc_document *document, void *context, uint32_t row, uint32_t col,
                          const hc_json *number) {
    wiring_lists *lists = context;
    wiring_link *link = HC_JSON_BORROW(document, wiring_link, 1);
    if (link) {
        col += lists->col;
        *link = (wiring_link){lists->by_column[col], number, lists->row + row, col};
        lists->by_column[col] = link;
        lists->count++;
    }
    return link != NULL;
}

static void wiring_sort(const wiring_lists *lists, uint32_t cols) {
    while (cols-- > 0) {
        for (wiring_link *link = lists->by_column[cols], *next = NULL; link; link = next) {
            next = link->next;
            link->next = lists->by_row[link->row];
            lists->by_row[link->row] = link;
        }
    }
}

static bool wiring_compress(hc_document *document, const wiring_lists *lists, hc_shape shape,
                            hc_matrix *matrix) {
    double *values = HC_JSON_TAKE(document, double, lists->count);
    uint32_t *columns = HC_JSON_TAKE(document, uint32_t, lists->count);
    uint32_t *row_start = HC_JSON_TAKE(document, uint32_t, (size_t)shape.rows + 1);
    if (!values || !columns || !row_start) {
        return false;
    }
    wiring_sort(lists, shape.cols);
    uint32_t count = 0;
    for (uint32_t row = 0; row < shape.rows; row++) {
        for (const wiring_link *link = lists->by_row[row]; link; link = link->next) {
            double term = link->number->type == HC_JSON_NUMBER ? link->number->number : 1;
            if (!hc_matrix_add(document, link->number, &values[count], term)) {
                return false;
            }
            if ((!link->next || link->next->col != link->col) && values[count] != 0) {
                columns[count++] = link->col;
            }
        }
        row_start[row + 1] = count;
    }
    *matrix = (hc_matrix){shape.rows, shape.cols, values, row_start, columns};
    return true;
}

static bool wiring_is_scalar(const hc_connection *connection) {
    return !connection->gain || connection->gain->type == HC_JSON_NUMBER;
}

static bool wiring_enlist_connection(hc_document *document, const hc_connection *connection,
                                     wiring_lists *lists) {
    lists->row = connection->row;
    lists->col = connection->col;
    if (!wiring_is_scalar(connection)) {
        return hc_matrix_walk(document, connection->gain, connection->shape,
                              "the length of \"to\" x that of \"from\"", wiring_enlist, lists);
    }
    const hc_json *number = connection->gain ? connection->gain : connection->object;
    for (uint32_t i = 0; i < connection->shape.rows; i++) {
        if (!wiring_enlist(document, lists, i, i, number)) {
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

static bool wiring_open(hc_document *document, hc_shape shape, wiring_lists *lists) {
    lists->by_column = HC_JSON_BORROW(document, wiring_link *, shape.cols);
    lists->by_row = HC_JSON_BORROW(document, wiring_link *, shape.rows);
    return lists->by_column && lists->by_row;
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
    wiring_lists lists = {0};
    bool done = connections && wiring_measure(document, source, inner, *outside, &shape) &&
                hc_json_within(document, source->connections, entries, HC_MAX_ENTRIES, "entries") &&
                wiring_open(document, shape, &lists);
    for (uint32_t i = 0; done && i < count; i++) {
        done = wiring_enlist_connection(document, &connections[i], &lists);
    }
    return done && wiring_compress(document, &lists, shape, wiring);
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
    wiring_lists lists = {0};
    return (!value || hc_matrix_walk(document, value, shape, meaning, NULL, NULL)) &&
           wiring_open(document, shape, &lists) &&
           (!value || hc_matrix_walk(document, value, shape, meaning, wiring_enlist, &lists)) &&
           wiring_compress(document, &lists, shape, wiring);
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
