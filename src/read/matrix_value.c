#include "read/matrix_value.h"

typedef enum matrix_layout {
    MATRIX_ROWS,
    MATRIX_FLAT,   // numbers, as a row or a column
    MATRIX_ENTRIES // [row, col, value]
} matrix_layout;

typedef struct matrix_form {
    hc_shape shape;
    matrix_layout layout;
    const hc_json *first;
    uint32_t count;
} matrix_form;

bool hc_matrix_is_flat(const hc_json *value) {
    return value->type == HC_JSON_LIST && value->count > 0 &&
           hc_json_first(value)->type != HC_JSON_LIST;
}

static bool matrix_recognise_entries(hc_document *document, const hc_json *object,
                                     matrix_form *form) {
    static const char *const keys[] = {"rows", "cols", "entries", NULL};
    const hc_json *fields[3];
    if (!hc_json_fields(document, object, keys, 3, fields)) {
        return false;
    }
    *form = (matrix_form){.layout = MATRIX_ENTRIES, .first = fields[2], .count = 1};
    if (!hc_matrix_is_flat(fields[2])) {
        form->first = hc_json_items(fields[2], &form->count);
    }
    return hc_json_count(document, fields[0], &form->shape.rows) &&
           hc_json_count(document, fields[1], &form->shape.cols);
}

static bool matrix_recognise(hc_document *document, const hc_json *value, matrix_form *form) {
    *form = (matrix_form){.layout = MATRIX_ROWS};
    if (value->type == HC_JSON_OBJECT) {
        return matrix_recognise_entries(document, value, form);
    }
    form->first = hc_json_items(value, &form->count);
    if (value->type == HC_JSON_NUMBER || hc_matrix_is_flat(value)) {
        form->layout = MATRIX_FLAT;
        form->shape = (hc_shape){1, form->count};
        return true;
    }
    if (!hc_json_expect(document, value, HC_JSON_LIST,
                        "a matrix: a list of rows such as [[1, 0], [0, 1]]")) {
        return false;
    }
    if (form->count > 0) {
        form->shape = (hc_shape){form->count, form->first->count};
    }
    return form->shape.cols == 0 || hc_json_first(form->first)->type != HC_JSON_LIST ||
           HC_JSON_FAIL(document, value,
                        "expected a matrix, found an array of three or more dimensions; list "
                        "several modes under \"modes\", or use a MAT file");
}

bool hc_matrix_shape(hc_document *document, const hc_json *value, hc_shape *shape) {
    matrix_form form;
    bool recognised = matrix_recognise(document, value, &form);
    *shape = form.shape;
    return recognised;
}

bool hc_matrix_fits(hc_document *document, const hc_json *value, hc_shape found, hc_shape wanted,
                    const char *meaning) {
    return (found.rows == wanted.rows && found.cols == wanted.cols) ||
           (found.rows == 0 && found.cols == 0 && (wanted.rows == 0 || wanted.cols == 0)) ||
           HC_JSON_FAIL(document, value, "expected a %u x %u matrix (%s), found %u x %u",
                        wanted.rows, wanted.cols, meaning, found.rows, found.cols);
}

// Turns a flat list the way that fits.
static bool matrix_open(hc_document *document, const hc_json *value, hc_shape shape,
                        const char *meaning, matrix_form *form) {
    if (!matrix_recognise(document, value, form)) {
        return false;
    }
    if (form->layout != MATRIX_FLAT || form->count == 1) {
        return hc_matrix_fits(document, value, form->shape, shape, meaning);
    }
    form->shape = shape;
    return (shape.rows == 1 && shape.cols == form->count) ||
           (shape.cols == 1 && shape.rows == form->count) ||
           HC_JSON_FAIL(document, value,
                        "expected a %u x %u matrix (%s), found a flat list of %u numbers",
                        shape.rows, shape.cols, meaning, form->count);
}

static inline bool matrix_pass(hc_document *document, hc_entry_sink *sink, void *context,
                               uint32_t row, uint32_t col, const hc_json *number) {
    if (number->type != HC_JSON_NUMBER) {
        return hc_json_unexpected(document, number, "a finite number");
    }
    return number->number == 0 || sink(document, context, row, col, number);
}

static inline bool matrix_walk_row(hc_document *document, const hc_json *list, uint32_t row,
                                   uint32_t cols, hc_entry_sink *sink, void *context) {
    if (!hc_json_expect(document, list, HC_JSON_LIST, "a row of numbers")) {
        return false;
    }
    if (list->count != cols) {
        return HC_JSON_FAIL(document, list,
                            "expected a row of length %u like the first, found length %u", cols,
                            list->count);
    }
    const hc_json *number = hc_json_first(list);
    for (uint32_t col = 0; col < cols; col++, number = hc_json_next(number)) {
        if (!matrix_pass(document, sink, context, row, col, number)) {
            return false;
        }
    }
    return true;
}

static bool matrix_read_index(hc_document *document, const hc_json *value, uint32_t count,
                              const char *kind, uint32_t *index) {
    return hc_json_count(document, value, index) &&
           (*index < count ||
            HC_JSON_FAIL(document, value, "expected a %s below %u (they count from 0), found %u",
                         kind, count, *index));
}

static bool matrix_walk_entry(hc_document *document, const hc_json *entry, hc_shape shape,
                              hc_entry_sink *sink, void *context) {
    if (entry->type != HC_JSON_LIST || entry->count != 3) {
        return hc_json_unexpected(document, entry, "[row, col, value]");
    }
    const hc_json *second = hc_json_next(hc_json_first(entry));
    uint32_t row = 0;
    uint32_t col = 0;
    return matrix_read_index(document, hc_json_first(entry), shape.rows, "row", &row) &&
           matrix_read_index(document, second, shape.cols, "column", &col) &&
           matrix_pass(document, sink, context, row, col, hc_json_next(second));
}

static inline bool matrix_walk(hc_document *document, const matrix_form *form, hc_entry_sink *sink,
                               void *context) {
    const hc_shape shape = form->shape;
    const hc_json *item = form->first;
    bool done = true;
    for (uint32_t i = 0; done && i < form->count; i++, item = hc_json_next(item)) {
        if (form->layout == MATRIX_ROWS) {
            done = matrix_walk_row(document, item, i, shape.cols, sink, context);
        } else if (form->layout == MATRIX_FLAT) {
            done = matrix_pass(document, sink, context, i / shape.cols, i % shape.cols, item);
        } else {
            done = matrix_walk_entry(document, item, shape, sink, context);
        }
    }
    return done;
}

bool hc_matrix_walk(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, hc_entry_sink *sink, void *context) {
    matrix_form form;
    return matrix_open(document, value, shape, meaning, &form) &&
           (!sink || matrix_walk(document, &form, sink, context));
}

typedef struct matrix_dense {
    uint32_t cols;
    double *values;
} matrix_dense;

static void matrix_set(void *context, uint32_t row, uint32_t col, double value) {
    const matrix_dense *dense = context;
    dense->values[(size_t)row * dense->cols + col] = value;
}

static bool matrix_store(hc_document *document, void *context, uint32_t row, uint32_t col,
                         const hc_json *number) {
    (void)document;
    matrix_set(context, row, col, number->number);
    return true;
}

static bool matrix_sum_entries(hc_document *document, const matrix_form *form,
                               matrix_dense *dense) {
    const size_t borrowed = document->arena->borrowed;
    hc_entry_list list;
    const bool done = hc_entries_open(document, form->shape, &list) &&
                      matrix_walk(document, form, hc_entries_add, &list) &&
                      hc_entries_close(document, &list, matrix_set, dense);
    document->arena->borrowed = borrowed;
    return done;
}

bool hc_matrix_count(hc_document *document, const hc_json *value, uint64_t entries) {
    if (!hc_json_within(document, value, document->dense_entries + entries, HC_MAX_DENSE_ENTRIES,
                        "matrix entries in all")) {
        return false;
    }
    document->dense_entries += (size_t)entries;
    return true;
}

double *hc_matrix_take(hc_document *document, const hc_json *value, hc_shape shape,
                       uint32_t count) {
    uint64_t entries = (uint64_t)shape.rows * shape.cols * count;
    if (!hc_json_within(document, value, shape.rows, HC_MAX_ORDER, "rows") ||
        !hc_json_within(document, value, shape.cols, HC_MAX_ORDER, "columns") ||
        !hc_matrix_count(document, value, entries)) {
        return NULL;
    }
    return HC_JSON_TAKE(document, double, (size_t)entries);
}

bool hc_matrix_fill(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, double *values) {
    matrix_form form;
    matrix_dense dense = {.cols = shape.cols};
    dense.values = values;
    return matrix_open(document, value, shape, meaning, &form) &&
           (form.layout == MATRIX_ENTRIES ? matrix_sum_entries(document, &form, &dense)
                                          : matrix_walk(document, &form, matrix_store, &dense));
}

bool hc_matrix_read(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, const double **values) {
    matrix_form form; // a wrong shape comes before a size limit, and before any memory
    if (!matrix_open(document, value, shape, meaning, &form)) {
        return false;
    }
    double *taken = hc_matrix_take(document, value, shape, 1);
    *values = taken;
    return taken && hc_matrix_fill(document, value, shape, meaning, taken);
}

bool hc_matrix_read_symmetric(hc_document *document, const hc_json *value, uint32_t order,
                              const char *meaning, const double **values) {
    if (!hc_matrix_read(document, value, (hc_shape){order, order}, meaning, values)) {
        return false;
    }
    for (size_t row = 0; row < order; row++) {
        for (size_t col = row + 1; col < order; col++) {
            if ((*values)[row * order + col] != (*values)[col * order + row]) {
                return HC_JSON_FAIL(document, value,
                                    "expected a symmetric matrix, but it is not symmetric at row "
                                    "%zu, column %zu",
                                    row, col);
            }
        }
    }
    return true;
}
